//! The best solution so far of a puzzle with an objective.

use crate::base::error::{Result, fail};
use crate::formula::Range;
use crate::puzzle::{Energy, Objective, Puzzle, measure, verified, verify};
use crate::search::design::randomised;
use crate::search::nearest::Nearest;
use crate::search::outcome::{Outcome, Status};

pub struct Incumbent<'a> {
    /// As it was stated.
    pub puzzle: &'a Puzzle,
    /// The same without its goal.
    pub rules: Puzzle,
    pub objective: &'a Objective,
    /// A grid that keeps the rules, after the verifier's measure of it.
    pub best: Option<(i64, Vec<i64>)>,
    /// It is proved that no grid which keeps the rules has a lower measure.
    pub least: i64,
}

impl<'a> Incumbent<'a> {
    /// It holds the puzzle's start, if that keeps the rules.
    pub fn new(puzzle: &'a Puzzle, objective: &'a Objective) -> Result<Self> {
        let structure = &puzzle.structure;
        let range = |cell: usize| puzzle.givens[cell].map_or(structure.value_range(), Range::only);
        let mut incumbent = Self {
            rules: puzzle.with_bound(None),
            best: None,
            least: objective.formula.range(&range).least,
            puzzle,
            objective,
        };
        let keeps_rules =
            |start: &&Vec<i64>| verify(&incumbent.rules, start, Energy::Missing).solved();
        if let Some(start) = structure.spec.start.as_ref().filter(keeps_rules) {
            incumbent.offer(start.clone())?;
        }
        Ok(incumbent)
    }

    pub fn measure(&self) -> Option<i64> {
        self.best.as_ref().map(|best| best.0)
    }

    /// Returns whether a grid is the new best. Fails if it breaks a rule.
    pub fn offer(&mut self, grid: Vec<i64>) -> Result<bool> {
        let grid = verified(&self.rules, grid)?;
        let own = measure(&self.rules.structure, self.objective, &grid) as i64;
        let is_better = self.measure().is_none_or(|best| own < best);
        if is_better {
            self.best = Some((own, grid));
        }
        Ok(is_better)
    }

    /// Records that no grid is better than the best.
    pub fn prove(&mut self) {
        self.least = self.measure().unwrap_or(self.least);
    }

    /// The measure at which a search ends: that of the goal, or one that nothing can beat.
    pub fn enough(&self) -> i64 {
        self.least
            .max(self.puzzle.structure.bound.unwrap_or(i64::MIN))
    }

    pub fn is_enough(&self) -> bool {
        self.measure().is_some_and(|best| best <= self.enough())
    }

    /// What progress says of it.
    pub fn so_far(&self) -> String {
        self.objective.scale.so_far(self.measure())
    }

    /// Gives a run its result. `misses` are grids that break rules, for a run that has found no other.
    pub fn conclude(
        self,
        mut misses: Vec<Vec<i64>>,
        energy: Energy,
        outcome: &mut Outcome,
    ) -> Result<()> {
        outcome.grid = None;
        if let Some((best, grid)) = self.best {
            let value = self.objective.scale.value(best);
            outcome.best_objective = Some(value);
            outcome.is_optimal = best <= self.least;
            outcome.best_q = None;
            misses = vec![randomised(&self.rules, grid, outcome.seed)];
            if measure(&self.rules.structure, self.objective, &misses[0]) != best.into() {
                fail!(
                    "a bug in pt-solve: randomising the design has changed its objective of {value}"
                );
            }
        }
        outcome.end_near(Nearest::among(misses, self.puzzle, energy));
        if outcome.status != Status::Solved {
            outcome.lambda = None;
        }
        Ok(())
    }
}
