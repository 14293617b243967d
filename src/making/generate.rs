//! Makes many puzzles on all cores, and delivers them in order.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use rand::seq::SliceRandom;

use super::clues::{Chooser, Nearest, Wishes};
use super::grade::{clues_of, with_clues};
use super::made::{Generation, Made};
use super::plan::GeneratePlan;
use super::symmetry::{cells_of_orbits, orbits};
use crate::base::error::{Error, Result, fail};
use crate::base::message::option::{CLUES, MAX_STEPS, SOFT, SYMMETRY, TIME_LIMIT};
use crate::base::message::{Message, message};
use crate::base::observer::{Observer, progress};
use crate::base::words::plural;
use crate::enumeration::Prover;
use crate::math::seed::{self, Generator, Hash};
use crate::puzzle::{Puzzle, verified};
use crate::search::{Solver, Status, impossible, run};
use crate::tempering::{Budget, Clock, threads};

/// The clock is read when the steps since its last reading, times the cells, reach this.
const WORK_PER_CLOCK_READ: u64 = 8000;
/// A puzzle that repeats an earlier one is made again at most this often.
const MOST_ATTEMPTS: u64 = 200;

impl Solver {
    /// Makes puzzles of the same kind as `puzzle`, whose givens they keep, and hands them to `deliver` in order.
    ///
    /// No two have the same clues. Each has the whole budget. The first whose budget ends is the last that is tried.
    ///
    /// ```
    /// use pt_solve::{GeneratePlan, Quiet, Solver, Symmetry};
    ///
    /// let plan = GeneratePlan::new(3).clues(30).symmetry(Symmetry::HalfTurn);
    /// let generation = Solver::new().generate(&"sudoku:9".parse()?, &plan, &Quiet, |made| {
    ///     assert!(made.is_unique() && made.clues() == 30);
    ///     Ok(())
    /// })?;
    /// assert_eq!(generation.made(), 3);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::solve`]; if the plan does not fit the puzzle; if the puzzle is proved to have no solution;
    /// and with the first error of `deliver`.
    pub fn generate(
        &self,
        puzzle: &Puzzle,
        plan: &GeneratePlan,
        observer: &dyn Observer,
        mut deliver: impl FnMut(&Made) -> Result<(), Error> + Send,
    ) -> Result<Generation, Error> {
        let began = Instant::now();
        puzzle.check_is_set_of_solutions("making puzzles")?;
        if !puzzle.structure.spec.soft.is_empty() {
            fail!("a puzzle to solve by hand has no {SOFT} terms");
        }
        let maker = Maker::new(self, puzzle, plan, observer)?;
        self.check_unused(puzzle, observer)?;
        if !plan.is_ambiguous && is_fixed_by_givens(puzzle) {
            observer.note(&message!("the givens are kept, and leave only one solution; for new ones, start from an empty grid such as sudoku:9"));
        }
        let mut shortfall = None;
        let mut earlier = HashSet::new();
        let numbers = (1..=plan.puzzles).take_while(|_| maker.goes_on());
        let threads = self
            .tempering
            .thread_count()
            .min(plan.puzzles.try_into().unwrap_or(usize::MAX));
        threads::in_order(
            numbers,
            threads,
            |_, number| maker.make(number, 0, &mut Clock::start(&self.tempering)),
            |made| {
                if maker.has_stopped.load(Relaxed) {
                    return Ok(());
                }
                // Any way out but a delivery stops the work.
                let mut goes_on = false;
                let made = made.and_then(|made| match made {
                    Ok(made) => maker.unlike_earlier(made, &mut earlier),
                    shortfall => Ok(shortfall),
                });
                let result = made.and_then(|made| match made {
                    Ok(made) => deliver(&made).inspect(|()| goes_on = true),
                    Err(cause) => {
                        shortfall = Some(cause).filter(|_| !observer.is_cancelled());
                        Ok(())
                    }
                });
                maker.has_stopped.store(!goes_on, Relaxed);
                maker.delivered.fetch_add(goes_on.into(), Relaxed);
                maker.report();
                result
            },
        )?;
        Ok(Generation {
            made: maker.delivered.into_inner(),
            shortfall,
            seed: maker.seed,
            seconds: began.elapsed().as_secs_f64(),
        })
    }
}

fn is_fixed_by_givens(puzzle: &Puzzle) -> bool {
    puzzle.givens.iter().any(Option::is_some)
        && Prover::new(puzzle).is_unique(&clues_of(puzzle)) == Some(true)
}

struct Maker<'a> {
    solver: Solver,
    puzzle: &'a Puzzle,
    plan: &'a GeneratePlan,
    observer: &'a dyn Observer,
    seed: u64,
    wishes: Wishes,
    /// Those that hold none of the puzzle's givens.
    orbits: Vec<Vec<usize>>,
    /// The cells of the other orbits.
    fixed: Vec<usize>,
    delivered: AtomicU64,
    has_stopped: AtomicBool,
}

impl<'a> Maker<'a> {
    fn new(
        solver: &Solver,
        puzzle: &'a Puzzle,
        plan: &'a GeneratePlan,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        solver.validate()?;
        solver.check_has_chains()?;
        plan.validate()?;
        if !plan.is_ambiguous {
            puzzle.check_enumerable("a proof of uniqueness")?;
        }
        let all = orbits(plan.symmetry, &puzzle.structure)?;
        let cells = all.iter().map(Vec::len).sum();
        let (orbits, fixed): (Vec<_>, Vec<_>) = all
            .into_iter()
            .partition(|orbit| orbit.iter().all(|&cell| puzzle.givens[cell].is_none()));
        let fixed = fixed.concat();
        let clues = plan.clue_count(cells);
        if let Some(clues) = clues {
            if !(fixed.len()..=cells).contains(&clues) {
                fail!(
                    "{CLUES} must be from {} to {cells} in this puzzle, not {clues}",
                    fixed.len()
                );
            }
            if cells_of_orbits(&orbits, clues - fixed.len()).is_none() {
                fail!("no pattern with this {SYMMETRY} has {clues} clues");
            }
        }
        Ok(Self {
            // One puzzle has all threads for its solution.
            solver: if plan.puzzles == 1 {
                solver.clone()
            } else {
                solver.clone().threads(1)
            },
            puzzle,
            plan,
            observer,
            seed: solver.tempering.seed_or_draw(),
            wishes: Wishes {
                clues,
                difficulty: plan.difficulty,
            },
            orbits,
            fixed,
            delivered: AtomicU64::new(0),
            has_stopped: AtomicBool::new(false),
        })
    }

