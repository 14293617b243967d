//! The keywords that ask for ladder diagnostics, and where those go.

use std::path::PathBuf;

use pt_solve::{Diagnostics, Error, RungFile};

use crate::buffer::Buffer;
use crate::job::Watcher;
use crate::keywords::Keywords;

pub struct Wishes {
    frame: bool,
    file: Option<PathBuf>,
}

pub struct Rungs<'a> {
    frame: bool,
    file: Option<RungFile<'a>>,
}

impl Keywords<'_> {
    pub fn diagnostics(&self) -> crate::error::Result<Wishes> {
        Ok(Wishes {
            frame: self.flag("diagnostics")?,
            file: self.take("diagnostics_csv")?,
        })
    }
}

impl Wishes {
    pub fn are_any(&self) -> bool {
        self.frame || self.file.is_some()
    }

    pub fn open(self, watcher: &Watcher) -> Result<Rungs<'_>, Error> {
        let file = self.file.map(|path| RungFile::open(path, watcher));
        Ok(Rungs {
            frame: self.frame,
            file: file.transpose()?,
        })
    }
}

impl Rungs<'_> {
    /// Appends to the file, and returns the CSV for a frame.
    pub fn write(
        &mut self,
        puzzle: &str,
        seed: u64,
        measured: Option<&Diagnostics>,
    ) -> Result<Option<Buffer>, Error> {
        let Some(measured) = measured else {
            return Ok(None);
        };
        if let Some(file) = &mut self.file {
            file.append(puzzle, seed, measured)?;
        }
        if !self.frame {
            return Ok(None);
        }
        let rows = Buffer::default();
        RungFile::to_writer(rows.clone())?.append(puzzle, seed, measured)?;
        Ok(Some(rows))
    }
}
