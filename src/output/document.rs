//! A page, figure or table to be written after the work.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::inference::DENSITY_COLUMNS;
use crate::base::error::{At, Error, Result, fail};
use crate::base::message::message;
use crate::base::observer::Observer;
use crate::input::paths;

/// A file for a page, a figure or a density. Opening it before the work makes a bad path fail early.
///
/// It replaces only an earlier file of its own kind. Any other that is not empty is an error. The earlier
/// file stays as it is until its successor is whole. `-` is standard output.
#[derive(Debug)]
pub struct Document {
    path: PathBuf,
    sink: Sink,
}

#[derive(Debug)]
enum Sink {
    StandardOutput,
    /// A pipe, a device, or a file in a folder that takes no new ones.
    InPlace(File),
    /// A new file is written beside this one, and then takes its name.
    Renamed(PathBuf),
}

impl Document {
    /// For [`Report::html`](crate::Report::html).
    pub fn page(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), "html", "<!DOCTYPE html>")
    }

    /// For [`Trace::svg`](crate::Trace::svg) and [`Fit::svg`](crate::Fit::svg).
    pub fn figure(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), "svg", "<svg")
    }

    /// For [`Density::csv`](crate::Density::csv).
    pub fn density(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), "csv", DENSITY_COLUMNS)
    }

    /// Files of this kind start with `signature`.
    fn open(path: &Path, format: &str, signature: &str) -> Result<Self> {
        if path == "-" {
            return Ok(Self {
                path: "standard output".into(),
                sink: Sink::StandardOutput,
            });
        }
        paths::check_extension(path, format)?;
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
        let sink = Sink::open(path).at(path.display())?;
        Ok(Self {
            path: path.into(),
            sink,
        })
    }

    /// Replaces what the file holds.
    pub fn write(self, text: &str) -> Result<(), Error> {
        self.sink.write(text.as_bytes()).at(self.path.display())
    }

    /// A result that is not whole replaces no earlier one.
    pub(crate) fn save(self, text: &str, is_whole: bool, observer: &dyn Observer) -> Result<()> {
        let has_earlier = !matches!(self.sink, Sink::StandardOutput)
            && self
                .path
                .metadata()
                .is_ok_and(|file| file.is_file() && file.len() > 0);
        if is_whole && !observer.is_cancelled() || !has_earlier {
            return self.write(text);
        }
        observer.note(&message!(
            "{}: left as it was, as there is no whole result",
            self.path.display()
        ));
        Ok(())
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let target = paths::target(path);
        if !path.exists() {
            File::create(path)?;
            fs::remove_file(&target)?;
            return Ok(Self::Renamed(target));
        }
        let file = OpenOptions::new().write(true).open(path)?;
        // A name such as /dev/stdout stands for a file that another program has open.
        let is_own_file =
            path.is_file() && !path.starts_with("/dev/stdout") && !path.starts_with("/dev/fd");
        if is_own_file && beside(&target).is_ok() {
            return Ok(Self::Renamed(target));
        }
        Ok(Self::InPlace(file))
    }

    fn write(self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::StandardOutput => io::stdout()
                .write_all(bytes)
                .and_then(|()| io::stdout().flush()),
            Self::InPlace(mut file) => {
                if file.metadata()?.is_file() {
                    file.set_len(0)?;
                }
                file.write_all(bytes)
            }
            Self::Renamed(target) => {
                let mut successor = beside(&target)?;
                let file = successor.as_file_mut();
                if let Ok(earlier) = target.metadata() {
                    file.set_permissions(earlier.permissions())?;
                }
                file.write_all(bytes)?;
                file.sync_data()?;
                successor.persist(&target)?;
                Ok(())
            }
        }
    }
}

/// A hidden file in the same folder, with the usual permissions. It is removed when it is dropped.
fn beside(target: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(paths::folder(target), |path| File::create_new(path))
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
