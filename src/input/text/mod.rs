//! From bytes to lines, from a line to tokens, and what the words around a grid may mean.

pub mod columns;
pub mod cuts;
pub mod decode;
pub mod labelled;
mod latex;
pub mod line;
pub mod remarks;
pub mod rule_words;
pub mod unused;
