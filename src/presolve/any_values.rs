//! Chooses values for a puzzle that takes any. It solves the sums in real numbers, and offers each cell a
//! *window*: the whole numbers around its real value.
//!
//! That only says which numbers are worth offering. Which of them stand where is up to the chains.

use std::collections::HashSet;
use std::sync::Arc;

use itertools::Itertools;

use super::board::Refutable;
use super::lattice::Lattice;
use crate::base::limits;
use crate::formula::Equation;
use crate::puzzle::{Grid, Pool, Puzzle, Structure, Term};

/// Projections onto all sums in turn, at most. Squares settle within some hundreds.
const MOST_SWEEPS: usize = 3000;
/// The most cells that those sweeps read together, which takes some tenths of a second.
const MOST_WORK: usize = 100_000_000;
/// A window reaches as far to each side as there are cells, which holds a solution of most puzzles. The
/// last choice reaches this much further, for sums that leave few.
const WIDER: i64 = 8;
/// The furthest that a window reaches. It still holds the largest square, and stays within the limit on values.
const MOST_REACH: usize = limits::VALUES / 3;

/// The puzzle with lists of values, the most wanted first: positive ones, and then any near them.
pub fn choices(puzzle: &Puzzle) -> Refutable<Vec<Puzzle>> {
    let lattice = Lattice::new(puzzle)?;
    let mut known = puzzle.givens.clone();
    if let Some(lattice) = &lattice {
        for (cell, value) in known.iter_mut().enumerate() {
            *value = lattice
                .forced(cell)
                .and_then(|forced| forced.try_into().ok());
        }
    }
    let structure = &puzzle.structure;
    let has_one_total = match &lattice {
        Some(lattice) => lattice.has_one_total(),
        None => structure.spec.family.is_some() && !structure.has_unknown_magic_sum(),
    };
    let equation = |term: &Term| term.equation(&structure.target_groups);
    let equations = structure.terms.iter().filter_map(equation).collect_vec();
    let chooser = Chooser {
        puzzle,
        known,
        equations,
    };
    let reach = puzzle.givens.len().min(MOST_REACH) as i64;

    let mut choices = Vec::new();
    if let Some(point) = chooser.real_solution(1.0) {
        let highest = if has_one_total {
            chooser.highest_positive(&point)
        } else {
            Some(i64::MAX)
        };
        if let Some(highest) = highest {
            choices.extend(chooser.windows(&point, reach, 1, highest));
            choices.extend(chooser.windows(&point, WIDER * reach, 1, highest));
        }
    }
    if let Some(point) = chooser.real_solution(f64::MIN) {
        choices.extend(chooser.windows(&point, reach, i64::MIN, i64::MAX));
        choices.extend(chooser.windows(&point, WIDER * reach, i64::MIN, i64::MAX));
    }
    choices.dedup_by(|a, b| a.structure.alphabet == b.structure.alphabet);
    Ok(choices)
}

struct Chooser<'a> {
    puzzle: &'a Puzzle,
    /// The givens, and the cells that the sums force.
    known: Grid,
    equations: Vec<Equation>,
}

