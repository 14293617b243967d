//! Made puzzles, grades and candidates as text.

use itertools::Itertools;

use super::grid::{is_small_sudoku, laid_out};
use crate::base::error::Error;
use crate::base::words::{duration, plural};
use crate::making::{Candidates, Generation, Grade, Made};
use crate::puzzle::Puzzle;
use crate::search::Status;

impl Made {
    /// Its number, its clues and its level, in a few words.
    pub(super) fn title(&self) -> String {
        let level = self
            .difficulty()
            .map_or("not proved unique".into(), |level| level.to_string());
        format!(
            "Puzzle {}, {}, {level}",
            self.number(),
            plural(self.clues(), "clue")
        )
    }

    /// Its title and its givens, for people. It reads back as a puzzle.
    /// Fails if it was made from a puzzle of another size.
    pub fn text(&self, puzzle: &Puzzle) -> Result<String, Error> {
        Ok(format!(
            "{}\n\n{}",
            self.title(),
            puzzle.givens_text(self.givens())?
        ))
    }
}

impl Generation {
    /// One line with the number of puzzles, their seed and the time.
    pub fn text(&self) -> String {
        format!(
            "{}, seed {}, {}",
            plural(self.made(), "puzzle"),
            self.seed(),
            duration(self.seconds())
        )
    }
}

impl Grade {
    /// One line for people.
    pub fn text(&self, puzzle: &Puzzle) -> String {
        let name = puzzle.title();
        let caveat = if self.is_calibrated() {
            ""
        } else {
            " (not calibrated for this kind of puzzle)"
        };
        match self.difficulty().zip(self.score()) {
            Some((level, score)) => format!("{name}: {level}, score {score}{caveat}\n"),
            None => format!("{name}: {}\n", self.status()),
        }
    }
}

impl Candidates {
    /// A headline, and a grid in which a cell with several values has them in brackets. A question mark stands for
    /// undecided ones. Fails if it was found for a puzzle of another size.
    pub fn text(&self, puzzle: &Puzzle) -> Result<String, Error> {
        puzzle.check_cells(self.values().len())?;
        let open = plural(self.open_cells(), "open cell");
        let headline = match (self.status(), self.reason()) {
            (Status::Impossible, Some(reason)) => {
                return Ok(format!("{}: impossible: {reason}\n", puzzle.title()));
            }
            (Status::Unsolved, _) => {
                format!("at least {open}; ? stands for values that are not decided")
            }
            _ if self.open_cells() == 0 => "one solution".into(),
            _ => open,
        };
        let cell = |(cell, (values, undecided)): (usize, (&Vec<i64>, &Vec<i64>))| {
            let doubt = if undecided.is_empty() { "" } else { "?" };
            match values.len() {
                0 | 1 => listed(puzzle, cell, values) + doubt,
                _ => format!("[{}{doubt}]", listed(puzzle, cell, values)),
            }
        };
        let cells = self
            .values()
            .iter()
            .zip(self.undecided())
            .enumerate()
            .map(cell)
            .collect();
        let grid = laid_out(puzzle, cells, &|_, text| text);
        Ok(format!("{}: {headline}\n\n{grid}", puzzle.title()))
    }
}

/// Digits one after another, as pencil marks are written, and otherwise a list such as `1..4,7`.
fn listed(puzzle: &Puzzle, cell: usize, values: &[i64]) -> String {
    let show = |&value: &i64| puzzle.show(cell, value);
    if !puzzle.structure.labels.is_empty() {
        return values.iter().map(show).join(",");
    }
    if is_small_sudoku(puzzle) {
        return values.iter().map(show).collect();
    }
    let of_run = |run: &[i64]| match run {
        [first, _, .., last] => format!("{}..{}", show(first), show(last)),
        _ => run.iter().map(show).join(","),
    };
    values.chunk_by(|a, b| a + 1 == *b).map(of_run).join(",")
}
