//! Prunes a sum by the sets of values that its cells can hold, as the solver of a killer sudoku does.
//!
//! The cells are split into *parts*. Those of a part differ from each other and have one coefficient, so a cage is one
//! part. Each part has a list of *combinations*: sets of as many ranks as it has cells. A combination counts if the
//! cells can still hold it, and if the other parts can make up the rest of the total.

mod lister;
mod part;

use itertools::Itertools;

use super::domains::Domains;
use super::groups::Groups;
use crate::formula::Equation;
use crate::math::bits::members;
use lister::Lister;
use part::{Amounts, MOST_CELLS, Part};

/// A sum with more parts is left to its bounds. So is one with several parts and more combinations, as each run would
/// go through them twice.
const MOST_PARTS: usize = 12;
const MOST_SPLIT_COMBINATIONS: usize = 500;

pub struct Combinations {
    parts: Vec<Part>,
    /// What the amounts of the parts must add up to.
    total: u32,
}

impl Combinations {
    /// For the candidates `sets`, and any that follow from them. `None` if the sum is too large.
    pub fn new(equation: &Equation, sets: &[u64], groups: &Groups) -> Option<Self> {
        let mut total = equation.total;
        let mut open = Vec::new();
        for &(cell, by) in &equation.cells {
            match members(sets[cell]).exactly_one() {
                Ok(rank) => total -= equation.addend(groups.values[rank], by),
                Err(_) => open.push((cell, by)),
            }
        }
        let lister = |(cells, by): (Vec<usize>, i64)| {
            let union = cells.iter().fold(0, |union, &cell| union | sets[cell]);
            let addend = |rank: usize| (equation.addend(groups.values[rank], by), rank);
            Lister::new(cells, members(union).map(addend).sorted().collect())
        };
        let listers: Vec<Lister> = split(open, groups)?
            .into_iter()
            .map(lister)
            .collect::<Option<_>>()?;
        // How far the total lies above the least sum, and below the greatest.
        let above = total - listers.iter().map(Lister::least).sum::<i128>();
        let below = listers.iter().map(Lister::most).sum::<i128>() - total;
        let mut parts = Vec::new();
        for mut lister in listers {
            let least = lister.least().max(lister.most() - below);
            let most = lister.most().min(lister.least() + above);
            total -= least;
            lister.extend(0, 0, -least, most - least)?;
            parts.push(Part::new(lister.cells, lister.found, groups));
        }
        let total = total.try_into().ok().filter(|&own| own < Amounts::BITS)?;
        let sum = Self { parts, total };
        (sum.parts.len() == 1 || sum.len() <= MOST_SPLIT_COMBINATIONS).then_some(sum)
    }

    /// The combinations of all its parts.
    pub fn len(&self) -> usize {
        self.parts.iter().map(|part| part.combinations.len()).sum()
    }

    pub fn cells(&self) -> Vec<usize> {
        self.parts
            .iter()
            .flat_map(|part| &part.cells)
            .copied()
            .collect()
    }

    #[inline(never)]
    pub fn prune<const W: usize>(&self, domains: &mut Domains<W>) -> Option<()> {
        if let [part] = &self.parts[..] {
            return part.prune(&part.candidates(domains), 1 << self.total, domains);
        }
        // The amounts of each part, and the totals of the parts before it.
        let mut amounts = [0; MOST_PARTS];
        let mut before = [0; MOST_PARTS];
        let mut so_far: Amounts = 1;
        for (index, part) in self.parts.iter().enumerate() {
            amounts[index] = part.amounts(&part.candidates(domains));
            before[index] = so_far;
            so_far = members(amounts[index]).fold(0, |all, amount| all | so_far << amount);
        }
        // The totals up to a part from which the later parts can reach the whole.
        let mut wanted: Amounts = 1 << self.total;
        for (index, part) in self.parts.iter().enumerate().rev() {
            let mut fitting = 0;
            let mut earlier = 0;
            for amount in members(amounts[index]) {
                fitting |= Amounts::from(before[index] & wanted >> amount != 0) << amount;
                earlier |= wanted >> amount;
            }
            part.prune(&part.candidates(domains), fitting, domains)?;
            wanted = earlier;
        }
        Some(())
    }
}

/// Splits cells into few parts, each with its coefficient. `None` if there are too many, or none.
fn split(mut cells: Vec<(usize, i64)>, groups: &Groups) -> Option<Vec<(Vec<usize>, i64)>> {
    let mut parts = Vec::new();
    while let Some(&(first, by)) = cells.first() {
        let alike = cells
            .iter()
            .filter(|own| own.1 == by)
            .map(|own| own.0)
            .collect_vec();
        let mut part = match groups.meeting(&alike).max_by_key(|&(count, _)| count) {
            Some((_, group)) => alike
                .iter()
                .copied()
                .filter(|&cell| group.has(cell))
                .collect(),
            None => vec![first],
        };
        for cell in alike {
            if part
                .iter()
                .all(|&other| other != cell && groups.differ(cell, other))
            {
                part.push(cell);
            }
        }
        if part.len() > MOST_CELLS || parts.len() == MOST_PARTS {
            return None;
        }
        cells.retain(|own| !part.contains(&own.0));
        parts.push((part, by));
    }
    (!parts.is_empty()).then_some(parts)
}
