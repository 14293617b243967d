//! Proofs of uniqueness for many sets of clues in one puzzle.

use itertools::Itertools;

use super::collector::{Enumeration, Limits};
use super::enumerator::Enumerator;
use super::node::Rank;
use super::planes::PlaneSearch;
use super::walker::Choice;
use crate::deduction::{Masks, Network, Placer, Planes};
use crate::puzzle::Puzzle;

/// The rank in each cell that has a clue.
pub type Clues = [Option<Rank>];

/// The most steps of one proof on planes.
const MOST_PLANE_STEPS: u64 = 100_000;
/// The most *work* of any other proof. That is its steps times the cells, as a step takes time in proportion to those.
const MOST_WORK: u64 = 400_000;
/// That of [`Prover::proves_unique`], which takes up to some seconds.
const MOST_LONG_WORK: u64 = 25_000_000;
/// The first propagation of a proof takes about as long as this many steps.
const STEPS_TO_START: u64 = 8;

pub struct Prover<'a> {
    puzzle: &'a Puzzle,
    network: &'a Network,
    /// Only if the proofs can be made on planes.
    masks: Option<&'a Masks>,
    /// It is made when it is first needed.
    enumerator: Option<Enumerator<'a>>,
    /// The steps of all proofs so far, and one more for each.
    pub steps: u64,
    /// The work that all further proofs may do. Without any, only a naked single is proved.
    pub work_left: u64,
    /// The first solution that the last proof found.
    pub solution: Vec<Rank>,
}

impl<'a> Prover<'a> {
    /// The puzzle must pass [`Puzzle::check_enumerable`].
    pub fn new(puzzle: &'a Puzzle) -> Self {
        let network = puzzle.structure.network();
        let is_plain = network.is_plain && puzzle.marks.is_none();
        Self {
            puzzle,
            network,
            masks: network.masks.as_ref().filter(|_| is_plain),
            enumerator: None,
            steps: 0,
            work_left: u64::MAX,
            solution: vec![0; puzzle.givens.len()],
        }
    }

    /// Whether the clues have exactly one solution. `None` if that takes too long to tell.
    pub fn is_unique(&mut self, clues: &Clues) -> Option<bool> {
        Some(self.count(clues, None, 2)? == 1)
    }

    /// As [`Prover::is_unique`], with far more steps. `has_budget` is asked with [`Prover::steps`] as it goes on.
    pub fn proves_unique(
        &mut self,
        clues: &Clues,
        has_budget: &mut dyn FnMut(u64) -> bool,
    ) -> bool {
        // In a sudoku of distinct groups, two digits that no clue shows can change places.
        let shown = placed(clues).map(|(_, rank)| rank).unique().count();
        if self.network.is_plain && self.puzzle.marks.is_none() && shown + 2 <= self.network.ranks()
        {
            return false;
        }
        let before = self.steps;
        let keep_going = &mut |found: &Enumeration| has_budget(before + found.steps);
        let steps = MOST_LONG_WORK / self.work_per_step();
        let found = self.enumerate(clues, None, 2, steps, keep_going);
        self.steps += found.steps;
        decided(&found, 2) == Some(1)
    }

    /// A step takes time in proportion to the cells, and many values make it slower still.
    fn work_per_step(&self) -> u64 {
        (self.puzzle.givens.len() * self.network.ranks().div_ceil(64)) as u64
    }

    /// Whether the clues have a solution without `rank` in `cell`, which has no clue. `None` if that takes too long to
    /// tell.
    pub fn has_other(&mut self, clues: &Clues, cell: usize, rank: Rank) -> Option<bool> {
        if self.masks.is_none() && self.is_naked_single(clues, cell, rank) {
            self.steps += 1;
            return Some(false);
        }
        Some(self.count(clues, Some((cell, rank.into())), 1)? == 1)
    }

    /// Whether the clues in the cell's distinct groups hold every other rank. In a large grid that spares most proofs.
    fn is_naked_single(&self, clues: &Clues, cell: usize, rank: Rank) -> bool {
        let groups = &self.network.groups;
        let mut is_ruled_out = vec![false; groups.values.len()];
        let others = groups.of_cell[cell]
            .iter()
            .flat_map(|&group| &groups.all[group].cells);
        for held in others.filter_map(|&other| clues[other]).chain([rank]) {
            is_ruled_out[usize::from(held)] = true;
        }
        !is_ruled_out.contains(&false)
    }

    /// Counts up to `wanted` solutions. The clues include the puzzle's givens.
    fn count(
        &mut self,
        clues: &Clues,
        ruled_out: Option<(usize, usize)>,
        wanted: u64,
    ) -> Option<u64> {
        self.steps += 1;
        if self.work_left == 0 {
            return None;
        }
        let found = match self.masks {
            Some(masks) => self.on_planes(masks, clues, ruled_out, wanted),
            None => {
                let steps = MOST_WORK / clues.len() as u64;
                let found = self.enumerate(clues, ruled_out, wanted, steps, &mut |_| true);
                let work = (STEPS_TO_START + found.steps) * self.work_per_step();
                self.work_left = self.work_left.saturating_sub(work);
                found
            }
        };
        self.steps += found.steps;
        decided(&found, wanted)
    }

    fn on_planes(
        &mut self,
        masks: &Masks,
        clues: &Clues,
        ruled_out: Option<(usize, usize)>,
        wanted: u64,
    ) -> Enumeration {
        let mut search = PlaneSearch {
            placer: Placer::new(masks),
            wanted,
            most_steps: MOST_PLANE_STEPS,
            found: Enumeration::default(),
            first: &mut self.solution,
        };
        let mut planes = Planes::new(masks);
        if let Some((cell, rank)) = ruled_out {
            planes.rule_out(cell, rank);
        }
        let fit = placed(clues)
            .all(|(cell, rank)| search.placer.place(&mut planes, cell, rank).is_some());
        Enumeration {
            is_complete: !fit || search.run(planes),
            ..search.found
        }
    }

    fn enumerate(
        &mut self,
        clues: &Clues,
        ruled_out: Option<(usize, usize)>,
        wanted: u64,
        steps: u64,
        keep_going: &mut dyn FnMut(&Enumeration) -> bool,
    ) -> Enumeration {
        let mut path =
            Vec::from_iter(placed(clues).map(|(cell, rank)| Choice::new(cell, rank, true)));
        path.extend(ruled_out.map(|(cell, rank)| Choice::new(cell, rank, false)));
        let limits = Limits {
            steps,
            solutions: Some(wanted),
            threads: &|| 1,
            keep_going,
        };
        let mut take = |solution: &[Rank], found: &Enumeration| {
            if found.solutions == 1 {
                self.solution.copy_from_slice(solution);
            }
            true
        };
        let enumerator = self
            .enumerator
            .get_or_insert_with(|| Enumerator::new(self.puzzle));
        enumerator.below(path, 0, limits, &mut take)
    }
}

/// The cell and the rank of each clue.
fn placed(clues: &Clues) -> impl Iterator<Item = (usize, usize)> {
    let with_cell = |(cell, clue): (usize, &Option<Rank>)| Some((cell, (*clue)?.into()));
    clues.iter().enumerate().filter_map(with_cell)
}

/// The solutions, unless a search for `wanted` of them was cut off.
fn decided(found: &Enumeration, wanted: u64) -> Option<u64> {
    (found.is_complete || found.solutions == wanted).then_some(found.solutions)
}
