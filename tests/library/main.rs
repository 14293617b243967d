//! Tests of the public API, as a program uses it.

mod functions;
mod model_options;
mod models;
mod puzzles;
