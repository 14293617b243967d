//! The values of a puzzle, and its groups of cells that must differ.

use itertools::Itertools;

pub struct Group {
    /// Ascending.
    pub cells: Vec<usize>,
    /// For each rank, how often it may stand in the group. Without this list, each may stand once.
    pub copies: Option<Vec<usize>>,
    /// Whether the group holds every value.
    pub is_full: bool,
}

pub struct Groups {
    /// Ascending. A value's index here is its rank.
    pub values: Vec<i64>,
    pub all: Vec<Group>,
    /// For each cell, its groups without copies, ascending.
    pub of_cell: Vec<Vec<usize>>,
}

impl Group {
    pub fn new(mut cells: Vec<usize>, copies: Option<Vec<usize>>, ranks: usize) -> Self {
        cells.sort_unstable();
        let values = copies.as_ref().map_or(ranks, |copies| copies.iter().sum());
        Self {
            is_full: cells.len() >= values,
            cells,
            copies,
        }
    }

    pub fn has(&self, cell: usize) -> bool {
        self.cells.binary_search(&cell).is_ok()
    }
}

impl Groups {
    pub fn new(values: Vec<i64>, all: Vec<Group>, cells: usize) -> Self {
        let mut of_cell = vec![Vec::new(); cells];
        for index in all.iter().positions(|group| group.copies.is_none()) {
            for &cell in &all[index].cells {
                of_cell[cell].push(index);
            }
        }
        Self {
            values,
            all,
            of_cell,
        }
    }

    /// Whether two cells share a group, and so hold different values.
    pub fn differ(&self, a: usize, b: usize) -> bool {
        let is_shared = |group| self.of_cell[b].binary_search(group).is_ok();
        self.of_cell[a].iter().any(is_shared)
    }

    /// The groups that hold some of `cells`, each after the number that it holds.
    pub fn meeting(&self, cells: &[usize]) -> impl Iterator<Item = (usize, &Group)> {
        let indices = cells.iter().flat_map(|&cell| &self.of_cell[cell]).copied();
        let counted = indices.sorted_unstable().dedup_with_count();
        counted.map(|(count, index)| (count, &self.all[index]))
    }

    /// The groups that hold each value exactly once.
    pub fn full(&self) -> impl Iterator<Item = &Group> {
        let holds_each_once = |group: &&Group| group.is_full && group.copies.is_none();
        self.all.iter().filter(holds_each_once)
    }
}
