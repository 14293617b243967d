//! An enumeration, on one core or on many.
//!
//! It starts with one walker and the quick deductions. If it lasts, it makes the thorough ones, and goes on in *rounds*
//! in which each walker takes a fixed number of steps. Between rounds, walkers give up parts of their trees to new
//! ones. None of that depends on the threads, so neither do the steps or the order of the solutions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow::{self, Continue};

use super::bound::Bound;
use super::collector::{Collector, Enumeration, Limits, Take};
use super::node::{Root, Weights};
use super::walker::{Choice, Position, Walker};
use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::base::message::option::{EXACT, SOLUTIONS};
use crate::deduction::{Effort, with_words};
use crate::puzzle::Puzzle;
use crate::tempering::threads;

/// The steps of a walker in a round, times the size of the puzzle. They take a few milliseconds.
const WORK_PER_ROUND: usize = 200_000;
const MOST_STEPS: usize = 1024;
/// The first walker has this many rounds to itself, which take about as long as the thorough deductions. It also
/// has these steps for each cell, in which it can fill an easy grid of any size.
const FIRST_ROUNDS: u64 = 8;
const FIRST_STEPS_PER_CELL: u64 = 2;
const MOST_WALKERS: usize = 128;
/// Each walker may come to hold a set for each candidate. All of them together stay within this many words.
const MOST_WORDS: usize = 1 << 25;
/// The budget is checked whenever each thread has had this many walkers.
const WALKERS_PER_THREAD: usize = 8;

/// The proof of an enumeration that has found no solution.
pub const NO_WAY: &str = "every way to fill it breaks a rule";

pub fn is_enumerable(puzzle: &Puzzle) -> bool {
    !puzzle.structure.takes_any_values() && check_size(puzzle).is_ok()
}

/// Whether a puzzle is small enough for advice to name an enumeration: it has few blanks, or is a sudoku or Latin square with
/// few digits. Deductions help little with the balance of a design.
pub fn is_within_reach(puzzle: &Puzzle) -> bool {
    const FEW_BLANKS: usize = 32;
    const FEW_DIGITS: usize = 16;
    let structure = &puzzle.structure;
    let blanks = puzzle.givens.iter().filter(|given| given.is_none()).count();
    let has_few_digits = structure.digits && structure.alphabet.len() <= FEW_DIGITS;
    let has_balance = structure
        .terms
        .iter()
        .any(|term| term.is_of_design && term.is_of_rule);
    is_enumerable(puzzle) && (blanks <= FEW_BLANKS || has_few_digits && !has_balance)
}

pub fn check_size(puzzle: &Puzzle) -> Result<()> {
    if puzzle.structure.alphabet.len() > limits::EXACT_VALUES {
        fail!(
            "an enumeration takes up to {} different values; count without {EXACT}, or seek a number of {SOLUTIONS}",
            limits::EXACT_VALUES
        );
    }
    Ok(())
}

/// It serves any number of searches in one puzzle, and each learns from those before it.
pub struct Enumerator<'a> {
    puzzle: &'a Puzzle,
    /// Or else why there is no solution.
    root: Result<Box<dyn Root>, String>,
    is_thorough: bool,
    /// `None` before the first search.
    weights: Option<Weights>,
    /// With this, a walker finds only solutions that are better than all that it knows of.
    pub bound: Option<Bound>,
    first_steps: u64,
    steps_per_round: u64,
    most_walkers: usize,
}

impl<'a> Enumerator<'a> {
    /// The puzzle must be [enumerable](is_enumerable).
    pub fn new(puzzle: &'a Puzzle) -> Self {
        let structure = &puzzle.structure;
        let ranks = structure.alphabet.len();
        let words = ranks.div_ceil(64);
        let root: Result<Box<dyn Root>, _> = with_words!(ranks, W => puzzle.deduce::<W>(Effort::Quick).map(|root| Box::new(root) as _));
        let size = root.as_ref().map_or(0, |root| root.network().size) + puzzle.givens.len();
        let steps_per_round = (WORK_PER_ROUND / (size * words)).clamp(1, MOST_STEPS) as u64;
        Self {
            root,
            is_thorough: false,
            weights: None,
            bound: None,
            first_steps: (FIRST_ROUNDS * steps_per_round)
                .max(FIRST_STEPS_PER_CELL * puzzle.givens.len() as u64),
            steps_per_round,
            most_walkers: (MOST_WORDS / (puzzle.givens.len() * ranks * words))
                .clamp(1, MOST_WALKERS),
            puzzle,
        }
    }

    #[cfg(test)]
    pub(super) fn with_tiny_rounds(self) -> Self {
        Self {
            first_steps: 1,
            steps_per_round: 1,
            ..self
        }
    }

