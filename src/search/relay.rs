//! Spends a run's budget on its searches. They take turns that are counted in steps, so a seed repeats.

use std::fmt;
use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use super::ensemble::Hit;
use super::outcome::{Outcome, Search};
use super::sampler::Sampler;
use super::solver::Solver;
use super::start::Layout;
use crate::error::Result;
use crate::kernel::{Engine, Watch};
use crate::observer::OBSERVE_EVERY;
use crate::seed;
use crate::words::grouped;

/// The steps of a pack in a search's first turn: about a tenth of a second, in which the most wanted search
/// solves what is easy. Each later turn is twice as long.
const FIRST_TURN: u64 = 1 << 22;
/// On large puzzles, the descent from a random grid alone takes about this many steps for each cell.
const FIRST_TURN_PER_CELL: u64 = 1 << 10;

/// How far a run has come.
pub struct Standing {
    steps: u64,
    best_q: f64,
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} steps, best Q = {}", grouped(self.steps), self.best_q)
    }
}

/// Asked now and then whether a run should go on.
pub type KeepGoing<'a> = dyn Fn(Standing) -> bool + 'a;

/// Why a turn ended.
enum End {
    Hit(Hit),
    Turn,
    Budget,
    Cancelled,
}

struct Relay<'a> {
    solver: &'a Solver,
    keep_going: &'a KeepGoing<'a>,
    began: Instant,
    next_look: Duration,
    /// Over all replicas of all searches.
    steps: u64,
    best_q: f64,
}

/// Fills in what the searches find. The grid is not yet verified.
pub fn search(
    solver: &Solver,
    engines: &[Engine],
    began: Instant,
    outcome: &mut Outcome,
    keep_going: &KeepGoing,
) -> Result<()> {
    let mut relay = Relay {
        solver,
        keep_going,
        began,
        next_look: OBSERVE_EVERY,
        steps: 0,
        best_q: f64::MAX,
    };
    let mut samplers = Vec::new();
    let mut turn = 0;
    let end = loop {
        let index = turn % engines.len();
        let engine = &engines[index];
        if index == samplers.len() {
            let rng = seed::stream(outcome.seed, index as u64);
            samplers.push(Sampler::new(
                solver,
                engine,
                Layout::new(solver, engine)?,
                rng,
                Watch::FirstHit,
            ));
        }
        let length = if engines.len() == 1 {
            u64::MAX
        } else {
            turn_length(engine, turn / engines.len())
        };
        match relay.take_turn(&mut samplers[index], length) {
            End::Turn => turn += 1,
            end => break end,
        }
    };
    outcome.steps = relay.steps;
    outcome.best_q = Some(relay.best_q);
    let cancelled = matches!(end, End::Cancelled);
    let mut shown = 0;
    if let End::Hit(hit) = end {
        shown = turn % engines.len();
        outcome.grid = Some(engines[shown].problem.grid(&hit.state));
        outcome.lambda = Some(hit.lambda);
        outcome.layout.kernel = engines[shown].kernel.name();
    }
    let sampler = samplers.swap_remove(shown);
    outcome.search = Some(Search {
        lambda_range: sampler.lambda_range(),
        diagnostics: sampler.ensemble.diagnostics,
        cancelled,
    });
    Ok(())
}

/// In steps over all replicas.
fn turn_length(engine: &Engine, pass: usize) -> u64 {
    let first = FIRST_TURN.max(FIRST_TURN_PER_CELL * engine.problem.cells() as u64);
    (first * engine.kernel.lanes() as u64).saturating_mul(1 << pass.min(32))
}

impl Relay<'_> {
    fn take_turn(&mut self, sampler: &mut Sampler, length: u64) -> End {
        let replicas = sampler.ensemble.rungs() as u64;
        let left = self.solver.max_steps.unwrap_or(u64::MAX) - self.steps;
        let last = sampler.steps.saturating_add(left.min(length) / replicas);
        let time_limit = self.solver.effective_time_limit();
        self.best_q = self.best_q.min(sampler.ensemble.best_q());
        if let Some(hit) = sampler.ensemble.hit_at_start() {
            return End::Hit(hit);
        }
        let solver = self.solver;
        let advance = |sampler: &mut Sampler| {
            let elapsed = self.began.elapsed();
            if elapsed >= self.next_look {
                self.next_look = elapsed + OBSERVE_EVERY;
                if !(self.keep_going)(Standing {
                    steps: self.steps,
                    best_q: self.best_q,
                }) {
                    return Break(End::Cancelled);
                }
            }
            if time_limit.is_some_and(|limit| elapsed >= limit) {
                return Break(End::Budget);
            }
            let from = sampler.steps;
            if from == last {
                return Break(if length < left {
                    End::Turn
                } else {
                    End::Budget
                });
            }
            let hit = sampler.advance(last - from);
            self.best_q = self.best_q.min(sampler.ensemble.best_q());
            if let Some((step, hit)) = hit {
                self.steps += replicas * (step - from);
                return Break(End::Hit(hit));
            }
            self.steps += replicas * (sampler.steps - from);
            sampler.end_round();
            Continue(())
        };
        sampler.drive(|| solver.thread_count(), advance)
    }
}
