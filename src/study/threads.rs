//! A pool of threads for one piece of work.

use crate::error::{Error, Result};
use crate::message::option::THREADS;

pub fn pool(threads: usize) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| {
        Error::new(format!(
            "cannot start {threads} threads ({error}); lower {THREADS}"
        ))
    })
}
