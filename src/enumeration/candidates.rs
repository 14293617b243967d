//! Which candidates stand in some solution.
//!
//! Each solution confirms a candidate in every cell, so only the unconfirmed ones need a search of their own. Those
//! searches get more steps with each pass, so that a few hard ones do not hold up the rest.

use super::collector::{Enumeration, Limits};
use super::enumerator::Enumerator;
use super::node::Rank;
use super::walker::Choice;

/// The steps of a search in the first pass, for each cell, and their factor in each further pass.
const FIRST_STEPS_PER_CELL: u64 = 8;
const GROWTH: u64 = 8;

/// What is known of the ranks of one cell. Both lists ascend.
#[derive(Clone, Default)]
pub struct Support {
    pub confirmed: Vec<usize>,
    pub undecided: Vec<usize>,
}

/// Returns the support of each cell, and the steps. `verify` gets each solution, and returns whether to go on.
pub fn supports(
    enumerator: &mut Enumerator,
    cells: usize,
    mut limits: Limits,
    verify: &mut dyn FnMut(&[Rank]) -> bool,
) -> (Vec<Support>, u64) {
    let mut finder = Finder {
        enumerator,
        confirmed: vec![Vec::new(); cells],
        total: Enumeration::default(),
        limits: &mut limits,
        verify,
    };
    let mut steps = FIRST_STEPS_PER_CELL * cells as u64;
    while finder.pass(steps).is_some() && (0..cells).any(|cell| !finder.undecided(cell).is_empty())
    {
        steps = steps.saturating_mul(GROWTH);
    }
    let support = |cell: usize| Support {
        confirmed: finder.confirmed[cell].clone(),
        undecided: finder.undecided(cell),
    };
    ((0..cells).map(support).collect(), finder.total.steps)
}

struct Finder<'a, 'b, 'c> {
    enumerator: &'a mut Enumerator<'b>,
    confirmed: Vec<Vec<usize>>,
    /// Of all searches.
    total: Enumeration,
    limits: &'a mut Limits<'c>,
    verify: &'a mut dyn FnMut(&[Rank]) -> bool,
}

impl Finder<'_, '_, '_> {
    fn undecided(&self, cell: usize) -> Vec<usize> {
        let mut ranks = self.enumerator.candidates(cell);
        ranks.retain(|rank| self.confirmed[cell].binary_search(rank).is_err());
        ranks
    }

    /// `None` if the budget ends.
    fn pass(&mut self, steps: u64) -> Option<()> {
        // If there is at most one solution, a search of the whole puzzle shows that far sooner.
        if self.total.solutions < 2 {
            self.total.solutions = 0;
            let whole = self.search(
                Vec::new(),
                2,
                steps.saturating_mul(self.confirmed.len() as u64),
            )?;
            if whole.is_complete {
                for cell in 0..self.confirmed.len() {
                    for rank in self.undecided(cell) {
                        self.enumerator.rule_out(cell, rank);
                    }
                }
            }
        }
        for cell in 0..self.confirmed.len() {
            let mut least = 0;
            while let Some(rank) = self.undecided(cell).into_iter().find(|&rank| rank >= least) {
                let found = self.search(vec![Choice::new(cell, rank, true)], 1, steps)?;
                if found.is_complete {
                    self.enumerator.rule_out(cell, rank);
                }
                least = rank + 1;
            }
        }
        Some(())
    }

    fn search(&mut self, path: Vec<Choice>, wanted: u64, steps: u64) -> Option<Enumeration> {
        let mut goes_on = (self.limits.keep_going)(&self.total);
        goes_on.then_some(())?;
        let steps_left = self.limits.steps - self.total.steps;
        let limits = Limits {
            steps: steps.min(steps_left),
            solutions: Some(wanted),
            threads: self.limits.threads,
            keep_going: &mut |_| (self.limits.keep_going)(&self.total),
        };
        let mut confirm = |solution: &[Rank], _: &Enumeration| {
            goes_on = (self.verify)(solution);
            for (ranks, &rank) in self.confirmed.iter_mut().zip(solution) {
                if let Err(place) = ranks.binary_search(&rank.into()) {
                    ranks.insert(place, rank.into());
                }
            }
            goes_on
        };
        // Solutions that differ much confirm the most.
        let pick = self.total.steps;
        let found = self.enumerator.below(path, pick, limits, &mut confirm);
        self.total.steps += found.steps;
        self.total.solutions += found.solutions;
        let is_decided = found.is_complete || found.solutions == wanted;
        (goes_on && (is_decided || found.steps < steps_left)).then_some(found)
    }
}
