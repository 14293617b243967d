//! Appends rows to a CSV so that no crash, full disk or second writer can damage it.
//!
//! Under a lock, a write that fails is taken back, and a torn last line is removed. Where the file system
//! has no locks, another writer may be at work at any time, so the file only ever grows.
//!
//! For Windows, the handle that is locked is the one that is cut, it does not append, and it is never
//! locked twice.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use super::fields;
use crate::base::error::{At, Error, ErrorKind, Result, fail};
use crate::base::limits;
use crate::base::message::message;
use crate::base::observer::{Observer, Quiet};

/// How long to wait for another writer, and how often to look.
const PATIENCE: Duration = Duration::from_secs(2);
const RETRY_EVERY: Duration = Duration::from_millis(2);
/// Without locks, how long the maker of a new file is given to write its header.
const HEADER_PATIENCE: Duration = Duration::from_millis(500);
/// Where the caller lets rows wait, they do so until they are this many bytes, or this old.
const BUFFER_BYTES: usize = 1 << 16;
const BUFFER_TIME: Duration = Duration::from_secs(1);
/// Rows that could not be written are part of the error, up to this many bytes.
const MOST_SHOWN_BYTES: usize = 2000;

/// How long the file stays locked.
#[derive(Clone, Copy, PartialEq)]
pub enum Lock {
    /// So that many processes can add their rows.
    EachWrite,
    UntilClosed,
}

enum Sink {
    /// Standard output, a pipe, a device or a program's writer, which is only written to.
    Stream(Box<dyn Write + Send>),
    Locking(File, Lock),
    /// A handle that appends.
    Lockless(File),
}

/// The columns of a kind of file, in order.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    pub all: &'a [&'a str],
    /// Those that a file of an earlier release may lack.
    pub later: &'a [&'a str],
}

impl<'a> From<&'a [&'a str]> for Columns<'a> {
    fn from(all: &'a [&'a str]) -> Self {
        Self { all, later: &[] }
    }
}

pub struct CsvFile<'a> {
    name: String,
    sink: Sink,
    header: Vec<String>,
    pending: csv::Writer<Vec<u8>>,
    last_flush: Instant,
    observer: &'a dyn Observer,
}

impl<'a> CsvFile<'a> {
    /// Opens a new or empty file, or one that has these columns; `-` is standard output.
    pub fn open(
        path: &Path,
        columns: Columns,
        lock: Lock,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        Self::open_with(path, columns, lock, observer, File::try_lock)
    }

    pub(super) fn open_with(
        path: &Path,
        columns: Columns,
        lock: Lock,
        observer: &'a dyn Observer,
        try_lock: fn(&File) -> Result<(), TryLockError>,
    ) -> Result<Self> {
        let name = if path == "-" {
            "standard output".into()
        } else {
            path.display().to_string()
        };
        if !path.exists() {
            crate::input::paths::check_extension(path, "csv")?;
        }
        let (sink, is_new) = open_sink(path, lock, try_lock).at(&name)?;
        if let Sink::Lockless(_) = sink {
            observer.note(&message!(
                "{name}: this file system has no locks; give each writer a file of its own"
            ));
        }
        Self::of_sink(name, sink, is_new, columns, observer)
    }

    pub fn to_writer(writer: impl Write + Send + 'static, columns: Columns) -> Result<Self> {
        let sink = Sink::Stream(Box::new(writer));
        Self::of_sink("the rows".into(), sink, true, columns, &Quiet)
    }

    fn of_sink(
        name: String,
        sink: Sink,
        is_new: bool,
        columns: Columns,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let mut csv = Self {
            name,
            sink,
            header: columns.all.iter().map(|&column| column.into()).collect(),
            pending: csv::Writer::from_writer(Vec::new()),
            last_flush: Instant::now(),
            observer,
        };
        csv.start(is_new, columns.later).at(&csv.name)?;
        Ok(csv)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// That of the file, which may lack some of [`Columns::later`].
    pub fn header(&self) -> &[String] {
        &self.header
    }

    pub fn observer(&self) -> &'a dyn Observer {
        self.observer
    }

