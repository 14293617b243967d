//! Independent draws: of solutions that are all equally likely, or of grids from exp(−λQ).

mod latin;
mod plan;
mod result;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::stated;
use crate::base::error::{At, Error, Result, fail};
use crate::base::message::option::{LADDER, LAMBDA};
use crate::base::observer::{Observer, progress};
use crate::base::words::grouped;
use crate::kernel::{Engine, KernelName, Purpose};
use crate::math::seed;
use crate::problem::{Multiplicity, State};
use crate::puzzle::{Family, Puzzle, verified, verify};
use crate::search::{Prepared, Solver};
use crate::tempering::sampling::{ColdEnd, DrawCounter, DrawTotals, Drawing, Sampling, Task};
use crate::tempering::threads;
pub use plan::DrawPlan;
pub use result::{Draw, Sample};

/// Where the draws come from.
enum Source {
    OnlyGrid(Vec<i64>),
    Ladder(Box<Engine>, ColdEnd),
    /// The chain for Latin squares, which needs no ladder.
    Latin,
}

impl Solver {
    /// Draws grids, and hands each to `deliver` once the verifier has scored it.
    ///
    /// Nothing is drawn unless the ladder mixes within the budget. Without a budget it has 30 seconds for that,
    /// and the draws then take as long as they need. A Latin square without givens or rules needs no ladder.
    ///
    /// ```
    /// use std::collections::HashSet;
    /// use pt_solve::{DrawPlan, Quiet, Solver};
    ///
    /// let mut squares = HashSet::new();
    /// let sample = Solver::new().seed(1).sample(&"magic:3".parse()?, &DrawPlan::new(100), &Quiet, |draw| {
    ///     squares.insert(draw.grid().to_vec());
    ///     Ok(())
    /// })?;
    /// assert!(sample.is_fair() && squares.len() == 8);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::count`]; if the plan does not fit the puzzle; if there is proved to be nothing to draw;
    /// and the first error of `deliver`.
    pub fn sample(
        &self,
        puzzle: &Puzzle,
        plan: &DrawPlan,
        observer: &dyn Observer,
        mut deliver: impl FnMut(&Draw) -> Result<(), Error> + Send,
    ) -> Result<Sample, Error> {
        plan.validate()?;
        self.check_unused(puzzle, observer)?;
        let counter = DrawCounter::new(observer, plan.draws);
        let task = Task::new(&self.tempering, &counter, "sample")?;
        let seed = task.seed;
        let mut number = 0;
        let mut pass_on = |grid: Vec<i64>| {
            let (grid, q) = if plan.lambda.is_some() {
                puzzle.check_state(&grid).at("a bug in pt-solve")?;
                let q = verify(puzzle, &grid, self.energy).q();
                (grid, q)
            } else {
                (verified(puzzle, grid)?, 0.0)
            };
            number += 1;
            deliver(&Draw {
                grid,
                q,
                number,
                seed,
            })
        };
        let totals = match self.source(puzzle, plan)? {
            Source::OnlyGrid(grid) => {
                let goes_on = |_: &u64| !task.is_over(self.tempering.time_limit);
                for _ in (0..plan.draws).take_while(goes_on) {
                    pass_on(grid.clone())?;
                }
                DrawTotals::default()
            }
            Source::Latin => self.draw_latin(puzzle, plan.draws, &task, observer, pass_on)?,
            Source::Ladder(engine, cold_end) => {
                let sampling = Sampling {
                    task: &task,
                    target: &*engine,
                };
                // A grid of greater multiplicity is skipped more often, so that grids and not states are equally
                // likely.
                let multiplicity = Multiplicity::new(&engine.problem);
                let log_chance =
                    |state: &dyn Fn() -> State| multiplicity.least_log - multiplicity.log(state);
                match Drawing::new(sampling, cold_end, &log_chance, plan.draws)? {
                    Ok(drawing) => drawing.draw(plan.draws, &counter, |state| {
                        pass_on(engine.problem.grid(&state))
                    })?,
                    Err(doubt) => DrawTotals {
                        steps: task.steps(),
                        doubt: Some(doubt).filter(|_| !observer.is_cancelled()),
                    },
                }
            }
        };
        Ok(Sample {
            draws: number,
            doubt: totals.doubt,
            seed,
            steps: totals.steps,
            seconds: task.seconds(),
        })
    }

    /// A step is a move. A draw that would pass the budget of steps is dropped.
    fn draw_latin(
        &self,
        puzzle: &Puzzle,
        draws: u64,
        task: &Task,
        observer: &dyn Observer,
        mut pass_on: impl FnMut(Vec<i64>) -> Result<()> + Send,
    ) -> Result<DrawTotals> {
        let options = &self.tempering;
        let most_steps = options.max_steps.unwrap_or(u64::MAX);
        let steps = AtomicU64::new(0);
        let goes_on =
            |_: &u64| steps.load(Relaxed) < most_steps && !task.is_over(options.time_limit);
        let draw = |_, number| {
            let (ranks, moves) = latin::draw(puzzle.rows(), &mut seed::stream(task.seed, number));
            (
                number,
                puzzle.structure.grid_of(ranks.into_iter().map(usize::from)),
                moves,
            )
        };
        let threads = options
            .thread_count()
            .min(draws.try_into().unwrap_or(usize::MAX));
        threads::in_order(
            (1..=draws).take_while(goes_on),
            threads,
            draw,
            |(number, grid, moves)| {
                if steps.fetch_add(moves, Relaxed) + moves > most_steps {
                    return Ok(());
                }
                progress!(
                    observer,
                    Some(number as f64 / draws as f64),
                    "{} draws",
                    grouped(number)
                );
                pass_on(grid)
            },
        )?;
        Ok(DrawTotals {
            steps: steps.into_inner().min(most_steps),
            doubt: None,
        })
    }

    fn source(&self, puzzle: &Puzzle, plan: &DrawPlan) -> Result<Source> {
        let Some(lambda) = plan.lambda else {
            puzzle.check_listed("a sample")?;
            let asks_for_ladder = self.tempering.ladder.is_some()
                || self.tempering.replicas.is_some()
                || self.kernel != KernelName::Auto;
            if is_bare_latin_square(puzzle) && !asks_for_ladder {
                self.check_has_chains()?;
                return Ok(Source::Latin);
            }
            return match Prepared::new(self, puzzle, Purpose::Sample)? {
                Prepared::Impossible(proof) => Err(proof.error(puzzle)),
                Prepared::Deduced(grid, _) => Ok(Source::OnlyGrid(grid)),
                Prepared::Search(search) => {
                    Ok(Source::Ladder(search.first.engine.into(), ColdEnd::Zero))
                }
            };
        };
        if self.tempering.ladder.is_some() {
            fail!("the ladder to {LAMBDA} is found for the puzzle; leave out {LADDER}");
        }
        let problem = stated::problem(self, puzzle)?;
        plan.check_kinds(&problem)?;
        if problem.pools.is_empty() {
            return Ok(Source::OnlyGrid(problem.grid(&[])));
        }
        let engine = stated::engine(self, &problem, |kind| plan.factor(kind))?;
        Ok(Source::Ladder(engine.into(), ColdEnd::at(lambda.abs())))
    }
}

/// Whether the rows and columns of a square of digits are all that it has.
fn is_bare_latin_square(puzzle: &Puzzle) -> bool {
    let structure = &puzzle.structure;
    structure.spec.family == Some(Family::Latin)
        && structure.shape.is_square()
        && structure.terms.iter().all(|term| term.is_of_design)
        && puzzle.marks.is_none()
        && puzzle.givens.iter().all(Option::is_none)
}
