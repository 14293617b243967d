//! Tests of the public API, as a program uses it.

mod models;
mod puzzles;