    /// Why deduction alone shows that there is no solution.
    pub fn proof(&self) -> Option<&str> {
        self.root.as_ref().err().map(String::as_str)
    }

    /// The ranks that are not yet ruled out of a cell.
    pub(super) fn candidates(&self, cell: usize) -> Vec<usize> {
        self.root
            .as_ref()
            .map_or(Vec::new(), |root| root.candidates(cell))
    }

    /// For a rank that no solution has in a cell.
    pub(super) fn rule_out(&mut self, cell: usize, rank: usize) {
        self.change_root(|root| root.rule_out(cell, rank));
    }

    fn change_root(&mut self, change: impl FnOnce(&mut dyn Root) -> bool) {
        if self.root.as_mut().is_ok_and(|root| !change(&mut **root)) {
            self.root = Err(NO_WAY.into());
        }
    }

    pub fn all(&mut self, limits: Limits, take: &mut Take) -> Enumeration {
        self.below(Vec::new(), 0, limits, take)
    }

    /// Seeks the solutions at the end of a path. `pick` is [`Position::pick`].
    pub(super) fn below(
        &mut self,
        path: Vec<Choice>,
        pick: u64,
        limits: Limits,
        take: &mut Take,
    ) -> Enumeration {
        let mut collector = Collector {
            found: Enumeration::default(),
            steps_per_round: self.steps_per_round,
            limits,
            take,
        };
        let flow = self.search(path, pick, &mut collector);
        Enumeration {
            is_complete: flow.is_continue(),
            ..collector.found
        }
    }

    /// Breaks if it ends before it has tried everything.
    fn search(
        &mut self,
        path: Vec<Choice>,
        pick: u64,
        collector: &mut Collector,
    ) -> ControlFlow<()> {
        let Ok(root) = &self.root else {
            return Continue(());
        };
        let weights = self
            .weights
            .take()
            .unwrap_or_else(|| Weights::new(root.network()));
        let mut walker = Walker::new(
            &**root,
            Position {
                path,
                weights,
                pick,
                bound: self.bound.clone(),
            },
        );
        let mut flow = Continue(());
        while flow.is_continue() && !walker.has_ended && collector.found.steps < self.first_steps {
            flow = collector.walk(std::slice::from_mut(&mut walker), None);
        }
        let (has_ended, position) = walker.stop();
        if has_ended || flow.is_break() {
            self.weights = Some(position.weights);
            return flow;
        }
        self.weights = Some(position.weights.clone());
        if !std::mem::replace(&mut self.is_thorough, true) {
            let stated = self.puzzle.structure.network();
            self.change_root(|root| root.deduce_thoroughly(stated));
        }
        match &self.root {
            Ok(root) => in_rounds(&**root, position, self.most_walkers, collector),
            Err(_) => Continue(()),
        }
    }
}

fn in_rounds(
    root: &dyn Root,
    first: Position,
    most_walkers: usize,
    collector: &mut Collector,
) -> ControlFlow<()> {
    // If the system has no threads to spare, this one does the work.
    let threads = (collector.limits.threads)().min(most_walkers);
    let pool = (threads > 1).then(|| threads::pool(threads).ok()).flatten();
    let at_once = pool.as_ref().map_or(1, |_| WALKERS_PER_THREAD * threads);
    let mut walkers = vec![Walker::new(root, first)];
    let mut wanted = 1;
    while !walkers.is_empty() {
        wanted = most_walkers.min(2 * wanted);
        split(root, &mut walkers, wanted);
        for some in walkers.chunks_mut(at_once) {
            collector.walk(some, pool.as_deref())?;
        }
        share_bound(&mut walkers);
        walkers.retain(|walker| !walker.has_ended);
    }
    Continue(())
}

/// Gives all walkers the lowest bound of any.
fn share_bound(walkers: &mut [Walker]) {
    let bounds = walkers
        .iter_mut()
        .filter_map(|walker| walker.position.bound.as_mut());
    let bounds = Vec::from_iter(bounds.map(|bound| &mut bound.most));
    let lowest = bounds.iter().map(|most| **most).fold(i64::MAX, i64::min);
    bounds.into_iter().for_each(|most| *most = lowest);
}

/// Adds walkers up to `wanted`. They take the parts that branch off nearest to the root.
fn split<'a>(root: &'a dyn Root, walkers: &mut Vec<Walker<'a>>, wanted: usize) {
    let offer = |(index, walker): (usize, &Walker)| Some(Reverse((walker.first_open()?, index)));
    let mut offers: BinaryHeap<_> = walkers.iter().enumerate().filter_map(offer).collect();
    while walkers.len() < wanted
        && let Some(Reverse((depth, index))) = offers.pop()
    {
        let position = walkers[index].split_off(depth);
        offers.extend(offer((index, &walkers[index])));
        walkers.push(Walker::new(root, position));
    }
}
