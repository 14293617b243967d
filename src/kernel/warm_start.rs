//! A warm start: one replica of a quicker kernel descends from a random grid, and all replicas start where it
//! ends.

use super::interface::Descent;
use super::pack::Pack;
use crate::math::seed::Generator;
use crate::problem::{Problem, State};
use crate::tempering::{GoesOn, MOST_STEPS, Pack as _, WarmStart, Watch};

/// See [`Target::warm_start`](crate::tempering::Target::warm_start).
pub fn warm_start(
    problem: &Problem,
    descent: &Descent,
    replicas: u64,
    most: u64,
    mut rng: Generator,
    goes_on: &mut GoesOn,
) -> WarmStart<State> {
    let states = [problem.random_state(&mut rng)];
    let mut pack = Pack::new(&*descent.kernel, problem, &states, rng, Watch::FirstHit);
    pack.set_lambda(0, descent.lambda);
    let each = (descent.steps_per_cell * problem.cells() as u64).div_ceil(replicas);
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
        kernel: descent.kernel.name(),
        lambda: descent.lambda,
        steps,
        lowest_q: pack.lowest_q(),
        state: pack.state(0),
    }
}
