//! A warm start: one replica descends from a random grid, and all replicas start where it ends.

use super::interface::Kernel;
use super::name::KernelName;
use super::pack::Pack;
use crate::base::choice::Choice;
use crate::math::seed::Generator;
use crate::problem::{Problem, State};
use crate::tempering::{GoesOn, MOST_STEPS, Pack as _, WarmStart, Watch};

/// How one replica gets from a random grid to a low Q.
pub struct Descent {
    /// The focused kernel, or `None` for that of the ladder.
    pub kernel: Option<Box<dyn Kernel>>,
    pub lambda: f64,
    pub steps: u64,
}

impl Descent {
    /// See [`Target::warm_start`](crate::tempering::Target::warm_start). `of_ladder` is the ladder's kernel, with its name.
    pub(super) fn run(
        &self,
        problem: &Problem,
        of_ladder: (&dyn Kernel, &'static str),
        replicas: u64,
        most: u64,
        mut rng: Generator,
        goes_on: &mut GoesOn,
    ) -> WarmStart<State> {
        let (kernel, name) = match &self.kernel {
            Some(own) => (&**own, KernelName::Focused.name()),
            None => of_ladder,
        };
        let states = [problem.random_state(&mut rng)];
        let mut pack = Pack::new(kernel, problem, &states, rng, Watch::FirstHit, None);
        pack.set_lambda(0, self.lambda);
        let each = self.steps.div_ceil(replicas);
        let length = replicas * each.min(most / replicas);
        let mut steps = 0;
        while steps < length && pack.lowest_q() > 0.0 {
            let chunk = (length - steps).min(MOST_STEPS.into());
            steps += pack.advance(chunk as u32).map_or(chunk, |hit| hit.step);
            if steps < length && !goes_on(steps, pack.lowest_q()) {
                break;
            }
        }
        WarmStart {
            kernel: name,
            lambda: self.lambda,
            steps,
            lowest_q: pack.lowest_q(),
            state: pack.state(0),
        }
    }
}
