//! Chooses the clues of a puzzle. The set of clues always has exactly one solution.
//!
//! It first takes away clues in random order. If a wish is then not met, it runs Metropolis on sets of clues, with Q
//! the distance from the wishes. A move removes an orbit of clues, adds one, or gives a clue another value.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::grade::{Difficulty, Rating};
use crate::enumeration::{Prover, Rank};
use crate::math::seed::Generator;
use crate::puzzle::Puzzle;

/// λ for a wished number of clues, and for a level alone. Set by `make/20-clues` and `make/expert`.
const LAMBDA_FOR_CLUES: f64 = 6.0;
const LAMBDA_FOR_LEVEL: f64 = 2.0;
/// What [`Rating::distance`] adds to Q, in orbits.
const LEVEL_WEIGHT: f64 = 2.0;
/// The share of the moves on a clue that try to remove it. The others try another value.
const REMOVALS: f64 = 0.5;
/// Without wishes, the proofs of one puzzle do no more work than this. It takes some seconds, so that a grid of any
/// size is done within the default budget.
const WORK_WITHOUT_WISHES: u64 = 40_000_000;

#[derive(Clone, Copy)]
pub struct Wishes {
    pub clues: Option<usize>,
    pub difficulty: Option<Difficulty>,
}

/// Is asked, with the steps of the proofs so far, whether the budget allows more.
pub type HasBudget<'a> = dyn FnMut(u64) -> bool + 'a;

pub struct Chooser<'a> {
    puzzle: &'a Puzzle,
    /// Those that hold none of the puzzle's own givens. The others always have their clues.
    orbits: &'a [Vec<usize>],
    wishes: Wishes,
    prover: Prover<'a>,
    rng: Generator,
    solution: Vec<Rank>,
    pub clues: Vec<Option<Rank>>,
    count: usize,
    /// Only if a difficulty is wished for.
    rating: Option<Rating>,
    /// For each orbit, whether it is known that the solution is not unique without it.
    is_needed: Vec<bool>,
    /// Whether the puzzle is unique without any of the orbits. `None` until that is known.
    needs_no_orbit: Option<bool>,
    pub nearest: Nearest,
}

/// The set of clues that came nearest to the wishes.
pub struct Nearest {
    q: f64,
    pub clues: usize,
    pub rating: Option<Rating>,
}

impl<'a> Chooser<'a> {
    /// It starts with a clue in every cell.
    pub fn new(
        puzzle: &'a Puzzle,
        orbits: &'a [Vec<usize>],
        wishes: Wishes,
        grid: &[i64],
        rng: Generator,
    ) -> Self {
        let structure = &puzzle.structure;
        let clue = |(cell, &value)| {
            structure
                .rank(value)
                .filter(|_| !structure.is_outside(cell))
                .map(|rank| rank as Rank)
        };
        let clues: Vec<_> = grid.iter().enumerate().map(clue).collect();
        let count = clues.iter().flatten().count();
        let mut chooser = Self {
            puzzle,
            orbits,
            wishes,
            prover: Prover::new(puzzle),
            rng,
            solution: clues.iter().map(|clue| clue.unwrap_or(0)).collect(),
            clues,
            count,
            rating: None,
            is_needed: vec![false; orbits.len()],
            needs_no_orbit: None,
            nearest: Nearest {
                q: f64::MAX,
                clues: count,
                rating: None,
            },
        };
        if wishes.clues.is_none() && wishes.difficulty.is_none() {
            chooser.prover.work_left = WORK_WITHOUT_WISHES;
        }
        chooser.rating = wishes.difficulty.map(|_| chooser.rate());
        chooser
    }

