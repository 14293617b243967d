//! A run on a puzzle with an objective. It keeps an `incumbent`, the best grid so far that keeps the rules.
//!
//! Most of the work is one search on the kernel for objectives. That has only swaps, which cannot meet hard rules. So if there
//! are rules, the usual search finds the first grid, and then takes turns with it (`bounded`).

mod bounded;
pub mod exact;
mod incumbent;
#[cfg(test)]
mod tests;

use super::chains::record;
use super::outcome::{Outcome, Remedy, START};
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::{Calls, Engine};
use crate::plan::{Origin, Plan};
use crate::puzzle::ObjectiveFunction;
use crate::tempering::search::Search;
use crate::tempering::{Clock, KeepGoing, Kept, Score, Tempering};
use bounded::BoundedSearches;
pub use bounded::has_bounded_searches;
pub use incumbent::Incumbent;

// All seconds here are reckoned from steps, so that a seed repeats a run.

/// The first turn, and the share of all the time so far that a later one takes.
const FIRST_TURN: f64 = 0.01;
const TURN_GROWTH: f64 = 0.5;
/// Without a goal or a budget, a run ends when it has taken this many times as long as up to its best grid.
const PATIENCE: f64 = 4.0;
/// It also takes this long, or else the time for this many steps in each state, if that is less.
const LEAST_SECONDS: f64 = 1.0;
const STEPS_PER_STATE: f64 = 100.0;

pub struct Optimisation<'a> {
    pub solver: &'a Solver,
    pub keep_going: &'a KeepGoing<'a>,
    pub incumbent: Incumbent<'a>,
    pub outcome: Outcome,
    /// Grids that break rules, in case no other is found.
    pub misses: Vec<Vec<i64>>,
}

impl Optimisation<'_> {
    /// `plan` is that of the objective.
    pub fn run(mut self, plan: Plan, clock: &mut Clock) -> Result<Outcome> {
        let searched = self.search(plan, clock);
        clock.cancel_if_interrupted(searched)?;
        let mut outcome = self.outcome;
        outcome.read_clock(clock);
        outcome.was_cancelled = clock.is_cancelled && !self.incumbent.is_enough();
        // Only a function can refuse a grid that keeps the rules.
        if self.incumbent.best.is_none() && outcome.best_q == Some(0.0) {
            outcome.remedy = Some(Remedy::AllowMore);
        }
        self.incumbent
            .conclude(self.misses, self.solver.energy, &mut outcome)?;
        Ok(outcome)
    }

    fn search(&mut self, mut plan: Plan, clock: &mut Clock) -> Result<()> {
        self.incumbent.offer_start()?;
        if let Origin::Objective { least } = plan.first.origin {
            self.incumbent.least = self.incumbent.least.max(least);
        }
        if self.incumbent.is_enough() {
            self.outcome.setup.kernel = START;
        }
        let mut bounded = BoundedSearches::new(self.solver, &self.incumbent, &plan.first.engine);
        if let Some(bounded) = &mut bounded {
            bounded.find_first(self, clock)?;
            if let Some((_, grid)) = &self.incumbent.best {
                plan.start_from(grid);
            }
        }
        let has_no_start = bounded.as_ref().is_some_and(BoundedSearches::has_failed);
        if !has_no_start && !self.incumbent.is_enough() && self.steps_left(0) != Some(0) {
            self.improve(&plan, bounded, clock)?;
        }
        Ok(())
    }

    /// What is left of the budget, after the outcome's steps and some further ones.
    fn steps_left(&self, further: u64) -> Option<u64> {
        let most = self.solver.tempering.max_steps;
        most.map(|most| most.saturating_sub(self.outcome.steps + further))
    }

    fn improve(
        &mut self,
        plan: &Plan,
        bounded: Option<BoundedSearches>,
        clock: &mut Clock,
    ) -> Result<()> {
        let engine = &plan.first.engine;
        let stated = &self.solver.tempering;
        // Calls for stacks wait for each other, so further copies would gain no core.
        let function = self.incumbent.puzzle.function();
        let is_serial = function.is_some_and(ObjectiveFunction::takes_stacks);
        let options = Tempering {
            max_steps: self.steps_left(0),
            copies: stated.copies.or(is_serial.then_some(1)),
            ..stated.clone()
        };
        let subsearch = plan.subsearch(&plan.first, &options)?;
        let states = libm::exp(engine.problem.log_states());
        let least_seconds =
            LEAST_SECONDS.min(STEPS_PER_STATE * states / subsearch.steps_in(1.0) as f64);
        let mut search = Search::new(&options, self.outcome.seed, clock, self.keep_going);
        search.open(subsearch);
        let turns = self.take_turns(&mut search, bounded, least_seconds);
        // What was found before an interruption is kept.
        let calls = engine.kernel.calls().map_or(Ok(()), Calls::check);
        let ending = calls.and(turns);
        self.take_result(engine, search, ending.is_err())?;
        ending
    }

    /// A run that stops itself takes at least `least_seconds`.
    fn take_turns(
        &mut self,
        search: &mut Search<Engine>,
        mut bounded: Option<BoundedSearches>,
        least_seconds: f64,
    ) -> Result<()> {
        let stops_itself =
            self.incumbent.puzzle.is_open_ended() && !self.solver.tempering.has_budget();
        let mut turn = FIRST_TURN;
        let mut improved_at = 0.0;
        loop {
            search.run(&[], turn);
            let (steps, seconds) = search.effort();
            if !search.goes_on() {
                return Ok(());
            }
            let before = self.incumbent.measure();
            if let Some((engine, Kept { score, state })) = search.best()
                && before.is_none_or(|best| score.objective < best)
            {
                let grid = engine.problem.grid(&state);
                self.incumbent.offer_measured(score.objective, grid)?;
            }
            if let Some(bounded) = &mut bounded {
                search.lend(|clock| bounded.improve(self, turn, steps, clock))?;
            }
            if before.is_none_or(|before| self.incumbent.is_clearly_below(before)) {
                improved_at = seconds;
            }
            let has_stalled = seconds >= least_seconds.max(PATIENCE * improved_at);
            if self.incumbent.is_enough() || stops_itself && has_stalled {
                return Ok(());
            }
            turn = FIRST_TURN.max(TURN_GROWTH * seconds);
        }
    }

    /// If the search `has_failed`, a hit only stands for the failure, and no call of a function may follow.
    fn take_result(
        &mut self,
        engine: &Engine,
        search: Search<Engine>,
        has_failed: bool,
    ) -> Result<()> {
        let kept = search.best().map(|(_, kept)| kept);
        let mut searched = search.result();
        searched.found.take_if(|_| has_failed);
        let best = match &searched.found {
            Some(found) => {
                let score = Score {
                    q: 0.0,
                    objective: found.objective,
                };
                Some(Kept {
                    score,
                    state: found.state.clone(),
                })
            }
            None if has_failed => kept,
            None => searched.best.take().map(|(_, kept)| kept),
        };
        record(self.solver, searched, &mut self.outcome);
        let Some(Kept { score, state }) = best else {
            return Ok(());
        };
        let grid = engine.problem.grid(&state);
        if score.q > 0.0 {
            self.misses.push(grid);
            return Ok(());
        }
        self.incumbent.offer_measured(score.objective, grid)
    }
}