    /// Adds a row to those that [`CsvFile::flush`] will write.
    pub fn push(&mut self, fields: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        Ok(self.pending.write_record(fields)?)
    }

    pub fn flush_if_due(&mut self) -> Result<()> {
        if self.pending.get_ref().len() >= BUFFER_BYTES || self.last_flush.elapsed() >= BUFFER_TIME
        {
            self.flush()?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        let pending = std::mem::replace(&mut self.pending, csv::Writer::from_writer(Vec::new()));
        let rows = pending.into_inner().map_err(|error| error.into_error())?;
        self.last_flush = Instant::now();
        if let Sink::Locking(file, Lock::EachWrite) = &self.sink
            && let Err(error) = relock(file)
        {
            // What cannot go into the file goes into the message.
            let rows = String::from_utf8_lossy(&rows[..rows.len().min(MOST_SHOWN_BYTES)]);
            let text = format!("{}: {error}. Not written:\n{}", self.name, rows.trim_end());
            return Err(Error::of_kind(error.kind(), text));
        }
        let written = self.append(&rows);
        self.release();
        written.at(&self.name)
    }

    /// The file from its start, through the handle that holds its lock.
    pub fn read(&self) -> Result<impl Read> {
        let Some(mut file) = self.file() else {
            fail!("{} cannot be read back", self.name)
        };
        file.rewind().at(&self.name)?;
        Ok(file)
    }

    fn file(&self) -> Option<&File> {
        match &self.sink {
            Sink::Stream(_) => None,
            Sink::Locking(file, _) | Sink::Lockless(file) => Some(file),
        }
    }

    fn release(&self) {
        if let Sink::Locking(file, Lock::EachWrite) = &self.sink {
            // Closing the file unlocks it too.
            let _ = file.unlock();
        }
    }

    /// Checks the header, or completes one that is missing or was cut off. The lock is still held from opening the
    /// file.
    fn start(&mut self, is_new: bool, may_lack: &[&str]) -> Result<()> {
        let header = self.header.join(",") + "\n";
        let is_begun =
            |first: &[u8]| first.len() < header.len() && header.as_bytes().starts_with(first);
        let mut first = self.first_line()?;
        let began = Instant::now();
        let has_other_maker = !is_new && matches!(self.sink, Sink::Lockless(_));
        while has_other_maker && is_begun(&first) && began.elapsed() < HEADER_PATIENCE {
            std::thread::sleep(RETRY_EVERY);
            first = self.first_line()?;
        }
        let own = csv::Reader::from_reader(&first[..])
            .headers()
            .cloned()
            .unwrap_or_default();
        let mut expected = self.header.clone();
        expected.retain(|column| {
            !may_lack.contains(&column.as_str()) || own.iter().any(|name| name == column)
        });
        if is_begun(&first) {
            self.write(&header.as_bytes()[first.len()..])?;
        } else if own == expected {
            self.header = expected;
            self.append(&[])?;
        } else {
            let start = self.header[..3].join(", ");
            fail!(
                "this file has other columns than {start}, ... and is left as it is; use a new file"
            );
        }
        self.release();
        Ok(())
    }

    fn first_line(&self) -> io::Result<Vec<u8>> {
        let mut first = Vec::new();
        if let Some(mut file) = self.file() {
            file.rewind()?;
            BufReader::new(file.take(limits::LINE_BYTES as u64)).read_until(b'\n', &mut first)?;
        }
        Ok(first)
    }

    /// Writes rows from the start of a line.
    fn append(&mut self, rows: &[u8]) -> io::Result<()> {
        let Some((start, line)) = self.file().map(unfinished_line).transpose()?.flatten() else {
            return self.write(rows);
        };
        let splitter = &mut csv_core::Reader::new();
        let is_open = fields::is_open(splitter, &line);
        let fields = fields::split(splitter, &line);
        // None of our files leaves its last field empty.
        let is_torn = is_open || fields::stops_short(&fields, &self.header) || line.ends_with(',');
        if let Sink::Locking(file, _) = &self.sink
            && is_torn
        {
            file.set_len(start)?;
            self.observer
                .note(&message!("{}: removed a torn last line", self.name));
            return self.write(rows);
        }
        let quote = if is_open { "\"" } else { "" };
        let mark = if is_torn { fields::TORN_MARK } else { "" };
        self.write(&[format!("{quote}{mark}\n").as_bytes(), rows].concat())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.sink {
            Sink::Stream(stream) => stream.write_all(bytes),
            Sink::Lockless(file) => file.write_all(bytes),
            Sink::Locking(file, _) => {
                let length = file.seek(SeekFrom::End(0))?;
                file.write_all(bytes)
                    .inspect_err(|_| drop(file.set_len(length)))
            }
        }
    }
}

impl Drop for CsvFile<'_> {
    /// Closing is not enough to unlock, as a forked process may hold the file open.
    fn drop(&mut self) {
        if let Sink::Locking(file, Lock::UntilClosed) = &self.sink {
            let _ = file.unlock();
        }
    }
}

