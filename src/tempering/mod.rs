//! Parallel tempering, for anything that has states and a cost Q. Nothing here knows a puzzle.
//!
//! A *replica* is a Markov chain that samples states with a probability of exp(−λQ) / Z. At a small λ it is *hot* and
//! moves freely; at a large one it is *cold* and stays at a low Q. Parallel tempering runs one replica on each *rung*
//! of a *ladder* of λ. After each *round* of steps, neighbouring rungs may *exchange* their replicas. So a trapped
//! replica can warm up, get free, and come down elsewhere.
//!
//! Each file uses only those above it in this table.
//!
//! | read | for |
//! |---|---|
//! | `ladder` | The values of λ, and their spacing |
//! | `kept` | The best state so far |
//! | `target` | All that is asked of the thing that is tempered |
//! | `options`, `budget`, `clock`, `threads` | What the user sets, and the time and the threads that it allows |
//! | `diagnostics/` | What is measured on the rungs |
//! | `ensemble` | The replicas on their rungs, and the exchanges |
//! | `tuner`, `objective_tuner` | How the ladder of a search moves |
//! | `sampler` | The loop: a round of steps, the exchanges, the tuner |
//! | `search/` | Copies of a ladder on all cores, until one *hits* the goal |
//! | `sampling/` | Ladders in equilibrium, for draws and for log Z |
//! | `model/` | The public way in, for a model of the user's own |

mod budget;
mod clock;
mod diagnostics;
mod ensemble;
mod kept;
mod ladder;
mod model;
mod objective_tuner;
mod options;
mod sampler;
pub mod sampling;
pub mod search;
mod target;
pub mod threads;
mod tuner;

pub use budget::Budget;
pub use clock::{Clock, KeepGoing};
pub use diagnostics::{Diagnostics, Totals};
pub use ensemble::Ensemble;
pub use kept::{Kept, Score};
pub use ladder::{Ladder, check_lambda};
pub use model::{Draws, LogZ, Lowest, Model};
pub use options::{Scheme, Setup, Tempering};
pub use sampler::Sampler;
pub use target::{
    Aim, DESCENT_PER_VARIABLE, GoesOn, Hints, Hit, MOST_STEPS, ObjectiveHints, Pack, Profile,
    Reading, STEPS_PER_CHECK, Target, WarmStart, Watch,
};
pub use tuner::{ENOUGH_CHECKS, is_stuck};
