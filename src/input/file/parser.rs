//! Hands the lines of a text to the parser of their form: JSON, a link, a published variant, or else the grouper.

use std::io::Read;

use itertools::Itertools;

use super::fpuzzles;
use super::grouping::{LineGrouper, Piece};
use super::json_text::JsonText;
use super::variants::{self, MOST_LINE_BYTES, MOST_LINES};
use crate::base::error::Result;
use crate::input::grid::expected::Expected;
use crate::input::grid::parsed::Entry;
use crate::input::text::decode::Lines;
use crate::input::text::line::LineType;

pub struct Parser<'a, R> {
    lines: Lines<R>,
    pub expected: Expected<'a>,
    /// Whether the writer may be waiting for an answer.
    pub is_live: bool,
    grouper: LineGrouper<'a>,
    object: Option<JsonText>,
    /// Whether all puzzles so far were [variants].
    may_start_variant: bool,
    /// Whether the text starts with a tag. `None` until a line is not blank.
    pub is_xml: Option<bool>,
}

impl<'a, R: Read> Parser<'a, R> {
    pub fn new(input: R, expected: Expected<'a>, is_live: bool) -> Self {
        Self {
            lines: Lines::new(input),
            expected,
            is_live,
            grouper: LineGrouper::new(expected),
            object: None,
            is_xml: None,
            may_start_variant: expected.spec.is_none(),
        }
    }

    /// The next of the pieces that have been parsed.
    pub fn next_piece(&mut self) -> Option<Piece> {
        self.grouper.ready.pop_front()
    }

    /// Whether a live writer has sent nothing beyond a whole entry.
    pub fn is_answer_due(&self) -> bool {
        let is_midway = self.grouper.is_midway() || self.object.is_some();
        self.is_live && !is_midway && !self.lines.has_input_at_hand()
    }

    /// Parses a line or more, and returns whether the text goes on.
    pub fn advance(&mut self) -> Result<bool> {
        self.may_start_variant = self.may_start_variant && self.take_variant();
        if self.may_start_variant {
            return Ok(true);
        }
        let line = self.lines.next();
        if let Some(Ok((number, raw))) = line {
            self.take_line(number, &raw);
            return Ok(true);
        }
        self.close_object();
        self.grouper.flush();
        line.transpose().map(|_| false)
    }

    /// Takes a variant if the next rows are one, with the titles before it. Returns whether it did.
    fn take_variant(&mut self) -> bool {
        let ahead = self
            .lines
            .look_ahead(MOST_LINES, MOST_LINE_BYTES, self.is_live);
        let lines = ahead.map(|(number, raw)| self.expected.line(*number, raw));
        let lines = lines.collect_vec();
        let titles = lines
            .iter()
            .take_while(|line| line.kind() != LineType::Row)
            .count();
        // A row of letters looks like a title.
        let Some((entry, last)) =
            (0..=titles).find_map(|start| variants::read(&lines[start..], self.expected))
        else {
            return false;
        };
        while let Some(Ok((number, raw))) = self.lines.next() {
            let line = self.expected.line(number, &raw);
            if number < entry.line && !variants::is_plain(&line.text) || line.is_comment() {
                self.grouper.take(number, &raw);
            } else if let Some(start) = raw.find(" # ") {
                self.grouper.take(number, &raw[start..]);
            }
            if number == last {
                break;
            }
        }
        self.add_entry(entry);
        true
    }

    /// Adds an entry that the grouper has not made, after all that it has.
    fn add_entry(&mut self, entry: Entry) {
        self.grouper.flush();
        self.grouper.ready.push_back(Piece::Entry(entry));
    }

    fn take_line(&mut self, number: usize, raw: &str) {
        if self.is_xml.is_none() && !raw.trim().is_empty() {
            self.is_xml = Some(starts_with_tag(raw));
        }
        if self.object.is_none()
            && self.expected.spec.is_none()
            && let Some(data) = fpuzzles::link::data(raw)
        {
            return self.add_entry(fpuzzles::of_link(data, number));
        }
        if self.object.is_none() {
            self.object = JsonText::start(number, raw);
        }
        match self.object.as_mut().map(|object| object.push(raw)) {
            Some(true) => self.close_object(),
            Some(false) => {}
            None => self.grouper.take(number, raw),
        }
    }

    /// What turns out to be no JSON is read as any other text.
    fn close_object(&mut self) {
        let Some(object) = self.object.take() else {
            return;
        };
        if let Some(pieces) = object.pieces(self.expected) {
            self.grouper.flush();
            self.grouper.ready.extend(pieces);
        } else {
            for (raw, number) in object.text.lines().zip(object.first_line..) {
                self.grouper.take(number, raw);
            }
        }
    }
}

/// R prints a missing label as `<NA>`.
fn starts_with_tag(raw: &str) -> bool {
    let is_name = |tag: &str| tag.starts_with(|c: char| c.is_alphabetic() || "?!".contains(c));
    raw.trim_start().strip_prefix('<').is_some_and(is_name) && !raw.contains("<NA>")
}
