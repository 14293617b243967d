//! From bytes to numbered lines, whatever the encoding and line ending.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::base::error::{At, Result, fail};
use crate::base::limits;

pub type Input = Box<dyn Read + Send>;

/// A file or, for `-`, standard input; as UTF-8 where it was UTF-16, and without a byte-order mark.
pub fn open(path: &Path) -> Result<Input> {
    open_counted(path, Arc::default())
}

/// As [`open`], and adds the bytes read to `count`.
pub fn open_counted(path: &Path, count: Arc<AtomicU64>) -> Result<Input> {
    let input: Input = if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).at(path.display())?)
    };
    decode(Counted(input, count)).at(path.display())
}

struct Counted(Input, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.0.read(buffer)?;
        self.1.fetch_add(bytes as u64, Ordering::Relaxed);
        Ok(bytes)
    }
}

pub fn decode(input: impl Read + Send + 'static) -> Result<Input> {
    let mut input = BufReader::new(input);
    // UTF-16 without a mark shows by the zero half of its first character.
    let encoding = match input.fill_buf()? {
        [1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(encoding).utf8_passthru(true);
    Ok(Box::new(builder.strip_bom(true).build(input)))
}

/// Bytes that are not UTF-8 are taken as Windows-1252.
pub fn to_string(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned())
}

/// The whole of a small file, with `\n` after each line.
pub fn read(path: &Path) -> Result<String> {
    let mut text = String::new();
    for line in Lines::new(open(path)?) {
        text += &line.at(path.display())?.1;
        text.push('\n');
        if text.len() > limits::FILE_BYTES {
            let most = limits::FILE_BYTES >> 20;
            fail!("{}: larger than the limit of {most} MiB", path.display());
        }
    }
    Ok(text)
}

/// Lines with their numbers from 1. An error ends them.
pub struct Lines<R> {
    input: Option<BufReader<R>>,
    number: usize,
    after_return: bool,
    /// Lines that have been looked at, and are still to come.
    ahead: VecDeque<Result<(usize, String)>>,
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: Some(BufReader::new(input)),
            number: 0,
            after_return: false,
            ahead: VecDeque::new(),
        }
    }

    /// Whether the line just read ended in a line break, and not at the end of the file.
    pub fn had_line_break(&self) -> bool {
        self.input.is_some()
    }

    /// Whether some of the next line has come already, so that its writer is not waiting for an answer.
    pub fn has_input_at_hand(&self) -> bool {
        let rest_of_break = usize::from(self.after_return);
        let has_more = |input: &BufReader<R>| input.buffer().len() > rest_of_break;
        !self.ahead.is_empty() || self.input.as_ref().is_none_or(has_more)
    }

    /// Up to `most` of the lines that come next, of which only the last may be longer than `longest`. With `is_live`,
    /// it waits only for the first.
    pub fn look_ahead(
        &mut self,
        most: usize,
        longest: usize,
        is_live: bool,
    ) -> impl Iterator<Item = &(usize, String)> {
        let mut ahead = std::mem::take(&mut self.ahead);
        let is_short = move |line: &&(usize, String)| line.1.len() <= longest;
        while ahead.len() < most
            && ahead.back().is_none_or(|last| {
                last.iter().any(|own| is_short(&own)) && (!is_live || self.has_input_at_hand())
            })
            && let Some(line) = self.next()
        {
            ahead.push_back(line);
        }
        self.ahead = ahead;
        self.ahead.iter().flatten().filter(is_short)
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        let Some(input) = &mut self.input else {
            return Ok(None);
        };
        let mut line = Vec::new();
        loop {
            let buffer = input.fill_buf()?;
            if buffer.is_empty() {
                self.input = None;
                return Ok((!line.is_empty()).then(|| to_string(line)));
            }
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                input.consume(1);
                continue;
            }
            let length = buffer.iter().position(|byte| b"\n\r\0".contains(byte));
            let length = length.unwrap_or(buffer.len());
            let end = buffer.get(length).copied();
            line.extend(&buffer[..length]);
            input.consume(length + usize::from(end.is_some()));
            if line.len() > limits::LINE_BYTES {
                fail!("longer than the limit of {} MiB", limits::LINE_BYTES >> 20);
            }
            match end {
                Some(0) => fail!("this is not a text file; save it as text or CSV"),
                Some(end) => {
                    self.after_return = end == b'\r';
                    return Ok(Some(to_string(line)));
                }
                None => {}
            }
        }
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<(usize, String)>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(line) = self.ahead.pop_front() {
            return Some(line);
        }
        self.number += 1;
        let line = self
            .read_line()
            .at(format_args!("line {}", self.number))
            .inspect_err(|_| self.input = None);
        line.transpose().map(|line| Ok((self.number, line?)))
    }
}
