//! Finds a ladder and the spacing of the draws, and then draws from many copies of that ladder in parallel.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use itertools::Itertools;
use rand::{RngExt, SeedableRng};

use super::spacing::{ColdEnd, more_budget, remedy};
use super::thinning::{LogChance, Observations, Tours};
use super::{NO_VISIT, Sampling, Snapshot};
use crate::base::error::Result;
use crate::base::message::option::REPLICAS;
use crate::base::message::{Message, message};
use crate::base::observer::{Observer, Progress, progress};
use crate::base::words::{grouped, plural};
use crate::math::seed::{self, Generator};
use crate::tempering::Budget;
use crate::tempering::ensemble::Ensemble;
use crate::tempering::target::Target;
use crate::tempering::threads;

/// The round trips for each rung after which the ladder is good enough.
const PILOT_TRIPS: u64 = 2;
/// The spacing is estimated from as many tours (see `thinning`) as there are draws, but from at least
/// `LEAST_TOURS` and at most `MOST_TOURS`. The tours beyond the least may take `MORE_TOURS_SHARE` of the budget.
const LEAST_TOURS: u64 = 100;
const MOST_TOURS: u64 = 4000;
const MORE_TOURS_SHARE: f64 = 0.1;
/// The draws are split among about `LADDERS` ladders. Each makes at least one for each of its rungs, and at most
/// `MOST_PER_RUNG`. It first discards one for each rung, because all ladders start from the same states.
const LADDERS: u64 = 16;
const MOST_PER_RUNG: u64 = 16;
/// A draw is *stale* if it comes from the same tour as an earlier one. A sample is not called fair if more than
/// this share of its draws, plus `STALE_SLACK`, are stale.
const MOST_STALE_SHARE: f64 = 0.1;
const STALE_SLACK: f64 = 3.0;

pub struct Drawing<'a, T: Target> {
    sampling: Sampling<'a, T>,
    cold_end: ColdEnd,
    log_chance: &'a LogChance<'a, T::State>,
    snapshot: Snapshot<T::State>,
    /// The observations of a replica from one of its draws to the next.
    spacing: u64,
}

struct Drawn<S> {
    state: S,
    /// The steps that its ladder had taken by then.
    steps: u64,
    /// Whether its replica has not been redrawn since its last draw.
    is_stale: bool,
}

/// How the draws went.
#[derive(Default)]
pub struct DrawTotals {
    pub steps: u64,
    pub doubt: Option<Message>,
}

impl<'a, T: Target> Drawing<'a, T> {
    /// The inner error says why the ladder does not mix.
    pub fn new(
        sampling: Sampling<'a, T>,
        cold_end: ColdEnd,
        log_chance: &'a LogChance<'a, T::State>,
        draws: u64,
    ) -> Result<Result<Self, Message>> {
        let task = sampling.task;
        let pilot = sampling.pilot_until(PILOT_TRIPS, cold_end, task.left())?;
        let measured = &pilot.measured;
        let remedy = match (cold_end, task.options.replicas) {
            (ColdEnd::Zero, _) => remedy(measured, task.options),
            (_, Some(_)) => format!("{}, or leave out {REPLICAS}", more_budget()),
            (_, None) => more_budget(),
        };
        let unmixed = |cause: &str| Ok(Err(message!("the ladder does not mix: {cause}; {remedy}")));
        if !pilot.mixes {
            let has_visits = measured.rungs.iter().any(|rung| rung.visits > 0);
            if cold_end == ColdEnd::Zero && !has_visits {
                return unmixed(NO_VISIT);
            }
            let trips = plural(measured.round_trips, "round trip");
            return unmixed(&format!(
                "its longest epoch had {trips}, on {} rungs",
                measured.lambdas.len()
            ));
        }
        let mut sampler = sampling.next_sampler(&pilot.snapshot);
        let mut observations = Observations {
            cold_end,
            log_chance,
            rng: seed::stream(task.next_seed(), 0),
        };
        let mut tours = Tours::new(sampler.ensemble.rungs());
        let threads = task.options.thread_count();
        let mut watch = |wanted, budget| {
            sampling.spend(&mut sampler, budget, threads, &mut |ensemble| {
                tours.on_round(ensemble, &mut observations);
                tours.lack(wanted).map_or(Break(()), |_| Continue(()))
            });
            tours.lack(wanted)
        };
        if let Some(lack) = watch(LEAST_TOURS, task.left()) {
            return unmixed(lack);
        }
        // Now that the ladder has shown that it mixes, only a limit that the user set ends the work.
        let left = task.left_of(task.options.time_limit);
        watch(draws.min(MOST_TOURS), left.share(MORE_TOURS_SHARE));
        Ok(Ok(Self {
            snapshot: Snapshot::of(&sampler.ensemble),
            spacing: tours.spacing(),
            cold_end,
            log_chance,
            sampling,
        }))
    }

