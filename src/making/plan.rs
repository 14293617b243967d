//! What puzzles to make.

use super::grade::Difficulty;
use super::symmetry::Symmetry;
use crate::base::error::{Result, fail};
use crate::base::message::option::{AMBIGUOUS, CLUES, DIFFICULTY, PUZZLES};
use crate::base::option::Setter::{CountOrShare, Positive};
use crate::base::option::{OptionGroup, one_of, option, switch};

/// What puzzles [`Solver::generate`](crate::Solver::generate) makes.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct GeneratePlan {
    pub(crate) puzzles: u64,
    pub(super) symmetry: Option<Symmetry>,
    pub(super) difficulty: Option<Difficulty>,
    clues: Option<Amount>,
    pub(super) is_ambiguous: bool,
}

#[derive(Debug, Clone, Copy)]
enum Amount {
    Count(u64),
    Share(f64),
}

impl GeneratePlan {
    pub(crate) const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            option(
                "puzzles",
                "N",
                Positive(|plan, puzzles| Self { puzzles, ..plan }),
            )
            .help("How many to make [default: 1]"),
            option("symmetry", "SYMMETRY", one_of!(Symmetry, Self::symmetry))
                .help("A symmetry of the pattern of clues"),
            option("difficulty", "LEVEL", one_of!(Difficulty, Self::difficulty))
                .help("The level that grade would give them"),
            option(
                "clues",
                "N",
                CountOrShare(Self::clues, Self::share_of_clues),
            )
            .help("Exactly N clues, or a share of the cells such as 45%"),
            switch("ambiguous", Self::ambiguous)
                .help("Allow other solutions, as benchmarks of large sudoku do"),
        ],
    };

    /// Asks for `puzzles` puzzles, each with one solution and no spare clue.
    pub fn new(puzzles: u64) -> Self {
        Self {
            puzzles,
            symmetry: None,
            difficulty: None,
            clues: None,
            is_ambiguous: false,
        }
    }

    /// Gives the pattern of clues a symmetry.
    pub fn symmetry(mut self, symmetry: Symmetry) -> Self {
        self.symmetry = Some(symmetry);
        self
    }

    /// Asks for a level. Some clues may then be spare.
    pub fn difficulty(mut self, difficulty: Difficulty) -> Self {
        self.difficulty = Some(difficulty);
        self
    }

    /// Asks for exactly `clues` clues, the puzzle's own givens included.
    pub fn clues(mut self, count: u64) -> Self {
        self.clues = Some(Amount::Count(count));
        self
    }

    /// The same as a share of the cells, from 0 to 1. It is rounded to the nearest cell.
    pub fn share_of_clues(mut self, share: f64) -> Self {
        self.clues = Some(Amount::Share(share));
        self
    }

    /// Takes the clues at random, whatever other solutions they leave. It needs a number of clues.
    pub fn ambiguous(mut self) -> Self {
        self.is_ambiguous = true;
        self
    }

    pub(super) fn validate(&self) -> Result<()> {
        if self.puzzles == 0 {
            fail!("{PUZZLES} must be at least 1");
        }
        if matches!(self.clues, Some(Amount::Share(share)) if !(0.0..=1.0).contains(&share)) {
            fail!("a share of {CLUES} must be from 0% to 100%");
        }
        if self.is_ambiguous && self.clues.is_none() {
            fail!("{AMBIGUOUS} needs {CLUES}, such as 45%");
        }
        if self.is_ambiguous && self.difficulty.is_some() {
            fail!("only a puzzle with one solution has a {DIFFICULTY}; leave out {AMBIGUOUS}");
        }
        Ok(())
    }

    /// The clues that are asked for in a grid of `cells` cells.
    pub(super) fn clue_count(&self, cells: usize) -> Option<usize> {
        self.clues.map(|amount| match amount {
            Amount::Count(count) => count as usize,
            Amount::Share(share) => (share * cells as f64).round() as usize,
        })
    }
}
