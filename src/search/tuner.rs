//! The automatic ladder: a first guess from the puzzle's structure, corrected by what the run measures.
//!
//! A good ladder reaches from a rung that keeps changing its Q to one that seldom does.

use itertools::Itertools;

use super::diagnostics::Diagnostics;
use super::ensemble::Ensemble;
use super::ladder::{Ladder, equalise};
use crate::kernel::Engine;
use crate::presolve::problem::{Cost, FreeTerm, Problem};

// All constants here are set by mean time to a hit on the puzzles of `benches/hits.rs`.

/// The share of looks at which Q should have changed: at least this on the hottest rung, at most
/// that on the coldest. Below the third a rung is frozen, and of no use.
const MOLTEN: f64 = 0.6;
const CALM: f64 = 0.5;
pub const FROZEN: f64 = 0.01;
/// A coldest rung that accepts this share of swaps is far too hot.
const BOILING: f64 = 0.7;
/// A hottest rung that accepts this share holds no replica in a trap.
const MELTED: f64 = 0.1;
/// The factor by which an end moves, and by which a ladder that is far off does.
pub const NUDGE: f64 = 1.2;
const LEAP: f64 = 3.0;
/// The steps of each replica before the first correction, and the further ones for each cell.
const FIRST_EPOCH: u64 = 32_768;
const STEPS_PER_CELL: u64 = 16;

/// The ends of the first ladder.
pub fn guess(engine: &Engine) -> Ladder {
    let problem = &engine.problem;
    let shown = problem.places.iter().flatten().count() as f64;
    let depth = problem.terms.iter().map(|term| term.cells.len()).sum::<usize>() as f64 / shown;
    // What a cell's terms add to Q when it takes the next value in a solution.
    let stiffness =
        problem.terms.iter().map(|term| term.cells.len() as f64 * least_cost(problem, term)).sum::<f64>();
    let stiffness = (stiffness / shown / problem.unit as f64).max(1e-3);
    // The more ways there are to break a solution, the colder it must be kept.
    let sums = problem.terms.iter().filter(|term| matches!(term.cost, Cost::Sum { .. })).count();
    let (centre, spread) = if sums == 0 || sums < problem.terms.len() && problem.pools.len() > 1 {
        let pairs: usize = problem.pools.iter().map(|pool| pool.len() * (pool.len() - 1) / 2).sum();
        (0.61 * (pairs as f64).ln().max(5.8) * depth.max(1.0).sqrt() / stiffness, 1.12)
    } else if engine.is_focused() {
        (0.97 * shown.ln().max(1.0) / stiffness, 1.15)
    } else {
        // The fewer free cells there are to each sum, the rarer the solutions, and the warmer the
        // replicas that find them.
        let freedom = (0.68 * shown / problem.terms.len() as f64).min(0.6 * shown.ln().max(1.0));
        (freedom * depth / stiffness, 1.6)
    };
    Ladder(vec![centre / spread, centre * spread])
}

/// Each rung stands in the middle of its part of the guess, so that a few are not all at its ends.
/// The focused kernel's guess is made for two.
pub fn first_rungs(engine: &Engine, guess: &Ladder, rungs: usize) -> Vec<f64> {
    let middle = |rung: usize| guess.at((rung as f64 + 0.5) / rungs as f64);
    if engine.is_focused() { guess.lambdas(rungs) } else { (0..rungs).map(middle).collect() }
}

/// About how much a term adds to Q when one of its cells takes the next value.
fn least_cost(problem: &Problem, term: &FreeTerm) -> f64 {
    let alphabet = &problem.alphabet;
    let sample = alphabet.windows(2).step_by(alphabet.len().div_ceil(15));
    let median =
        |costs: Vec<f64>| costs.iter().copied().sorted_by(f64::total_cmp).nth(costs.len() / 2).unwrap_or(1.0);
    let cost = match term.cost {
        Cost::Sum { power: 1, .. } if alphabet[alphabet.len() - 1] - alphabet[0] < alphabet.len() as i64 => {
            1.0
        }
        Cost::Sum { power, .. } => {
            median(sample.map(|two| two[1].pow(power).abs_diff(two[0].pow(power)) as f64).collect())
        }
        Cost::Repeats { .. } => 1.0,
        Cost::Sorted { .. } => alphabet.len() as f64 / 4.0,
    };
    cost * term.weight as f64
}

/// Corrects the ladder at the end of each epoch. Epochs double in length once it is about right.
pub struct Tuner {
    epoch: u64,
    /// No run moves an end beyond these, however long it lasts.
    bounds: (f64, f64),
}

impl Tuner {
    pub fn new(engine: &Engine, guess: &Ladder) -> Self {
        let bounds = (guess.at(0.0) * 1e-6, guess.at(1.0) * 1e6);
        Self { epoch: FIRST_EPOCH + STEPS_PER_CELL * engine.problem.cells() as u64, bounds }
    }

    pub fn adapt(&mut self, ensemble: &mut Ensemble) {
        let measured = &ensemble.diagnostics;
        if measured.steps < self.epoch || measured.looks < 8 {
            return;
        }
        let (lambdas, top) = (&measured.lambdas, ensemble.rungs() - 1);
        let leap = match () {
            _ if measured.acceptance(top) > BOILING && measured.activity(top) > CALM => LEAP,
            _ if measured.activity(0) < FROZEN => 1.0 / LEAP,
            _ => 1.0,
        };
        let lambdas = if leap == 1.0 {
            self.epoch = self.epoch.saturating_mul(2);
            respaced(measured)
        } else {
            lambdas.iter().map(|lambda| lambda * leap).collect()
        };
        let within = lambdas[0] >= self.bounds.0 && lambdas[top] <= self.bounds.1;
        ensemble.set_ladder(if within { lambdas } else { measured.lambdas.clone() });
    }
}

/// Spaces the rungs for equal rejection rates, and stretches them to new ends.
fn respaced(measured: &Diagnostics) -> Vec<f64> {
    let (lambdas, top) = (&measured.lambdas, measured.lambdas.len() - 1);
    let (low, high) = (lambdas[0], lambdas[top]);
    // Replicas that have had the time to cross the ladder, and have not, are trapped, and need more heat.
    let trapped =
        measured.round_trips == 0 && measured.rounds > 16 * top as u64 && measured.acceptance(0) < MELTED;
    let new_low = if measured.activity(0) < MOLTEN || trapped { low / NUDGE } else { low };
    let new_high = match (1..top).find(|&rung| measured.activity(rung) < FROZEN) {
        _ if measured.activity(top) > CALM => high * NUDGE,
        Some(frozen) => lambdas[frozen].max(new_low * NUDGE),
        None => high,
    };
    let power = (new_high / new_low).ln() / (high / low).ln();
    let spaced = equalise(lambdas, &measured.rejections(), top + 1);
    spaced.iter().map(|lambda| new_low * (lambda / low).powf(power)).collect()
}
