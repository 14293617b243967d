//! Measures on independent ladders. Their rounds are cut into segments, whose spread gives the error bar, as in the
//! method of batch means.

use std::ops::ControlFlow::{self, Continue};
use std::time::Instant;

use super::{Sampling, Snapshot};
use crate::base::error::Result;
use crate::base::words::plural;
use crate::math::seed;
use crate::tempering::Budget;
use crate::tempering::diagnostics::{Diagnostics, Totals};
use crate::tempering::ensemble::Ensemble;
use crate::tempering::sampler::Sampler;
use crate::tempering::target::Target;
use crate::tempering::threads;

/// Independent ladders, so that one which is trapped shows in the error bar.
const LADDERS: usize = 8;
/// Each ladder first discards this share of a segment, because all start from the same states.
const BURN_IN: f64 = 0.5;

// What a reliable result needs. Set so that 95% intervals cover as `results/counts-coverage.csv` shows.

/// Segments for the jackknife.
pub const SEGMENTS: usize = 32;
/// Round trips for each rung of each ladder, and in all.
const TRIPS_PER_RUNG: f64 = 0.5;
const LEAST_TRIPS: f64 = 100.0;
/// A visit is *fresh* if its replica has been at λ = 0 since its last visit. There must be this many in all. Each
/// segment also needs `FRESH_VISITS_PER_STAY` for each replica that is at the goal at an average moment; with fewer,
/// one stay at the goal would span segments, and make them dependent.
const FRESH_VISITS: f64 = 100.0;
const FRESH_VISITS_PER_STAY: f64 = 4.0;

/// Records in a `C` what it sees at the end of a round. It may end the segment.
pub type Collect<'f, T, C> = dyn Fn(&mut C, &Ensemble<T>) -> ControlFlow<()> + Sync + 'f;

pub struct Segment<C> {
    pub measured: Totals,
    fresh_visits: u64,
    pub seen: C,
}

pub struct Segments<C> {
    /// Those that ran for a round at least.
    pub all: Vec<Segment<C>>,
    lambdas: Vec<f64>,
    ladders: usize,
}

impl<T: Target> Sampling<'_, T> {
    /// Spends the budget on ladders that start from `snapshot`.
    pub fn measure<C: Default + Send>(
        &self,
        snapshot: &Snapshot<T::State>,
        budget: Budget,
        collect: &Collect<T, C>,
    ) -> Result<Segments<C>> {
        let began = Instant::now();
        let seed = self.task.next_seed();
        let workers = self.workers(snapshot);
        // Under a budget of steps the result must not depend on the threads. Under one of time it does anyway.
        let ladders = match budget.steps {
            Some(_) => LADDERS,
            None => LADDERS.next_multiple_of(workers),
        };
        let threads = (self.task.options.thread_count() / ladders).max(1);
        let time_each = budget.share(1.0 / ladders.div_ceil(workers) as f64).time;
        let measure = |ladder: usize| {
            // On a large target, even setting up a ladder takes time.
            let set_up = Instant::now();
            if began.elapsed() >= budget.time
                || self.task.is_over(self.task.options.effective_time_limit())
            {
                return Vec::new();
            }
            let mut sampler = self.sampler(snapshot, seed::stream(seed, ladder as u64));
            sampler.ensemble.measures_log_z = true;
            let own = Budget {
                time: time_each
                    .saturating_sub(set_up.elapsed())
                    .min(budget.time.saturating_sub(began.elapsed())),
                ..budget.share(1.0 / ladders as f64)
            };
            let segments = SEGMENTS.div_ceil(ladders);
            let part = own.share(1.0 / (segments as f64 + BURN_IN));
            self.spend(&mut sampler, part.share(BURN_IN), threads, &mut |_| {
                Continue(())
            });
            (0..segments)
                .map(|_| self.segment(&mut sampler, part, threads, collect))
                .collect()
        };
        let mut all = Vec::new();
        threads::in_order(
            0..ladders,
            workers.min(ladders),
            |_, ladder| self.task.beside_others(|| measure(ladder)),
            |segments: Vec<Segment<C>>| {
                all.extend(
                    segments
                        .into_iter()
                        .filter(|segment| segment.measured.rounds > 0),
                );
                Ok(())
            },
        )?;
        Ok(Segments {
            all,
            lambdas: snapshot.lambdas.clone(),
            ladders,
        })
    }

    fn segment<C: Default + Send>(
        &self,
        sampler: &mut Sampler<T>,
        budget: Budget,
        threads: usize,
        collect: &Collect<T, C>,
    ) -> Segment<C> {
        let mut seen = C::default();
        sampler
            .ensemble
            .set_ladder(sampler.ensemble.lambdas().to_vec());
        self.spend(sampler, budget, threads, &mut |ensemble| {
            collect(&mut seen, ensemble)
        });
        Segment {
            measured: sampler.ensemble.totals.clone(),
            fresh_visits: sampler.ensemble.fresh_visits,
            seen,
        }
    }
}

impl<C> Segments<C> {
    /// What they measured together, perhaps without one of them.
    pub fn pooled(&self, left_out: Option<usize>) -> Totals {
        let kept = self.all.iter().enumerate();
        let kept = kept.filter(|&(index, _)| Some(index) != left_out);
        Totals::pooled(&self.lambdas, kept.map(|(_, segment)| &segment.measured))
    }

    /// `are_reliable` says whether they lack nothing that their purpose needs.
    pub fn diagnostics(&self, are_reliable: bool) -> Diagnostics {
        if are_reliable {
            return Diagnostics::of_mixed(self.pooled(None));
        }
        let segments: Vec<&Totals> = self.all.iter().map(|segment| &segment.measured).collect();
        Diagnostics::of_segments(&self.lambdas, &segments)
    }

    /// Why their error bar cannot be relied on.
    pub fn lack_of_mixing(&self) -> Option<String> {
        let trips = self.pooled(None).round_trips;
        let rungs = self.lambdas.len() * self.ladders;
        let needed = (TRIPS_PER_RUNG * rungs as f64).max(LEAST_TRIPS) as u64;
        if trips < needed {
            return Some(format!(
                "{}, where {needed} are needed",
                plural(trips, "round trip")
            ));
        }
        (self.all.len() < SEGMENTS).then(|| "some segments did not run".into())
    }

    /// Why the measured share of visits cannot be relied on.
    pub fn lack_of_visits(&self) -> Option<String> {
        let visits: u64 = self.all.iter().map(|segment| segment.fresh_visits).sum();
        let measured = self.pooled(None);
        let at_goal: f64 = (0..self.lambdas.len())
            .map(|rung| measured.visit_share(rung))
            .sum();
        let needed =
            FRESH_VISITS.max(FRESH_VISITS_PER_STAY * at_goal * self.all.len() as f64) as u64;
        let lack = || {
            format!(
                "{}, where {needed} are needed",
                plural(visits, "independent visit")
            )
        };
        (visits < needed).then(lack)
    }
}
