//! What the focused kernel looks up: the terms of a cell, and the pool's value that is nearest to a wanted one.

use std::iter::repeat_n;
use std::ops::Range;

use super::rules::Rules;
use super::slots::{Slot, slots};
use crate::kernel::draw::below;
use crate::kernel::rule_circuit::RuleCircuit;
use crate::kernel::search_cost::{Curve, SearchCosts};
use crate::problem::{FreeTerm, Problem};

/// In acceptance, [lone terms](Problem::lone_terms) weigh this much more.
const LONE_TERM_WEIGHT: i64 = 2;

pub struct Tables {
    /// Whether plain sums are kept in slots. If not, all terms are kept in the circuit.
    pub has_sums: bool,
    /// For each cell, `depth` slots.
    pub slots: Vec<Slot>,
    pub depth: usize,
    pub folded: bool,
    /// Of each term, and then of the dummy term.
    pub weights: Vec<i64>,
    /// The weights by which a swap is accepted, in which lone terms count more.
    pub acceptance_weights: Vec<i64>,
    /// Each pool's values, ascending. An index here is a *position*, which tells repeated values apart.
    pub values: Vec<i64>,
    /// For each position, the first and the last of its pool. It is empty if there is only one pool.
    pools: Vec<[u32; 2]>,
    /// Whether each pool holds consecutive numbers, each once.
    pub consecutive: bool,
    /// The greatest difference between two values of one pool.
    pub range: i64,
    pub rules: Option<Rules>,
}

impl Tables {
    /// `None` if a term fits neither the slots nor a circuit.
    pub fn new(problem: &Problem, costs: &SearchCosts) -> Option<Self> {
        let has_sums = problem.has_plain_sums();
        let is_rule = |term: &FreeTerm| !has_sums || !term.is_plain_sum();
        let mut rules = None;
        if problem.terms.iter().any(is_rule) {
            let mut circuit = RuleCircuit::new(problem, |term| is_rule(&problem.terms[term]))?;
            circuit.reshape(problem, costs);
            rules = Some(Rules::new(problem, circuit));
        }
        let depth = problem.depth_of(|term| !is_rule(term));
        let ranks = problem.ascending.iter();
        let values: Vec<i64> = ranks.map(|&rank| problem.value(rank)).collect();
        let of_pools = problem.pools.iter().map(|pool| &values[pool.clone()]);
        let consecutive = of_pools
            .clone()
            .all(|own| own.is_sorted_by(|a, b| b - a == 1));
        let range = of_pools.map(|own| own[own.len() - 1] - own[0]).max()?;
        let ends =
            |pool: &Range<usize>| repeat_n([pool.start as u32, pool.end as u32 - 1], pool.len());
        let pools = problem.pools.iter().filter(|_| problem.pools.len() > 1);
        let acceptance_weight = |(term, is_lone): (&FreeTerm, bool)| {
            term.weight * if is_lone { LONE_TERM_WEIGHT } else { 1 }
        };
        let weights = problem.terms.iter().map(|term| term.weight);
        let weights = weights.chain([0]).collect();
        let terms = problem.terms.iter().zip(problem.lone_terms());
        let acceptance_weights: Vec<i64> = terms.map(acceptance_weight).chain([0]).collect();
        Some(Self {
            has_sums,
            rules,
            slots: slots(problem, |term| !is_rule(term), depth),
            depth,
            folded: problem.is_folded(),
            weights,
            acceptance_weights,
            values,
            pools: pools.flat_map(ends).collect(),
            consecutive,
            range,
        })
    }

    /// The index of a term's formula, if it is in the circuit.
    #[inline(always)]
    pub fn formula_of(&self, term: usize) -> Option<usize> {
        self.rules.as_ref()?.formula_of(term)
    }

    /// Whether the moves for a broken rule pay heed to the sums. Those for an equation whose search cost is a step do
    /// not, as the sums would refuse nearly all. The sums are mended afterwards.
    #[inline(always)]
    pub fn heeds_sums(&self, formula: usize) -> bool {
        let is_step =
            |rules: &Rules| rules.circuit.curves[rules.circuit.classes[formula]] == Curve::Step;
        self.has_sums && !self.rules.as_ref().is_some_and(is_step)
    }

    /// The first and the last position in the pool of a position.
    #[inline(always)]
    fn ends(&self, position: usize) -> [usize; 2] {
        match self.pools.get(position) {
            Some(ends) => ends.map(|end| end as usize),
            None => [0, self.values.len() - 1],
        }
    }

    /// Whether two positions are in one pool, and so can swap.
    #[inline(always)]
    pub fn share_a_pool(&self, a: usize, b: usize) -> bool {
        self.pools.is_empty() || self.pools[a] == self.pools[b]
    }

    /// A random other position in the same pool.
    #[inline(always)]
    pub fn anywhere(&self, position: usize, bits: u64) -> usize {
        let [first, last] = self.ends(position);
        let other = first + below(bits, last - first);
        other + usize::from(other >= position)
    }

    /// Whether the value at `position` plus `gain` lies within the pool's values.
    #[inline(always)]
    pub fn has_room(&self, position: usize, gain: i64) -> bool {
        let [least, most] = self.ends(position).map(|end| self.values[end]);
        (least..=most).contains(&(self.values[position] + gain))
    }

    /// What a cell gains when its value moves from one position to another.
    #[inline(always)]
    pub fn gain(&self, from: usize, to: usize) -> i64 {
        if self.consecutive {
            to as i64 - from as i64
        } else {
            self.values[to] - self.values[from]
        }
    }

    /// The position whose value is nearest to that at `position` plus `by`. Where possible, it has another value.
    #[inline(always)]
    pub fn near(&self, position: usize, by: i64) -> usize {
        let [first, last] = self.ends(position);
        let if_consecutive = (position as i64 + by).clamp(first as i64, last as i64) as usize;
        if self.consecutive || self.values[if_consecutive] == self.values[position] + by {
            return if_consecutive;
        }
        first + nearest(&self.values[first..=last], self.values[position], by)
    }
}

/// An index of the value that is nearest to `own` plus `by`. Where possible, that is not `own`.
#[inline(always)]
fn nearest(values: &[i64], own: i64, by: i64) -> usize {
    let last = values.len() - 1;
    let wanted = own + by;
    let above = values.partition_point(|&value| value < wanted).min(last);
    let below = above.saturating_sub(1);
    let nearest = if wanted - values[below] < values[above] - wanted {
        below
    } else {
        above
    };
    match (values[nearest] == own, by > 0) {
        (false, _) => nearest,
        (true, true) => values.partition_point(|&value| value <= own).min(last),
        (true, false) => values
            .partition_point(|&value| value < own)
            .saturating_sub(1),
    }
}
