//! Guards on the shape of the source, as `docs/architecture.md` describes it.
//!
//! Each guard is a function that lists faults. It is tested on the real source, and on a sample with a fault.

mod benchmarks;
mod layers;
mod modules;
mod terms;
