//! Ctrl-C, and the SIGTERM that Slurm and `timeout` send. SIGHUP is left alone, so that `nohup` works.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::exit::Exit;

/// After a signal, the work has this long to finish. It runs out only on a read or write that is stuck.
const GRACE: Duration = Duration::from_secs(2);
/// How often the thread that enforces it looks for a signal.
const POLL_EVERY: Duration = Duration::from_millis(100);

/// The last signal, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on, a signal cancels work instead of ending the process.
pub fn catch() {
    let watch = || loop {
        std::thread::sleep(POLL_EVERY);
        if let Some(exit) = caught() {
            std::thread::sleep(GRACE);
            die_if_caught();
            std::process::exit(exit.code().into());
        }
    };
    // Without a handler a signal just ends the process, which leaves files whole too.
    if std::thread::Builder::new().spawn(watch).is_ok() {
        register(&[SIGINT, SIGTERM], &CAUGHT);
    }
}

/// From now on, each of the `signals` calls `handle` on a thread of its own. That gets the signal's usual action,
/// which ends or suspends the process.
#[cfg(unix)]
pub fn around_default_action(signals: &[i32], handle: fn(&dyn Fn())) {
    let caught = Arc::new(AtomicUsize::new(0));
    let seen = caught.clone();
    let watch = move || loop {
        std::thread::sleep(POLL_EVERY);
        if let signal @ 1.. = seen.swap(0, Relaxed) as i32 {
            handle(&|| drop(signal_hook::low_level::emulate_default_handler(signal)));
        }
    };
    if std::thread::Builder::new().spawn(watch).is_ok() {
        register(signals, &caught);
    }
}

/// Each signal that is not ignored then writes its number to `caught`.
fn register(signals: &[i32], caught: &Arc<AtomicUsize>) {
    for &signal in signals.iter().filter(|&&signal| !is_ignored(signal)) {
        let _ = signal_hook::flag::register_usize(signal, caught.clone(), signal as usize);
    }
}

/// Whether the parent has the signal ignored, as a shell does for a job in the background. Only Linux tells that
/// to code without `unsafe`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

/// Ends the process by the signal that was caught, so that a shell leaves its loop too. Windows has only exit
/// codes.
pub fn die_if_caught() {
    if let signal @ 1.. = CAUGHT.load(Relaxed) as i32
        && cfg!(unix)
    {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

/// The ending that a signal has asked for, if any.
pub fn caught() -> Option<Exit> {
    match CAUGHT.load(Relaxed) as i32 {
        0 => None,
        SIGTERM => Some(Exit::Terminated),
        _ => Some(Exit::Interrupted),
    }
}
