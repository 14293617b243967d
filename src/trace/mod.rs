//! Q along a run that carries on past its hits, as in the paper's figures.

mod plan;
pub mod plot_data;
mod result;
mod row;

use std::ops::ControlFlow::{Break, Continue};

use crate::base::error::{Error, Result, fail};
use crate::base::message::message;
use crate::kernel::{Engine, Purpose};
use crate::puzzle::{Puzzle, objective_of, verified};
use crate::search::{Prepared, Solver};
use crate::tempering::Watch;
use crate::tempering::{Sampler, Setup};

use crate::base::observer::{Observer, progress};
use crate::base::words::grouped;
use crate::math::seed;
pub use plan::{AtHit, TracePlan};
use plot_data::{PlotData, STRETCHES};
pub use result::Trace;
pub use row::TraceRow;

/// The loop may take a single step each time, so it reports progress only once in this many times.
const ADVANCES_PER_REPORT: u64 = 64;

/// A trace that is ready to run.
///
/// ```
/// use pt_solve::{Quiet, Solver, TracePlan};
///
/// let plan = TracePlan::new(1000).every(10);
/// let tracer = Solver::new().lambda(1.0).tracer(&"magic8".parse()?, plan, &Quiet)?;
/// assert_eq!(tracer.kinds(), ["rows", "columns", "diagonals", "blocks"]);
///
/// let mut qs = Vec::new();
/// let trace = tracer.run(&Quiet, |row| {
///     qs.push(row.q());
///     Ok(())
/// })?;
/// assert_eq!((qs.len(), qs[99]), (100, trace.last_q()));
/// # Ok::<(), pt_solve::Error>(())
/// ```
pub struct Tracer {
    solver: Solver,
    puzzle: Puzzle,
    engine: Engine,
    setup: Setup,
    kinds: Vec<&'static str>,
    plan: TracePlan,
}

impl Solver {
    /// Prepares to record Q along a run. The plan stands in for the budget. A puzzle that presolve would
    /// solve alone is traced without it, and the observer is told.
    /// Fails as [`Solver::solve`]; if the plan records nothing; and if the puzzle is impossible or has no swap.
    pub fn tracer(
        &self,
        puzzle: &Puzzle,
        plan: TracePlan,
        observer: &dyn Observer,
    ) -> Result<Tracer, Error> {
        self.validate()?;
        plan.validate()?;
        puzzle.check_has_no_function("a trace")?;
        self.check_unused(puzzle, observer)?;
        let prepared = match &puzzle.structure.objective {
            Some(objective) => Prepared::of_objective(self, puzzle, objective, Purpose::Sample)?,
            None => Prepared::unfolded(self, puzzle)?,
        };
        match prepared {
            Prepared::Search(search) => Ok(Tracer {
                solver: self.clone(),
                puzzle: puzzle.clone(),
                setup: Setup::new(&self.tempering, &search.first.engine)?,
                kinds: row::kinds(&search.first.engine.problem),
                engine: search.first.engine,
                plan,
            }),
            Prepared::Impossible(proof) => Err(proof.error(puzzle)),
            Prepared::Deduced(..) if self.no_presolve => {
                fail!(
                    "{}: there is nothing to trace, as no two cells can be swapped",
                    puzzle.name()
                )
            }
            Prepared::Deduced(..) => {
                observer.note(&message!(
                    "presolve alone solves this puzzle, so it is traced without presolve"
                ));
                self.clone().presolve(false).tracer(puzzle, plan, observer)
            }
        }
    }
}

impl Tracer {
    /// The kinds of term, each of which is a part of Q.
    pub fn kinds(&self) -> &[&'static str] {
        &self.kinds
    }

