//! Reads hit-time CSVs, also after R, pandas or a spreadsheet has saved them again.

use std::io::Read;
use std::path::Path;

use itertools::Itertools;

use crate::error::{At, Error, Result, fail, quoted};
use crate::input::text::{self, Lines};
use crate::message::message;
use crate::observer::{Observer, Progress};
use crate::study::record::StoredRun;
use crate::study::setting::{SETTING, Setting};
use crate::study::summary::HitTimes;

const REQUIRED: [&str; 5] = ["puzzle", "method", "solved", "steps", "seconds"];
/// Titles and empty rows may stand above the header.
const MOST_LINES_ABOVE: usize = 20;

impl HitTimes {
    /// Adds the runs of a hit-time CSV, also after R, pandas or a spreadsheet has saved it again; `-` is
    /// standard input. If the observer cancels, the rest of the file is left out.
    ///
    /// # Errors
    ///
    /// If the file or one of its rows cannot be read.
    pub fn read_file(
        &mut self,
        path: impl AsRef<Path>,
        observer: &dyn Observer,
    ) -> Result<(), Error> {
        let path = path.as_ref();
        self.read(&path.display().to_string(), text::open(path)?, observer)
    }

    /// As [`HitTimes::read_file`], from text that messages call `name`.
    pub fn read(
        &mut self,
        name: &str,
        input: impl Read,
        observer: &dyn Observer,
    ) -> Result<(), Error> {
        let mut reader = HitReader::new(input).at(name)?;
        for stored in reader.by_ref().take_while(|_| !observer.is_cancelled()) {
            let stored = stored.at(name)?;
            observer.progress(&Progress::new(
                None,
                format_args!("{name}: line {}", stored.line),
            ));
            self.add_stored(stored);
        }
        if reader.torn {
            observer.note(&message!("{name}: the last line is torn, and is left out"));
        }
        Ok(())
    }
}

pub struct HitReader<R: Read> {
    lines: std::iter::Peekable<Lines<R>>,
    header: Vec<String>,
    splitter: csv_core::Reader,
    /// Whether a last line that was cut short was left out.
    torn: bool,
}

impl<R: Read> HitReader<R> {
    pub fn new(input: R) -> Result<Self> {
        let mut lines = Lines::new(input).peekable();
        for line in lines.by_ref().take(MOST_LINES_ABOVE) {
            let (number, line) = line?;
            for delimiter in *b",;\t| " {
                let mut splitter = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
                let header = split(&mut splitter, &line)
                    .iter()
                    .map(|name| column_name(name))
                    .collect_vec();
                let missing = REQUIRED
                    .iter()
                    .filter(|&&name| !header.iter().any(|own| own == name))
                    .join(", ");
                if missing.is_empty() {
                    return Ok(Self {
                        lines,
                        header,
                        splitter,
                        torn: false,
                    });
                } else if missing.matches(',').count() < 2 && header.len() > 2 && delimiter != b' '
                {
                    fail!("line {number}: the header has no column {missing}");
                }
            }
        }
        fail!(
            "not a hit-time CSV: it has no header with {}",
            REQUIRED.join(", ")
        )
    }

