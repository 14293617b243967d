//! What the digits kernel needs to know of each pool: the terms that reach into it, and its swaps.

use std::ops::Range;

use itertools::Itertools;

use crate::kernel::lanes::accumulators::{Accumulators, Index};
use crate::math::bits::set_of;
use crate::problem::{FreeTerm, Problem};

pub struct PoolTables {
    pub list: Vec<PoolTable>,
    /// The most distinct groups that any cell is in.
    pub slots_per_cell: usize,
    /// The bits that hold any cell's cost.
    pub planes: usize,
    /// Whether the penalty and every weight are 1, and there are no sums.
    pub plain: bool,
}

pub struct PoolTable {
    pub cells: Range<usize>,
    /// How many of them are not hidden.
    pub shown: usize,
    /// The terms that reach into the pool. An empty one pads `slots`.
    pub terms: Vec<Outside>,
    /// For each cell that is not hidden, `slots_per_cell` indices into `terms`.
    pub slots: Vec<usize>,
    /// Cells counted from the start of the pool.
    pub pairs: Vec<[u8; 2]>,
    /// For each pair, how many sums go up, and those sums followed by the ones that go down.
    pub sums: Vec<(usize, Vec<Index>)>,
}

/// The part of a term that lies outside a pool.
#[derive(Default)]
pub struct Outside {
    pub fixed: u64,
    pub cells: Vec<Index>,
    pub weight: i64,
}

/// The ranks in the fixed cells of a distinct group, as bits; `None` for other terms.
pub fn fixed_bits(term: &FreeTerm) -> Option<u64> {
    Some(set_of(term.taken_ranks()?.iter().copied()) as u64)
}

impl PoolTables {
    pub fn new(problem: &Problem, sums: &Accumulators) -> Self {
        let mut groups_of = problem.terms_of_cells();
        for terms in groups_of.iter_mut() {
            terms.retain(|&term| problem.terms[term].is_distinct());
        }
        let slots_per_cell = groups_of.iter().map(Vec::len).max().unwrap_or(0).max(2);
        let weight = |&term: &usize| problem.terms[term].weight;
        let total = |groups: &Vec<usize>| groups.iter().map(weight).sum::<i64>();
        let most = groups_of.iter().map(total).max();
        let planes = (most.unwrap_or(0) + problem.penalty).max(2).ilog2() as usize + 1;
        let pools = problem.pools.iter().map(|cells| {
            PoolTable::new(
                problem,
                sums,
                cells.clone(),
                &groups_of[cells.start..problem.hidden_in(cells).start],
                slots_per_cell,
            )
        });
        let plain = sums.len() == 0
            && problem.penalty == 1
            && problem.terms.iter().all(|term| term.weight == 1);
        Self {
            list: pools.collect(),
            slots_per_cell,
            planes,
            plain,
        }
    }
}

impl PoolTable {
    fn new(
        problem: &Problem,
        sums: &Accumulators,
        cells: Range<usize>,
        groups_of: &[Vec<usize>],
        slots_per_cell: usize,
    ) -> Self {
        let mut reaching = Vec::with_capacity(groups_of.len() * slots_per_cell);
        let mut slots = Vec::with_capacity(groups_of.len() * slots_per_cell);
        for groups in groups_of {
            for group in groups.iter().map(Some).pad_using(slots_per_cell, |_| None) {
                let slot = reaching
                    .iter()
                    .position(|&other| other == group)
                    .unwrap_or(reaching.len());
                if slot == reaching.len() {
                    reaching.push(group);
                }
                slots.push(slot);
            }
        }
        let outside = |&index: &usize| {
            let term = &problem.terms[index];
            let outside = term.cells.iter().filter(|cell| !cells.contains(cell));
            let outside = outside.map(|&cell| cell as Index);
            Outside {
                fixed: fixed_bits(term).unwrap_or(0),
                cells: outside.collect(),
                weight: term.weight,
            }
        };
        let proposal = |pair: &[u8; 2]| {
            let [a, b] = pair.map(|cell| cells.start + usize::from(cell));
            let mut list = Vec::new();
            sums.for_each_rising(a, b, |effect| list.push(effect));
            sums.for_each_rising(b, a, |effect| list.push(effect));
            (sums.count_rising(a, b), list)
        };
        let pairs = pairs(problem, &cells);
        Self {
            terms: reaching
                .into_iter()
                .map(|group| group.map(outside).unwrap_or_default())
                .collect(),
            sums: if sums.len() > 0 {
                pairs.iter().map(proposal).collect()
            } else {
                Vec::new()
            },
            shown: groups_of.len(),
            cells,
            slots,
            pairs,
        }
    }
}

/// The pairs of a pool that share a candidate; presolve has split pools so that these connect it. They are ordered
/// like the games of a round-robin tournament, so that consecutive swaps seldom share a cell and the processor can
/// overlap them.
fn pairs(problem: &Problem, pool: &Range<usize>) -> Vec<[u8; 2]> {
    let sets = problem.candidates.as_ref();
    let candidates = |cell: usize| sets.map_or(u128::MAX, |sets| sets[pool.start + cell]);
    let n = pool.len();
    let mut pairs = Vec::with_capacity(n * n / 2);
    for total in (0..n).flat_map(|round| [round, round + n]) {
        let all = (total.saturating_sub(n - 1)..total.div_ceil(2)).map(|a| (a, total - a));
        let useful = |&(a, b): &(usize, usize)| {
            problem.places[pool.start + a].is_some() && candidates(a) & candidates(b) != 0
        };
        pairs.extend(all.filter(useful).map(|(a, b)| [a as u8, b as u8]));
    }
    pairs
}
