//! The processor time of work that spreads over threads.
//!
//! The runs of a batch share a process, so its clock cannot tell them apart. Each thread has a clock of its own instead, and
//! is credited with the time of the threads that have worked for it.

use std::cell::Cell;
use std::time::Duration;

use cpu_time::ThreadTime;

thread_local! {
    static CREDITED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// The processor time of this thread so far, with all that it was credited with. `None` if the system has no such clock.
pub fn spent() -> Option<Duration> {
    Some(ThreadTime::try_now().ok()?.as_duration() + CREDITED.get())
}

/// The processor time that this thread has [`spent`] since an earlier reading.
pub fn spent_since(earlier: Option<Duration>) -> Option<Duration> {
    earlier.and_then(|earlier| spent()?.checked_sub(earlier))
}

/// Credits this thread with the time that another has spent for it.
pub fn credit(time: Option<Duration>) {
    CREDITED.set(CREDITED.get() + time.unwrap_or_default());
}
