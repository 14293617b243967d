use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use itertools::Itertools;

use super::csv_file::{CsvFile, Lock};
use crate::Quiet;

const HEADER: [&str; 3] = ["name", "a", "b"];

type TryLock = fn(&File) -> Result<(), TryLockError>;

/// As on Lustre without `flock`.
fn no_locks(_: &File) -> Result<(), TryLockError> {
    Err(TryLockError::Error(io::ErrorKind::Unsupported.into()))
}

fn append(path: &Path, name: &str, try_lock: TryLock) {
    let mut file =
        CsvFile::open_with(path, HEADER[..].into(), Lock::EachWrite, &Quiet, try_lock).unwrap();
    file.push([name, "8", "9"]).unwrap();
    file.flush().unwrap();
}

#[test]
fn only_a_torn_line_is_removed_and_only_under_a_lock() {
    // The end of a file, what is kept of it under a lock, and what without.
    let cases = [
        ("x,1,2", "x,1,2\n", "x,1,2\n"),
        ("\"x,y\",1,2", "\"x,y\",1,2\n", "\"x,y\",1,2\n"),
        ("x,1\n", "x,1\n", "x,1\n"),
        ("x,1", "", "x,1[torn]\n"),
        ("x,1,", "", "x,1,[torn]\n"),
        ("\"x,y\",1", "", "\"x,y\",1[torn]\n"),
        ("\"x,y,z,", "", "\"x,y,z,\"[torn]\n"),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("rows.csv");
    for (end, locked, lockless) in cases {
        for (try_lock, kept) in [(File::try_lock as TryLock, locked), (no_locks, lockless)] {
            fs::write(path, format!("name,a,b\n{end}")).unwrap();
            append(path, "new", try_lock);
            assert_eq!(
                fs::read_to_string(path).unwrap(),
                format!("name,a,b\n{kept}new,8,9\n")
            );
        }
    }
}

#[test]
fn writers_that_start_together_on_a_new_file_lose_no_row() {
    let folder = tempfile::tempdir().unwrap();
    for (trial, try_lock) in [File::try_lock as TryLock, no_locks]
        .into_iter()
        .cycle()
        .take(100)
        .enumerate()
    {
        let path = &folder.path().join(format!("{trial}.csv"));
        std::thread::scope(|scope| {
            for name in ["p", "q", "r", "s"] {
                scope.spawn(move || append(path, name, try_lock));
            }
        });
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().filter(|line| !line.is_empty());
        let lines = lines.sorted().join(" ");
        assert!(
            text.starts_with("name") && lines == "name,a,b p,8,9 q,8,9 r,8,9 s,8,9",
            "{text}"
        );
    }
}

#[test]
fn a_writer_gives_up_on_a_file_that_was_taken_meanwhile_and_shows_its_row() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("rows.csv");
    let mut shared = CsvFile::open(path, HEADER[..].into(), Lock::EachWrite, &Quiet).unwrap();
    let _batch = CsvFile::open(path, HEADER[..].into(), Lock::UntilClosed, &Quiet).unwrap();
    shared.push(["x", "1", "2"]).unwrap();
    let error = shared.flush().unwrap_err().to_string();
    assert!(
        error.contains("another program") && error.ends_with("x,1,2"),
        "{error}"
    );
}