    fn goes_on(&self) -> bool {
        !self.has_stopped.load(Relaxed) && !self.observer.is_cancelled()
    }

    /// Returns whether the work should go on.
    fn report(&self) -> bool {
        let made = self.delivered.load(Relaxed);
        progress!(
            self.observer,
            Some(made as f64 / self.plan.puzzles as f64),
            "{} each; {} made",
            Budget::of(&self.solver.tempering),
            plural(made, "puzzle")
        );
        self.goes_on()
    }

    /// Makes a puzzle again until its clues differ from the `earlier` ones, which are held as hashes.
    fn unlike_earlier(
        &self,
        mut made: Made,
        earlier: &mut HashSet<u64>,
    ) -> Result<Result<Made, Message>> {
        let mut clock = Clock::start(&self.solver.tempering);
        for attempt in 1..=MOST_ATTEMPTS {
            let mut hash = Hash::default();
            hash.list(
                made.givens
                    .iter()
                    .map(|given| given.unwrap_or(i64::MIN) as u64),
            );
            if earlier.insert(hash.finish()) {
                return Ok(Ok(made));
            }
            if !clock.has_time(|_| self.report()) {
                break;
            }
            match self.make(made.number, attempt, &mut clock)? {
                Ok(other) => made = other,
                Err(_) => break,
            }
        }
        Ok(Err(message!(
            "every attempt gave an earlier puzzle again, so there may be no other"
        )))
    }

    /// A puzzle, or else how near it came within its budget.
    fn make(&self, number: u64, attempt: u64, clock: &mut Clock) -> Result<Result<Made, Message>> {
        let mut seed = seed::of_run(self.seed, "generate", number);
        if attempt > 0 {
            seed = seed::of_run(seed, "again", attempt);
        }
        let rng = seed::stream(seed, u64::MAX / 2);
        let more = || message!("raise {TIME_LIMIT} or {MAX_STEPS}");
        let Some(grid) = self.solve(self.puzzle, seed)? else {
            return Ok(Err(message!(
                "no solution was found to make it from; {}",
                more().marked()
            )));
        };
        let mut made = Made {
            givens: Vec::new(),
            grid,
            rating: None,
            is_minimal: false,
            number,
            seed: self.seed,
        };
        if self.plan.is_ambiguous {
            made.givens = self.at_random(&made.grid, rng);
            return Ok(Ok(made));
        }

        let mut chooser = Chooser::new(self.puzzle, &self.orbits, self.wishes, &made.grid, rng);
        let mut next_read = 0;
        let mut has_budget = |steps: u64| {
            if self
                .solver
                .tempering
                .max_steps
                .is_some_and(|most| steps >= most)
            {
                return false;
            }
            if steps < next_read {
                return true;
            }
            next_read = steps + WORK_PER_CLOCK_READ / made.grid.len() as u64;
            clock.has_time(|_| self.report())
        };
        if chooser.run(&mut has_budget).is_none() {
            let Nearest { clues, rating, .. } = chooser.nearest;
            let level = rating.map_or(String::new(), |rating| {
                format!(" and was {}", rating.difficulty)
            });
            return Ok(Err(message!(
                "the nearest had {}{level}; {}",
                plural(clues, "clue"),
                more().marked()
            )));
        }
        let own = with_clues(self.puzzle, &chooser.clues);
        // A clue with another value means another solution, which the chains must find too.
        if own
            .givens
            .iter()
            .zip(&made.grid)
            .any(|(given, &value)| given.is_some_and(|given| given != value))
        {
            let Some(grid) = self.solve(&own, seed)? else {
                return Ok(Err(message!(
                    "its clues were chosen, but their solution was not found; {}",
                    more().marked()
                )));
            };
            made.grid = grid;
        }
        made.grid = verified(&own, made.grid)?;
        made.givens = own.givens;
        made.rating = Some(chooser.rate());
        made.is_minimal = chooser.is_minimal();
        Ok(Ok(made))
    }

    fn solve(&self, puzzle: &Puzzle, seed: u64) -> Result<Option<Vec<i64>>> {
        let outcome = run(&self.solver, puzzle, seed, &|_| self.report())?;
        if outcome.status == Status::Impossible {
            return Err(impossible(
                puzzle,
                outcome.reason.as_deref().unwrap_or_default(),
            ));
        }
        Ok(outcome.grid)
    }

    /// As many clues as are wished for, in random cells.
    fn at_random(&self, grid: &[i64], mut rng: Generator) -> Vec<Option<i64>> {
        let mut orbits = self.orbits.clone();
        orbits.shuffle(&mut rng);
        let more = self
            .wishes
            .clues
            .unwrap_or(0)
            .saturating_sub(self.fixed.len());
        let mut givens = vec![None; grid.len()];
        for &cell in cells_of_orbits(&orbits, more)
            .iter()
            .flatten()
            .chain(&self.fixed)
        {
            givens[cell] = Some(grid[cell]);
        }
        givens
    }
}
