//! Tests of the public API, as a program uses it.

mod functions;
mod models;
mod puzzles;
