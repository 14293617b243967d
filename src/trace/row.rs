//! One rung at one recorded step, and the parts of its Q.

use crate::base::objective_value::ObjectiveValue;
use crate::kernel::Engine;
use crate::problem::{Problem, State, score};
use crate::tempering::{Ensemble, Hit};

/// The kind of the cost of digits that presolve has ruled out.
const CANDIDATES: &str = "candidates";

/// The kinds of term, each of which is a part of Q.
pub fn kinds(problem: &Problem) -> Vec<&'static str> {
    let mut kinds = problem.kinds();
    if problem.candidates.is_some() {
        kinds.push(CANDIDATES);
    }
    kinds
}

/// One rung at one recorded step of a trace.
pub struct TraceRow<'a, 'e> {
    pub(super) ensemble: &'a Ensemble<'e, Engine>,
    pub(crate) kinds: &'a [&'static str],
    pub(super) step: u64,
    pub(super) rung: usize,
    /// A hit between two recorded steps, which stands in for the rung.
    pub(crate) hit: Option<&'a Hit<State>>,
}

impl TraceRow<'_, '_> {
    /// Counted in each replica, burn-in included.
    pub fn step(&self) -> u64 {
        self.step
    }

    /// The rung's λ.
    pub fn lambda(&self) -> f64 {
        self.hit.map_or(self.ensemble.lambdas()[self.rung], |hit| {
            self.ensemble.lambda_of(hit.replica)
        })
    }

    /// Q of the grid on the rung.
    pub fn q(&self) -> f64 {
        self.hit.map_or(self.ensemble.q(self.rung), |_| 0.0)
    }

    /// The objective of the grid on the rung, if the puzzle has one.
    pub fn objective(&self) -> Option<ObjectiveValue> {
        self.ensemble
            .objective(self.rung)
            .filter(|_| self.hit.is_none())
    }

    /// Whether it is the rung with the largest λ.
    #[cfg(feature = "cli")]
    pub(crate) fn is_coldest(&self) -> bool {
        self.rung == self.ensemble.rungs() - 1
    }

    fn state(&self) -> State {
        self.hit
            .map_or_else(|| self.ensemble.state(self.rung), |hit| hit.state.clone())
    }

    /// The grid on the rung, row by row.
    pub(crate) fn grid(&self) -> Vec<i64> {
        self.ensemble.target.problem.grid(&self.state())
    }

    /// The parts of Q, in the order of [`Tracer::kinds`](crate::Tracer::kinds). This scores the grid anew.
    pub fn parts(&self) -> Vec<f64> {
        let problem = &self.ensemble.target.problem;
        let costs = score::parts(problem, &self.state());
        let of_kind = |kind: &&str| {
            let kinds = problem.terms.iter().map(|term| term.kind);
            let all = kinds.chain([CANDIDATES]).zip(&costs);
            let total: i64 = all
                .filter(|(own, _)| own == kind)
                .map(|(_, cost)| cost)
                .sum();
            total as f64 / problem.unit
        };
        self.kinds.iter().map(of_kind).collect()
    }
}
