//! Spends a run's budget on its subsearches. They take turns whose lengths are counted in steps and not in time,
//! so that a seed repeats a run.

use std::cell::OnceCell;
use std::fmt;
use std::ops::ControlFlow::{Break, Continue};

use super::clock::{Clock, Stop};
use super::ensemble::Hit;
use super::outcome::{Outcome, SearchSummary};
use super::sampler::Sampler;
use super::solver::Solver;
use super::subsearch::{Subsearch, chosen_folds};
use crate::error::Result;
use crate::kernel::Engine;
use crate::puzzle::Shape;

use crate::words::grouped;

/// Is told now and then how far a run has come, and returns whether it should go on.
pub type KeepGoing<'a> = dyn Fn(fmt::Arguments) -> bool + 'a;

/// Why a turn ended.
enum End {
    /// With the kernel that made it.
    Hit(Hit, &'static str),
    Turn,
    Stop(Stop),
}

struct Turns<'a> {
    solver: &'a Solver,
    keep_going: &'a KeepGoing<'a>,
    clock: &'a mut Clock,
    /// Over all replicas of all searches.
    steps: u64,
    best_q: f64,
}

/// Fills in what the searches find. The grid is not yet verified.
pub fn search(
    solver: &Solver,
    engines: &[Engine],
    shape: Shape,
    clock: &mut Clock,
    outcome: &mut Outcome,
    keep_going: &KeepGoing,
) -> Result<()> {
    let mut turns = Turns {
        solver,
        keep_going,
        clock,
        steps: 0,
        best_q: f64::MAX,
    };
    let folds = OnceCell::new();
    let mut subsearches = Subsearch::first(solver, engines);
    let mut index = 0;
    let end = loop {
        match turns.take_turn(&mut subsearches[index], outcome.seed)? {
            End::Turn => index += 1,
            end => break end,
        }
        // Folds are made only now, so that an easy puzzle loses nothing by them.
        if index == subsearches.len() && folds.get().is_none() {
            let mut stop = None;
            let mut has_time = || {
                stop = turns.stop();
                stop.is_none()
            };
            let folds =
                folds.get_or_init(|| chosen_folds(solver, &engines[0], shape, &mut has_time));
            if let Some(end) = stop {
                break end;
            }
            Subsearch::add_folds(&mut subsearches, folds);
        }
        index %= subsearches.len();
    };
    outcome.steps = turns.steps;
    outcome.best_q = Some(turns.best_q);
    let cancelled = matches!(end, End::Stop(Stop::Cancelled));
    let mut shown = 0;
    if let End::Hit(hit, kernel) = end {
        shown = index;
        outcome.grid = Some(subsearches[shown].engine.problem.grid(&hit.state));
        outcome.lambda = Some(hit.lambda);
        outcome.setup.kernel = kernel;
    }
    let sampler = subsearches.swap_remove(shown).sampler;
    outcome.search = sampler.map(|sampler| SearchSummary {
        lambda_range: sampler.lambda_range(),
        folded: sampler.ensemble.engine.problem.is_folded(),
        diagnostics: sampler.ensemble.diagnostics,
        cancelled,
    });
    Ok(())
}

impl Turns<'_> {
    /// Why the run must end now, whatever its steps.
    fn stop(&mut self) -> Option<End> {
        let (steps, best_q) = (self.steps, self.best_q);
        let report =
            || (self.keep_going)(format_args!("{} steps, best Q = {best_q}", grouped(steps)));
        self.clock.stop(report).map(End::Stop)
    }

    fn steps_left(&self) -> u64 {
        self.solver.max_steps.unwrap_or(u64::MAX) - self.steps
    }

    fn take_turn(&mut self, subsearch: &mut Subsearch, seed: u64) -> Result<End> {
        if let Some(warm_start) = subsearch.start(self.solver, seed, self.steps_left())? {
            self.steps += warm_start.steps;
            self.best_q = self.best_q.min(warm_start.best_q);
            if warm_start.best_q == 0.0 {
                let hit = Hit {
                    step: 0,
                    lambda: warm_start.lambda,
                    state: warm_start.state,
                };
                return Ok(End::Hit(hit, warm_start.kernel));
            }
        }
        let turn = subsearch.next_turn();
        Ok(turn.map_or(End::Turn, |(sampler, length)| self.spend(sampler, length)))
    }

    fn spend(&mut self, sampler: &mut Sampler, length: u64) -> End {
        let kernel = sampler.ensemble.engine.kernel.name();
        let replicas = sampler.ensemble.rungs() as u64;
        let left = self.steps_left();
        let last = sampler.steps.saturating_add(left.min(length) / replicas);

        self.best_q = self.best_q.min(sampler.ensemble.best_q());
        if let Some(hit) = sampler.ensemble.hit_at_start() {
            return End::Hit(hit, kernel);
        }
        let solver = self.solver;
        let advance = |sampler: &mut Sampler| {
            if let Some(end) = self.stop() {
                return Break(end);
            }
            let from = sampler.steps;
            if from == last {
                return Break(if length < left {
                    End::Turn
                } else {
                    End::Stop(Stop::Budget)
                });
            }
            let hit = sampler.advance(last - from);
            self.best_q = self.best_q.min(sampler.ensemble.best_q());
            if let Some((step, hit)) = hit {
                self.steps += replicas * (step - from);
                return Break(End::Hit(hit, kernel));
            }
            self.steps += replicas * (sampler.steps - from);
            sampler.end_round();
            Continue(())
        };
        sampler.drive(|| solver.thread_count(), advance)
    }
}
