//! The kernel for many cells, where a random swap is almost never accepted.
//!
//! It takes a cell from a broken term, and swaps it with the cell whose value would mend that term, or part of it.
//! Acceptance is Metropolis, but the proposal depends on the state and is not corrected for. So this kernel only
//! searches: `trace`, `count` and single chains never use it.

mod broken;
mod choice;
mod clashes;
mod draw;
mod mend;
mod metropolis;
mod proposal;
mod rarity;
mod replica;
mod rules;
mod slots;
mod tables;

use std::sync::Arc;

use super::guess::{cost_scale, mean_weight};
use super::interface::{Descent, Kernel, KernelInput, Purpose, Start};
use super::monitor::Replicas;
use super::search_cost::FOCUSED_CLASH;
use crate::problem::Problem;
use crate::tempering::Ladder;
use choice::{Focus, is_evenly_spaced};
use replica::Replica;
use tables::Tables;

// The constants here are set by `benches/hits/`: λ of sums by `hit/magic:20` and `hit/magic:100`; tight folds by
// `hit/franklin:16`, `hit/pandiagonal-11` and `hit/cube:6`; and those of rules by `hit/all-interval:24`,
// `hit/langford:200` and `hit/knight-5`.

/// A run is mostly the descent from a random grid, which every further replica would repeat.
const REPLICAS: usize = 2;
/// λ grows by this with the log of the cells, each of which can break a solution.
const LAMBDA_PER_LOG_CELLS: f64 = 0.97;
/// Two rungs must be this close to exchange.
const SPREAD: f64 = 1.15;

/// A fold with fewer pairs than `TIGHT_FREEDOM` to each equation is *tight*. It hits only in a narrow band of λ, just
/// before it freezes. That λ is `TIGHT_LAMBDA` × (pairs an equation)^`TIGHT_POWER`, over the scale of Q.
const TIGHT_FREEDOM: f64 = 4.5;
const TIGHT_LAMBDA: f64 = 3.3;
const TIGHT_POWER: f64 = 0.4;
const TIGHT_SPREAD: f64 = 1.06;

/// Rules that leave many solutions are met soonest in the cold, and those that leave few at a λ of 2 to 3 for each
/// clash. Their outline does not tell which they are. So the ladder reaches from `HOT_RULES` to the log of the cells.
const RULE_REPLICAS: usize = 3;
const HOT_RULES: f64 = 2.0;
/// Before that comes a warm start, which is colder by this factor. It is all that loose rules need.
const RULE_DESCENT_FACTOR: f64 = 1.6;
const RULE_DESCENT_STEPS: u64 = 60;
/// The steps for each cell of a warm start for lanes. Set by `hit/magic10`.
const SUM_DESCENT_STEPS: u64 = 25;

#[derive(Clone)]
struct Focused(Arc<Tables>);

/// It suits a search in one pool: among plain sums over many cells, or among many small rules.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    if input.request.purpose != Purpose::Search {
        return None;
    }
    let focus = Focus::of(input.problem)?;
    let tables = Tables::new(input.problem, focus, input.request.reshapes)?;
    Some(Box::new(Focused(tables.into())))
}

/// A descent by this kernel, if it makes a worthwhile warm start for lanes.
pub fn descent_for_lanes(problem: &Problem) -> Option<Descent> {
    if !choice::suits_warm_start(problem) {
        return None;
    }
    let kernel = Focused(Tables::new(problem, Focus::Sums, true)?.into());
    Some(Descent {
        lambda: kernel.guess(problem).at(0.5),
        kernel: Box::new(kernel),
        steps_per_cell: SUM_DESCENT_STEPS,
    })
}

/// `None` unless the problem is a tight fold.
fn tight_band(problem: &Problem) -> Option<Ladder> {
    if !problem.is_folded() {
        return None;
    }
    let freedom = problem.freedom();
    let is_tight = freedom < TIGHT_FREEDOM && is_evenly_spaced(problem);
    let lambda = TIGHT_LAMBDA * libm::pow(freedom, TIGHT_POWER);
    is_tight.then(|| Ladder::around(lambda / cost_scale(problem), TIGHT_SPREAD))
}

impl Kernel for Focused {
    fn name(&self) -> &'static str {
        "focused"
    }

    fn samples(&self) -> bool {
        false
    }

    fn has_search_cost(&self) -> bool {
        self.0
            .rules
            .as_ref()
            .is_some_and(|rules| rules.circuit.is_reshaped())
    }

    fn default_replicas(&self) -> usize {
        match self.0.focus {
            Focus::Sums => REPLICAS,
            Focus::Rules => RULE_REPLICAS,
        }
    }

    fn guess(&self, problem: &Problem) -> Ladder {
        if self.0.focus == Focus::Rules {
            let clash = FOCUSED_CLASH as f64 * mean_weight(problem);
            let coldest = libm::log(problem.cells() as f64).max(HOT_RULES * SPREAD);
            return Ladder(vec![HOT_RULES / clash, coldest / clash]);
        }
        let lambda = LAMBDA_PER_LOG_CELLS * libm::log(problem.shown_cells() as f64).max(1.0);
        tight_band(problem).unwrap_or_else(|| Ladder::around(lambda / cost_scale(problem), SPREAD))
    }

    fn coldest(&self, problem: &Problem) -> Option<f64> {
        let band = tight_band(problem).filter(|_| self.0.focus == Focus::Sums);
        band.map(|band| band.at(1.0))
    }

    fn descent(&self, problem: &Problem) -> Option<Descent> {
        (self.0.focus == Focus::Rules).then(|| Descent {
            kernel: Box::new(self.clone()),
            lambda: RULE_DESCENT_FACTOR * self.guess(problem).at(1.0),
            steps_per_cell: RULE_DESCENT_STEPS,
        })
    }

    fn step_time(&self, depth: usize) -> f64 {
        45.0 + 3.0 * depth as f64
    }

    fn accumulators(&self, problem: &Problem) -> usize {
        let of_rules = self
            .0
            .rules
            .as_ref()
            .map_or(0, |rules| rules.circuit.circuit.words());
        problem.terms.len() + self.0.slots.len() / 2 + of_rules
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(
            from.problem,
            &self.0,
            &from.states[0],
            from.rng,
        ))
    }
}
