//! Tests of the `pt-solve` command, as users run it.

mod cores;
mod count;
mod docs;
mod files;
mod folds;
mod fpuzzles;
mod givens;
mod making;
mod model;
mod outputs;
mod own_q;
mod proofs;
mod puzzles;
mod reading;
mod records;
mod released;
mod rule_families;
mod rules;
mod solve;
mod study;
mod support;
mod unused;
mod variants;
mod verdicts;
mod wishes;
