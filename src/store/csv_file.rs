//! Appends rows to a CSV so that no crash, full disk or second writer can damage it.
//!
//! Rows are written whole, under a lock. A write that fails is taken back, and a line that a killed
//! writer left torn is removed by the next.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use itertools::Itertools;

use crate::error::{At, Result, fail};
use crate::limits;

/// How long to wait for another writer to finish.
const PATIENCE: Duration = Duration::from_secs(2);

/// Rows wait until they fill this many bytes, where the caller lets them.
const BUFFER_BYTES: usize = 1 << 16;

/// How long the file stays locked.
#[derive(Clone, Copy, PartialEq)]
pub enum Lock {
    /// So that many processes can add their rows.
    EachWrite,
    UntilClosed,
}

pub struct CsvFile {
    name: String,
    /// `None` for standard output.
    file: Option<File>,
    /// Devices and pipes are only written to.
    regular: bool,
    lock: Lock,
    is_whole: fn(&str) -> bool,
    pending: csv::Writer<Vec<u8>>,
    /// Whether a torn last line was removed.
    pub mended: bool,
}

impl CsvFile {
    /// Opens a new or empty file, or one that has this header; `-` is standard output.
    /// `is_whole` judges a last line that has no line break.
    pub fn open(
        path: &Path,
        header: &[&str],
        lock: Lock,
        is_whole: fn(&str) -> bool,
    ) -> Result<Self> {
        let path = Some(path).filter(|&path| path != "-");
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        let regular =
            path.is_some_and(|path| path.metadata().map_or(true, |metadata| metadata.is_file()));
        let file = path.map(|path| {
            OpenOptions::new()
                .read(regular)
                .append(true)
                .create(true)
                .open(path)
        });
        let file = file.transpose().at(&name)?;
        let pending = csv::Writer::from_writer(Vec::new());
        let mut csv = Self {
            name,
            file,
            regular,
            lock,
            is_whole,
            pending,
            mended: false,
        };
        let needs_header = csv.claim(header).at(&csv.name)?;
        if needs_header {
            csv.push(header)?;
        }
        csv.flush()?;
        Ok(csv)
    }

    /// Takes the lock, and checks the header. Returns whether it is still to be written.
    fn claim(&mut self, header: &[&str]) -> Result<bool> {
        let Some(mut file) = self.file.as_ref().filter(|_| self.regular) else {
            return Ok(true);
        };
        let began = Instant::now();
        // Any other failure is a file system without locks.
        while let Err(TryLockError::WouldBlock) = file.try_lock() {
            if began.elapsed() > PATIENCE {
                fail!("another program is writing this file; wait for it, or use another file");
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        let mut first = Vec::new();
        file.rewind()?;
        BufReader::new(file.take(limits::LINE_BYTES as u64)).read_until(b'\n', &mut first)?;
        if header.join(",").as_bytes().starts_with(&first) {
            file.set_len(0)?;
            return Ok(true);
        }
        let mut reader = csv::Reader::from_reader(&first[..]);
        if !reader
            .headers()
            .is_ok_and(|own| own.iter().eq(header.iter().copied()))
        {
            fail!(
                "this file has other columns than {}, ... and is left as it is; use a new file",
                header.iter().take(3).join(", ")
            );
        }
        Ok(false)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Adds a row to those that [`CsvFile::flush`] will write.
    pub fn push(&mut self, fields: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        Ok(self.pending.write_record(fields)?)
    }

    /// Whether enough rows wait to make a write worth while.
    pub fn is_full(&self) -> bool {
        self.pending.get_ref().len() >= BUFFER_BYTES
    }

    pub fn write(&mut self, fields: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        self.push(fields)?;
        self.flush()
    }

    pub fn flush(&mut self) -> Result<()> {
        let pending = std::mem::replace(&mut self.pending, csv::Writer::from_writer(Vec::new()));
        let rows = pending.into_inner().map_err(|error| error.into_error())?;
        let written = match self.file.as_ref() {
            None => io::stdout().write_all(&rows),
            Some(mut file) if !self.regular => file.write_all(&rows),
            Some(file) => {
                let _ = file.lock();
                let written =
                    append(file, &rows, self.is_whole).map(|mended| self.mended |= mended);
                if self.lock == Lock::EachWrite {
                    let _ = file.unlock();
                }
                written
            }
        };
        written.at(&self.name)
    }

    /// The file from its start, through the handle that holds its lock.
    pub fn read(&self) -> Result<impl Read> {
        let Some(mut file) = self.file.as_ref().filter(|_| self.regular) else {
            fail!("{} cannot be read back", self.name)
        };
        file.rewind().at(&self.name)?;
        Ok(file)
    }
}

/// Returns whether a torn line had to go first.
fn append(mut file: &File, rows: &[u8], is_whole: fn(&str) -> bool) -> io::Result<bool> {
    let mut length = file.seek(SeekFrom::End(0))?;
    let mut tail = |most: u64| {
        let mut tail = Vec::new();
        file.seek(SeekFrom::Start(length.saturating_sub(most)))?;
        file.read_to_end(&mut tail).map(|_| tail)
    };
    let mut torn = false;
    let mut line_break = &b""[..];
    if !matches!(tail(1)?[..], [] | [b'\n']) {
        let tail = tail(limits::LINE_BYTES as u64)?;
        let start = tail
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map(|at| at + 1);
        match start.filter(|&start| !is_whole(&String::from_utf8_lossy(&tail[start..]))) {
            Some(start) => (torn, length) = (true, length - (tail.len() - start) as u64),
            None => line_break = b"\n",
        }
        file.set_len(length)?;
    }
    if let Err(error) = file.write_all(&[line_break, rows].concat()) {
        let _ = file.set_len(length);
        return Err(error);
    }
    Ok(torn)
}

/// A name behind a `'` if R or a spreadsheet would take it for a number, a missing value or a formula.
pub fn as_text(name: &str) -> String {
    let words = ["na", "n/a", "null", "none", "true", "false", "t", "f"];
    let special = name.starts_with(['=', '+', '-', '@', '\'', ' ', '#'])
        || name.parse::<f64>().is_ok()
        || words.iter().contains(&name.to_lowercase().as_str());
    if special {
        format!("'{name}")
    } else {
        name.into()
    }
}
