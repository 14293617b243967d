//! A page, figure or table to be written after the work.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::inference::DENSITY_COLUMNS;
use crate::error::{At, Error, Result, fail};

/// A file for a page, a figure or a density. Opening it before the work makes a bad path fail early.
///
/// It replaces only an earlier file of its own kind. Any other that is not empty is an error.
#[derive(Debug)]
pub struct Document {
    path: PathBuf,
    file: File,
}

impl Document {
    /// For [`Report::html`](crate::Report::html).
    pub fn page(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), "<!DOCTYPE html>")
    }

    /// For [`Trace::svg`](crate::Trace::svg) and [`Fit::svg`](crate::Fit::svg).
    pub fn figure(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), "<svg")
    }

    /// For [`Density::csv`](crate::Density::csv).
    pub fn density(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), DENSITY_COLUMNS)
    }

    /// Files of this kind start with `signature`.
    fn open(path: &Path, signature: &str) -> Result<Self> {
        let start = start_of(path, signature.len()).at(path.display())?;
        let extension = path.extension().unwrap_or_default();
        let extension = extension.to_string_lossy().to_lowercase();
        let is_same_kind = start == signature.as_bytes()
            || signature.starts_with('<') && ["svg", "html", "htm"].contains(&&*extension);
        if !start.is_empty() && !is_same_kind {
            fail!(
                "{}: this file holds something else, and is left as it is; use a new file",
                path.display()
            );
        }
        let file = OpenOptions::new()
            .write(true)
            .create(true)
            .truncate(false)
            .open(path);
        Ok(Self {
            path: path.into(),
            file: file.at(path.display())?,
        })
    }

    /// Replaces what the file holds.
    pub fn write(mut self, text: &str) -> Result<(), Error> {
        if self.path.is_file() {
            self.file.set_len(0).at(self.path.display())?;
        }
        self.file.write_all(text.as_bytes()).at(self.path.display())
    }
}

fn start_of(path: &Path, bytes: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    if path.is_file() {
        File::open(path)?
            .take(bytes as u64)
            .read_to_end(&mut start)?;
    }
    Ok(start)
}
