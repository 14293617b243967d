//! What a puzzle is: cells, pools of values, and weighted terms. Sudoku and magic squares are both made of these.
//!
//! A `Spec` is what the user states. It expands into a `Structure`, and a `Puzzle` adds a name and givens.

pub mod distinct;
pub mod family;
pub mod groups;
pub mod names;
pub mod origin;
mod parts;
pub mod spec;
mod states;
mod structure;
mod term;
pub mod values;
pub mod verify;
mod whole;

pub use parts::{Energy, Grid, Pool, Shape};
pub use structure::Structure;
pub use term::{Constraint, Equation, FULL_WEIGHT, FixedSum, Group, SameSum, Term};
pub use whole::Puzzle;
