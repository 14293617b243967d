//! The searches that share a run's budget: of the puzzle itself, of its narrowings, and of its folds.

use super::prepare::{Setup, request};
use super::sampler::Sampler;
use super::solver::{Method, Solver};
use super::warm_start::WarmStart;
use crate::error::Result;
use crate::kernel::{Engine, Purpose, Watch};
use crate::presolve;
use crate::puzzle::Shape;
use crate::seed;

// The constants here are set by `benches/hits.rs`: turns by `hit/pandiagonal-40` and `hit/most-perfect-12`, and
// narrowings by `hit/any-values-5` and `hit/spare-values-13`.

/// The steps of a pack in a first turn. They take some tens of milliseconds, which is enough for an easy puzzle.
/// Each later turn is twice as long.
const FIRST_TURN: u64 = 1 << 20;
/// On large puzzles, the descent from a random grid alone may take this many steps for each cell.
const FIRST_TURN_PER_CELL: u64 = 1 << 6;
/// Narrowings have longer turns, as a solution of the first is wanted more than one of the next.
const NARROWING_TURNS: u64 = 4;
const NARROWING_TURN_PER_CELL: u64 = 1 << 10;
/// The best fold may have no solution, so some others are searched too.
const MOST_FOLDS: usize = 3;

/// Each restart moves on by this many random streams. That is more than there are subsearches, so none shares a
/// stream.
const STREAMS_PER_START: u64 = 1 << 32;

pub struct Subsearch<'a> {
    pub engine: &'a Engine,
    /// The steps of its next turn, over all replicas.
    turn: u64,
    stream: u64,
    /// Its lowest Q before its last turn.
    best_q: f64,
    /// `None` before its first turn.
    pub sampler: Option<Sampler<'a>>,
}

impl<'a> Subsearch<'a> {
    /// The subsearches that a run begins with: of the puzzle as stated, or of its narrowings.
    pub fn first(solver: &Solver, engines: &'a [Engine]) -> Vec<Self> {
        let turn = |engine: &Engine| {
            let cells = engine.problem.cells() as u64;
            let of_pack = match engines.len() {
                1 => FIRST_TURN.max(FIRST_TURN_PER_CELL * cells),
                _ => (NARROWING_TURNS * FIRST_TURN).max(NARROWING_TURN_PER_CELL * cells),
            };
            // Each further replica has to descend too.
            let default = engine.kernel.default_replicas();
            let ladders = solver.stated_replicas().unwrap_or(1).div_ceil(default);
            of_pack * (ladders * engine.kernel.lanes()) as u64
        };
        let subsearch = |(engine, stream)| Self {
            engine,
            turn: turn(engine),
            stream,
            best_q: f64::MAX,
            sampler: None,
        };
        engines.iter().zip(0..).map(subsearch).collect()
    }

    /// Adds folds of the first search, after its first turn. Together they get as much as it does: the best
    /// one half, the next a quarter, and so on.
    pub fn add_folds(subsearches: &mut Vec<Self>, folds: &'a [Engine]) {
        let of_pack = subsearches[0].turn / 2 / subsearches[0].engine.kernel.lanes() as u64;
        for (place, engine) in folds.iter().enumerate() {
            let halvings = (place + 1).min(folds.len() - 1);
            subsearches.push(Self {
                engine,
                turn: (of_pack >> halvings) * engine.kernel.lanes() as u64,
                stream: subsearches.len() as u64,
                best_q: f64::MAX,
                sampler: None,
            });
        }
    }

    /// A tight fold can settle into an order that has no solution. So one that came no lower in its last turn
    /// starts afresh.
    fn is_trapped(&self) -> bool {
        let is_level = |sampler: &Sampler| sampler.ensemble.best_q() == self.best_q;
        self.engine.problem.is_folded() && self.sampler.as_ref().is_some_and(is_level)
    }

    /// Starts its replicas, unless they are under way. A warm start may take `most` steps.
    pub fn start(&mut self, solver: &Solver, seed: u64, most: u64) -> Result<Option<WarmStart>> {
        if self.sampler.is_some() && !self.is_trapped() {
            return Ok(None);
        }
        let setup = Setup::new(solver, self.engine)?;
        let mut warm_start = None;
        if solver.method == Method::Tempering && solver.takes_shortcuts() {
            let rng = seed::stream(seed, !self.stream);
            warm_start = WarmStart::new(self.engine, setup.replicas as u64, most, rng);
        }
        let state = warm_start
            .as_ref()
            .map(|warm_start| warm_start.state.clone());
        let rng = seed::stream(seed, self.stream);
        self.stream += STREAMS_PER_START;
        // The last one's memory is free before the next is made.
        self.sampler = None;
        self.sampler = Some(Sampler::from_state(
            solver,
            self.engine,
            setup,
            state,
            rng,
            Watch::FirstHit,
        ));
        Ok(warm_start)
    }

    /// Its sampler, once it has started, and the steps that it may take now.
    pub fn next_turn(&mut self) -> Option<(&mut Sampler<'a>, u64)> {
        let sampler = self.sampler.as_mut()?;
        self.best_q = sampler.ensemble.best_q();
        let steps = self.turn;
        self.turn = steps.saturating_mul(2);
        Some((sampler, steps))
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
