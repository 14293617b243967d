//! Inference under the model exp(−λQ): counts, draws and fits. All three sample on the ladders of
//! `tempering::sampling`.

mod count;
mod fit;
mod sample;
mod stated;
#[cfg(test)]
mod tests;

pub use count::{Count, Density, Estimate, Level};
pub use fit::{Fit, Parameter};
pub use sample::{Draw, DrawPlan, Sample};
