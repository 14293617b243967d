//! Made puzzles and grades as text.

use crate::base::error::Error;
use crate::base::words::{duration, plural};
use crate::making::{Generation, Grade, Made};
use crate::puzzle::Puzzle;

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
        let name = puzzle.name();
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