impl Chooser<'_> {
    fn free(&self) -> impl Iterator<Item = usize> + '_ {
        self.known.iter().positions(Option::is_none)
    }

    /// A solution near the mean of what is known, with no free cell below `floor` (Kaczmarz's method).
    fn real_solution(&self, floor: f64) -> Option<Vec<f64>> {
        let known = self.known.iter().flatten().map(|&value| value as f64);
        let known = known.collect_vec();
        let mean = known.iter().sum::<f64>() / known.len().max(1) as f64;
        let start = mean.max(self.known.len() as f64 / 2.0);
        let first_value = |value: &Option<i64>| value.map_or(start, |value| value as f64);
        let mut point = self.known.iter().map(first_value).collect_vec();
        let work: usize = self.equations.iter().map(|own| own.cells.len()).sum();
        let mut worst = 0.0;
        for _ in 0..MOST_SWEEPS.min(MOST_WORK / work.max(1)) {
            worst = 0.0;
            for equation in &self.equations {
                worst = self.project(&mut point, equation).max(worst);
            }
            for cell in self.free() {
                point[cell] = point[cell].max(floor);
            }
            if worst < 1e-3 {
                break;
            }
        }
        // Without a floor there is a solution, and the search may close a small gap to it.
        let largest = point
            .iter()
            .fold(0.0, |most: f64, value| most.max(value.abs()));
        (floor == f64::MIN || worst < 0.5 + largest * 1e-14).then_some(point)
    }

    /// Moves the free cells as little as meets an equation, and returns how far off it was.
    fn project(&self, point: &mut [f64], equation: &Equation) -> f64 {
        let is_free = |&&(cell, _): &&(usize, i64)| self.known[cell].is_none();
        let free = || equation.cells.iter().filter(is_free);
        let part = |&(cell, by): &(usize, i64)| by as f64 * point[cell];
        let sum: f64 = equation.cells.iter().map(part).sum();
        let lack = equation.total as f64 - sum;
        let norm: f64 = free().map(|&(_, by)| (by * by) as f64).sum();
        for &(cell, by) in free() {
            point[cell] += lack * by as f64 / norm;
        }
        lack.abs()
    }

    /// The most that a cell can hold, if the free ones are positive, differ, and have the total of `point`.
    fn highest_positive(&self, point: &[f64]) -> Option<i64> {
        let taken: HashSet<i64> = self.known.iter().flatten().copied().collect();
        let least = (1..)
            .filter(|value| !taken.contains(value))
            .take(self.free().count())
            .collect_vec();
        let total = self.free().map(|cell| point[cell]).sum::<f64>().round() as i64;
        let slack = total.saturating_sub(least.iter().sum());
        (slack >= 0).then(|| slack.saturating_add(least.last().copied().unwrap_or(0)))
    }

    /// Cells whose windows overlap share a pool, so every state lies near the real solution.
    fn windows(&self, point: &[f64], reach: i64, lowest: i64, highest: i64) -> Option<Puzzle> {
        let taken: HashSet<i64> = self.known.iter().flatten().copied().collect();
        let window = |cell: usize| {
            let middle = (point[cell].round() as i64).clamp(-limits::VALUE, limits::VALUE);
            let low = (middle - reach).max(lowest).max(-limits::VALUE);
            (
                low,
                (low + 2 * reach).min(highest).min(limits::VALUE),
                vec![cell],
            )
        };
        let merged = self
            .free()
            .map(window)
            .sorted()
            .coalesce(|mut first, next| {
                if next.0 > first.1 {
                    return Err((first, next));
                }
                first.1 = next.1;
                first.2.extend(next.2);
                Ok(first)
            });
        let mut pools = Vec::new();
        let mut room = limits::VALUES;
        for (low, high, mut cells) in merged {
            room = room.checked_sub(usize::try_from(high - low).ok()?)?;
            cells.sort_unstable();
            pools.push(Pool {
                cells,
                values: (low..=high)
                    .filter(|value| !taken.contains(value))
                    .collect(),
            });
        }
        pools.push(Pool {
            cells: self.known.iter().positions(Option::is_some).collect(),
            values: self.known.iter().flatten().copied().sorted().collect(),
        });
        let values = pools.iter().flat_map(|pool| &pool.values).copied();
        let alphabet = values.sorted().dedup().collect_vec();
        let has_enough = |pool: &Pool| pool.cells.len() <= pool.values.len();
        let is_allowed =
            |value: &i64| value.unsigned_abs() <= self.puzzle.structure.largest_value as u64;
        let fits = pools.iter().all(has_enough)
            && alphabet.iter().all(is_allowed)
            && pools.len() * alphabet.len() <= limits::TERM_CELLS;
        let mut structure = Structure::clone(&self.puzzle.structure);
        structure.pools = pools;
        structure.alphabet = alphabet;
        fits.then(|| Puzzle {
            structure: Arc::new(structure),
            givens: self.known.clone(),
            ..self.puzzle.clone()
        })
    }
}
