//! Thread pools, and work on a stream of items that keeps their order.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex};

use crate::base::error::{Error, Result};
use crate::base::message::option::THREADS;

/// How far the work may run ahead of a slow item.
const WINDOW: usize = 1024;

pub fn pool(threads: usize) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| {
        Error::new(format!(
            "cannot start {threads} threads ({error}); lower {THREADS}"
        ))
    })
}

struct Outbox<U, D> {
    /// Finished results that wait for an earlier one.
    waiting: BTreeMap<usize, U>,
    next: usize,
    deliver: D,
    result: Result<()>,
}

/// Applies `work` to each item on `threads` threads, and delivers the results in input order. The thread that
/// finishes the next item delivers it, so no thread exists only to wait. The first error of `deliver` ends the
/// stream.
pub fn in_order<T, U: Send>(
    items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(usize, T) -> U + Sync,
    mut deliver: impl FnMut(U) -> Result<()> + Send,
) -> Result<()> {
    let mut items = items.fuse().enumerate();
    if threads == 1 {
        return items.try_for_each(|(index, item)| deliver(work(index, item)));
    }
    let items = Mutex::new(items);
    let room = Condvar::new();
    let outbox = Mutex::new(Outbox {
        waiting: BTreeMap::new(),
        next: 0,
        deliver,
        result: Ok(()),
    });
    // A lock is poisoned only by a panic, which rayon passes on.
    let work_one = || {
        let (index, item) = items.lock().ok()?.next()?;
        let result = work(index, item);
        let mut guard = outbox.lock().ok()?;
        let outbox = &mut *guard;
        let was_full = outbox.waiting.len() >= WINDOW;
        outbox.waiting.insert(index, result);
        while outbox.result.is_ok()
            && let Some(result) = outbox.waiting.remove(&outbox.next)
        {
            outbox.result = (outbox.deliver)(result);
            outbox.next += 1;
        }
        if was_full {
            room.notify_all();
        }
        let outbox = room
            .wait_while(guard, |outbox| {
                outbox.result.is_ok() && outbox.waiting.len() >= WINDOW
            })
            .ok()?;
        outbox.result.is_ok().then_some(())
    };
    pool(threads)?.broadcast(|_| while work_one().is_some() {});
    outbox.into_inner().map_or(Ok(()), |outbox| outbox.result)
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
