//! Permutations of the rows, columns and values of an experimental design. `isotopes` seeks those that meet its givens
//! and further rules, and `randomised` draws some before the design is shown.

mod isotopes;
mod permutations;
mod randomised;
#[cfg(test)]
mod tests;

pub use isotopes::Isotopes;
pub use randomised::randomised;
