//! JSON objects, whose keys say which grid is the puzzle and what else holds for it.

use itertools::Itertools;
use serde_json::{Map, Value};

use super::fpuzzles;
use super::grouping::{self, Piece};
use crate::base::error::{At, quoted};
use crate::input::grid::expected::{Expected, IfAmbiguous};
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::grid::regions;
use crate::input::text::keys::{self, Role};
use crate::input::unused::{Form, Meaning, Unused};

/// The keys of a command's result that tell only of its run. Its name, under `puzzle`, may be a sudoku.
const KEYS_OF_RUN: &str = "puzzle q seed steps seconds lambda kernel copies draw number clues unique minimal \
    score labels squares";

/// What some objects hold. They were parsed from `text`, which starts on `line`.
pub fn pieces(objects: &Value, text: &str, line: usize, expected: Expected) -> Vec<Piece> {
    let mut visitor = Visitor {
        expected,
        rest: text,
        line,
        pieces: Vec::new(),
    };
    let unused = visitor.walk(objects, &[]);
    visitor.pieces.extend(unused.into_iter().map(Piece::Unused));
    visitor.pieces
}

/// A key that bears on the puzzles of its object, and of the objects within.
#[derive(Clone, Copy)]
struct Field<'a> {
    key: &'a str,
    value: &'a Value,
    role: Role,
    line: usize,
}

struct Visitor<'a> {
    expected: Expected<'a>,
    /// The text after the last key that was met, and the line on which it starts.
    rest: &'a str,
    line: usize,
    pieces: Vec<Piece>,
}

