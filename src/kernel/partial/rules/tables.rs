//! What a candidate covers, and what it can conflict with.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::wide::{EMPTY, WideRule};
use crate::formula::Formula;
use crate::math::bits::members;
use crate::problem::Problem;

/// A rule that names cells more often is slow to test, and fails for most partial grids.
const MOST_MENTIONS: usize = 64;
/// The evaluations for one table of tuples, and for all of them.
const MOST_TABLE_WORK: usize = 30_000;
const MOST_WORK: usize = 6_000_000;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub cell: u16,
    pub rank: u8,
}

impl Candidate {
    pub fn new(cell: usize, rank: usize) -> Self {
        Self {
            cell: cell as u16,
            rank: rank as u8,
        }
    }
}

/// Another cell, and the ranks that it may hold beside a candidate. [`EMPTY`] is among them.
#[derive(Clone, Copy)]
pub struct Link {
    pub other: usize,
    pub allowed: u64,
}

#[derive(Default, Clone)]
pub struct Cell {
    /// For each group that holds it, the item of rank 0. The full groups come first.
    pub groups: Vec<usize>,
    pub full_groups: usize,
    /// For each rank, from its rules and groups of two cells.
    pub links: Vec<Vec<Link>>,
    /// Each wide rule that holds it, with its index among that rule's cells.
    pub wide_rules: Vec<(usize, usize)>,
}

pub struct Tables {
    pub cells: Vec<Cell>,
    /// For each item. The cells are the first items. One that no solution needs to cover has none.
    pub candidates: Vec<Vec<Candidate>>,
    /// How many items have candidates.
    pub required: usize,
    pub wide_rules: Vec<WideRule>,
}

impl Tables {
    /// `sets` holds the ranks that each cell may have. `None` if a rule is too large.
    pub fn new(problem: &Problem, sets: &[u128]) -> Option<Self> {
        u16::try_from(problem.cells()).ok()?;
        let sets = sets.iter().map(|&set| set as u64).collect_vec();
        let of_cell = |(cell, &set): (usize, &u64)| {
            members(set)
                .map(|rank| Candidate::new(cell, rank))
                .collect()
        };
        let empty = Cell {
            links: vec![Vec::new(); problem.alphabet.len()],
            ..Cell::default()
        };
        let mut tables = Self {
            cells: vec![empty; sets.len()],
            candidates: sets.iter().enumerate().map(of_cell).collect(),
            required: 0,
            wide_rules: Vec::new(),
        };
        for pool in &problem.pools {
            tables.add_group(&pool.clone().collect_vec(), &sets, problem.alphabet.len());
        }
        for term in problem.terms.iter().filter(|term| term.is_distinct()) {
            tables.add_group(&term.cells, &sets, problem.alphabet.len());
        }
        tables.required = tables
            .candidates
            .iter()
            .filter(|list| !list.is_empty())
            .count();

        let rules = rules(problem)?;
        let work = MOST_TABLE_WORK.min(MOST_WORK / rules.len().max(1));
        for (cells, cost) in rules {
            match cells[..] {
                [a, b] => tables.add_links([a, b], &sets, |ranks| {
                    cost.value(&|index| problem.alphabet[ranks[index]]) == 0
                }),
                _ => tables.add_wide_rule(cells, cost, &problem.alphabet, &sets, work),
            }
        }
        Some(tables)
    }

    /// The items of a candidate that every solution covers.
    #[inline(always)]
    pub fn required_items(&self, candidate: Candidate) -> impl Iterator<Item = usize> + '_ {
        let cell = usize::from(candidate.cell);
        let own = &self.cells[cell];
        let in_groups = own.groups[..own.full_groups]
            .iter()
            .map(move |first| first + usize::from(candidate.rank));
        in_groups.chain([cell])
    }

    fn add_group(&mut self, cells: &[usize], sets: &[u64], digits: usize) {
        let ranks = cells.iter().fold(0, |ranks, &cell| ranks | sets[cell]);
        let is_full = ranks.count_ones() as usize <= cells.len();
        if let (&[a, b], false) = (cells, is_full) {
            return self.add_links([a, b], sets, |[a, b]| a != b);
        }
        let first = self.candidates.len();
        self.candidates.resize(first + digits, Vec::new());
        for &cell in cells {
            let own = &mut self.cells[cell];
            if !is_full {
                own.groups.push(first);
                continue;
            }
            own.groups.insert(0, first);
            own.full_groups += 1;
            for rank in members(sets[cell]) {
                self.candidates[first + rank].push(Candidate::new(cell, rank));
            }
        }
    }

    /// `allows` tells whether two cells can hold two ranks.
    fn add_links(&mut self, cells: [usize; 2], sets: &[u64], allows: impl Fn([usize; 2]) -> bool) {
        for side in 0..2 {
            let other = cells[1 - side];
            for rank in members(sets[cells[side]]) {
                let is_allowed = |&beside: &usize| {
                    allows(if side == 0 {
                        [rank, beside]
                    } else {
                        [beside, rank]
                    })
                };
                let allowed = members(sets[other])
                    .filter(is_allowed)
                    .fold(1 << EMPTY, |set, rank| set | 1 << rank);
                if sets[other] & !allowed != 0 {
                    self.cells[cells[side]].links[rank].push(Link { other, allowed });
                }
            }
        }
    }

    fn add_wide_rule(
        &mut self,
        cells: Vec<usize>,
        cost: Formula,
        values: &[i64],
        sets: &[u64],
        work: usize,
    ) {
        let groups = |index: usize| &self.cells[cells[index]].groups;
        let differ = |a: usize, b: usize| groups(a).iter().any(|group| groups(b).contains(group));
        let rule = WideRule::new(cells.clone(), cost, values, sets, differ, work);
        for (index, cell) in cells.into_iter().enumerate() {
            self.cells[cell]
                .wide_rules
                .push((self.wide_rules.len(), index));
        }
        self.wide_rules.push(rule);
    }
}

/// The cost of each set of cells that has terms other than distinct groups. `None` if one is too large.
fn rules(problem: &Problem) -> Option<Vec<(Vec<usize>, Formula)>> {
    let mut costs: BTreeMap<Vec<usize>, Vec<(Formula, i64)>> = BTreeMap::new();
    for term in problem.terms.iter().filter(|term| !term.is_distinct()) {
        let cost = term
            .to_formula()
            .filter(|cost| cost.mentions() <= MOST_MENTIONS)?;
        let (cells, cost) = cost
            .substitute(&|index| Formula::Cell(term.cells[index]))
            .indexed();
        costs.entry(cells).or_default().push((cost, 1));
    }
    let rules = costs
        .into_iter()
        .map(|(cells, costs)| (cells, Formula::sum(costs)));
    Some(rules.collect())
}
