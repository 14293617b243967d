//! Many runs at once: one for each of many puzzles, or many for each setting of a benchmark.

mod bench;
mod each_puzzle;
mod run;
mod setting;
mod solve_all;
mod solve_each;
mod sweep;
mod tally;

pub use bench::Bench;
pub use each_puzzle::EachPuzzle;
pub use run::{Ending, Run, StoredRun, StoredSeed};
pub use setting::{SETTING, Setting};
pub use sweep::Sweep;
pub use tally::Tally;
