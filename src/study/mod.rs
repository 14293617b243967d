//! Experiments made of runs: batches, their statistics, traces and counts.

pub mod batch;
pub mod count;
mod count_ladder;
pub mod stream;
pub mod summary;
pub mod survival;
pub mod trace;

use crate::error::{Error, Result};

/// Asked now and then from any thread; false ends the work early.
pub type KeepGoing<'a> = dyn Fn() -> bool + Sync + 'a;

fn thread_pool(threads: usize) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Error::new(format!("cannot start {threads} threads ({error}); lower --threads")))
}
