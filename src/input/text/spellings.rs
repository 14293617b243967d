//! Finds a puzzle's labels in a line of text.
//!
//! A label may hold spaces, commas or quotes. So before a line is cut into cells, each label is replaced by a single
//! [placeholder](super::token::placeholder). A label that is a plain whole number stays, as it may also be a row name.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};

use super::line::is_separator;
use super::token::{Token, placeholder};
use crate::base::error::Result;
use crate::puzzle::{Labels, Spec};

pub struct Spellings {
    pub labels: Labels,
    /// The different labels. [`Token::Label`] is an index into these.
    pub texts: Vec<String>,
    /// Each way to write one: as it is, behind the `'` that keeps it text in a CSV, or with its quotes doubled.
    index_of: HashMap<String, usize>,
    /// The lengths of those, descending.
    lengths: Vec<usize>,
}

fn is_boundary(c: char) -> bool {
    is_separator(c) || "\"'`“”‘’[](){}&│┃║\u{feff}".contains(c)
}

impl Spellings {
    /// `None` for a puzzle without labels.
    pub fn new(spec: &Spec) -> Result<Option<Self>> {
        let labels = Labels::new(spec)?;
        let texts = labels.all().unique().map(String::from).collect_vec();
        let mut index_of = HashMap::new();
        for (mark, (index, text)) in iproduct!(["", "'"], texts.iter().enumerate()) {
            let is_number = text.parse().is_ok_and(|own: i64| own.to_string() == *text);
            if !is_number || mark == "'" {
                index_of.insert(format!("{mark}{text}"), index);
                index_of.insert(format!("{mark}{}", text.replace('"', "\"\"")), index);
            }
        }
        let lengths = index_of.keys().map(String::len).sorted().rev().dedup();
        Ok((!labels.is_empty()).then(|| Self {
            lengths: lengths.collect(),
            labels,
            texts,
            index_of,
        }))
    }

    /// The line with a placeholder for each label.
    pub fn replace(&self, raw: &str) -> String {
        let mut text = String::new();
        let mut rest = raw;
        while let Some(first) = rest.chars().next() {
            let word = &rest[..rest.find(is_boundary).unwrap_or(rest.len())];
            let label = self.label_at_start(rest, text.chars().next_back());
            let length = if let Some((length, index)) = label {
                text.push(placeholder(index));
                length
            } else if word.is_empty() {
                text.push(first);
                first.len_utf8()
            } else {
                text += self.packed(word).as_deref().unwrap_or(word);
                word.len()
            };
            rest = &rest[length..];
        }
        text
    }

    /// The length and the index of the longest label that is the first word or words of `text`.
    fn label_at_start(&self, text: &str, before: Option<char>) -> Option<(usize, usize)> {
        self.lengths.iter().find_map(|&length| {
            let (written, after) = text.split_at_checked(length)?;
            // Between commas, a label with a comma would stand in quotes.
            let ends_it = |c: char| is_boundary(c) && !(",;".contains(c) && written.contains(c));
            let is_whole = before.into_iter().chain(after.chars().next()).all(ends_it);
            Some((length, *self.index_of.get(written).filter(|_| is_whole)?))
        })
    }

    /// A word such as `W..D`, in which labels of one character stand with no space between them.
    fn packed(&self, word: &str) -> Option<String> {
        let is_prose = word.chars().all(char::is_lowercase)
            && !word.chars().count().is_multiple_of(self.labels.count());
        let is_one_cell = matches!(Token::of_word(word), Token::Mark(_) | Token::Number(_));
        let cell = |c: char| match self.index_of.get(c.encode_utf8(&mut [0; 4])) {
            Some(&index) => Some(placeholder(index)),
            None => {
                matches!(Token::of_character(c), Token::Number(_) | Token::Mark(_)).then_some(c)
            }
        };
        let is_border = word.contains("---");
        (!is_prose && !is_one_cell && !is_border).then(|| word.chars().map(cell).collect())?
    }

    /// Undoes [`Spellings::replace`], for a message.
    pub fn restore(&self, text: &str) -> String {
        let restore = |c: char| match Token::of_character(c) {
            Token::Label(index) if index < self.texts.len() => self.texts[index].clone(),
            _ => c.into(),
        };
        text.chars().map(restore).collect()
    }
}
