//! What a puzzle is: cells, pools of values, and weighted terms. Sudoku and magic squares are both made of these.
//!
//! A `Spec` is what the user states. It expands into a `Structure`, and a `Puzzle` adds a name and givens.

mod cage_total;
mod check;
pub mod design;
mod family;
mod function;
pub mod groups;
mod kinds;
mod labels;
pub mod names;
mod network;
mod objective;
mod origin;
pub mod overlapping;
mod parts;
mod pools;
mod rule;
mod rule_family;
mod saved;
mod scale;
mod spec;
mod structure;
mod table;
mod term;
pub mod values;
mod verify;
mod whole;

pub use family::{Family, Property};
pub use function::ObjectiveFunction;
pub use kinds::{check_kind, check_named_once, interned, positive_weight, whole_weight};
pub use labels::Labels;
pub use objective::{Definition, Objective, StatedObjective};
pub use origin::{OtherBoxes, Symbols, UnusedPart};
pub use parts::{Energy, Grid, Pool, Shape};
pub use pools::Pools;
pub use rule::syntax::check_name;
pub use rule::{Source, StatedRule, in_words};
pub use rule_family::RuleFamily;
pub use saved::{restore, save};
pub use scale::{Scale, Sense, float_measure};
pub use spec::{Spec, Values};
pub use structure::Structure;
pub use table::Table;
pub use term::{Constraint, FULL_WEIGHT, FixedSum, Group, SameSum, Term};
pub use verify::{Fault, Verdict, measure, objective_of, soft_faults, verified, verify, verify_at};
pub use whole::Puzzle;
