//! Inference under the model exp(−λQ): counts, draws and fits. All three sample on the ladders of `tempering`.

pub mod count;
pub mod fit;
mod model;
pub mod sample;
mod tempering;
#[cfg(test)]
mod tests;
