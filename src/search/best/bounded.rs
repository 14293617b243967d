//! The usual search, with all its kernels and folds, as a way to a better objective.
//!
//! It seeks the first grid that keeps the rules. After that, a bound on the objective is one more rule. The bound lies below the
//! best so far by a *stride*, which doubles after a hit and shrinks after a miss. If presolve refutes a bound, no grid is that good.
//! A function can be no rule. It is offered one fresh solution after another, which helps where swaps reach no second.

use super::Optimisation;
use super::incumbent::Incumbent;
use crate::base::error::Result;
use crate::base::observer::Progress;
use crate::formula::Formula;
use crate::kernel::{Engine, Purpose};
use crate::math::seed;
use crate::puzzle::{Objective, Puzzle};
use crate::search::chains::Chains;
use crate::search::design::randomised;
use crate::search::method::Method;
use crate::search::outcome::Outcome;
use crate::search::prepare::Prepared;
use crate::search::solver::Solver;
use crate::tempering::search::Subsearch;
use crate::tempering::{Budget, Clock, Target, Tempering};

/// Its turn is the first of these times that of the objective's kernel if it has just found a better grid. Otherwise it
/// halves, down to the second.
const MOST_SHARE: f64 = 2.0;
const LEAST_SHARE: f64 = 0.125;
/// A search with a stride above 1 may ask for too much, and so gets only this share of a turn.
const BOLD_SHARE: f64 = 0.25;
/// Presolve and the tables of a search are reckoned to take this many seconds for each cell of each term.
const SECONDS_PER_MENTION: f64 = 2e-6;

pub struct BoundedSearches {
    solver: Solver,
    /// The puzzle in which the soft terms are rules, unless that is known to have no solution. Any solution of it is optimal.
    perfect: Option<Puzzle>,
    stride: i64,
    share: f64,
    /// The seconds that it may still take. They are negative if a search has taken more.
    credit: f64,
    /// About how long it takes to prepare a search.
    setup_seconds: f64,
    /// Those of the run's kernel, if that calls a function. Its steps are so much slower that swaps count by their time.
    slow_steps_per_second: Option<f64>,
    searches: u64,
    has_failed: bool,
}

/// How one search ended.
enum Ending {
    Hit,
    Miss,
    Refuted,
}

/// False if the puzzle has nothing but a stated objective, or the options ask for the objective's kernel alone.
pub fn has_bounded_searches(solver: &Solver, objective: &Objective, engine: &Engine) -> bool {
    let has_rules = !engine.problem.terms.is_empty() || engine.problem.candidates.is_some();
    (has_rules || objective.is_only_soft())
        && solver.takes_shortcuts()
        && solver.method == Method::Tempering
}

impl BoundedSearches {
    /// `None` unless [`has_bounded_searches`].
    pub fn new(solver: &Solver, incumbent: &Incumbent, engine: &Engine) -> Option<Self> {
        let objective = incumbent.objective;
        if !has_bounded_searches(solver, objective, engine) {
            return None;
        }
        let profile = engine.profile();
        let mentions = objective.formula().map_or(0, Formula::mentions);
        let without_soft = || {
            let mut perfect = incumbent
                .puzzle
                .restated(|spec| (spec.soft, spec.goal) = (Vec::new(), None))?;
            perfect.marks.clone_from(&incumbent.puzzle.marks);
            Some(perfect)
        };
        let Tempering {
            threads, copies, ..
        } = solver.tempering;
        Some(Self {
            solver: Solver {
                tempering: Tempering {
                    threads,
                    copies,
                    ..Tempering::new()
                },
                ..solver.clone()
            },
            perfect: objective.is_only_soft().then(without_soft).flatten(),
            stride: 1,
            share: MOST_SHARE / 2.0,
            credit: 0.0,
            setup_seconds: SECONDS_PER_MENTION * (engine.problem.memberships() + mentions) as f64,
            slow_steps_per_second: objective
                .function()
                .map(|_| profile.lanes as f64 / profile.step_seconds),
            searches: 0,
            has_failed: false,
        })
    }

    /// It has the whole budget.
    pub fn find_first(&mut self, run: &mut Optimisation, clock: &mut Clock) -> Result<()> {
        if run.incumbent.best.is_none() {
            let rules = run.incumbent.rules.clone();
            self.search(&rules, None, run, 0, clock)?;
            self.has_failed = run.incumbent.best.is_none() && !run.misses.is_empty();
        }
        Ok(())
    }