    /// The names of the figures in a row: the step, λ, Q, the parts of Q, and any objective.
    pub(crate) fn columns(&self) -> Vec<&'static str> {
        let objective = self.engine.scale.map(|_| "objective");
        [&["step", "lambda", "q"], self.kinds(), objective.as_slice()].concat()
    }

    /// Runs, and calls `record` for each rung at each step that the plan keeps.
    /// Fails with the first error of `record`.
    pub fn run(
        &self,
        observer: &dyn Observer,
        mut record: impl FnMut(&TraceRow) -> Result<(), Error>,
    ) -> Result<Trace, Error> {
        let plan = self.plan;
        let seed = self.solver.tempering.seed_or_draw();
        let options = &self.solver.tempering;
        let rng = seed::stream(seed, 0);
        let mut sampler = Sampler::new(
            options,
            &self.engine,
            self.setup,
            None,
            rng,
            Watch::EveryHit,
        );
        let rungs = sampler.ensemble.rungs();
        let stretch = (plan.steps - plan.burn_in).div_ceil(STRETCHES);
        let mut plot_data = PlotData::new(rungs, self.engine.scale.is_some());
        let mut first_hit = sampler.ensemble.hit_at_start().map(|_| 0);
        let mut advances = 0u64;
        let mut shows_hit = plan.at_hit != AtHit::Nothing;
        // The step and the state of a hit that ends the run, and the visits up to it.
        let mut final_hit = None;

        while sampler.steps < plan.steps && !observer.is_cancelled() {
            sampler.end_round();
            let from = sampler.steps;
            let is_kept = from >= plan.burn_in;
            if is_kept {
                sampler.freeze();
            }
            let stretch_end = plan.period_end(from, stretch);
            let last = plan.period_end(from, plan.gap()).min(stretch_end);
            let visits_before = sampler.ensemble.visits;
            let ending = sampler.run(last, &|| options.thread_count(), &mut |sampler, hit| {
                if advances.is_multiple_of(ADVANCES_PER_REPORT) {
                    let share = sampler.steps as f64 / plan.steps as f64;
                    progress!(observer, Some(share), "step {}", grouped(sampler.steps));
                }
                advances += 1;
                if hit.is_some() || observer.is_cancelled() {
                    Break(hit)
                } else {
                    Continue(())
                }
            });
            let row = |step, rung, hit| TraceRow {
                ensemble: &sampler.ensemble,
                kinds: &self.kinds,
                step,
                rung,
                hit,
            };
            if let Break(Some(hit)) = &ending {
                first_hit.get_or_insert(hit.step);
                if is_kept {
                    plot_data.add_hit(stretch_end);
                }
                if is_kept && std::mem::take(&mut shows_hit) {
                    record(&row(hit.step, rungs - 1, Some(hit)))?;
                    if plan.at_hit == AtHit::ShowAndEnd {
                        final_hit = Some((hit.step, hit.state.clone(), visits_before + 1));
                        break;
                    }
                }
            }
            if is_kept && (sampler.steps - plan.burn_in).is_multiple_of(plan.gap()) {
                plot_data.add(stretch_end, &sampler.ensemble);
                for rung in 0..rungs {
                    record(&row(sampler.steps, rung, None))?;
                }
            }
        }

        let ensemble = &sampler.ensemble;
        let last_q = final_hit.as_ref().map_or(ensemble.q(rungs - 1), |_| 0.0);
        let (steps, last_state, visits) = final_hit
            .unwrap_or_else(|| (sampler.steps, ensemble.state(rungs - 1), ensemble.visits));
        let mut last_grid = self.engine.problem.grid(&last_state);
        if last_q == 0.0 {
            last_grid = verified(&self.puzzle.with_bound(None), last_grid)?;
        }
        Ok(Trace {
            name: self.puzzle.name().into(),
            seed,
            steps,
            first_hit,
            later_visits: visits - u64::from(first_hit.is_some_and(|step| step > 0)),
            last_objective: objective_of(&self.puzzle, &last_grid),
            last_grid,
            last_q,
            plot_data,
        })
    }
}
