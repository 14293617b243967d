//! A warm start: one replica of a quicker kernel descends from a random grid, and all replicas start where it
//! ends.

use crate::kernel::{Descent, Engine, MOST_STEPS, Pack, Start, Watch};
use crate::math::seed::Generator;
use crate::problem::State;

pub struct WarmStart {
    pub kernel: &'static str,
    pub lambda: f64,
    pub steps: u64,
    pub best_q: f64,
    pub state: State,
}

impl WarmStart {
    /// It takes at most `most` steps. Unless it hits, their number is a multiple of `replicas`, as the steps of a
    /// run always are.
    pub fn new(engine: &Engine, replicas: u64, most: u64, mut rng: Generator) -> Option<Self> {
        let problem = &engine.problem;
        let Descent {
            kernel,
            lambda,
            steps_per_cell,
        } = engine.kernel.descent(problem)?;
        let states = &[problem.random_state(&mut rng)];
        let replica = kernel.start(Start {
            problem,
            states,
            rng,
        });
        let mut pack = Pack::new(replica, 1, Watch::FirstHit);
        pack.monitor.lanes[0].lambda = lambda / problem.unit;
        pack.monitor.lambda_changed = true;
        let each = (steps_per_cell * problem.cells() as u64).div_ceil(replicas);
        let length = replicas * each.min(most / replicas);
        let mut steps = 0;
        while steps < length && pack.monitor.best > 0 {
            let chunk = (length - steps).min(MOST_STEPS.into()) as u32;
            pack.advance(chunk);
            steps += u64::from(pack.monitor.hit.as_ref().map_or(chunk, |hit| hit.step));
        }
        Some(Self {
            kernel: kernel.name(),
            lambda,
            steps,
            best_q: pack.monitor.best as f64 / problem.unit,
            state: pack.state(0),
        })
    }
}
