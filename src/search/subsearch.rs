//! The searches that share a run's budget: of the puzzle itself, of its narrowings, and of its folds.

use super::prepare::{Setup, request};
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::{Engine, Purpose};
use crate::presolve;
use crate::puzzle::Shape;

// The constants here are set by `benches/hits/`: shares by `hit/pandiagonal-7`, `hit/pandiagonal-40` and
// `hit/most-perfect-12`, and narrowings by `hit/any-values-5` and `hit/spare-values-13`. The opening is set
// by `pt-solve bench` on a pandiagonal square of order 7.

/// The share of the puzzle as stated, in steps of a pack. They take some tens of milliseconds.
const SHARE: u64 = 1 << 20;
/// Its opening turn, before any fold is made, is shorter. That is enough for an easy puzzle.
const OPENING: u64 = 1 << 18;
/// On large puzzles, the descent from a random grid alone may take this many steps for each cell.
const DESCENT_PER_CELL: u64 = 1 << 6;
/// Narrowings have longer turns, as a solution of the first is wanted more than one of the next.
const NARROWING_SHARE: u64 = 4 * SHARE;
const NARROWING_SHARE_PER_CELL: u64 = 1 << 10;
/// The best fold may have no solution, so some others are searched too.
const MOST_FOLDS: usize = 3;

/// Steps are summed over the replicas.
#[derive(Clone, Copy)]
pub struct Subsearch<'a> {
    pub engine: &'a Engine,
    pub setup: Setup,
    /// The budget goes to the subsearches in proportion to these steps.
    pub share: u64,
    /// The steps that it takes before folds are made.
    pub opening: u64,
}

impl<'a> Subsearch<'a> {
    /// The subsearches that a run begins with: of the puzzle as stated, or of its narrowings.
    pub fn first(solver: &Solver, engines: &'a [Engine]) -> Result<Vec<Self>> {
        let subsearch = |engine: &'a Engine| {
            let cells = engine.problem.cells() as u64;
            let of_pack = match engines.len() {
                1 => [SHARE, OPENING].map(|steps| steps.max(DESCENT_PER_CELL * cells)),
                _ => [NARROWING_SHARE.max(NARROWING_SHARE_PER_CELL * cells); 2],
            };
            // Each further replica has to descend too.
            let default = engine.kernel.default_replicas();
            let ladders = solver.stated_replicas().unwrap_or(1).div_ceil(default);
            let [share, opening] =
                of_pack.map(|steps| steps * (ladders * engine.kernel.lanes()) as u64);
            Ok(Self {
                engine,
                setup: Setup::new(solver, engine)?,
                share,
                opening,
            })
        };
        engines.iter().map(subsearch).collect()
    }

    /// Its folds. Together they get as much as it does: the best one half, the next a quarter, and so on.
    pub fn folds(&self, solver: &Solver, folds: &'a [Engine]) -> Result<Vec<Self>> {
        let of_pack = self.share / self.engine.kernel.lanes() as u64;
        let subsearch = |(place, engine): (usize, &'a Engine)| {
            let halvings = (place + 1).min(folds.len() - 1);
            let share = (of_pack >> halvings) * engine.kernel.lanes() as u64;
            Ok(Self {
                engine,
                setup: Setup::new(solver, engine)?,
                share,
                opening: 0,
            })
        };
        folds.iter().enumerate().map(subsearch).collect()
    }

    /// About how long so many steps take on one core.
    pub fn seconds(&self, steps: u64) -> f64 {
        let kernel = &self.engine.kernel;
        let packs = self.setup.replicas.div_ceil(kernel.lanes());
        let of_each = steps as f64 / self.setup.replicas as f64;
        of_each * packs as f64 * kernel.step_time(self.engine.depth) * 1e-9
    }

    /// The steps in which each replica comes down from a random grid.
    pub fn descent(&self) -> u64 {
        DESCENT_PER_CELL * (self.engine.problem.cells() * self.setup.replicas) as u64
    }

    /// About the memory of one ladder.
    pub fn bytes(&self) -> usize {
        self.setup.replicas * self.engine.replica_bytes()
    }
}

/// The folds to search beside `engine`.
pub fn chosen_folds(
    solver: &Solver,
    engine: &Engine,
    shape: Shape,
    has_time: &mut dyn FnMut() -> bool,
) -> Vec<Engine> {
    if !solver.takes_shortcuts() {
        return Vec::new();
    }
    presolve::chosen_folds(&engine.problem, shape, MOST_FOLDS, has_time)
        .into_iter()
        .filter_map(|problem| Engine::folded(problem, request(solver, Purpose::Search)))
        .filter(|engine| Setup::new(solver, engine).is_ok())
        .collect()
}
