//! The puzzles of a text, each with its map, and with the findings on the unused parts that concern it.

use std::collections::VecDeque;
use std::io::Read;

use super::grouping::Piece;
use super::parser::Parser;
use super::scope::Scope;
use crate::base::error::{Error, Result};
use crate::base::message::option::REGIONS;
use crate::input::grid::expected::Expected;
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::grid::table::WHAT_TO_SAVE;
use crate::input::unused::{Finding, Form, HOW_TO_STATE, Meaning, Unused, classify};

/// The faults that an XML file may have before its first puzzle.
const MOST_FAULTS_IN_XML: usize = 1000;

pub struct Entries<'a, R> {
    parser: Parser<'a, R>,
    scope: Scope,
    ready: VecDeque<Result<Entry>>,
    /// The last puzzle, which a map or a remark may still follow.
    held: Option<Entry>,
    /// If the text starts with a map, each map is for the puzzles after it.
    leading_map: Option<LeadingMap>,
    has_puzzles: bool,
    /// Whether the next grid is a part of a saved game that is not the puzzle.
    skips_next: bool,
    has_good_entry: bool,
    is_over: bool,
}

struct LeadingMap {
    map: Entry,
    is_used: bool,
}

impl<'a, R: Read> Entries<'a, R> {
    /// With `is_live`, the writer may be waiting for an answer, so a puzzle is passed on once no more input has arrived.
    pub fn new(input: R, expected: Expected<'a>, is_live: bool) -> Self {
        Self {
            parser: Parser::new(input, expected, is_live),
            scope: Scope::default(),
            ready: VecDeque::new(),
            held: None,
            leading_map: None,
            has_puzzles: false,
            skips_next: false,
            has_good_entry: false,
            is_over: false,
        }
    }

    fn take_piece(&mut self, piece: Piece) {
        if matches!(&piece, Piece::Unused(own) if own.form == Form::Known(Meaning::Section)) {
            if !self.has_puzzles {
                return;
            }
            self.skips_next = true;
        }
        let is_stray = matches!(piece, Piece::Stray(_));
        let Some(entry) = self.scope.take(piece, self.held.as_mut()) else {
            return;
        };
        let is_faulty_map = || entry.grid().is_some_and(ParsedGrid::is_faulty_map);
        match &mut self.held {
            _ if is_stray => self.pass_on(entry),
            _ if self.skips_next => self.skip(&entry),
            _ if entry.is_map() => self.take_map(entry),
            Some(held) if held.is_puzzle() && is_faulty_map() => held.join(entry),
            _ => self.take_puzzle(entry),
        }
    }

    /// Leaves out a part of a saved game. Its solution is harmless.
    fn skip(&mut self, entry: &Entry) {
        self.skips_next = false;
        if let Some(held) = &mut self.held
            && (entry.is_puzzle() || !entry.is_good())
        {
            held.add_findings(&classify(&[Unused::data(entry.line, "a further grid")]));
        }
    }

    fn take_map(&mut self, map: Entry) {
        // Whoever sends maps sends one with each puzzle, so it is worth waiting for.
        self.parser.is_live = false;
        if !self.has_puzzles || self.leading_map.is_some() {
            self.drop_leading_map();
            self.leading_map = Some(LeadingMap {
                map,
                is_used: false,
            });
        } else if let Some(held) = &mut self.held {
            held.join(map);
        } else {
            let cause = "this map came after its puzzle was answered; put it on the puzzle's line";
            self.pass_on(Entry::fault(map.line, cause));
        }
    }

    fn drop_leading_map(&mut self) {
        if let Some(leading) = self.leading_map.take().filter(|own| !own.is_used) {
            let cause =
                format!("this is a map of regions without a puzzle; give it to one with {REGIONS}");
            self.pass_on(Entry::fault(leading.map.line, cause));
        }
    }

    fn take_puzzle(&mut self, mut entry: Entry) {
        if self.parser.expected.spec.is_none() {
            self.mention_data(&mut entry);
            self.scope
                .compare_neighbours(self.held.as_mut(), &mut entry, !self.has_puzzles);
        }
        entry.add_findings(&self.scope.so_far);
        self.release();
        self.has_puzzles = true;
        self.has_good_entry |= entry.is_good();
        if let Some(leading) = &mut self.leading_map {
            leading.is_used = true;
            entry.join(leading.map.clone());
        }
        self.held = Some(entry);
    }

    /// Adds to a fault the data that its file holds too, as both may be parts of one form that is not read.
    fn mention_data(&self, entry: &mut Entry) {
        let is_data = |own: &&Finding| own.meaning == Meaning::Data;
        if let Err(error) = &mut entry.parsed
            && let cause = error.message().marked()
            && !cause.contains(HOW_TO_STATE)
            && let Some(data) = self.scope.so_far.iter().find(is_data)
        {
            *error = Error::new(format!("{cause}; {data} may state a rule; {HOW_TO_STATE}"));
        }
    }

    /// A text without a puzzle may state one in a form that is not read.
    fn explain_no_puzzle(&mut self) {
        let is_telling = |meaning| matches!(meaning, Meaning::Data | Meaning::NamesRule(_));
        if !self.has_puzzles
            && self.ready.is_empty()
            && self.parser.expected.spec.is_none()
            && let Some(found) = self.scope.so_far.iter().find(|own| is_telling(own.meaning))
        {
            let cause = format!(
                "found no puzzle, and {} is in no form that is read; {WHAT_TO_SAVE}; {HOW_TO_STATE}",
                found.name
            );
            self.ready.push_back(Ok(Entry::fault(found.line, cause)));
        }
    }

    /// The faults of XML are held back until it shows a puzzle. If it has none, one refusal replaces them.
    fn is_xml_without_puzzle(&self) -> bool {
        self.parser.is_xml == Some(true) && !self.has_good_entry
    }

    /// Passes on the held puzzle, and then `fault`.
    fn pass_on(&mut self, fault: Entry) {
        self.release();
        self.ready.push_back(Ok(fault));
    }

    fn release(&mut self) {
        self.ready.extend(self.held.take().map(Ok));
    }
}

impl<R: Read> Iterator for Entries<'_, R> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        while (self.ready.is_empty() || self.is_xml_without_puzzle()) && !self.is_over {
            if self.held.is_some() && !self.is_xml_without_puzzle() && self.parser.is_answer_due() {
                self.release();
                break;
            }
            let goes_on = self.parser.advance();
            while let Some(piece) = self.parser.next_piece() {
                self.take_piece(piece);
            }
            let is_over = !matches!(goes_on, Ok(true));
            if self.is_xml_without_puzzle() && (is_over || self.ready.len() > MOST_FAULTS_IN_XML) {
                let cause = format!(
                    "this is XML, which is read only if it has each puzzle as a run of digits; {WHAT_TO_SAVE}"
                );
                self.ready = [Ok(Entry::fault(1, cause))].into();
                self.is_over = true;
            } else if is_over {
                self.release();
                self.drop_leading_map();
                self.explain_no_puzzle();
                self.ready.extend(goes_on.err().map(Err));
                self.is_over = true;
            }
        }
        self.ready.pop_front()
    }
}
