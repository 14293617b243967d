//! The values of options as they are typed after a flag.

use std::ffi::OsStr;
use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use crate::base::error::{Error, Result, fail, quoted};
use crate::base::option::Setter;
use crate::base::words::csv_fields;
use crate::puzzle::Shape;
use crate::puzzle::values::scaling;
use crate::tempering::Ladder;

/// A float holds every whole number up to this one.
const EXACT_FLOAT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

impl<T> Setter<T> {
    /// Sets the option to a typed value. A switch ignores the value.
    pub fn set_typed(&self, builder: T, typed: &OsStr) -> Result<T> {
        let text = &*typed.to_string_lossy();
        Ok(match *self {
            Self::Switch(set) => set(builder),
            Self::Whole(set) => set(builder, whole(text)?),
            Self::Positive(set) => set(builder, positive(text)?),
            Self::NumberOr(word, set) if text.eq_ignore_ascii_case(word) => set(builder, None),
            Self::NumberOr(word, set) => match positive(text) {
                Ok(number) => set(builder, Some(number)),
                Err(error) => fail!("{error}; or {word}"),
            },
            Self::CountOrShare(of_count, of_share) => match text.trim().strip_suffix('%') {
                Some(percent) => of_share(builder, plain::<f64>(percent.trim())? / 100.0),
                None => match whole(text) {
                    Ok(count) => of_count(builder, count),
                    Err(error) => fail!("{error}; or a share such as 45%"),
                },
            },
            Self::Size(set) => set(builder, plain(text)?),
            Self::Integer(set) => set(builder, integer(text)?),
            Self::Number(set) => set(builder, plain(text)?),
            Self::Goal(set) => set(builder, text.parse()?),
            Self::Seconds(set) => set(builder, seconds(text)?),
            Self::Choice(_, set) => set(builder, text)?,
            Self::Ladder(set) if text.trim().eq_ignore_ascii_case("auto") => set(builder, None),
            Self::Ladder(set) => set(builder, Some(&text.parse::<Ladder>()?.0)),
            Self::Blocks(set) => text
                .parse()
                .map(|size: Shape| set(builder, size.rows, size.columns))?,
            Self::Shard(set) => shard(text).map(|(index, count)| set(builder, index, count))?,
            Self::Weight(set) => weight(text).map(|(kind, weight)| set(builder, kind, weight))?,
            Self::Text(set) | Self::Values(set) => set(builder, text),
            Self::Names(set) => set(builder, &csv_fields(text)),
            Self::File(set) | Self::Givens(set, _) | Self::Regions(set, _) => {
                set(builder, typed.into())
            }
            Self::Data(set, _) => {
                named_file(typed).map(|(name, path)| set(builder, name, path.into()))?
            }
            Self::Table(set) => set(builder, Some(typed.into())),
        })
    }
}

fn plain<V: FromStr<Err: Display>>(text: &str) -> Result<V> {
    text.parse()
        .map_err(|error: V::Err| Error::new(error.to_string()))
}

/// A whole number, also as `2e9` or `1_000`.
fn whole(text: &str) -> Result<u64> {
    let text = text.replace('_', "");
    if let Ok(number) = text.parse() {
        return Ok(number);
    }
    match text.parse::<f64>() {
        Ok(x) if x > EXACT_FLOAT && significant_digits(&text) > f64::DIGITS as usize => {
            fail!("this has too many digits for a float; write it as a whole number")
        }
        Ok(x) if x.fract() == 0.0 && (0.0..=1e19).contains(&x) => Ok(x as u64),
        _ => fail!("write a whole number from 0 to 1e19, such as 500000 or 2e9"),
    }
}

fn significant_digits(text: &str) -> usize {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    mantissa.replace('.', "").trim_matches('0').len()
}

fn positive(text: &str) -> Result<u64> {
    match whole(text) {
        Ok(number @ 1..) => Ok(number),
        _ => fail!("write a whole number from 1 to 1e19, such as 100 or 2e9"),
    }
}

fn seconds(text: &str) -> Result<Duration> {
    match text.parse::<f64>() {
        Ok(seconds) if (1e-9..=1e9).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => fail!(
            "{} is not a time; write seconds above 0 and up to 1e9, such as 2.5",
            quoted(text)
        ),
    }
}

fn integer(text: &str) -> Result<i64> {
    match text.parse() {
        Ok(sum) => Ok(sum),
        Err(_) => fail!("write a whole number{}", scaling(text)),
    }
}

fn shard(text: &str) -> Result<(u64, u64)> {
    let (index, count) = text.split_once('/').unwrap_or_default();
    let (Ok(index), Ok(count)) = (index.parse(), count.parse()) else {
        fail!(
            "{} is not a shard; write I/N with I from 1 to N, such as 2/8",
            quoted(text)
        );
    };
    Ok((index, count))
}

fn named_file(typed: &OsStr) -> Result<(&str, &str)> {
    match typed.to_str().and_then(|text| text.split_once('=')) {
        Some((name, path)) if !path.is_empty() => Ok((name.trim(), path)),
        _ => fail!("write a name and a file, such as d=distances.csv, in UTF-8"),
    }
}

fn weight(text: &str) -> Result<(&str, f64)> {
    let (kind, weight) = text.split_once('=').unwrap_or_default();
    let Ok(weight) = weight.trim().parse() else {
        fail!("write a kind of term and a number, such as diagonals=2");
    };
    Ok((kind.trim(), weight))
}
