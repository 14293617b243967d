//! From bytes to lines, from a line to tokens, and the words that keys and titles use.

pub mod cuts;
pub mod decode;
pub mod keys;
mod latex;
pub mod line;
pub mod rule_words;
pub mod spellings;
pub mod token;
