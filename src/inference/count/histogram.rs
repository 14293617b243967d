//! How often ladders see each Q, and from that how many grids have it.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use itertools::Itertools;

use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::kernel::Engine;
use crate::math::statistics::{LogSum, jackknife_se};
use crate::problem::{Multiplicity, Problem, State};
use crate::tempering::Budget;
use crate::tempering::Ensemble;
use crate::tempering::sampling::{ColdEnd, Reweighting, Sampling, Segments};

/// Above this standard error of the log, the normal interval is a poor one.
pub const MOST_LOG_SE: f64 = 0.3;

/// The grids that have one Q, in natural logarithms.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub log: f64,
    pub log_se: f64,
    /// The chance that a random grid is one of them.
    pub log_chance: f64,
}

/// How often one Q was seen, on any rung.
#[derive(Clone, Copy, Default)]
struct Bin {
    states: u64,
    /// The same, with each state divided by the multiplicity of its grid.
    grids: LogSum,
}

#[derive(Default)]
pub struct Histogram {
    /// By the puzzle's Q, in the problem's unit.
    bins: BTreeMap<i64, Bin>,
    /// A state with Q = 0, for the verifier.
    pub example: Option<State>,
}

/// The histograms of one ladder, which leads to the least Q or, with negative weights, to the largest.
pub struct Tail<'a> {
    pub problem: &'a Problem,
    pub segments: Segments<Histogram>,
}

/// Turns a kernel's Q into the puzzle's, or back. They differ on a ladder to the largest Q, whose weights are
/// negated.
fn convert_q(problem: &Problem, level: i64) -> i64 {
    if problem.offset > 0 {
        problem.offset - level
    } else {
        level
    }
}

impl<'a> Tail<'a> {
    /// Finds a ladder, and spends the rest of the budget on it. It notes each Q up to `most`.
    pub fn measure(
        sampling: &Sampling<'a, Engine>,
        cold_end: ColdEnd,
        budget: Budget,
        most: i64,
    ) -> Result<Self> {
        let began = Instant::now();
        let problem = &sampling.target.problem;
        let pilot = sampling.pilot(cold_end, budget)?;
        let multiplicity = Multiplicity::new(problem);
        let is_full = AtomicBool::new(false);
        let collect = |seen: &mut Histogram, ensemble: &Ensemble<Engine>| {
            if seen.bins.len() > limits::LEVELS {
                is_full.store(true, Relaxed);
                return Break(());
            }
            for rung in 0..ensemble.rungs() {
                let level = convert_q(problem, ensemble.whole_q(rung));
                if level <= most {
                    let bin = seen.bins.entry(level).or_default();
                    bin.states += 1;
                    bin.grids.add(-multiplicity.log(|| ensemble.state(rung)));
                }
                if level == 0 {
                    seen.example.get_or_insert_with(|| ensemble.state(rung));
                }
            }
            Continue(())
        };
        let left = budget.less(began.elapsed(), pilot.steps);
        let segments = sampling.measure(&pilot.snapshot, left, &collect)?;
        if is_full.into_inner() {
            return too_many_levels();
        }
        Ok(Self { problem, segments })
    }

    fn reweighting(&self, left_out: Option<usize>) -> Reweighting {
        let measured = self.segments.pooled(left_out);
        Reweighting::new(&measured, 0..measured.lambdas.len())
    }
}

fn too_many_levels<T>() -> Result<T> {
    fail!(
        "Q takes more values than the limit of {} for a density",
        grouped(limits::LEVELS as u64)
    )
}

/// For each Q that any tail saw, its estimate and the share of the segments that saw it.
pub fn estimates(tails: &[Tail]) -> Result<BTreeMap<i64, (Estimate, f64)>> {
    let lengths = tails.iter().map(|tail| tail.segments.all.len());
    let segments = lengths.max().unwrap_or(0);
    // The i-th segments of all tails count as one.
    let histograms = |index: usize| {
        let segments = tails
            .iter()
            .filter_map(move |tail| tail.segments.all.get(index));
        segments.map(|segment| &segment.seen.bins)
    };
    let mut pooled: BTreeMap<i64, Bin> = BTreeMap::new();
    for (&level, bin) in (0..segments).flat_map(histograms).flatten() {
        let total = pooled.entry(level).or_default();
        total.states += bin.states;
        total.grids.add(bin.grids.log());
    }
    if pooled.len() > limits::LEVELS {
        return too_many_levels();
    }
    let reweightings =
        |left_out| Vec::from_iter(tails.iter().map(|tail| tail.reweighting(left_out)));
    let whole = reweightings(None);
    let without = (0..segments)
        .map(|index| reweightings(Some(index)))
        .collect_vec();
    let problem = tails[0].problem;
    let log_states = problem.log_states();
    let estimate = |(level, bin): (i64, Bin)| {
        let qs = tails
            .iter()
            .map(|tail| convert_q(tail.problem, level) as f64 / problem.unit);
        let qs = qs.collect_vec();
        let log_each = |reweightings: &[Reweighting]| {
            let mut total = LogSum::default();
            for (reweighting, &q) in reweightings.iter().zip(&qs) {
                total.add(reweighting.log(q));
            }
            log_states - total.log()
        };
        let share_of = |index| {
            let bins = histograms(index).filter_map(|bins| bins.get(&level));
            bins.map(|own| libm::exp(own.grids.log() - bin.grids.log()))
                .sum::<f64>()
        };
        let shares = (0..segments).map(share_of).collect_vec();
        let seen_in = shares.iter().filter(|&&share| share > 0.0).count();
        let others =
            |(share, reweightings): (&f64, &Vec<_>)| libm::log1p(-share) + log_each(reweightings);
        let logs = shares.iter().zip(&without).map(others).collect_vec();
        let estimate = Estimate {
            log: bin.grids.log() + log_each(&whole),
            log_se: if seen_in > 1 {
                jackknife_se(&logs)
            } else {
                f64::NAN
            },
            log_chance: libm::log(bin.states as f64) + log_each(&whole) - problem.stated_log_states,
        };
        (level, (estimate, seen_in as f64 / segments as f64))
    };
    Ok(pooled.into_iter().map(estimate).collect())
}
