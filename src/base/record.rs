//! A result as named fields. JSON and Python's result objects are both made from these.

use serde::{Serialize, Serializer};

use crate::base::message::Message;

/// The fields of a result, as the command prints them with `--format json`.
///
/// ```
/// use pt_solve::{Energy, Puzzle};
///
/// let puzzle: Puzzle = "magic:1".parse()?;
/// let record = puzzle.check(&[1], Energy::default())?.record(&puzzle);
/// assert_eq!(record.json(), r#"{"puzzle":"magic:1","q":0,"solved":true,"broken":[],"objective":null}"#);
/// # Ok::<(), pt_solve::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Record(Vec<(&'static str, Field)>);

/// One value of a [`Record`].
#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Field {
    /// Not known, or of no meaning for this result.
    Null,
    /// True or false.
    Bool(bool),
    /// A count or a seed.
    Whole(u64),
    /// JSON has null for one that is not finite.
    Number(f64),
    /// Q or a part of it. JSON has no decimal point in a whole one.
    Q(#[serde(serialize_with = "serialize_q")] f64),
    /// Plain text.
    Text(String),
    /// Text that may name options.
    Message(#[serde(serialize_with = "serialize_message")] Message),
    /// The cells row by row, and the length of a row. JSON has a list of rows.
    #[serde(serialize_with = "serialize_grid")]
    Grid(Vec<i64>, usize),
    /// Further records.
    List(Vec<Record>),
    /// A grid with blanks, which are null in JSON.
    #[serde(serialize_with = "serialize_grid")]
    Givens(Vec<Option<i64>>, usize),
    /// A grid with a list of values in each cell.
    #[serde(serialize_with = "serialize_grid")]
    Candidates(Vec<Vec<i64>>, usize),
    /// A value of a cell, or of an objective.
    Integer(i64),
}

impl Record {
    /// One JSON object, on one line.
    pub fn json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The fields in order, each with its name.
    pub fn fields(&self) -> &[(&'static str, Field)] {
        &self.0
    }

    /// Turns each message into text by `spell`, which can use [`Message::spelled`].
    #[must_use]
    pub fn spelled(mut self, spell: impl Fn(&Message) -> String) -> Self {
        for (_, field) in &mut self.0 {
            if let Field::Message(message) = field {
                *field = Field::Text(spell(message));
            }
        }
        self
    }

    /// Adds a field.
    pub(crate) fn with(mut self, name: &'static str, value: impl Into<Field>) -> Self {
        self.0.push((name, value.into()));
        self
    }

    /// Turns the record of an empty result into that of an entry which cannot be read.
    pub(crate) fn into_invalid(mut self, reason: &Message) -> Self {
        for (name, field) in &mut self.0 {
            match *name {
                "status" => *field = "invalid".into(),
                "reason" => *field = reason.clone().into(),
                "reliable" | "exact" => *field = false.into(),
                "seed" | "kernel" => *field = Field::Null,
                _ => {}
            }
        }
        self
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, field)| (name, field)))
    }
}

/// A JSON number that has no decimal point if it is whole, and is null if it is not finite.
pub fn json_number(x: f64) -> serde_json::Value {
    if x.fract() == 0.0 && x.abs() < 9e15 {
        (x as i64).into()
    } else {
        x.into()
    }
}

fn serialize_q<S: Serializer>(q: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    json_number(*q).serialize(serializer)
}

fn serialize_message<S: Serializer>(message: &Message, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(message)
}

fn serialize_grid<S: Serializer>(
    cells: &[impl Serialize],
    columns: &usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(cells.chunks(*columns))
}

macro_rules! fields_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Field {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

fields_from!(bool => Bool, u64 => Whole, f64 => Number, &str => Text, String => Text, Message => Message);

impl<T: Into<Field>> From<Option<T>> for Field {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