impl Visitor<'_> {
    fn line_of(&mut self, key: &str) -> usize {
        if let Some((before, rest)) = self.rest.split_once(key) {
            self.line += before.matches('\n').count();
            self.rest = rest;
        }
        self.line
    }

    /// Returns what is unused in the objects that hold no puzzle.
    fn walk(&mut self, value: &Value, outer: &[Field]) -> Vec<Unused> {
        match value {
            Value::Object(object)
                if self.expected.spec.is_none() && fpuzzles::is_puzzle(object) =>
            {
                let line = self.line_of("\"grid\"");
                let mut entry = fpuzzles::of_object(object, line);
                for rule in outer {
                    rule.impose(&mut entry, self.expected);
                }
                self.pieces.push(Piece::Entry(entry));
                Vec::new()
            }
            Value::Object(object) => self.walk_object(object, outer),
            Value::Array(items) => items
                .iter()
                .flat_map(|item| self.walk(item, outer))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// What an object leaves unused concerns all puzzles within it. If it has none, that is returned.
    fn walk_object(&mut self, object: &Map<String, Value>, outer: &[Field]) -> Vec<Unused> {
        let first_piece = self.pieces.len();
        let mut unused = Vec::new();
        let line = self.line;
        let field = |(key, value)| Field::new(key, value, line);
        let set = object
            .iter()
            .filter(|(key, value)| !is_off(value) && !is_of_run(object, key, self.expected));
        let fields = set.map(field).collect_vec();
        let mut rules = outer.to_vec();
        let mut grids = Vec::new();
        rules.extend(fields.iter().flat_map(Field::rules));
        for mut field in fields {
            field.line = self.line_of(field.key);
            let has_objects = has(field.value, Value::is_object);
            match field.role {
                Role::Rule(_) | Role::Regions => {}
                Role::Progress if has_objects => unused.push(field.unused()),
                Role::LineType if !has_objects => unused.push(field.unused()),
                _ if has_objects => unused.extend(self.walk_nested(field, &rules)),
                _ => grids.extend(self.grids(field, &mut unused)),
            }
        }
        unused.extend(self.add_puzzles(grids, &rules));
        if self.pieces.len() == first_piece {
            return unused;
        }
        self.pieces.insert(first_piece, Piece::ObjectStart(unused));
        self.pieces.push(Piece::ObjectEnd);
        Vec::new()
    }

    /// The puzzles are the grids under the most telling keys. The others stand beside them, and some are unused.
    fn add_puzzles(&mut self, grids: Vec<(Field, Entry)>, rules: &[Field]) -> Option<Unused> {
        let priority = |(field, entry): &(Field, Entry)| {
            (
                entry.is_map(),
                matches!(field.role, Role::Solution | Role::Progress),
                entry.is_good() && !entry.is_puzzle(),
                field.role != Role::Givens,
            )
        };
        let best = grids.iter().map(priority).min();
        let (puzzles, beside): (Vec<_>, Vec<_>) = grids
            .into_iter()
            .partition(|grid| Some(priority(grid)) == best);
        let is_single = puzzles.len() == 1;
        let is_unused = |field: &&Field| {
            field.role == Role::Progress
                || field.role != Role::Solution && !self.expected.is_sudoku()
        };
        let unused = beside
            .iter()
            .map(|(field, _)| field)
            .find(is_unused)
            .map(|field| field.known(Meaning::Data));
        let mut beside = beside.into_iter();
        for (_, mut entry) in puzzles {
            for (field, other) in beside.by_ref().filter(|_| self.expected.is_sudoku()) {
                if is_single || other.is_puzzle() || other.is_map() {
                    field.join(&mut entry, other);
                }
            }
            for rule in rules {
                rule.impose(&mut entry, self.expected);
            }
            self.pieces.push(Piece::Entry(entry));
        }
        unused
    }

    /// Objects within an object hold further puzzles, or else nothing that is used.
    fn walk_nested(&mut self, field: Field, rules: &[Field]) -> Vec<Unused> {
        let before = self.pieces.len();
        let mut unused = self.walk(field.value, rules);
        if field.role == Role::Solution {
            self.pieces.truncate(before);
            return Vec::new();
        }
        let has_puzzles = self.pieces.len() > before;
        // A list of objects that are no puzzles may be a list of cells.
        if !has_puzzles && field.value.is_array() {
            unused = vec![field.known(Meaning::Data)];
        }
        if !has_puzzles && field.role != Role::Harmless {
            unused.push(field.known(Meaning::MayNameRule));
        }
        unused.insert(0, Unused::new(field.line, field.key, Form::Key));
        unused
    }

    /// The grids under a key. What else it holds is added to `unused`.
    fn grids<'f>(&mut self, field: Field<'f>, unused: &mut Vec<Unused>) -> Vec<(Field<'f>, Entry)> {
        let text = as_text(field.value);
        // The format `json` holds values, as numbers.
        let expected = match has(field.value, Value::is_string) {
            true => self.expected,
            false => self.expected.with_if_ambiguous(IfAmbiguous::Values),
        };
        let (mut entries, between) = grouping::of_text(&text, expected);
        let is_meant = field.role == Role::Givens
            && (field.value[0].is_array()
                || text.len() >= 16 && !text.contains(char::is_alphabetic));
        if entries.is_empty() || !is_meant && !entries.iter().any(Entry::is_good) {
            unused.push(field.unused());
            return Vec::new();
        }
        let line = field.line;
        unused.push(Unused::new(line, field.key, Form::Key));
        unused.extend(between.into_iter().map(|own| Unused { line, ..own }));
        // Each grid of a list may have a line of its own.
        let items = field
            .value
            .as_array()
            .filter(|items| items.len() == entries.len());
        for (index, entry) in entries.iter_mut().enumerate() {
            let word = items.and_then(|items| items[index].as_str());
            entry.line = word.map_or(field.line, |word| self.line_of(word));
            for own in &mut entry.unused {
                own.line = entry.line;
            }
        }
        entries.into_iter().map(|entry| (field, entry)).collect()
    }
}

impl<'a> Field<'a> {
    fn new(key: &'a String, value: &'a Value, line: usize) -> Self {
        Self {
            key,
            value,
            role: keys::role(key),
            line,
        }
    }

