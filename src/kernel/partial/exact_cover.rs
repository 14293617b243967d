//! A problem as an exact cover, in Knuth's terms. An *item* is a cell, or a rank in a group. A *candidate* is a
//! rank in a cell: it covers that cell, and that rank in each of the cell's groups.

use itertools::Itertools;

use crate::math::bits::{members, set_of};
use crate::problem::Problem;

/// At most one placed candidate may cover an item.
pub type Item = u16;

/// Pads a candidate whose cell has fewer groups than others. Nothing ever owns it.
pub const NO_ITEM: Item = 0;

/// Cells that must differ: a pool or a term.
struct Group {
    cells: Vec<usize>,
    /// The ranks that any of its cells may hold.
    ranks: u128,
}

impl Group {
    /// Whether a solution holds every one of its ranks.
    fn is_full(&self) -> bool {
        self.ranks.count_ones() as usize <= self.cells.len()
    }
}

/// The candidates of each item. A candidate is the `N` items that it covers.
pub struct ExactCover<const N: usize> {
    /// Earlier items belong to groups that are not full, and a solution may leave them uncovered.
    pub first_required: Item,
    /// The cells come last, in their order.
    pub first_cell: Item,
    /// For each item, where its candidates start and how many they are.
    pub spans: Vec<(u32, u32)>,
    /// Each candidate stands in the list of each of its required items, with that item first.
    pub candidates: Vec<[Item; N]>,
    /// The rank of each candidate in the lists of the cells.
    ranks: Vec<u16>,
}

impl<const N: usize> ExactCover<N> {
    /// The candidates come cell by cell, each with its rank, and with its cell as its first item.
    pub fn new(
        first_required: usize,
        first_cell: usize,
        cells: usize,
        candidates: impl Iterator<Item = ([Item; N], u16)> + Clone,
    ) -> Self {
        let mut cover = Self {
            first_required: first_required as Item,
            first_cell: first_cell as Item,
            spans: vec![(0, 0); first_cell + cells],
            candidates: Vec::new(),
            ranks: Vec::new(),
        };
        cover.make_room(candidates.clone().map(|(items, _)| items));
        candidates.for_each(|(items, rank)| {
            cover.list(items);
            cover.ranks.push(rank);
        });
        cover
    }

    /// `sets` holds the ranks that each cell may have. `None` if the items are too many to number.
    pub fn of_groups(problem: &Problem, sets: &[u128]) -> Option<Self> {
        let ranks_per_group = problem.alphabet.len();
        let groups = groups(problem, sets);
        let mut items = 1;
        let mut first_required = 1;
        // The item of each rank in each group, and the rows of that table for each cell.
        let mut numbers = vec![NO_ITEM; groups.len() * ranks_per_group];
        let mut rows = vec![Vec::new(); sets.len()];
        for (group, row) in groups.iter().zip((0..).step_by(ranks_per_group)) {
            for rank in members(group.ranks) {
                numbers[row + rank] = items as Item;
                items += 1;
            }
            for &cell in &group.cells {
                rows[cell].push(row);
            }
            if !group.is_full() {
                first_required = items;
            }
        }
        let first_cell = items;
        Item::try_from(first_cell + sets.len()).ok()?;

        let candidate = |cell: usize, rank: usize| {
            let mut items = [NO_ITEM; N];
            items[0] = (first_cell + cell) as Item;
            for (item, row) in items[1..].iter_mut().zip(&rows[cell]) {
                *item = numbers[row + rank];
            }
            (items, rank as u16)
        };
        let of_cell = |cell| members(sets[cell]).map(move |rank| candidate(cell, rank));
        let candidates = (0..sets.len()).flat_map(of_cell);
        Some(Self::new(
            first_required,
            first_cell,
            sets.len(),
            candidates,
        ))
    }

    /// The rank of a candidate of the item `cell`, whose items may be in any order.
    pub fn rank(&self, cell: usize, items: &[Item; N]) -> Option<u16> {
        let (start, count) = self.spans[cell];
        let list = &self.candidates[start as usize..][..count as usize];
        let place = list
            .iter()
            .position(|own| own.iter().all(|item| items.contains(item)))?;
        let (first_start, _) = self.spans[usize::from(self.first_cell)];
        Some(self.ranks[(start - first_start) as usize + place])
    }

    /// Gives each required item an empty list with room for its candidates.
    fn make_room(&mut self, candidates: impl Iterator<Item = [Item; N]>) {
        candidates.for_each(|candidate| {
            for item in candidate {
                self.spans[usize::from(item)].1 += u32::from(item >= self.first_required);
            }
        });
        let mut total = 0;
        for (start, count) in &mut self.spans {
            *start = total;
            total += std::mem::take(count);
        }
        self.candidates = vec![[NO_ITEM; N]; total as usize];
    }

    fn list(&mut self, candidate: [Item; N]) {
        for (place, &item) in candidate.iter().enumerate() {
            if item >= self.first_required {
                let (start, count) = &mut self.spans[usize::from(item)];
                let listed = &mut self.candidates[(*start + *count) as usize];
                *listed = candidate;
                listed.swap(0, place);
                *count += 1;
            }
        }
    }
}

/// For each cell, the ranks that its pool has and that neither presolve nor a given rules out.
pub fn possible_ranks(problem: &Problem) -> Vec<u128> {
    let mut sets = problem
        .candidates
        .clone()
        .unwrap_or_else(|| vec![u128::MAX; problem.cells()]);
    for pool in &problem.pools {
        let ranks = set_of(problem.ascending[pool.clone()].iter().copied());
        for set in &mut sets[pool.clone()] {
            *set &= ranks;
        }
    }
    for term in &problem.terms {
        if let Some(fixed) = term.taken_ranks() {
            let taken = set_of(fixed.iter().copied());
            for &cell in &term.cells {
                sets[cell] &= !taken;
            }
        }
    }
    sets
}

/// The full ones come last.
fn groups(problem: &Problem, sets: &[u128]) -> Vec<Group> {
    let pools = problem.pools.iter().map(|pool| pool.clone().collect_vec());
    let terms = problem.terms.iter().map(|term| term.cells.clone());
    let group = |cells: Vec<usize>| Group {
        ranks: cells.iter().fold(0, |ranks, &cell| ranks | sets[cell]),
        cells,
    };
    let groups = pools.chain(terms).map(group);
    groups.sorted_by_key(Group::is_full).collect()
}
