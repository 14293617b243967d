//! A puzzle that was made, and how the making went.

use getset::CopyGetters;

use super::grade::{Difficulty, Rating};
use crate::base::message::Message;
use crate::base::record::{Field, Record};
use crate::puzzle::{Grid, Puzzle};

/// One puzzle from [`Solver::generate`](crate::Solver::generate).
#[derive(Debug, Clone, CopyGetters)]
pub struct Made {
    pub(super) givens: Grid,
    pub(super) grid: Vec<i64>,
    /// `None` for an ambiguous puzzle.
    pub(super) rating: Option<Rating>,
    /// Whether every clue is proved to be needed for a unique solution.
    #[getset(get_copy = "pub")]
    pub(super) is_minimal: bool,
    /// Its place among the puzzles, from 1.
    #[getset(get_copy = "pub")]
    pub(super) number: u64,
    /// The seed of all the puzzles.
    #[getset(get_copy = "pub")]
    pub(super) seed: u64,
}

impl Made {
    /// Its clues row by row, with `None` for a blank.
    pub fn givens(&self) -> &[Option<i64>] {
        &self.givens
    }

    /// Its verified solution, row by row.
    pub fn grid(&self) -> &[i64] {
        &self.grid
    }

    /// The number of its clues.
    pub fn clues(&self) -> usize {
        self.givens.iter().flatten().count()
    }

    /// Whether it is proved to have no other solution. That is so unless it was made as an ambiguous one.
    pub fn is_unique(&self) -> bool {
        self.rating.is_some()
    }

    /// As [`Grade::difficulty`](crate::Grade::difficulty).
    pub fn difficulty(&self) -> Option<Difficulty> {
        Some(self.rating?.difficulty)
    }

    /// As [`Grade::score`](crate::Grade::score).
    pub fn score(&self) -> Option<u64> {
        Some(self.rating?.score as u64)
    }

    /// Its fields, for the puzzle that it was made from.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        Record::default()
            .with("puzzle", puzzle.name())
            .with("status", "made")
            .with("number", self.number)
            .with(
                "givens",
                Field::Givens(self.givens.clone(), puzzle.columns()),
            )
            .with("grid", Field::Grid(self.grid.clone(), puzzle.columns()))
            .with("clues", self.clues() as u64)
            .with("unique", self.is_unique())
            .with("minimal", self.is_minimal)
            .with(
                "difficulty",
                self.difficulty().map(|level| level.to_string()),
            )
            .with("score", self.score())
            .with("seed", self.seed)
    }
}

/// How the making of some puzzles went. They have been delivered.
#[derive(Debug, Clone, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Generation {
    /// The puzzles that were made: fewer than planned if a budget ended or the work was cancelled.
    pub(super) made: u64,
    #[getset(skip)]
    pub(super) shortfall: Option<Message>,
    /// The seed that repeats them.
    pub(super) seed: u64,
    /// Wall time.
    pub(super) seconds: f64,
}

impl Generation {
    /// If a puzzle's budget ended, how near it came to the wishes.
    pub fn shortfall(&self) -> Option<&Message> {
        self.shortfall.as_ref()
    }
}
