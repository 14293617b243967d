//! Finds the terms of a puzzle that can be drawn as cages.

use itertools::Itertools;

use crate::puzzle::{Family, Shape, Structure};

/// The steps to a cell's four neighbours, as rows and columns.
pub const SIDES: [(isize, isize); 4] = [(-1, 0), (0, 1), (1, 0), (0, -1)];

pub struct Cage<'a> {
    /// That of its terms.
    pub name: &'a str,
    pub cells: &'a [usize],
    pub total: i128,
}

/// The cages that can be drawn: each is in one piece, and shares no cell with an earlier one.
pub fn find(structure: &Structure) -> Vec<Cage<'_>> {
    let mut is_taken = vec![false; structure.shape.cells()];
    let mut cages = Vec::new();
    let terms_named = structure.terms.iter().counts_by(|term| &term.name);
    for terms in structure
        .terms
        .chunk_by(|a, b| a.name == b.name && a.cells == b.cells)
    {
        let term = &terms[0];
        let has_no_repeats = terms.len() == 2 && terms.iter().any(|own| own.is_distinct())
            || terms.len() == 1 && term.cells.len() == 1;
        let is_own = term.is_of_rule || term.kind == "cages";
        let is_whole = terms_named[&term.name] == terms.len();
        if let Some(sum) = terms.iter().find_map(|own| own.linear_sum())
            && is_own
            && has_no_repeats
            && is_whole
            && structure.spec.family != Some(Family::Hexagon)
            && is_connected(&term.cells, structure.shape)
            && term.cells.iter().all(|&cell| !is_taken[cell])
        {
            term.cells.iter().for_each(|&cell| is_taken[cell] = true);
            cages.push(Cage {
                name: &term.name,
                cells: &term.cells,
                total: sum.total,
            });
        }
    }
    cages
}

pub fn neighbour(cell: usize, (down, right): (isize, isize), shape: Shape) -> Option<usize> {
    let row = (cell / shape.columns)
        .checked_add_signed(down)
        .filter(|&row| row < shape.rows)?;
    let column = (cell % shape.columns)
        .checked_add_signed(right)
        .filter(|&column| column < shape.columns)?;
    Some(row * shape.columns + column)
}

pub fn is_connected(cells: &[usize], shape: Shape) -> bool {
    let mut reached = vec![cells[0]];
    let mut next = 0;
    while let Some(&cell) = reached.get(next) {
        for other in SIDES
            .into_iter()
            .filter_map(|side| neighbour(cell, side, shape))
        {
            if cells.contains(&other) && !reached.contains(&other) {
                reached.push(other);
            }
        }
        next += 1;
    }
    reached.len() == cells.len()
}