    /// The rules that it states: by its key, by its value, or in an object of options.
    fn rules(&self) -> Vec<Self> {
        match (self.role, self.value) {
            (Role::Rule(_) | Role::Regions, _) => vec![*self],
            (Role::LineType, Value::String(name)) => self.named(name).into_iter().collect(),
            (Role::LineType, Value::Array(names)) => names
                .iter()
                .filter_map(|name| self.named(name.as_str()?))
                .collect(),
            (Role::LineType | Role::Unknown, Value::Object(object))
                if !object.values().any(holds_grid) =>
            {
                let set = object.iter().filter(|(_, value)| !is_off(value));
                set.flat_map(|(key, value)| Self::new(key, value, self.line).rules())
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn named(&self, name: &'a str) -> Option<Self> {
        Some(Self {
            key: name,
            value: &Value::Bool(true),
            role: keys::variant(name)?,
            line: self.line,
        })
    }

    fn unused(&self) -> Unused {
        Unused::new(self.line, self.key, Form::Field(as_text(self.value)))
    }

    fn known(&self, meaning: Meaning) -> Unused {
        Unused::known(self.line, &quoted(self.key), meaning)
    }

    fn join(&self, entry: &mut Entry, other: Entry) {
        if self.role == Role::Progress {
            return;
        }
        let key = quoted(self.key);
        let cause = format!("the grid under {key} is not understood; remove it");
        entry.join(match other.is_puzzle() {
            true => Entry::fault(other.line, cause),
            false => other,
        });
    }

    fn impose(&self, entry: &mut Entry, expected: Expected) {
        if !expected.is_sudoku() {
            return entry.unused.push(self.unused());
        }
        let Ok(parsed) = &mut entry.parsed else {
            return;
        };
        let text = as_text(self.value);
        let is_flag = keys::is_on(&text);
        let stated = |meaning| Unused {
            line: entry.line,
            ..self.known(meaning)
        };
        match self.role {
            Role::Rule(Some(property)) if is_flag => parsed.with.push(property),
            Role::Regions if is_flag => entry.unused.push(stated(Meaning::StatesRegions)),
            Role::Regions => {
                let map = regions::parse(&text, parsed.shape).at(quoted(self.key));
                let map = map.map(|map| ParsedGrid::map(parsed.shape, map));
                entry.join(Entry::new(entry.line, map));
            }
            _ => entry.unused.push(stated(Meaning::StatesRule(None))),
        }
    }
}

/// Whether an object is a command's result, and this key of it holds nothing to read. A puzzle that was made has two grids.
fn is_of_run(object: &Map<String, Value>, key: &str, expected: Expected) -> bool {
    let other_grid = match object.get("status").and_then(Value::as_str) {
        Some("made") if !expected.is_filled => "grid",
        Some("made") => "givens",
        Some("solved" | "drawn") => "puzzle",
        _ => return false,
    };
    let is_result = ["grid", "seed"].iter().all(|own| object.contains_key(*own));
    is_result && (key == other_grid || KEYS_OF_RUN.split(' ').contains(&key))
}

fn is_off(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::Bool(on) => !on,
        Value::Number(number) => number.as_f64() == Some(0.0),
        Value::String(text) => keys::is_off(text),
        Value::Array(items) => items.is_empty(),
        Value::Object(object) => object.is_empty(),
    }
}

/// Whether a value, or an item at any depth of its arrays, passes a test.
fn has(value: &Value, test: fn(&Value) -> bool) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| has(item, test)),
        _ => test(value),
    }
}

fn holds_grid(value: &Value) -> bool {
    let entries = || grouping::of_text(&as_text(value), Expected::default()).0;
    !has(value, Value::is_object) && entries().iter().any(Entry::is_puzzle)
}

/// Cells between commas, rows on lines, and a blank line between grids.
fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let texts = items.iter().map(as_text).collect_vec();
            let is_row = |text: &String| text.len() >= 4 && !text.contains("null");
            let between = if texts.iter().any(|text| text.contains('\n')) {
                "\n\n"
            } else if items.iter().any(Value::is_array)
                || items.iter().all(Value::is_string) && texts.iter().all(is_row)
            {
                "\n"
            } else {
                ","
            };
            texts.join(between)
        }
        other => other.to_string(),
    }
}
