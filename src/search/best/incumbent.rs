//! The best solution so far of a puzzle with an objective.

use crate::base::error::{Result, fail};
use crate::enumeration::NO_WAY;
use crate::formula::Range;
use crate::puzzle::{Energy, Objective, Puzzle, measure, verified, verify, verify_at};
use crate::search::design::randomised;
use crate::search::nearest::Nearest;
use crate::search::outcome::{Outcome, Status};
use crate::search::verdict::Proof;

/// A function may give two equivalent grids values that differ by this many units in the last place.
const ROUNDING_PLACES: i64 = 1 << 10;

pub struct Incumbent<'a> {
    /// As it was stated.
    pub puzzle: &'a Puzzle,
    /// The same without its goal.
    pub rules: Puzzle,
    pub objective: &'a Objective,
    /// A grid that keeps the rules, after its measure.
    pub best: Option<(i64, Vec<i64>)>,
    /// It is proved that no grid which keeps the rules has a lower measure.
    pub least: i64,
}

impl<'a> Incumbent<'a> {
    /// It holds no grid yet.
    pub fn new(puzzle: &'a Puzzle, objective: &'a Objective) -> Self {
        let structure = &puzzle.structure;
        let range = |cell: usize| puzzle.givens[cell].map_or(structure.value_range(), Range::only);
        let formula = objective.formula();
        Self {
            rules: puzzle.with_bound(None),
            best: None,
            least: formula.map_or(i64::MIN, |formula| formula.range(&range).least),
            puzzle,
            objective,
        }
    }

    /// Offers the puzzle's start, if that keeps the rules.
    pub fn offer_start(&mut self) -> Result<()> {
        let start = self.puzzle.structure.spec.start.clone();
        let start = start.filter(|start| self.keeps_rules(start));
        self.offer_all(Vec::from_iter(start))
    }

    fn keeps_rules(&self, grid: &[i64]) -> bool {
        verify(&self.rules, grid, Energy::Missing).solved()
    }

    pub fn measure(&self) -> Option<i64> {
        self.best.as_ref().map(|best| best.0)
    }

    /// Keeps a grid if it is better. Fails if it breaks a rule, or the function fails.
    pub fn offer(&mut self, grid: Vec<i64>) -> Result<()> {
        self.offer_all(vec![grid])
    }

    /// The same for several, in one call of a function.
    pub fn offer_all(&mut self, grids: Vec<Vec<i64>>) -> Result<()> {
        let structure = &self.puzzle.structure;
        let measures = match self.objective.function() {
            Some(function) => function.measures(&grids.concat(), structure.shape)?,
            None => {
                let of_grid = |grid: &Vec<i64>| Some(measure(structure, grid)? as i64);
                grids.iter().map(of_grid).collect()
            }
        };
        for (grid, measure) in grids.into_iter().zip(measures) {
            self.keep_if_better(measure, grid)?;
        }
        Ok(())
    }

    /// For a grid that the kernel has measured. A function is not asked again, as it may be slow or interrupted.
    pub fn offer_measured(&mut self, measure: i64, grid: Vec<i64>) -> Result<()> {
        match self.objective.function() {
            Some(_) if measure < i64::MAX => self.keep_if_better(Some(measure), grid),
            _ => self.offer(grid),
        }
    }

    /// A forbidden grid has no measure. Every grid is verified, as a wrong one shows a bug even if it is not kept.
    fn keep_if_better(&mut self, measure: Option<i64>, grid: Vec<i64>) -> Result<()> {
        let grid = verified(&self.rules, grid)?;
        if let Some(measure) = measure
            && self.measure().is_none_or(|best| measure < best)
        {
            self.best = Some((measure, grid));
        }
        Ok(())
    }

    /// Whether the best is below a measure by more than rounding could explain.
    pub fn is_clearly_below(&self, measure: i64) -> bool {
        let rounding = ROUNDING_PLACES * i64::from(self.objective.scale.is_float);
        self.measure().is_some_and(|best| best < measure - rounding)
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
        mut self,
        mut misses: Vec<Vec<i64>>,
        energy: Energy,
        outcome: &mut Outcome,
    ) -> Result<()> {
        outcome.grid = None;
        let nearest = match self.best.take() {
            Some((best, grid)) => {
                outcome.best_objective = Some(self.objective.scale.value(best));
                outcome.is_optimal = best <= self.least;
                outcome.best_q = None;
                let grid = self.randomised(best, grid, outcome.seed)?;
                let verdict = verify_at(self.puzzle, &grid, energy, Some(best.into()));
                Some(Nearest { grid, verdict })
            }
            None => {
                if self.objective.function().is_some() {
                    // The function has not allowed these.
                    misses.retain(|grid| !self.keeps_rules(grid));
                }
                Nearest::among(misses, self.puzzle, energy)
            }
        };
        outcome.end_near(nearest);
        if outcome.status != Status::Solved {
            outcome.lambda = None;
        }
        Ok(())
    }

    /// The same once no solution can be better. Fails as [`Proof::new`].
    pub fn conclude_after_all(mut self, energy: Energy, outcome: &mut Outcome) -> Result<()> {
        let meets_goal = |best: &i64| {
            self.puzzle
                .structure
                .bound
                .is_none_or(|bound| *best <= bound)
        };
        if let Some(best) = self.measure().filter(meets_goal) {
            self.least = best;
            return self.conclude(Vec::new(), energy, outcome);
        }
        let reason = match (self.objective.function(), self.measure()) {
            (None, _) => NO_WAY.into(),
            (Some(_), None) => "no grid keeps the rules and is allowed by the function".into(),
            (Some(_), Some(best)) => {
                let value = self.objective.scale.value(best);
                format!("the best objective is {value}, which misses the goal")
            }
        };
        outcome.end_impossible(Proof::new(self.puzzle, reason)?.reason());
        Ok(())
    }

    /// Randomises a design whose measure is `best`. What a function depends on is not known, so its design stays.
    fn randomised(&self, best: i64, grid: Vec<i64>, seed: u64) -> Result<Vec<i64>> {
        if self.objective.function().is_some() {
            return Ok(grid);
        }
        let grid = randomised(&self.rules, grid, seed);
        if measure(&self.rules.structure, &grid) != Some(best.into()) {
            let value = self.objective.scale.value(best);
            fail!("a bug in pt-solve: randomising the design has changed its objective of {value}");
        }
        Ok(grid)
    }
}