    /// Meets the wishes. `None` if the budget ends first.
    pub fn run(&mut self, has_budget: &mut HasBudget) -> Option<()> {
        self.thin_out(has_budget, Difficulty::Easy)?;
        if self.is_met() {
            return Some(());
        }
        while !self.is_met() {
            has_budget(self.prover.steps).then_some(())?;
            self.step();
        }
        // Clues may have been added on the way.
        self.thin_out(
            has_budget,
            self.wishes.difficulty.unwrap_or(Difficulty::Easy),
        )
    }

    pub fn rate(&self) -> Rating {
        Rating::new(self.puzzle, &self.clues)
    }

    /// Whether each clue is proved to be needed.
    pub fn is_minimal(&mut self) -> bool {
        let mut is_known = vec![false; self.clues.len()];
        for (orbit, &is_needed) in self.orbits.iter().zip(&self.is_needed) {
            is_known[orbit[0]] = is_needed && orbit.len() == 1;
        }
        // The prover keeps a puzzle's own givens, so they are tried in the puzzle without them.
        let empty = Puzzle {
            givens: vec![None; self.clues.len()],
            ..self.puzzle.clone()
        };
        // It is seldom needed, and takes a while to set up.
        let mut prover = None;
        for cell in (0..self.clues.len()).filter(|&cell| !is_known[cell]) {
            let Some(rank) = self.clues[cell].take() else {
                continue;
            };
            let prover = prover.get_or_insert_with(|| Prover::new(&empty));
            let has_other = prover.has_other(&self.clues, cell, rank);
            self.clues[cell] = Some(rank);
            if has_other != Some(true) {
                return false;
            }
        }
        true
    }

    fn is_met(&self) -> bool {
        self.wishes.clues.is_none_or(|clues| clues == self.count)
            && self.wishes.difficulty == self.rating.map(|rating| rating.difficulty)
    }

    /// Removes each orbit that can go without passing a wish, or falling below the level `least`.
    fn thin_out(&mut self, has_budget: &mut HasBudget, least: Difficulty) -> Option<()> {
        let mut order: Vec<usize> = (0..self.orbits.len()).collect();
        order.shuffle(&mut self.rng);
        for orbit in order {
            has_budget(self.prover.steps).then_some(())?;
            let size = self.orbits[orbit].len();
            let has_enough = self.count >= self.wishes.clues.unwrap_or(0) + size;
            if !(self.is_shown(orbit) && has_enough) {
                continue;
            }
            let is_removed =
                self.remove(orbit) || self.proves_no_orbit_needed(has_budget) && self.remove(orbit);
            if !is_removed {
                continue;
            }
            let rating = self.wishes.difficulty.map(|_| self.rate());
            let levels = least..=self.wishes.difficulty.unwrap_or(Difficulty::Expert);
            if rating.is_none_or(|rating| levels.contains(&rating.difficulty)) {
                self.keep(self.count - size, rating);
            } else {
                self.show(orbit);
            }
        }
        Some(())
    }

    /// If the first proof to fail has only run out of steps, the puzzle may be unique as it stands. That is then worth
    /// one long proof, so that it gets no needless clue.
    fn proves_no_orbit_needed(&mut self, has_budget: &mut HasBudget) -> bool {
        if self.needs_no_orbit.is_none() {
            let mut clues = self.clues.clone();
            self.orbits
                .concat()
                .into_iter()
                .for_each(|cell| clues[cell] = None);
            let is_unique =
                !self.is_needed.contains(&true) && self.prover.proves_unique(&clues, has_budget);
            self.needs_no_orbit = Some(is_unique);
        }
        self.needs_no_orbit == Some(true)
    }

    fn is_shown(&self, orbit: usize) -> bool {
        self.clues[self.orbits[orbit][0]].is_some()
    }

    fn show(&mut self, orbit: usize) {
        for &cell in &self.orbits[orbit] {
            self.clues[cell] = Some(self.solution[cell]);
        }
    }

