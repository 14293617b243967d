//! The search cost of a *tight* `distinct`, which needs nearly all the values that its arguments can take.
//!
//! The values that a random grid seldom gives are the last to be placed, and by then the grid has no room for them. So
//! each costs more while it is missing, by the inverse of its chance.

use crate::formula::{Counts, Gate};
use crate::kernel::rule_circuit::RuleCircuit;
use crate::math::seed;
use crate::problem::Problem;

// The constants here are set by `hit/all-interval:24` and `hit/graceful-tree` in `benches/hits/`.

/// A `distinct` is tight if its arguments can take at most this many values for each of them, and one more.
const TIGHT_VALUES: f64 = 1.15;
/// Chances are estimated from this many draws times the square of the arguments. The largest difference of two cells,
/// which is the rarest value of common rules, is then drawn about a dozen times.
const DRAWS_PER_SQUARE: usize = 6;
const MOST_DRAWS: usize = 1 << 16;
/// With fewer draws of the commonest value, all values count as equally likely.
const LEAST_DRAWS: u32 = 16;

/// Both lists have an entry for each count of the circuit, or are empty if no `distinct` is tight.
#[derive(Default)]
pub struct Rarity {
    /// What a value adds to the search cost while no argument has it.
    pub missing_costs: Vec<i64>,
    /// Whether it was never drawn. No move aims at it, as it is most likely impossible.
    pub is_unseen: Vec<bool>,
}

impl Rarity {
    pub fn new(problem: &Problem, rules: &RuleCircuit) -> Self {
        let circuit = &rules.circuit;
        let is_tight = |&(gate, counts): &(&Gate, Counts)| {
            let is_whole_rule = gate.output.input() < circuit.formulas;
            is_whole_rule
                && counts.most == 1
                && counts.values.span() as f64 <= TIGHT_VALUES * gate.inputs.len() as f64
        };
        let counted = circuit
            .gates
            .iter()
            .filter_map(|gate| Some((gate, gate.counts?)));
        let tight: Vec<_> = counted.filter(is_tight).collect();
        let Some(arguments) = tight.iter().map(|(gate, _)| gate.inputs.len()).max() else {
            return Self::default();
        };
        let grids = (DRAWS_PER_SQUARE * arguments).min(MOST_DRAWS / circuit.inputs.len());
        let draws = draw(problem, rules, &tight, grids);
        let mut rarity = Self {
            missing_costs: vec![0; circuit.counts],
            is_unseen: vec![false; circuit.counts],
        };
        let search_costs = rules.search_costs(&rules.factors);
        for (gate, counts) in tight {
            let weight = search_costs[gate.output.input()].weight;
            rarity.weigh(&draws, counts, gate.inputs.len(), weight);
        }
        rarity
    }

    fn weigh(&mut self, draws: &[u32], counts: Counts, arguments: usize, weight: i64) {
        let mut sorted = draws[counts.all()].to_vec();
        sorted.sort_unstable();
        let commonest = sorted[sorted.len() - 1];
        if commonest < LEAST_DRAWS {
            return;
        }
        // A solution can do without the values that are rarer than this.
        let rarest_needed = sorted[sorted.len().saturating_sub(arguments)].max(1);
        for count in counts.all() {
            self.is_unseen[count] = draws[count] == 0;
            if draws[count] >= rarest_needed {
                let excess = i64::from(commonest - draws[count]);
                self.missing_costs[count] = weight * excess / i64::from(draws[count]);
            }
        }
    }
}

/// For each count of some gates, how many arguments have its value in some random grids.
fn draw(
    problem: &Problem,
    rules: &RuleCircuit,
    gates: &[(&Gate, Counts)],
    grids: usize,
) -> Vec<u32> {
    let mut draws = vec![0; rules.circuit.counts];
    let rng = &mut seed::stream(0, 0);
    for _ in 0..grids {
        let state = problem.random_state(rng);
        let inputs = rules.circuit.evaluate(|cell| problem.value(state[cell]));
        for (gate, counts) in gates {
            for &value in &inputs[gate.inputs.clone()] {
                draws[counts.of(value)] += 1;
            }
        }
    }
    draws
}
