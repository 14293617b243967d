//! The *isotopes* of a design are the grids that permuting its rows, columns and values gives. This model for the
//! tempering has them as its states. Its Q is 0 if the isotope meets the puzzle's givens and further rules.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::permutations::Permutations;
use crate::formula::{Equation, Function};
use crate::puzzle::{Constraint, Puzzle, Structure, Term};
use crate::tempering::{Model, Tempering};

// The constants here are set by `hit/graeco-standard` and `hit/williams-rules` in `benches/hits/`.
const REPLICAS: usize = 4;
const LADDER: [f64; 2] = [2.0, 6.0];
const ROUND: u64 = 256;
/// About how long a step takes, and how much each given and each cell of a term add to that.
const STEP_SECONDS: f64 = 3e-8;
const GIVEN_SECONDS: f64 = 4e-9;
const TERM_CELL_SECONDS: f64 = 1.2e-8;

pub struct Isotopes<'a> {
    structure: &'a Structure,
    design: Vec<usize>,
    movable: Vec<Vec<usize>>,
    /// [`Permutations::place`] of each cell.
    places: Vec<[usize; 3]>,
    /// Each cell with a given or with pencil marks, and as bits the ranks that it may hold.
    allowed: Vec<(usize, u128)>,
    /// Each further term, and its equation if it is one.
    terms: Vec<(&'a Term, Option<Equation>)>,
}

#[derive(Clone)]
pub struct State {
    permutations: Permutations,
    q: f64,
}

/// Two places of an axis change their entries, which gives this Q.
pub struct Swap {
    axis: usize,
    places: [usize; 2],
    q: f64,
}

impl<'a> Isotopes<'a> {
    /// `design` holds a rank for each cell.
    pub fn new(puzzle: &'a Puzzle, design: Vec<usize>) -> Self {
        let structure = &*puzzle.structure;
        let identity = Permutations::identity(structure);
        let allowed = |cell: usize| {
            let given = puzzle.givens[cell].and_then(|value| structure.rank(value));
            let marks = puzzle.marks.as_ref().map(|marks| u128::from(marks[cell]));
            Some((cell, given.map(|rank| 1 << rank).or(marks)?))
        };
        let further = structure.terms.iter().filter(|term| !term.is_of_design);
        Self {
            movable: Permutations::movable(structure),
            places: (0..design.len()).map(|cell| identity.place(cell)).collect(),
            allowed: (0..design.len()).filter_map(allowed).collect(),
            terms: further
                .map(|term| (term, term.equation(&structure.target_groups)))
                .collect(),
            structure,
            design,
        }
    }

    pub fn tempering() -> Tempering {
        Tempering::new()
            .replicas(REPLICAS)
            .ladder(&LADDER)
            .exchange_every(ROUND)
    }

    pub fn is_needed(&self) -> bool {
        !self.allowed.is_empty() || !self.terms.is_empty()
    }

    pub fn unpermuted(&self) -> Vec<i64> {
        self.structure.grid_of(self.design.iter().copied())
    }

    pub fn grid(&self, state: &State) -> Vec<i64> {
        state.permutations.grid(self.structure, &self.design)
    }

    /// A wrong cell adds 1. A term adds log₂(1 + its cost), so that rules of unlike sizes share the ladder.
    fn q_after(&self, permutations: &Permutations, swapped: usize, [a, b]: [usize; 2]) -> f64 {
        let entry = |axis: usize, place: usize| {
            let is_swapped = axis == swapped && (place == a || place == b);
            permutations.axes[axis][if is_swapped { a + b - place } else { place }]
        };
        let rank = |cell: usize| permutations.rank_by(&self.design, self.places[cell], entry);
        let value = |cell: usize| self.structure.alphabet[rank(cell)];
        let wrong = self
            .allowed
            .iter()
            .filter(|&&(cell, ranks)| ranks >> rank(cell) & 1 == 0);
        let costs = self
            .terms
            .iter()
            .map(|(term, equation)| cost(term, equation, value));
        let broken = costs.filter(|&cost| cost > 0.0);
        wrong.count() as f64 + broken.map(|cost| libm::log2(1.0 + cost)).sum::<f64>()
    }
}

fn cost(term: &Term, equation: &Option<Equation>, value: impl Fn(usize) -> i64) -> f64 {
    if let Some(Equation {
        cells,
        power,
        total,
    }) = equation
    {
        let part =
            |&(cell, by): &(usize, i64)| i128::from(by) * i128::from(value(cell)).pow(*power);
        return cells.iter().map(part).sum::<i128>().abs_diff(*total) as f64;
    }
    match &term.constraint {
        Constraint::Rule(cost) => cost.value(&|index| value(term.cells[index])) as f64,
        Constraint::Distinct => {
            Function::DISTINCT.apply(term.cells.iter().map(|&cell| value(cell))) as f64
        }
        Constraint::Sum(_) | Constraint::SameSum(_) => unreachable!("a sum is an equation"),
    }
}

impl Model for Isotopes<'_> {
    type State = State;
    type Move = Swap;

    fn size(&self) -> usize {
        self.movable.iter().map(Vec::len).sum()
    }

    fn random_state(&self, rng: &mut impl Rng) -> State {
        let permutations = Permutations::random(self.structure, &self.movable, rng);
        State {
            q: self.q_after(&permutations, 0, [0, 0]),
            permutations,
        }
    }

    fn q(&self, state: &State) -> f64 {
        state.q
    }

    fn propose(&self, state: &State, rng: &mut impl Rng) -> Swap {
        let axis = rng.random_range(0..self.movable.len());
        let places = [(); 2].map(|()| self.movable[axis].choose(rng).copied().unwrap_or(0));
        Swap {
            q: self.q_after(&state.permutations, axis, places),
            axis,
            places,
        }
    }

    fn change(&self, state: &State, swap: &Swap) -> f64 {
        swap.q - state.q
    }

    fn apply(&self, state: &mut State, swap: Swap) {
        state.permutations.axes[swap.axis].swap(swap.places[0], swap.places[1]);
        state.q = swap.q;
    }

    fn step_seconds(&self) -> f64 {
        let in_terms: usize = self.terms.iter().map(|(term, _)| term.cells.len()).sum();
        STEP_SECONDS
            + GIVEN_SECONDS * self.allowed.len() as f64
            + TERM_CELL_SECONDS * in_terms as f64
    }
}
