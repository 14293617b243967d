//! Measures on independent ladders. Their rounds are cut into batches, whose spread gives the error bar.

use std::ops::ControlFlow::{self, Continue};
use std::time::Instant;

use rayon::prelude::*;

use super::{Budget, Snapshot, Tempering};
use crate::base::error::Result;
use crate::base::words::plural;
use crate::math::seed;
use crate::search::{Diagnostics, Ensemble, Sampler, Totals};
use crate::tempering::parallel;

/// Independent ladders, so that one which is trapped shows in the error bar.
const LADDERS: usize = 8;
/// Each ladder first discards this share of a batch, because all start from the same states.
const BURN_IN: f64 = 0.5;

// What a reliable result needs. Set so that 95% intervals cover as `results/counts-coverage.csv` shows.

/// Batches for the jackknife.
const BATCHES: usize = 32;
/// Round trips for each rung of each ladder, and in all.
const TRIPS_PER_RUNG: f64 = 0.5;
const LEAST_TRIPS: f64 = 100.0;
/// A hit is *fresh* if its replica has been at λ = 0 since its last hit. There must be this many in all. Each
/// batch also needs `FRESH_HITS_PER_STAY` for each replica that is at a hit at an average moment; with fewer, one
/// stay at a solution would span batches, and make them dependent.
const FRESH_HITS: f64 = 100.0;
const FRESH_HITS_PER_STAY: f64 = 4.0;

/// Records in a `T` what it sees at the end of a round. It may end the batch.
pub type Collect<'g, T> = dyn Fn(&mut T, &Ensemble) -> ControlFlow<()> + Sync + 'g;

pub struct Batch<T> {
    pub measured: Totals,
    fresh_hits: u64,
    pub seen: T,
}

pub struct Batches<T> {
    /// Those that ran for a round at least.
    pub all: Vec<Batch<T>>,
    lambdas: Vec<f64>,
    ladders: usize,
}

impl Tempering<'_> {
    /// Spends the budget on ladders that start from `snapshot`.
    pub fn measure<T: Default + Send>(
        &self,
        snapshot: &Snapshot,
        budget: Budget,
        collect: &Collect<T>,
    ) -> Result<Batches<T>> {
        let began = Instant::now();
        let seed = self.task.next_seed();
        let workers = self.workers(snapshot);
        // Under a budget of steps the result must not depend on the threads. Under one of time it does anyway.
        let ladders = match budget.steps {
            Some(_) => LADDERS,
            None => LADDERS.next_multiple_of(workers),
        };
        let threads = (self.task.solver.thread_count() / ladders).max(1);
        let time_each = budget.share(1.0 / ladders.div_ceil(workers) as f64).time;
        let measure = |ladder: usize| {
            // On a large puzzle, even setting up a ladder takes time.
            let set_up = Instant::now();
            if began.elapsed() >= budget.time
                || self.task.is_over(self.task.solver.effective_time_limit())
            {
                return Vec::new();
            }
            let mut sampler = self.sampler(snapshot, seed::stream(seed, ladder as u64));
            sampler.ensemble.measure = true;
            let own = Budget {
                time: time_each
                    .saturating_sub(set_up.elapsed())
                    .min(budget.time.saturating_sub(began.elapsed())),
                ..budget.share(1.0 / ladders as f64)
            };
            let batches = BATCHES.div_ceil(ladders);
            let part = own.share(1.0 / (batches as f64 + BURN_IN));
            self.spend(&mut sampler, part.share(BURN_IN), threads, &mut |_| {
                Continue(())
            });
            (0..batches)
                .map(|_| self.batch(&mut sampler, part, threads, collect))
                .collect()
        };
        let each = (0..ladders).into_par_iter().with_max_len(1).map(measure);
        let all: Vec<Vec<Batch<T>>> =
            parallel::pool(workers.min(ladders))?.install(|| each.collect());
        let all = all.into_iter().flatten();
        Ok(Batches {
            all: all.filter(|batch| batch.measured.rounds > 0).collect(),
            lambdas: snapshot.lambdas.clone(),
            ladders,
        })
    }

    fn batch<T: Default>(
        &self,
        sampler: &mut Sampler,
        budget: Budget,
        threads: usize,
        collect: &Collect<T>,
    ) -> Batch<T> {
        let mut seen = T::default();
        sampler
            .ensemble
            .set_ladder(sampler.ensemble.lambdas().to_vec());
        self.spend(sampler, budget, threads, &mut |ensemble| {
            collect(&mut seen, ensemble)
        });
        Batch {
            measured: sampler.ensemble.totals.clone(),
            fresh_hits: sampler.ensemble.fresh_hits,
            seen,
        }
    }
}

impl<T> Batches<T> {
    /// What they measured together, perhaps without one of them.
    pub fn pooled(&self, left_out: Option<usize>) -> Totals {
        let kept = self.all.iter().enumerate();
        let kept = kept.filter(|&(index, _)| Some(index) != left_out);
        Totals::pooled(&self.lambdas, kept.map(|(_, batch)| &batch.measured))
    }

    pub fn diagnostics(&self) -> Diagnostics {
        if self.lack_of_mixing().or(self.lack_of_hits()).is_none() {
            return Diagnostics::of_mixed(self.pooled(None));
        }
        let batches: Vec<&Totals> = self.all.iter().map(|batch| &batch.measured).collect();
        Diagnostics::of_batches(&self.lambdas, &batches)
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
        (self.all.len() < BATCHES).then(|| "some batches did not run".into())
    }

    /// Why the measured share of hits cannot be relied on.
    pub fn lack_of_hits(&self) -> Option<String> {
        let hits: u64 = self.all.iter().map(|batch| batch.fresh_hits).sum();
        let measured = self.pooled(None);
        let at_hits: f64 = (0..self.lambdas.len())
            .map(|rung| measured.hit_share(rung))
            .sum();
        let needed = FRESH_HITS.max(FRESH_HITS_PER_STAY * at_hits * self.all.len() as f64) as u64;
        let lack = || {
            format!(
                "{}, where {needed} are needed",
                plural(hits, "independent hit")
            )
        };
        (hits < needed).then(lack)
    }
}
