//! Following long work, and cancelling it.

use std::fmt;
use std::time::Duration;

use getset::CopyGetters;

use crate::base::message::Message;

/// About how often long work reports its progress.
pub(crate) const REPORT_EVERY: Duration = Duration::from_millis(20);

/// Follows a search, a batch, a trace, a count, a sample or a fit. It may be called from any thread of the work.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use pt_solve::{Observer, Progress, Puzzle, Solver};
///
/// /// Gives up at the first report.
/// struct Impatient(AtomicBool);
///
/// impl Observer for Impatient {
///     fn progress(&self, progress: &Progress) {
///         eprintln!("{progress}");
///         self.0.store(true, Ordering::Relaxed);
///     }
///
///     fn is_cancelled(&self) -> bool {
///         self.0.load(Ordering::Relaxed)
///     }
/// }
///
/// let hard = Puzzle::from_toml("hard", "base = 'magic:8'\nwith = 'bimagic'")?;
/// let outcome = Solver::new().solve_observed(&hard, &Impatient(AtomicBool::new(false)))?;
/// assert!(outcome.was_cancelled());
/// # Ok::<(), pt_solve::Error>(())
/// ```
pub trait Observer: Sync {
    /// How far the work is. This comes often, so it should be cheap.
    fn progress(&self, _progress: &Progress) {}

    /// Something that the user should know, and that is no error.
    fn note(&self, _note: &Message) {}

    /// Once this is true, the work ends soon and returns what it has.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A function that passes progress on to `observer`, and returns whether the work should go on.
pub(crate) fn reporting_to(observer: &dyn Observer) -> impl Fn(&Progress) -> bool + Sync {
    |progress| {
        observer.progress(progress);
        !observer.is_cancelled()
    }
}

/// The observer that shows nothing and never cancels.
#[derive(Debug, Clone, Copy, Default)]
pub struct Quiet;

impl Observer for Quiet {}

/// How far some work is. It displays as a short line for people.
#[derive(Debug, CopyGetters)]
pub struct Progress<'a> {
    /// The part that is done, from 0 to 1, if the whole is known. For a search it is the part of the budget.
    #[getset(get_copy = "pub")]
    share: Option<f64>,
    text: fmt::Arguments<'a>,
}

/// Tells an observer the share that is done, if known, with a formatted line of text.
macro_rules! progress {
    ($observer:expr, $share:expr, $($text:tt)*) => {
        $observer.progress(&$crate::base::observer::Progress::new($share, format_args!($($text)*)))
    };
}
pub(crate) use progress;

impl<'a> Progress<'a> {
    pub(crate) fn new(share: Option<f64>, text: fmt::Arguments<'a>) -> Self {
        Self {
            share: share.map(|share| share.min(1.0)),
            text,
        }
    }
}

impl fmt::Display for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_fmt(self.text)
    }
}
