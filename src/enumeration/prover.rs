//! Proofs of uniqueness for many sets of clues in one puzzle.

use super::backtrack::{Enumeration, backtrack, first_sets};
use super::network::{Network, Propagator};
use super::planes::{Planes, Search};
use crate::base::limits;
use crate::math::set::Set;
use crate::puzzle::{Masks, Puzzle};

pub type Rank = u16;
/// The rank in each cell that has a clue.
pub type Clues = [Option<Rank>];

/// The most steps of one proof on planes.
const MOST_PLANE_STEPS: u64 = 100_000;
/// The most *work* of any other proof. That is its steps times the cells, as a step takes time in proportion to those.
const MOST_WORK: u64 = 400_000;
/// The first propagation of a proof takes about as long as this many steps.
const STEPS_TO_START: u64 = 8;

pub struct Prover<'a> {
    puzzle: &'a Puzzle,
    pub network: Network<'a>,
    masks: Option<&'a Masks>,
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
        let structure = &puzzle.structure;
        let has_planes = structure.digits && structure.is_all_distinct() && puzzle.marks.is_none();
        Self {
            puzzle,
            network: Network::new(structure),
            masks: has_planes
                .then(|| structure.distinct_groups().masks.as_ref())
                .flatten(),
            steps: 0,
            work_left: u64::MAX,
            solution: vec![0; structure.shape.cells()],
        }
    }

    /// Whether the clues have exactly one solution. `None` if that takes too long to tell.
    pub fn is_unique(&mut self, clues: &Clues) -> Option<bool> {
        Some(self.count(clues, None, 2)? == 1)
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
        let mut is_ruled_out = vec![false; self.network.alphabet.len()];
        is_ruled_out[usize::from(rank)] = true;
        for &index in &self.network.of_cell[cell] {
            if let Propagator::Distinct {
                cells,
                copies: None,
            } = &self.network.propagators[index]
            {
                for held in cells.iter().filter_map(|&other| clues[other]) {
                    is_ruled_out[usize::from(held)] = true;
                }
            }
        }
        !is_ruled_out.contains(&false)
    }

    /// Counts up to `wanted` solutions. The clues include the puzzle's givens.
    fn count(
        &mut self,
        clues: &Clues,
        ruled_out: Option<(usize, usize)>,
        wanted: usize,
    ) -> Option<usize> {
        const MOST_WORDS: usize = limits::EXACT_VALUES / 64;

        if self.work_left == 0 {
            self.steps += 1;
            return None;
        }
        let words = self.network.alphabet.len().div_ceil(64);
        let found = match (self.masks, words) {
            (Some(masks), _) => self.on_planes(masks, clues, ruled_out, wanted),
            (None, 1) => self.in_network::<1>(clues, ruled_out, wanted),
            (None, 2) => self.in_network::<2>(clues, ruled_out, wanted),
            (None, _) => self.in_network::<MOST_WORDS>(clues, ruled_out, wanted),
        };
        self.steps += found.steps + 1;
        if self.masks.is_none() {
            // Many values make each step slower still.
            let work = (STEPS_TO_START + found.steps) * (clues.len() * words) as u64;
            self.work_left = self.work_left.saturating_sub(work);
        }
        let solutions = found.solutions as usize;
        (found.is_complete || solutions == wanted).then_some(solutions)
    }

    fn on_planes(
        &mut self,
        masks: &Masks,
        clues: &Clues,
        ruled_out: Option<(usize, usize)>,
        wanted: usize,
    ) -> Enumeration {
        let mut search = Search {
            masks,
            digits: self.network.alphabet.len(),
            wanted,
            most_steps: MOST_PLANE_STEPS,
            steps: 0,
            solutions: 0,
            path: [0; _],
            first: &mut self.solution,
        };
        let mut planes = Planes::new(masks);
        if let Some((cell, rank)) = ruled_out {
            planes.rule_out(cell, rank);
        }
        let mut placed = clues
            .iter()
            .enumerate()
            .filter_map(|(cell, clue)| Some((cell, (*clue)?)));
        let fit = placed.all(|(cell, rank)| search.place(&mut planes, cell, rank.into()).is_some());
        let is_complete = !fit || search.run(planes);
        Enumeration {
            solutions: search.solutions as u64,
            steps: search.steps,
            is_complete,
        }
    }

    fn in_network<const W: usize>(
        &mut self,
        clues: &Clues,
        ruled_out: Option<(usize, usize)>,
        wanted: usize,
    ) -> Enumeration {
        let mut sets = first_sets::<W>(self.puzzle);
        for (set, clue) in sets.iter_mut().zip(clues) {
            *set = clue.map_or(*set, |rank| *set & Set::of([rank.into()]));
        }
        if let Some((cell, rank)) = ruled_out {
            sets[cell].remove(rank);
        }
        let most = MOST_WORK / clues.len() as u64;
        let mut take = |sets: &[Set<W>], found: &Enumeration| {
            if found.solutions == 1 {
                self.solution = sets.iter().map(|set| set.first() as Rank).collect();
            }
            found.solutions < wanted as u64
        };
        backtrack(
            &self.network,
            sets,
            &mut |found| found.steps < most,
            &mut take,
        )
    }
}
