//! What more cores would gain, if each made an independent run and the first hit ended them all.

use super::timing::Timing;

/// The seconds per hit on one core, over those on `cores`. `None` without a hit that could be the first, or with fewer runs
/// than cores. The runs must be in [order](Timing::order).
pub fn speedup(runs: &[Timing], cores: usize) -> Option<f64> {
    let ratio = seconds_per_hit(runs, 1)? / seconds_per_hit(runs, cores)?;
    ratio.is_finite().then_some(ratio)
}

/// Over all sets of `cores` runs, each of which ends with its shortest. A set whose shortest run was cut off has no hit.
fn seconds_per_hit(runs: &[Timing], cores: usize) -> Option<f64> {
    let others = runs.len().checked_sub(cores)?;
    // In proportion to the sets in which a run is the shortest: (the longer runs) choose (cores − 1).
    let mut weight = 1.0;
    let (mut seconds, mut hits) = (0.0, 0.0);
    for (place, run) in runs[..=others].iter().enumerate() {
        seconds += weight * run.seconds;
        hits += weight * f64::from(run.solved);
        weight *= (others - place) as f64 / (runs.len() - place - 1).max(1) as f64;
    }
    (hits > 0.0).then(|| seconds / hits)
}
