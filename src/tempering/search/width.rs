//! How many copies a search has after some seconds of work.
//!
//! A copy starts where its parent stands. While Q is still falling, one core pays for each copy, as each must go on
//! descending. Once its *descent* is over, a copy soon forgets its parent, and a step in it is as good as any other.

use crate::tempering::sampler::Sampler;
use crate::tempering::target::Target;

// Try a change of these constants on `hit/pandiagonal-11`, `hit/franklin:16` and `hit/given-36` in `benches/hits/`.

/// A descent is over when the rounds are worth this many independent samples of the total Q of the replicas.
const SAMPLES_AFTER_DESCENT: f64 = 30.0;
/// With an objective it is over when each replica has made this many round trips, on average.
const TRIPS_AFTER_DESCENT: u64 = 4;
/// The width is the root of the seconds over one of these: the first during the descent, and the second after it.
const SLOW_SECONDS: f64 = 0.6;
const FAST_SECONDS: f64 = 0.02;
/// On a large target, `SLOW_SECONDS` is raised to this multiple of the time that a descent is expected to take.
const SLOW_DESCENTS: f64 = 2.0;
/// The least width after the descent.
const WIDTH_AFTER_DESCENT: f64 = 16.0;

/// A ladder that is still heating does not count, as each copy would have to finish that too.
pub fn has_descended(sampler: &Sampler<impl Target>) -> bool {
    let ensemble = &sampler.ensemble;
    if let Some(tuner) = &sampler.objective_tuner {
        return tuner.round_trips >= TRIPS_AFTER_DESCENT * ensemble.rungs() as u64;
    }
    let profile = ensemble.target.profile();
    !profile.has_hidden_descent
        && sampler.steps >= profile.descent_steps
        && !sampler.is_heating()
        && ensemble.effective_samples() >= SAMPLES_AFTER_DESCENT
}

pub fn during_descent(seconds: f64, descent_seconds: f64) -> f64 {
    let scale = SLOW_SECONDS.max(SLOW_DESCENTS * descent_seconds);
    (seconds / scale).sqrt().ceil()
}

pub fn after_descent(seconds: f64) -> f64 {
    (seconds / FAST_SECONDS)
        .sqrt()
        .ceil()
        .max(WIDTH_AFTER_DESCENT)
}
