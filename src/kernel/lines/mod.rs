//! The kernel for sums of a wide range, such as those of squares, which no single swap comes near to mending.
//!
//! A move makes all the sums of one line exact at once, by many swaps that leave each *held* line exact. That line is then held
//! too, and the others are *open*. If no open line can be mended, a held one is released. The moves are not reversible, so this
//! kernel only searches.
//!
//! | read | for |
//! |---|---|
//! | `line`, `addends` | Which terms make a line, and what a value adds to it |
//! | `stages`, `donors` | The order of the lines, and which cells may swap |
//! | `replica`, `progress`, `restarts` | The chain |
//! | `mend`, `choices`, `subset_sum` | One move |
//!
//! The constants here are set by `hit/bimagic-18`, `hit/bimagic-100`, `hit/bimagic-256`, `hit/squares-9`, `hit/cubes-24` and
//! `hit/primes-100` in `benches/hits/`.

mod addends;
mod choices;
mod donors;
mod grid;
mod line;
mod mend;
mod progress;
mod replica;
mod restarts;
mod stages;
mod subset_sum;
mod tables;
#[cfg(test)]
mod tests;

use super::interface::{Built, Kernel, KernelInput, Outlook, Start, require};
use super::monitor::Replicas;
use crate::problem::Problem;
pub use line::as_sum;
use replica::Replica;
use tables::Tables;

/// A descent takes under this many steps for each choice that its moves list, unless it has to release lines.
const DESCENT_PER_CHOICE: u64 = 300;

struct WholeLines {
    tables: Tables,
    outlook: Outlook,
}

pub fn build(input: &KernelInput) -> Built {
    let problem = input.problem;
    require(
        problem.candidates.is_none(),
        "it takes no candidates, which presolve leaves in a sudoku or design",
    )?;
    let tables = Tables::new(problem)?;
    Ok(Box::new(WholeLines {
        outlook: tables.outlook(),
        tables,
    }))
}

impl Kernel for WholeLines {
    fn has_search_cost(&self) -> bool {
        true
    }

    fn outlook(&self) -> Option<&Outlook> {
        Some(&self.outlook)
    }

    fn step_time(&self, _depth: usize) -> f64 {
        1.5
    }

    fn descent_steps(&self, _problem: &Problem) -> u64 {
        let lines = self
            .tables
            .lines
            .lines
            .iter()
            .zip(&self.tables.donors_per_cell);
        let choices = lines.map(|(line, donors)| line.cells.len() * (donors + 1));
        DESCENT_PER_CHOICE * choices.sum::<usize>() as u64
    }

    fn accumulators(&self, problem: &Problem) -> usize {
        let keys = choices::best_keys(libm::exp(self.outlook.log_range));
        problem.terms.len() + problem.cells() + subset_sum::usual_bytes(keys as usize) / 8
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(&self.tables, from))
    }
}