    /// Whether the budget has ended with no grid that keeps the rules.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Takes its turn, after the objective's kernel has had one of these `seconds`, and `other_steps` in all.
    /// Returns its own steps.
    pub fn improve(
        &mut self,
        run: &mut Optimisation,
        seconds: f64,
        other_steps: u64,
        clock: &mut Clock,
    ) -> Result<u64> {
        let steps_before = run.outcome.steps;
        let best_before = run.incumbent.measure();
        if let Some(perfect) = self.perfect.take().filter(|_| !run.incumbent.is_enough()) {
            let credit = self.credit;
            let ending = self.search(&perfect, Some(seconds), run, other_steps, clock)?;
            self.perfect = matches!(ending, Ending::Miss).then_some(perfect);
            self.credit = credit;
        }
        let turn = seconds * self.share;
        self.credit += turn;
        let has_function = run.incumbent.objective.function().is_some();
        while (has_function || run.incumbent.best.is_some())
            && self.credit > self.setup_seconds
            && !run.incumbent.is_enough()
            && run.steps_left(other_steps) != Some(0)
            && clock.has_time(|clock| {
                clock.report(
                    run.keep_going,
                    0,
                    format_args!("{}", run.incumbent.so_far()),
                )
            })
        {
            match run.incumbent.measure().filter(|_| !has_function) {
                Some(best) => self.search_below(best, turn, run, other_steps, clock)?,
                None => {
                    let rules = run.incumbent.rules.clone();
                    self.search(&rules, Some(self.credit), run, other_steps, clock)?;
                }
            }
        }
        self.share = match run.incumbent.measure() == best_before {
            true => LEAST_SHARE.max(self.share / 2.0),
            false => MOST_SHARE,
        };
        Ok(run.outcome.steps - steps_before)
    }

    /// One search with a bound that is a stride below the `best` measure, in a `turn` of so many seconds.
    fn search_below(
        &mut self,
        best: i64,
        turn: f64,
        run: &mut Optimisation,
        other_steps: u64,
        clock: &mut Clock,
    ) -> Result<()> {
        let bound = best.saturating_sub(self.stride).max(run.incumbent.enough());
        let seconds = if bound < best - 1 {
            self.credit.min(BOLD_SHARE * turn)
        } else {
            self.credit
        };
        let bounded = run.incumbent.rules.with_bound(Some(bound));
        match self.search(&bounded, Some(seconds), run, other_steps, clock)? {
            Ending::Hit => self.stride = (best - bound).saturating_mul(2),
            Ending::Miss => self.stride = (self.stride / 4).max(1),
            Ending::Refuted => {
                run.incumbent.least = bound + 1;
                self.stride = (self.stride / 2).max(1);
            }
        }
        Ok(())
    }

    /// One search for any solution of `puzzle`, within the run's budget and some `seconds`. The run gets its grid and its steps.
    fn search(
        &mut self,
        puzzle: &Puzzle,
        seconds: Option<f64>,
        run: &mut Optimisation,
        other_steps: u64,
        clock: &mut Clock,
    ) -> Result<Ending> {
        self.credit -= seconds.map_or(0.0, |_| self.setup_seconds);
        self.searches += 1;
        let plan = match Prepared::new(&self.solver, puzzle, Purpose::Search) {
            Ok(Prepared::Search(plan)) => plan,
            Ok(Prepared::Deduced(grid, _)) => {
                return run.incumbent.offer(grid).map(|()| Ending::Hit);
            }
            Ok(Prepared::Impossible(_)) => return Ok(Ending::Refuted),
            // The rule of a bound may pass a limit that the objective's kernel does not have.
            Err(_) => {
                self.credit = self.credit.min(0.0);
                return Ok(Ending::Miss);
            }
        };
        let steps_per_second =
            Subsearch::new(&self.solver.tempering, &plan.first.engine)?.steps_in(1.0) as f64;
        let wanted = seconds.map(|seconds| (seconds * steps_per_second) as u64 + 1);
        let swaps_per_step = self
            .slow_steps_per_second
            .map_or(1, |slow| (steps_per_second / slow).ceil() as u64);
        let left = run.steps_left(other_steps);
        let left = left.map(|steps| steps.saturating_mul(swaps_per_step));
        self.solver.tempering.max_steps = left.into_iter().chain(wanted).min();
        let seed = seed::of_run(run.outcome.seed, "bound", self.searches);
        let mut outcome = Outcome::new(seed, run.outcome.setup);
        let mut misses = Vec::new();
        let so_far = format!(
            "{}; {}",
            Budget::of(&run.solver.tempering),
            run.incumbent.so_far()
        );
        let with_best = |own: &Progress| {
            (run.keep_going)(&Progress::new(own.share(), format_args!("{so_far}")))
        };
        let chains = Chains {
            solver: &self.solver,
            plan: &plan,
            outcome: &mut outcome,
            misses: &mut misses,
            keep_going: if seconds.is_some() {
                &with_best
            } else {
                run.keep_going
            },
            puzzle,
            clock,
        };
        chains.run()?;
        run.outcome.steps += outcome.steps.div_ceil(swaps_per_step);
        match seconds {
            Some(seconds) if outcome.grid.is_none() => self.credit -= seconds,
            Some(_) => self.credit -= outcome.steps as f64 / steps_per_second,
            None => {
                run.misses.extend(misses);
                run.outcome.best_q = outcome.best_q;
                run.outcome.copies = outcome.copies;
                run.outcome.search = outcome.search;
            }
        }
        let Some(mut grid) = outcome.grid else {
            return Ok(Ending::Miss);
        };
        // A design cannot be randomised once a function has judged it, and those of a cyclic fold are all alike.
        if puzzle.function().is_some() {
            grid = randomised(puzzle, grid, seed);
        }
        run.incumbent.offer(grid)?;
        if run.incumbent.is_enough() {
            run.outcome.setup.kernel = outcome.setup.kernel;
        }
        Ok(Ending::Hit)
    }
}
