//! The moves of the sums kernel, listed in advance and sorted by shape.
//!
//! A *double* is two swaps that change the same accumulators, such as two in neighbouring columns
//! between the same two rows. Their amounts often cancel or leave just the small change that is
//! needed, so doubles keep a cold replica moving after single swaps have frozen. Every move is its
//! own inverse and is chosen without a look at the state, so the distribution stays exact.

use std::hint::select_unpredictable;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::list::{MoveList, MoveShape};
use super::pairs::pairs;
use super::roles::RuleRoles;
use crate::kernel::lanes::accumulators::{Accumulators, Index};
use crate::math::seed::{self, Generator};
use crate::problem::{Problem, partner};

/// Swaps that change at most this many accumulators make doubles.
const DOUBLE_ACCUMULATORS: usize = 4;

/// The moves under one ceiling. Set, like the frequencies below, by both benchmarks on `magic10`.
const BURST: usize = 128;
/// A double is drawn this much more often than a swap that changes as many accumulators.
const DOUBLE_FREQUENCY: f64 = 2.0;
/// A swap that changes a lone term is drawn this much more often, as nothing else can mend that term.
const LONE_FREQUENCY: f64 = 2.5;
/// A move that is not plain takes longer, and is accepted less often.
const SCALED_FREQUENCY: f64 = 0.5;
/// So does one that changes a rule. Set by `hit/magic10-rules`.
const RULED_FREQUENCY: f64 = 0.3;
/// A move that changes more accumulators is drawn less often, but only between these two numbers, so that no shape
/// takes over or dies out.
const FEW_ACCUMULATORS: usize = 2;
const MANY_ACCUMULATORS: usize = 8;
/// About the length of the table that shapes are drawn from, which sets how exact their shares are.
const DRAW_TABLE_LENGTH: f64 = 512.0;

const HINTS: usize = 256;

pub struct MoveTable {
    lists: Vec<MoveList>,
    /// Indices of lists, each as often as it should be drawn.
    draw_table: Vec<usize>,
}

impl MoveTable {
    pub fn new(problem: &Problem, accumulators: &Accumulators, roles: Option<RuleRoles>) -> Self {
        let rng = &mut seed::stream(0, 0);
        let mut lists = Vec::new();
        let mut pairs = pairs(problem, rng);
        let mut ruled = vec![false; problem.cells()];
        let allows_doubles = roles.as_ref().is_none_or(|roles| roles.allows_doubles);
        if let Some(roles) = roles {
            roles.drop_idle(problem, accumulators, &mut pairs);
            ruled = roles.ruled_cells(problem);
        }
        let all = by_shape(problem, accumulators, &ruled, &pairs);
        for (shape, pairs) in all {
            let singles = MoveList::new(shape, &pairs, accumulators);
            if allows_doubles && (1..=DOUBLE_ACCUMULATORS).contains(&(shape.up + shape.down)) {
                let mut doubles = singles.doubles(problem.is_folded());
                doubles.shuffle(rng);
                lists.push(MoveList::new(
                    MoveShape { cells: 4, ..shape },
                    &doubles,
                    accumulators,
                ));
            }
            lists.push(singles);
        }
        lists.retain(|list| list.count > 0);
        let shares = lists
            .iter()
            .map(|list| (list.count + BURST - 1) as f64 * frequency(list.shape));
        let total: f64 = shares.clone().sum();
        let draw_table = shares.enumerate().flat_map(|(i, share)| {
            std::iter::repeat_n(i, (DRAW_TABLE_LENGTH * share / total).ceil() as usize)
        });
        Self {
            draw_table: draw_table.collect(),
            lists,
        }
    }

    /// Some consecutive moves of one shape. The range may overhang either end of the list and is then clipped, so
    /// that all moves are equally likely.
    #[inline(always)]
    pub fn draw(&self, rng: &mut Generator) -> (MoveShape, &[Index], usize) {
        let bits: u64 = rng.random();
        let below = |bits: u64, n: usize| (((bits & 0xffff_ffff) * n as u64) >> 32) as usize;
        let MoveList {
            shape,
            moves,
            count,
        } = &self.lists[self.draw_table[below(bits, self.draw_table.len())]];
        let end = 1 + below(bits >> 32, count + BURST - 1);
        let start = end.saturating_sub(BURST);
        let end = end.min(*count);
        (
            *shape,
            &moves[start * shape.stride()..end * shape.stride()],
            end - start,
        )
    }
}

/// Sorts pairs by their shape. In each, at least as many accumulators rise with the first cell as with the second.
fn by_shape(
    problem: &Problem,
    accumulators: &Accumulators,
    ruled: &[bool],
    pairs: &[[Index; 2]],
) -> Vec<(MoveShape, Vec<[Index; 2]>)> {
    let lone = lone_terms_of_cells(problem);
    let mut lists: Vec<(MoveShape, Vec<[Index; 2]>)> = Vec::new();
    // A small cache from a shape to its list. It spares a linear search, whose end the processor could not
    // predict.
    let mut hints = [(usize::MAX, 0); HINTS];
    for &pair in pairs {
        let [a, b] = pair.map(usize::from);
        let rising = accumulators.count_rising(a, b);
        let falling = accumulators.count_rising(b, a);
        let shape = MoveShape {
            cells: 2,
            up: rising.max(falling),
            down: rising.min(falling),
            plain: accumulators.is_plain_swap(a, b),
            lone: lone[a] != lone[b],
            ruled: ruled[a] | ruled[b],
        };
        let key = shape.key();
        let hint = &mut hints[key % HINTS];
        if hint.0 != key {
            let known = lists.iter().position(|(own, _)| *own == shape);
            *hint = (key, known.unwrap_or(lists.len()));
            if known.is_none() {
                lists.push((shape, Vec::new()));
            }
        }
        let is_reversed = if problem.is_folded() && rising == falling {
            has_later_accumulators(accumulators, a, b)
        } else {
            rising < falling
        };
        lists[hint.1]
            .1
            .push(select_unpredictable(is_reversed, [pair[1], pair[0]], pair));
    }
    lists
}

/// Two swaps are found to be a double only if their cells are in matching order. In a plain grid they mostly are.
/// In a fold, this test sets the order.
fn has_later_accumulators(accumulators: &Accumulators, a: usize, b: usize) -> bool {
    let first = |own, other| {
        let mut effect = [0];
        accumulators.write_rising(own, other, &mut effect);
        effect
    };
    first(a, b) > first(b, a)
}

/// For each cell, as bits modulo 64, the lone terms that hold it.
fn lone_terms_of_cells(problem: &Problem) -> Vec<u64> {
    let mut sets = vec![0; problem.cells()];
    for (index, is_lone) in problem.lone_terms().into_iter().enumerate() {
        for &cell in problem.terms[index].cells.iter().filter(|_| is_lone) {
            sets[cell] |= 1 << (index % 64);
            if problem.is_folded() {
                sets[partner(cell)] |= 1 << (index % 64);
            }
        }
    }
    sets
}

/// How often a move is drawn, relative to others. Short ones are both cheaper and more often accepted.
fn frequency(shape: MoveShape) -> f64 {
    let accumulators = (shape.up + shape.down).clamp(FEW_ACCUMULATORS, MANY_ACCUMULATORS) as f64;
    let factor = |applies: bool, factor: f64| if applies { factor } else { 1.0 };
    factor(shape.cells == 4, DOUBLE_FREQUENCY)
        * factor(shape.lone, LONE_FREQUENCY)
        * factor(shape.ruled, RULED_FREQUENCY)
        * factor(!shape.plain, SCALED_FREQUENCY)
        / (accumulators * accumulators)
}