    /// Takes an orbit's clues away if the solution is proved to stay unique, and returns whether it did.
    fn remove(&mut self, orbit: usize) -> bool {
        if self.is_needed[orbit] {
            return false;
        }
        // Another solution would differ in the cell that was emptied last.
        for &cell in &self.orbits[orbit] {
            self.clues[cell] = None;
            if self.needs_no_orbit == Some(true) {
                continue;
            }
            let has_other = self
                .prover
                .has_other(&self.clues, cell, self.solution[cell]);
            if has_other != Some(false) {
                self.is_needed[orbit] = has_other.is_some();
                self.show(orbit);
                return false;
            }
        }
        true
    }

    /// In orbits of the usual size. Without a wish for their number, the fewer clues the better.
    fn q(&self, count: usize, rating: Option<Rating>) -> f64 {
        let usual_size = self.orbits.iter().take(2).map(Vec::len).fold(1, usize::max);
        let of_level = rating
            .zip(self.wishes.difficulty)
            .map_or(0.0, |(own, wanted)| own.distance(wanted));
        count.abs_diff(self.wishes.clues.unwrap_or(0)) as f64 / usual_size as f64
            + LEVEL_WEIGHT * of_level
    }

    /// Makes the clues as they now are the state of the chain.
    fn keep(&mut self, count: usize, rating: Option<Rating>) {
        self.count = count;
        self.rating = rating;
        let q = self.q(count, rating);
        if q < self.nearest.q {
            self.nearest = Nearest {
                q,
                clues: count,
                rating,
            };
        }
    }

    /// Whether Metropolis accepts the clues as they now are, which it then keeps. Q may rise by `most`.
    fn accepts(&mut self, count: usize, most: f64) -> bool {
        let rating = self.wishes.difficulty.map(|_| self.rate());
        let is_accepted = self.q(count, rating) <= self.q(self.count, self.rating) + most;
        if is_accepted {
            self.keep(count, rating);
        }
        is_accepted
    }

    fn step(&mut self) {
        self.prover.steps += 1;
        if self.orbits.is_empty() {
            return;
        }
        let orbit = self.rng.random_range(0..self.orbits.len());
        let size = self.orbits[orbit].len();
        let lambda = if self.wishes.clues.is_some() {
            LAMBDA_FOR_CLUES
        } else {
            LAMBDA_FOR_LEVEL
        };
        // The rise in Q that Metropolis accepts in this step.
        let most = -libm::log(1.0 - self.rng.random::<f64>()) / lambda;
        // A change in the count that is refused even at the right level needs no proof.
        let may_pass =
            |own: &Self, count: usize| own.q(count, None) <= own.q(own.count, own.rating) + most;
        if !self.is_shown(orbit) {
            if may_pass(self, self.count + size) {
                self.add(orbit, most);
            }
        } else if !self.rng.random_bool(REMOVALS) {
            self.change_value(orbit, most);
        } else if may_pass(self, self.count - size)
            && self.remove(orbit)
            && !self.accepts(self.count - size, most)
        {
            self.show(orbit);
        }
    }

    fn add(&mut self, orbit: usize, most: f64) {
        self.show(orbit);
        if self.accepts(self.count + self.orbits[orbit].len(), most) {
            self.is_needed.fill(false);
            return;
        }
        for &cell in &self.orbits[orbit] {
            self.clues[cell] = None;
        }
    }

    /// The clues then have another solution, or none, or several.
    fn change_value(&mut self, orbit: usize, most: f64) {
        let cell = *self.orbits[orbit].choose(&mut self.rng).unwrap_or(&0);
        let rank = self
            .rng
            .random_range(0..self.puzzle.structure.alphabet.len()) as Rank;
        if rank == self.solution[cell] {
            return;
        }
        self.clues[cell] = Some(rank);
        if self.prover.is_unique(&self.clues) == Some(true) && self.accepts(self.count, most) {
            self.solution.clone_from(&self.prover.solution);
            self.is_needed.fill(false);
        } else {
            self.clues[cell] = Some(self.solution[cell]);
        }
    }
}