    /// Makes the draws, or as many as the budget allows, and delivers them in an order that a seed repeats.
    pub fn draw(
        &self,
        draws: u64,
        counter: &DrawCounter,
        mut deliver: impl FnMut(T::State) -> Result<()> + Send,
    ) -> Result<DrawTotals> {
        let task = self.sampling.task;
        let rungs = self.snapshot.lambdas.len() as u64;
        let each = draws.div_ceil(LADDERS).clamp(rungs, MOST_PER_RUNG * rungs);
        let ladders = draws.div_ceil(each);
        let workers = (self.sampling.workers(&self.snapshot) as u64).min(ladders) as usize;
        let threads = task.options.thread_count() / workers;
        let seed = task.next_seed();
        let left = || task.left_of(task.options.time_limit);
        let steps_left = left().steps;
        let is_spent = AtomicBool::new(false);
        let goes_on = |_: &u64| !is_spent.load(Relaxed) && !task.is_over(task.options.time_limit);
        let run = |_, ladder: u64| {
            let budget = Budget {
                steps: steps_left,
                ..left()
            };
            let own = each.min(draws - ladder * each);
            let rng = seed::stream(seed, ladder);
            task.beside_others(|| self.draw_on_one(own, rng, budget, threads, &counter.made))
        };

        // Steps count as if the ladders ran one after another, so that the threads do not matter.
        let before = task.steps();
        let mut steps = 0;
        let mut delivered = 0;
        let mut stale = 0;
        threads::in_order(
            (0..ladders).take_while(goes_on),
            workers,
            run,
            |(all, taken)| {
                let room = steps_left.unwrap_or(u64::MAX) - steps;
                for drawn in all.into_iter().filter(|drawn| drawn.steps <= room) {
                    delivered += 1;
                    stale += u64::from(drawn.is_stale);
                    deliver(drawn.state)?;
                }
                steps += taken.min(room);
                is_spent.store(steps_left.is_some_and(|left| left - steps < rungs), Relaxed);
                Ok(())
            },
        )?;
        let is_fair = stale as f64 <= MOST_STALE_SHARE * delivered as f64 + STALE_SLACK;
        let doubt = || {
            message!(
                "the ladder mixed worse than it first did: {stale} of {delivered} draws may depend on \
                 earlier ones; try more {REPLICAS}"
            )
        };
        Ok(DrawTotals {
            steps: before + steps,
            doubt: (!is_fair).then(doubt),
        })
    }

    /// One ladder's draws, and its steps.
    fn draw_on_one(
        &self,
        draws: u64,
        mut rng: Generator,
        budget: Budget,
        threads: usize,
        made: &AtomicU64,
    ) -> (Vec<Drawn<T::State>>, u64) {
        let replicas = self.snapshot.lambdas.len();
        let mut sampler = self
            .sampling
            .sampler(&self.snapshot, Generator::from_rng(&mut rng));
        // With a random wait at the start, every observation is as likely to be drawn as any other.
        let mut waits = (0..replicas)
            .map(|_| rng.random_range(0..self.spacing))
            .collect_vec();
        let mut observations = Observations {
            cold_end: self.cold_end,
            log_chance: self.log_chance,
            rng,
        };
        let mut is_stale = vec![true; replicas];
        let mut to_drop = replicas;
        let mut all = Vec::new();
        let mut on_round = |ensemble: &Ensemble<T>| {
            if let Some(replica) = ensemble.redrawn {
                is_stale[replica] = false;
            }
            for rung in observations.rungs(ensemble) {
                let replica = ensemble.replica_on(rung);
                if waits[replica] > 0 {
                    waits[replica] -= 1;
                    continue;
                }
                waits[replica] = self.spacing - 1;
                let is_stale = std::mem::replace(&mut is_stale[replica], true);
                if to_drop > 0 {
                    to_drop -= 1;
                    continue;
                }
                all.push(Drawn {
                    state: ensemble.state(rung),
                    steps: ensemble.totals.steps * replicas as u64,
                    is_stale,
                });
                made.fetch_add(1, Relaxed);
                if all.len() as u64 == draws {
                    return Break(());
                }
            }
            Continue(())
        };
        self.sampling
            .spend(&mut sampler, budget, threads, &mut on_round);
        (all, sampler.steps * replicas as u64)
    }
}

/// Passes everything on to the user's observer, but shows the number of draws as the progress.
pub struct DrawCounter<'a> {
    observer: &'a dyn Observer,
    made: AtomicU64,
    wanted: u64,
}

impl<'a> DrawCounter<'a> {
    pub fn new(observer: &'a dyn Observer, wanted: u64) -> Self {
        Self {
            observer,
            made: 0.into(),
            wanted,
        }
    }
}

impl Observer for DrawCounter<'_> {
    fn progress(&self, _: &Progress) {
        let made = self.made.load(Relaxed);
        let share = Some(made as f64 / self.wanted as f64);
        match made {
            0 => progress!(self.observer, share, "letting the ladder mix"),
            _ => progress!(self.observer, share, "{} draws", grouped(made)),
        }
    }

    fn note(&self, note: &Message) {
        self.observer.note(note);
    }

    fn is_cancelled(&self) -> bool {
        self.observer.is_cancelled()
    }
}
