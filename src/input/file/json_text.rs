//! Gathers the lines of a JSON object, and parses them.

use super::grouping::Piece;
use super::json;
use crate::base::limits;
use crate::input::grid::expected::Expected;

/// The lines of an object that has not yet closed.
pub struct JsonText {
    pub first_line: usize,
    pub text: String,
    open: i64,
}

impl JsonText {
    /// If an object starts on this line, perhaps as the first of an array.
    pub fn start(first_line: usize, raw: &str) -> Option<Self> {
        let rest = raw
            .trim_start_matches([' ', '\t', '[', ','])
            .strip_prefix('{')?
            .trim();
        let has_key = rest.starts_with(['"', '\'']) && rest.contains(':');
        (rest.is_empty() || has_key).then_some(Self {
            first_line,
            text: String::new(),
            open: 0,
        })
    }

    /// Adds a line, and returns whether there is no use in adding more.
    pub fn push(&mut self, raw: &str) -> bool {
        let mut in_string = false;
        let mut bytes = raw.bytes();
        while let Some(byte) = bytes.next() {
            match byte {
                b'\\' => drop(bytes.next()),
                b'"' => in_string = !in_string,
                b'{' if !in_string => self.open += 1,
                b'}' if !in_string => self.open -= 1,
                _ => {}
            }
        }
        self.text += raw;
        self.text.push('\n');
        self.open <= 0 || self.text.len() > limits::FILE_BYTES
    }

    /// `None` if the text is no JSON, nor a Python dictionary.
    pub fn pieces(&self, expected: Expected) -> Option<Vec<Piece>> {
        let objects = format!(
            "[{}]",
            &self.text[self.text.find('{')?..=self.text.rfind('}')?]
        );
        let value = serde_json::from_str(&objects)
            .or_else(|_| serde_json::from_str(&mended(&objects)))
            .ok()?;
        Some(json::pieces(&value, &self.text, self.first_line, expected))
    }
}

/// Makes JSON of what Python prints, and of commas before closing brackets.
fn mended(text: &str) -> String {
    let words = [
        ("'", "\""),
        ("True", "true"),
        ("False", "false"),
        ("None", "null"),
        ("NaN", "null"),
    ];
    let text = words.iter().fold(text.to_owned(), |text, (python, json)| {
        text.replace(python, json)
    });
    let mut mended = String::new();
    for (index, piece) in text.split(',').enumerate() {
        if index > 0 && !piece.trim_start().starts_with(['}', ']']) {
            mended.push(',');
        }
        mended += piece;
    }
    mended
}
