//! The state of a replica, with the excess of each sum, the cost of each rule, and Q.

use rand::RngExt;

use super::addends::Change;
use super::choices::Swap;
use super::tables::Tables;
use crate::kernel::draw::pick;
use crate::math::seed::{Generator, Hash};
use crate::problem::{Problem, State, score};

pub struct Grid<'a> {
    problem: &'a Problem,
    tables: &'a Tables,
    pub ranks: State,
    /// For each term: the sum less its target, or the cost of the rule.
    excess: Vec<i64>,
    pub q: i64,
    /// The cells that rules have been scored on, for the count of steps.
    pub scored: u64,
}

impl<'a> Grid<'a> {
    pub fn new(problem: &'a Problem, tables: &'a Tables, ranks: State) -> Self {
        let mut grid = Self {
            problem,
            tables,
            ranks,
            excess: vec![0; problem.terms.len()],
            q: 0,
            scored: 0,
        };
        for line in &tables.lines.lines {
            let addends = &tables.lines.addends[line.addends];
            for (sum, table) in line.sums.iter().zip(&addends.tables) {
                let own = (line.cells.iter()).map(|&cell| table.of_rank[grid.ranks[cell] as usize]);
                grid.set(
                    sum.term,
                    own.fold(sum.target.wrapping_neg(), i64::wrapping_add),
                );
            }
        }
        for &rule in &tables.lines.rules {
            let cost = grid.cost(rule);
            grid.set(rule, cost);
        }
        grid
    }

    #[inline]
    fn set(&mut self, term: usize, excess: i64) {
        self.q += self.tables.weights[term] * (excess.abs() - self.excess[term].abs());
        self.excess[term] = excess;
    }

    fn cost(&mut self, rule: usize) -> i64 {
        self.scored += self.problem.terms[rule].cells.len() as u64;
        score::start_term(self.problem, rule, &self.ranks, &mut Vec::new())
            / self.tables.weights[rule]
    }

    pub fn is_exact(&self, line: usize) -> bool {
        let mut sums = self.tables.lines.lines[line].sums.iter();
        sums.all(|sum| self.excess[sum.term] == 0)
    }

    pub fn excess_of(&self, line: usize) -> Change {
        let sums = self.tables.lines.lines[line].sums.iter();
        (self.tables.lines.addends_of(line)).change(sums.map(|sum| self.excess[sum.term]))
    }

    /// A hash of the values in a line or, in a fold, of their pairs. Their order does not matter.
    pub fn content(&self, line: usize) -> u64 {
        let of_cell = |&cell: &usize| {
            let of_partner = self.ranks[self.tables.sites.partner(cell)];
            let mut hash = Hash::default();
            hash.word(self.ranks[cell].min(of_partner).into());
            hash.finish()
        };
        let cells = self.tables.lines.lines[line].cells.iter();
        cells.map(of_cell).fold(0, u64::wrapping_add)
    }

    /// Changes the ranks alone. Doing so again undoes it.
    #[inline]
    fn exchange(&mut self, swap: Swap) {
        let [a, b] = swap.map(|cell| cell as usize);
        let sites = self.tables.sites;
        self.ranks.swap(a, b);
        if sites.is_folded && sites.partner(a) != b {
            self.ranks.swap(sites.partner(a), sites.partner(b));
        }
    }

    /// Returns what `look` sees after some swaps, which are then undone. It must look only at the ranks.
    pub fn after<T>(&mut self, swaps: &[Swap], look: impl FnOnce(&mut Self) -> T) -> T {
        swaps.iter().for_each(|&swap| self.exchange(swap));
        let seen = look(self);
        swaps.iter().rev().for_each(|&swap| self.exchange(swap));
        seen
    }

    /// The rules on the sites of a swap. One on both comes twice.
    fn rules_of(&self, swap: Swap) -> impl Iterator<Item = usize> + use<'a> {
        let tables = self.tables;
        let of_cell = move |cell: u32| tables.rules_of(cell as usize).iter().copied();
        swap.into_iter().flat_map(of_cell)
    }

    /// Whether the rules on their cells would hold after some swaps.
    #[inline]
    pub fn keeps_rules(&mut self, swaps: &[Swap]) -> bool {
        let holds = |grid: &mut Self| {
            (swaps.iter()).all(|&swap| grid.rules_of(swap).all(|rule| grid.cost(rule) == 0))
        };
        self.tables.lines.rules.is_empty() || self.after(swaps, holds)
    }

    /// Makes a swap, and updates the sums. The rules must cost the same as before.
    pub fn swap(&mut self, swap: Swap) {
        let tables = self.tables;
        let [a, b] = swap.map(|cell| cell as usize);
        let is_flip = tables.sites.of(a) == tables.sites.of(b);
        for (cell, other) in [(a, b), (b, a)]
            .into_iter()
            .take(if is_flip { 1 } else { 2 })
        {
            for stage in &tables.stages {
                let Some((line, member)) = stage.member(tables.sites.of(cell)) else {
                    continue;
                };
                let source = if member == cell {
                    other
                } else {
                    tables.sites.partner(other)
                };
                let (old, new) = (self.ranks[member] as usize, self.ranks[source] as usize);
                let sums = tables.lines.lines[line].sums.iter();
                for (sum, table) in sums.zip(&tables.lines.addends_of(line).tables) {
                    let gain = table.of_rank[new] - table.of_rank[old];
                    self.set(sum.term, self.excess[sum.term] + gain);
                }
            }
        }
        self.exchange(swap);
    }

    /// The first broken rule from a random place on.
    pub fn broken_rule(&self, rng: &mut Generator) -> Option<usize> {
        let rules = &self.tables.lines.rules;
        let (before, after) = rules.split_at(pick(rng, rules.len()));
        (after.iter().chain(before).copied()).find(|&rule| self.excess[rule] != 0)
    }

    /// A Metropolis step on the rules alone, each of which costs log(1 + c). It swaps a cell of one rule with any other.
    pub fn step_on_rule(&mut self, rule: usize, lambda: f64, rng: &mut Generator) {
        let cells = &self.problem.terms[rule].cells;
        let cell = cells[pick(rng, cells.len())];
        let pools = &self.problem.pools;
        let pool = &pools[pools.partition_point(|pool| pool.end <= cell)];
        let swap = [cell, pool.start + pick(rng, pool.len())].map(|cell| cell as u32);
        let mut rules = Vec::from_iter(self.rules_of(swap));
        rules.sort_unstable();
        rules.dedup();
        let costs = self.after(&[swap], |grid| {
            Vec::from_iter(rules.iter().map(|&own| grid.cost(own)))
        });
        let ratios = (rules.iter().zip(&costs))
            .map(|(&own, &cost)| (self.excess[own] as f64 + 1.0) / (cost as f64 + 1.0));
        if rng.random::<f64>() < libm::pow(ratios.product(), lambda) {
            self.swap(swap);
            (rules.into_iter().zip(costs)).for_each(|(own, cost)| self.set(own, cost));
        }
    }
}
