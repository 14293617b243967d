//! One replica, and the swaps that it offers to the function.

use rand::RngExt;

use super::swaps::{Order, Swaps};
use crate::kernel::reference::{Scorer, Scores};
use crate::math::seed::Generator;
use crate::math::statistics::is_below_exp;
use crate::problem::{Problem, State, score};

/// A step draws at most this many swaps. It is set by `scripts/functions.py`.
const SWAPS_PER_STEP: usize = 64;

pub struct Replica<'a> {
    problem: &'a Problem,
    scores: Box<dyn Scores + 'a>,
    order: Order,
    grid: Vec<i64>,
    pub state: State,
    pub q: i64,
    /// That of the function. It is NaN until the function has seen the state.
    pub cost: f64,
}

/// A swap that has passed on its penalty.
#[derive(Clone, Copy)]
pub struct Proposal {
    cells: [usize; 2],
    /// Q after it.
    pub q: i64,
    /// The uniform variate that has passed it, and that judges it again with the function.
    pub uniform: f64,
}

impl<'a> Replica<'a> {
    pub fn new(problem: &'a Problem, scorer: &'a Scorer, state: &State) -> Self {
        Self {
            scores: scorer.scores(problem, state),
            order: Order::new(problem, state),
            grid: problem.grid(state),
            state: state.clone(),
            q: score::parts(problem, state).iter().sum(),
            cost: f64::NAN,
            problem,
        }
    }

    /// The proposal that changes nothing.
    pub fn stay(&self) -> Proposal {
        Proposal {
            cells: [0, 0],
            q: self.q,
            uniform: 0.0,
        }
    }

    /// The first swap that Metropolis's rule accepts if `lambda` multiplies Q alone. `None` if a step's swaps hold none.
    pub fn propose(&mut self, swaps: &Swaps, lambda: f64, rng: &mut Generator) -> Option<Proposal> {
        (0..SWAPS_PER_STEP).find_map(|_| {
            let [a, b] = swaps.draw(&self.state, &self.order, rng)?;
            let q = self.scores.q_after(self.q, &self.state, a, b);
            let uniform = rng.random();
            let rise = lambda * (q - self.q) as f64;
            (rise <= 0.0 || is_below_exp(uniform, rise)).then_some(Proposal {
                cells: [a, b],
                q,
                uniform,
            })
        })
    }

    /// Appends the grid that a proposal would give.
    pub fn push_grid(&self, proposal: &Proposal, stack: &mut Vec<i64>) {
        let first = stack.len();
        stack.extend_from_slice(&self.grid);
        show_swap(
            self.problem,
            &self.state,
            proposal.cells,
            &mut stack[first..],
        );
    }

    pub fn state_after(&self, proposal: &Proposal) -> State {
        let mut state = self.state.clone();
        state.swap(proposal.cells[0], proposal.cells[1]);
        state
    }

    /// `cost` is that of the proposal's grid.
    pub fn accept(&mut self, proposal: &Proposal, cost: f64) {
        self.cost = cost;
        let [a, b] = proposal.cells;
        if a == b {
            return;
        }
        // Only the swap that was scored last can be committed.
        self.q = self.scores.q_after(self.q, &self.state, a, b);
        self.scores.commit(&self.state, a, b);
        show_swap(self.problem, &self.state, [a, b], &mut self.grid);
        self.state.swap(a, b);
        self.order.swap(a, b);
    }
}

/// Makes a swap in the grid of a state.
fn show_swap(problem: &Problem, state: &State, [a, b]: [usize; 2], grid: &mut [i64]) {
    for (cell, other) in [(a, b), (b, a)] {
        if let Some(place) = problem.places[cell] {
            grid[place] = problem.value(state[other]);
        }
    }
}
