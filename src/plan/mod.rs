//! The plan of a search. It turns the features of a problem into *arms*, which are searched side by side. Each is a
//! problem, a kernel, a cost, a ladder and a share of the budget.
//!
//! | read | for |
//! |---|---|
//! | `request` | What the options leave the plan to choose |
//! | `tuning` | Every tuned number of the plan |
//! | `choice` | Which kernel should be fastest |
//! | `costs` | What λ multiplies |
//! | `scale`, `ladders` | Where the ladder starts |
//! | `engines` | A problem with its kernel, cost and ladder |
//! | `objective` | The same for a problem with an objective |
//! | `arms` | The problems that share the budget |

mod arms;
mod choice;
mod costs;
mod engines;
mod ladders;
mod objective;
mod plateaus;
mod request;
mod scale;
mod tuning;

pub use arms::{Arm, Origin, Plan};
pub use engines::engine;
pub use request::{Moves, Request};
pub use tuning::Tuning;
