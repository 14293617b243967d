//! Independent pieces of work, spread over a pool of threads.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};

use crossbeam::channel::{self, Receiver};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::base::cpu;
use crate::base::error::{Error, Result};
use crate::base::message::option::THREADS;

/// How many items the work may run ahead of a slow one.
const WINDOW: usize = 1024;

/// Threads whose processor time is credited to the thread that drops them.
pub struct Pool(ThreadPool);

impl Deref for Pool {
    type Target = ThreadPool;

    fn deref(&self) -> &ThreadPool {
        &self.0
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let times = self.0.broadcast(|_| cpu::spent());
        times.into_iter().for_each(cpu::credit);
    }
}

pub fn pool(threads: usize) -> Result<Pool> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map(Pool).map_err(|error| {
        Error::new(format!(
            "cannot start {threads} threads ({error}); lower {THREADS}"
        ))
    })
}

/// Applies `work` to each item, on `threads` threads. An error ends the stream.
pub fn for_each<T: Send>(
    mut items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(T) -> Result<()> + Sync,
) -> Result<()> {
    if threads == 1 {
        return items.try_for_each(work);
    }
    bridge(&mut items, &pool(threads)?, &work)
}

/// With `dyn`, rayon's code is compiled once for each type of item, and not for each caller.
fn bridge<T: Send>(
    items: &mut (dyn Iterator<Item = T> + Send),
    pool: &Pool,
    work: &(dyn Fn(T) -> Result<()> + Sync),
) -> Result<()> {
    pool.install(|| items.par_bridge().try_for_each(work))
}

/// As [`for_each`], and delivers the results in the order of the items. `work` also gets the index of its item. The
/// thread that finishes the next item delivers it, so no thread exists only to wait.
pub fn in_order<T: Send, U: Send>(
    items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(usize, T) -> U + Sync,
    mut deliver: impl FnMut(U) -> Result<()> + Send,
) -> Result<()> {
    if threads == 1 {
        return items
            .enumerate()
            .try_for_each(|(index, item)| deliver(work(index, item)));
    }
    // An item holds a place in this channel from its start to its delivery.
    let (take_place, places) = channel::bounded(WINDOW);
    let outbox = Mutex::new(Outbox {
        waiting: BTreeMap::new(),
        next: 0,
        places: Some(places),
        deliver: &mut deliver,
    });
    let items = items.take_while(|_| take_place.send(()).is_ok());
    for_each(items.enumerate(), threads, |(index, item)| {
        let outbox = || outbox.lock().unwrap_or_else(PoisonError::into_inner);
        let result = catch_unwind(AssertUnwindSafe(|| work(index, item))).unwrap_or_else(|panic| {
            outbox().places = None;
            resume_unwind(panic)
        });
        outbox().put(index, result)
    })
}

struct Outbox<'a, U> {
    /// Finished results that wait for an earlier one.
    waiting: BTreeMap<usize, U>,
    next: usize,
    /// `None` after an error or a panic. Dropping it wakes a thread that waits for a place.
    places: Option<Receiver<()>>,
    deliver: &'a mut (dyn FnMut(U) -> Result<()> + Send),
}

impl<U> Outbox<'_, U> {
    /// Delivers all results that no earlier one is missing for.
    fn put(&mut self, index: usize, result: U) -> Result<()> {
        let Some(places) = self.places.take() else {
            return Ok(());
        };
        self.waiting.insert(index, result);
        while let Some(result) = self.waiting.remove(&self.next) {
            (self.deliver)(result)?;
            self.next += 1;
            let _ = places.try_recv();
        }
        self.places = Some(places);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::fail;
    use std::time::Duration;

    #[test]
    fn results_keep_their_order_behind_a_slow_item() {
        let work = |index, item| {
            std::thread::sleep(Duration::from_millis(if index % 3000 == 0 {
                30
            } else {
                0
            }));
            item
        };
        let mut seen = Vec::new();
        let deliver = |item| {
            seen.push(item);
            Ok(())
        };
        in_order(0..9000, 4, work, deliver).unwrap();
        assert!(seen.into_iter().eq(0..9000));
    }

    #[test]
    fn the_caller_is_credited_with_the_processor_time_of_nested_pools() {
        const EACH: Duration = Duration::from_millis(20);
        let burn = |_| {
            let began = cpu::spent();
            while cpu::spent_since(began).unwrap() < EACH {}
            Ok(())
        };
        let began = cpu::spent();
        for_each(0..2, 2, |_| for_each(0..3, 3, burn)).unwrap();
        let spent = cpu::spent_since(began).unwrap();
        assert!((6 * EACH..12 * EACH).contains(&spent), "{spent:?}");
    }

    #[test]
    fn an_error_ends_an_endless_stream() {
        let result = in_order(
            0..,
            3,
            |_, item| item,
            |item| if item < 5000 { Ok(()) } else { fail!("full") },
        );
        assert_eq!(result.unwrap_err().to_string(), "full");
    }
}
