//! From bytes to lines, from a line to tokens, and the words that keys and titles use.

pub mod cuts;
pub mod decode;
pub mod keys;
pub mod labelled;
mod latex;
pub mod line;
pub mod rule_words;
