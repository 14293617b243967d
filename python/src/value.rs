//! The values that keywords take: as Python has them, or as they are typed after a flag.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use itertools::Itertools;
use pt_solve::ObjectiveValue;
use pyo3::prelude::*;
use pyo3::types::PyMapping;

/// More items than any option takes. It ends an endless iterator.
const MOST_ITEMS: usize = 4_000_000;

pub type Object<'py> = Bound<'py, PyAny>;

pub trait Value: Sized {
    /// Ends the sentence "... must be".
    const WANTED: &str;

    fn read(object: &Object) -> Option<Self>;
}

macro_rules! values {
    ($($type:ty, $wanted:literal, $read:expr;)*) => {$(
        impl Value for $type {
            const WANTED: &str = $wanted;

            fn read(object: &Object) -> Option<Self> {
                $read(object)
            }
        }
    )*};
}

values! {
    bool, "True or False", plain;
    f64, "a number", plain;
    String, "a string", plain;
    PathBuf, "the path of a file", plain;
    u64, "a whole number from 0 to 1e19", whole;
    usize, "a whole number from 0 to 1e19", whole;
    i64, "a whole number within ±1e18", whole;
    ObjectiveValue, "a number", goal;
    Duration, "seconds above 0 and up to 1e9", seconds;
    Ladder, "(low, high) or every rung, as numbers, or 'auto'", ladder;
    Blocks, "(rows, columns)", blocks;
    Shard, "(i, n) with i from 1 to n", shard;
    Values, "whole numbers, or a string such as '1..16' or 'any'", values;
    Weights, "a mapping such as {'rows': 2}", weights;
    NumberOrWord, "a whole number or a word", number_or_word;
    Table, "True, False or the path of a file", table;
}

pub enum NumberOrWord {
    Number(u64),
    Word(String),
}

/// `None` is the automatic one.
pub struct Ladder(pub Option<Vec<f64>>);
pub struct Blocks(pub usize, pub usize);
pub struct Shard(pub u64, pub u64);
/// As the library reads them.
pub struct Values(pub String);
pub struct Weights(pub Vec<(String, f64)>);

/// Whether a table is wanted, and then its file if it has one.
pub enum Table {
    Unwanted,
    Wanted(Option<PathBuf>),
}

/// `None` is a blank.
pub type Rows = Vec<Vec<Option<i64>>>;

#[derive(FromPyObject)]
pub enum FileOr<T> {
    File(PathBuf),
    Data(T),
}

/// The items of anything but a string.
pub fn items<T: Value>(object: &Object) -> Option<Vec<T>> {
    if String::read(object).is_some() {
        return None;
    }
    let all = object.try_iter().ok()?.take(MOST_ITEMS + 1);
    let all: Vec<T> = all
        .map(|item| T::read(&item.ok()?))
        .collect::<Option<_>>()?;
    (all.len() <= MOST_ITEMS).then_some(all)
}

fn plain<'py, T: FromPyObjectOwned<'py>>(object: &Object<'py>) -> Option<T> {
    object.extract().ok()
}

/// Also a float such as `2e9`.
fn whole<T: TryFrom<i128>>(object: &Object) -> Option<T> {
    let of_float = || {
        f64::read(object)
            .filter(|x| x.fract() == 0.0)
            .map(|x| x as i128)
    };
    plain::<i128>(object).or_else(of_float)?.try_into().ok()
}

fn goal(object: &Object) -> Option<ObjectiveValue> {
    if let Some(text) = String::read(object) {
        return text.parse().ok();
    }
    let exact = plain::<i64>(object).map(ObjectiveValue::from);
    exact.or_else(|| f64::read(object).map(ObjectiveValue::from))
}

fn number_or_word(object: &Object) -> Option<NumberOrWord> {
    match String::read(object) {
        Some(word) => Some(NumberOrWord::Word(word)),
        None => u64::read(object).map(NumberOrWord::Number),
    }
}

fn seconds(object: &Object) -> Option<Duration> {
    let seconds = f64::read(object).filter(|seconds| (1e-9..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64)
}

/// Items, or a string with `mark` between them.
fn parts<T: Value + FromStr>(object: &Object, mark: char) -> Option<Vec<T>> {
    match String::read(object) {
        Some(text) => text
            .split(mark)
            .map(|part| part.trim().parse().ok())
            .collect(),
        None => items(object),
    }
}

fn ladder(object: &Object) -> Option<Ladder> {
    if String::read(object).is_some_and(|text| text.eq_ignore_ascii_case("auto")) {
        return Some(Ladder(None));
    }
    parts(object, ':').map(Some).map(Ladder)
}

fn blocks(object: &Object) -> Option<Blocks> {
    let (rows, columns) = parts(object, 'x')?.into_iter().collect_tuple()?;
    Some(Blocks(rows, columns))
}

fn shard(object: &Object) -> Option<Shard> {
    let (index, count) = parts(object, '/')?.into_iter().collect_tuple()?;
    Some(Shard(index, count))
}

/// Runs become ranges, as the list is part of the puzzle's name.
fn values(object: &Object) -> Option<Values> {
    if let Some(text) = String::read(object) {
        return Some(Values(text));
    }
    let list = items::<i64>(object)?;
    let runs = list.chunk_by(|a, b| a.checked_add(1) == Some(*b));
    let text = |run: &[i64]| match run {
        [first, _, .., last] => format!("{first}..{last}"),
        _ => run.iter().join(","),
    };
    Some(Values(runs.map(text).join(",")))
}

fn weights(object: &Object) -> Option<Weights> {
    let pairs = object.cast::<PyMapping>().ok()?.items().ok()?;
    plain(pairs.as_any()).map(Weights)
}

fn table(object: &Object) -> Option<Table> {
    Some(match PathBuf::read(object) {
        None if !bool::read(object)? => Table::Unwanted,
        file => Table::Wanted(file),
    })
}
