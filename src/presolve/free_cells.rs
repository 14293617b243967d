//! Makes a [`Problem`] of the cells that deduction has left free.

use itertools::Itertools;

use super::board::Board;
use super::free_rules::free_term;
use super::sums::{free_equation, remainder};
use crate::formula::Formula;
use crate::math::bits::members;
use crate::problem::{Cost, FreeTerm, Problem, log_orders};
use crate::puzzle::{Constraint, Energy};

/// What a digit costs in a cell that presolve has ruled it out of, on top of the lines that it
/// breaks. Set by `hit/hard-9` and `hit/given-16` in `benches/hits/`.
const RULED_OUT_COST: i64 = 1;

/// `stated_log_states` is the log of the number of states before any deduction.
pub fn problem(
    board: Board,
    energy: Energy,
    candidates: Option<Vec<u128>>,
    mut stated_log_states: f64,
) -> Problem {
    let structure = board.structure;
    // The sorted energy stays exactly the paper's.
    let candidates = candidates.filter(|_| energy == Energy::Missing);
    let mut places = Vec::new();
    let mut pools = Vec::new();
    let mut ascending = Vec::new();
    for (index, pool) in structure.pools.iter().enumerate() {
        let cells = board.free(&pool.cells).collect_vec();
        let ranks = board.left(index).collect_vec();
        if cells.is_empty() {
            stated_log_states -= log_orders(&ranks);
            continue;
        }
        for (cells, ranks) in split(cells, ranks, &candidates) {
            pools.push(places.len()..places.len() + ranks.len());
            places.extend(cells.into_iter().map(Some).pad_using(ranks.len(), |_| None));
            ascending.extend(ranks);
        }
    }
    let of_free_cells = |sets: Vec<u128>| {
        let of_place = |place: &Option<usize>| place.map_or(u128::MAX, |cell| sets[cell]);
        places.iter().map(of_place).collect()
    };
    Problem {
        alphabet: structure.alphabet.clone(),
        terms: if places.is_empty() {
            Vec::new()
        } else {
            free_terms(&board, &places, energy)
        },
        candidates: candidates.map(of_free_cells),
        fixed: board.grid,
        places,
        pools,
        ascending,
        penalty: RULED_OUT_COST * structure.unit,
        offset: 0,
        unit: structure.unit as f64,
        pair_sum: None,
        stated_log_states,
    }
}

/// The terms that a state can break.
fn free_terms(board: &Board, places: &[Option<usize>], energy: Energy) -> Vec<FreeTerm> {
    let structure = board.structure;
    let mut number = vec![0; board.grid.len()];
    for (free, place) in places.iter().enumerate() {
        if let Some(cell) = *place {
            number[cell] = free;
        }
    }
    let no_repeats = structure
        .pools
        .iter()
        .all(|pool| pool.values.is_sorted_by(|a, b| a < b));
    let mut terms = Vec::new();
    for term in &structure.terms {
        let mut cells = board.free(&term.cells).collect_vec();
        let mut coefficients = Vec::new();
        let cost = match term.constraint {
            Constraint::Sum(sum) => Cost::Sum {
                power: sum.power,
                target: remainder(board, term, sum) as i64,
            },
            Constraint::SameSum(same) => {
                let equation = free_equation(board, term, same);
                (cells, coefficients) = equation.cells.into_iter().unzip();
                Cost::Sum {
                    power: 1,
                    target: equation.total as i64,
                }
            }
            Constraint::Rule(ref cost) => {
                let in_place = |index: usize| {
                    let cell = term.cells[index];
                    board.grid[cell].map_or(Formula::Cell(number[cell]), Formula::constant)
                };
                terms.extend(free_term(
                    term.kind,
                    term.weight,
                    cost.substitute(&in_place),
                ));
                continue;
            }
            Constraint::Distinct => {
                // Swaps within a pool of different values can never make a repeat.
                let mut pools = term.cells.iter().map(|&cell| board.pool_of[cell]);
                if cells.is_empty() || no_repeats && pools.all_equal() {
                    continue;
                }
                let rank_in = |&cell: &usize| Some(structure.rank(board.grid[cell]?)? as u32);
                let fixed = term.cells.iter().filter_map(rank_in).collect();
                if structure.is_sorted_term(term, energy) {
                    Cost::Sorted { fixed }
                } else {
                    Cost::Distinct { fixed }
                }
            }
        };
        if !cells.is_empty() {
            terms.push(FreeTerm {
                kind: term.kind,
                cells: cells.into_iter().map(|cell| number[cell]).collect(),
                coefficients,
                weight: term.weight,
                cost,
            });
        }
    }
    terms
}

/// Splits a pool into parts that share no candidate, as no solution moves a value between them.
fn split(
    mut cells: Vec<usize>,
    ranks: Vec<u32>,
    candidates: &Option<Vec<u128>>,
) -> Vec<(Vec<usize>, Vec<u32>)> {
    let Some(sets) = candidates else {
        return vec![(cells, ranks)];
    };
    let mut parts = Vec::new();
    while let Some(&first) = cells.first() {
        let mut union = sets[first];
        let mut before = 0;
        while union != before {
            before = union;
            for &cell in &cells {
                if sets[cell] & union != 0 {
                    union |= sets[cell];
                }
            }
        }
        let part = cells
            .extract_if(.., |cell| sets[*cell] & union != 0)
            .collect();
        parts.push((part, members(union).map(|rank| rank as u32).collect()));
    }
    parts
}