/// Opens the file, and locks it if the file system can. Also returns whether this call created it.
fn open_sink(
    path: &Path,
    lock: Lock,
    try_lock: fn(&File) -> Result<(), TryLockError>,
) -> Result<(Sink, bool)> {
    if path == "-" {
        return Ok((Sink::Stream(Box::new(io::stdout())), true));
    }
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Ok((
            Sink::Stream(Box::new(OpenOptions::new().append(true).open(path)?)),
            true,
        ));
    }
    let is_new = File::create_new(path).is_ok();
    let file = OpenOptions::new()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    if wait_for_lock(&file, try_lock)? {
        return Ok((Sink::Locking(file, lock), is_new));
    }
    Ok((
        Sink::Lockless(OpenOptions::new().read(true).append(true).open(path)?),
        is_new,
    ))
}

fn relock(file: &File) -> Result<()> {
    if !wait_for_lock(file, File::try_lock)? {
        fail!("this file can no longer be locked");
    }
    Ok(())
}

/// Returns false if the file system has no locks.
fn wait_for_lock(file: &File, try_lock: fn(&File) -> Result<(), TryLockError>) -> Result<bool> {
    let began = Instant::now();
    loop {
        match try_lock(file) {
            Ok(()) => return Ok(true),
            Err(TryLockError::Error(_)) => return Ok(false),
            Err(TryLockError::WouldBlock) if began.elapsed() < PATIENCE => {
                std::thread::sleep(RETRY_EVERY)
            }
            Err(TryLockError::WouldBlock) => {
                let cause =
                    "another program is writing this file; wait for it, or use another file";
                return Err(Error::of_kind(
                    ErrorKind::Io(io::ErrorKind::WouldBlock),
                    cause,
                ));
            }
        }
    }
}

/// The last line and where it starts, if no line break follows it.
fn unfinished_line(mut file: &File) -> io::Result<Option<(u64, String)>> {
    let length = file.seek(SeekFrom::End(0))?;
    let mut tail = |most: u64| {
        let mut tail = Vec::new();
        let start = file.seek(SeekFrom::Start(length.saturating_sub(most)))?;
        file.take(length - start)
            .read_to_end(&mut tail)
            .map(|_| tail)
    };
    if matches!(tail(1)?[..], [] | [b'\n']) {
        return Ok(None);
    }
    let tail = tail(limits::LINE_BYTES as u64)?;
    let line = tail
        .rsplit(|&byte| byte == b'\n')
        .next()
        .unwrap_or_default();
    Ok(Some((
        length - line.len() as u64,
        String::from_utf8_lossy(line).into_owned(),
    )))
}