    fn parse(&self, line: u64, fields: &[String]) -> Result<StoredRun> {
        let field = |name: &str| {
            let field = self
                .header
                .iter()
                .position(|own| own == name)
                .map_or("", |index| &fields[index]);
            if name != "puzzle" && ["NA", "NaN", "nan"].contains(&field) {
                ""
            } else {
                field
            }
        };
        let amount = |name: &str| match number(field(name)).filter(|x| x.is_finite() && *x >= 0.0) {
            Some(x) => Ok(x),
            None => fail!(
                "{name} is {}, not a plain number from 0 up",
                quoted(field(name))
            ),
        };
        let whole = |name: &str| match field(name) {
            "" => Ok(None),
            text => text
                .parse()
                .or_else(|_| amount(name).map(|x| x as u64))
                .map(Some),
        };
        let Some(solved) = truth(field("solved")) else {
            fail!("solved is {}, not 1 or 0", quoted(field("solved")))
        };
        let steps = amount("steps")?;
        if steps.fract() != 0.0
            || field("steps")
                .rsplit_once([',', '.'])
                .is_some_and(|(_, end)| end == "000")
        {
            fail!(
                "steps is {}, not a plain whole number; save it without separators",
                quoted(field("steps"))
            );
        }
        // Saving again changes how numbers are spelled, which must not split a setting.
        let plain = |text: &str| number(text).map_or(text.into(), |x| x.to_string());
        let setting = SETTING.map(|name| match (name, field(name)) {
            ("puzzle", text) => text.strip_prefix('\'').unwrap_or(text).into(),
            ("version" | "puzzle_hash", text) => text.into(),
            ("method" | "energy" | "moves", text) => text.to_lowercase(),
            ("presolve", text) => {
                truth(text).map_or(text.into(), |truth| u8::from(truth).to_string())
            }
            ("ladder", "") if field("method") == "chain" => plain(field("lambda_min")),
            (_, text) => plain(text),
        });
        let run = whole("run")?;
        let seed = whole("seed")?;
        Ok(StoredRun {
            // Rows that have neither are never duplicates.
            run: run.unwrap_or(if seed.is_some() { 0 } else { line }),
            seed: seed.unwrap_or(0),
            master_seed: whole("master_seed")?,
            seconds: amount("seconds")?,
            setting: Setting(setting),
            line,
            solved,
            steps,
        })
    }
}

impl<R: Read> Iterator for HitReader<R> {
    type Item = Result<StoredRun>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (number, line) = match self.lines.next()? {
                Ok(line) => line,
                Err(error) => return Some(Err(error)),
            };
            let fields = split(&mut self.splitter, &line);
            let width = self.header.len();
            // Files joined by `cat` repeat their header.
            let is_header = || {
                fields
                    .iter()
                    .map(|name| column_name(name))
                    .eq(self.header.iter().cloned())
            };
            if fields.iter().all(String::is_empty)
                || fields
                    .iter()
                    .any(|field| field.eq_ignore_ascii_case("seconds"))
                    && is_header()
            {
                continue;
            }
            let hash_is_short = self.header[width - 1] == "puzzle_hash"
                && fields.last().is_some_and(|hash| hash.len() < 17);
            if (fields.len() < width || hash_is_short) && self.lines.peek().is_none() {
                self.torn = true;
                return None;
            }
            let run = match fields.len().checked_sub(width) {
                Some(extra) if fields[width..].iter().all(String::is_empty) || extra == 0 => {
                    self.parse(number as u64, &fields)
                }
                // R's `write.table` gives row names no heading.
                Some(1) if fields[0].parse::<u64>().is_ok() => {
                    self.parse(number as u64, &fields[1..])
                }
                _ => Err(Error::new(format!(
                    "{} fields under a header of {width}",
                    fields.len()
                ))),
            };
            return Some(run.at(format_args!("line {number}")));
        }
    }
}

/// The trimmed fields of one line. No field of ours holds a line break.
fn split(splitter: &mut csv_core::Reader, line: &str) -> Vec<String> {
    let mut bytes = vec![0; line.len() + 1];
    let mut ends = vec![0; line.len() + 2];
    splitter.reset();
    let (_, _, _, mut count) = splitter.read_record(line.as_bytes(), &mut bytes, &mut ends);
    count += splitter.read_record(&[], &mut [0], &mut ends[count..]).3;
    let starts = [0].into_iter().chain(ends.iter().copied());
    starts
        .zip(&ends[..count])
        .map(|(start, &end)| String::from_utf8_lossy(&bytes[start..end]).trim().into())
        .collect()
}

/// `Max Steps` and `max.steps` are `max_steps`.
fn column_name(heading: &str) -> String {
    heading
        .trim_start_matches('\u{feff}')
        .to_lowercase()
        .replace([' ', '.', '-'], "_")
}

/// With a decimal point or a decimal comma.
fn number(text: &str) -> Option<f64> {
    text.parse()
        .or_else(|_| text.replace(',', ".").parse())
        .ok()
}

fn truth(text: &str) -> Option<bool> {
    let is =
        |word: &str, digit: f64| text.eq_ignore_ascii_case(word) || number(text) == Some(digit);
    (is("true", 1.0) || is("false", 0.0)).then(|| is("true", 1.0))
}
