//! The puzzles of a text, each with the map and the remarks that stand before or after it.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use itertools::Itertools;

use super::asides::{OddEntry, mention_data};
use super::grouping::{LineGrouper, Piece};
use super::json_text::JsonText;
use super::{fpuzzles, variants};
use crate::base::error::{Error, Result};
use crate::base::message::option::REGIONS;
use crate::input::grid::parsed::Entry;
use crate::input::grid::symbols::Expected;
use crate::input::grid::table::WHAT_TO_SAVE;
use crate::input::text::decode::Lines;
use crate::input::text::line::{Kind, Line};
use crate::input::text::remarks::{Concern, HOW_TO_STATE, Remark};
use crate::input::text::unused::{Content, Unused};

pub struct Entries<'a, R> {
    lines: Lines<R>,
    expected: Expected<'a>,
    /// Whether the writer may be waiting for an answer. Then a puzzle is passed on as soon as no more input has
    /// arrived.
    is_live: bool,
    grouper: LineGrouper<'a>,
    object: Option<JsonText>,
    ready: VecDeque<Result<Entry, Error>>,
    /// The last puzzle, which a map or a remark may still follow.
    held: Option<Entry>,
    /// If the text starts with a map, each map is for the puzzles after it. This is the last, and whether
    /// one has used it.
    leading_map: Option<(Entry, bool)>,
    has_puzzles: bool,
    /// Whether the next grid is a part of a saved game that is not the puzzle.
    skips_next: bool,
    /// What the file has said so far about its puzzles. Only the first remark on each subject is kept.
    remarks: Arc<Vec<Remark>>,
    /// The text so far that was not used. Only the latest of each kind is kept.
    unused: Unused,
    /// The first entry, if it is no puzzle. It may concern all puzzles.
    preamble: Option<OddEntry>,
    /// The held entry, if it may be no puzzle.
    held_odd_entry: Option<OddEntry>,
    /// Whether all puzzles so far were [variants].
    may_start_variant: bool,
    is_over: bool,
}

impl<'a, R: Read> Entries<'a, R> {
    pub fn new(input: R, expected: Expected<'a>, is_live: bool) -> Self {
        Self {
            lines: Lines::new(input),
            expected,
            is_live,
            grouper: LineGrouper::new(expected),
            object: None,
            ready: VecDeque::new(),
            held: None,
            leading_map: None,
            has_puzzles: false,
            skips_next: false,
            remarks: Arc::default(),
            unused: Unused::default(),
            preamble: None,
            held_odd_entry: None,
            may_start_variant: matches!(expected, Expected::Sudoku),
            is_over: false,
        }
    }

    /// Takes a variant if the next rows are one, with the titles before it. Returns whether it did.
    fn take_variant(&mut self) -> bool {
        let ahead = self.lines.look_ahead(
            variants::MOST_LINES,
            variants::MOST_LINE_BYTES,
            self.is_live,
        );
        let lines = ahead
            .map(|(number, raw)| Line::new(*number, raw))
            .collect_vec();
        let first_row = lines
            .iter()
            .position(|line| line.kind() == Kind::Row)
            .unwrap_or(lines.len());
        // A row of letters looks like a title.
        let Some((entry, last)) = (0..=first_row).find_map(|start| variants::read(&lines[start..]))
        else {
            return false;
        };
        while let Some(Ok((number, raw))) = self.lines.next() {
            let line = Line::new(number, &raw);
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
        self.take_pieces();
    }

    fn take_line(&mut self, number: usize, raw: &str) {
        if self.object.is_none()
            && matches!(self.expected, Expected::Sudoku)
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

    fn take_pieces(&mut self) {
        while let Some(piece) = self.grouper.ready.pop_front() {
            match piece {
                Piece::Remark(remark) => self.take_remark(remark),
                Piece::Unused(unused) => self.take_unused(unused),
                Piece::Stray(entry) => {
                    self.release();
                    self.ready.push_back(Ok(entry));
                }
                Piece::Entry(entry) if self.skips_next => self.skip(&entry),
                Piece::Entry(entry) if entry.is_map() => self.take_map(entry),
                Piece::Entry(entry) => match &mut self.held {
                    Some(held) if held.is_puzzle() && entry.is_faulty_map() => held.join(entry),
                    _ => self.take_puzzle(entry),
                },
            }
        }
    }

    fn take_remark(&mut self, remark: Remark) {
        if remark.concern == Concern::Section && !self.has_puzzles {
            return;
        }
        self.skips_next = remark.concern == Concern::Section;
        let is_alike = |known: &Remark| known.concern == remark.concern;
        if !self.remarks.iter().any(is_alike) {
            Arc::make_mut(&mut self.remarks).push(remark);
        }
    }

    fn take_unused(&mut self, unused: Unused) {
        if let Some(held) = &mut self.held {
            held.add_unused(&unused);
        }
        self.unused = unused.and(&self.unused);
    }

    /// Leaves out a part of a saved game. Its solution is harmless.
    fn skip(&mut self, entry: &Entry) {
        self.skips_next = false;
        if let Some(held) = self
            .held
            .as_mut()
            .filter(|_| entry.is_puzzle() || !entry.is_good())
        {
            held.add_unused(&Unused::data(entry.line, "a further grid"));
        }
    }

    fn take_map(&mut self, map: Entry) {
        // Whoever sends maps sends one with each puzzle, so it is worth waiting for.
        self.is_live = false;
        if !self.has_puzzles || self.leading_map.is_some() {
            self.drop_leading_map();
            self.leading_map = Some((map, false));
        } else if let Some(held) = &mut self.held {
            held.join(map);
        } else {
            let cause = "this map came after its puzzle was answered; put it on the puzzle's line";
            self.ready.push_back(Ok(Entry::fault(map.line, cause)));
        }
    }

    fn drop_leading_map(&mut self) {
        if let Some((map, false)) = self.leading_map.take() {
            self.release();
            let cause =
                format!("this is a map of regions without a puzzle; give it to one with {REGIONS}");
            self.ready.push_back(Ok(Entry::fault(map.line, cause)));
        }
    }

    /// Tells a new entry and the one before it what each leaves unused of the other.
    fn compare_neighbours(&mut self, entry: &mut Entry) {
        let odd_entry = OddEntry::new(entry);
        if let Some(held) = &mut self.held {
            let of_entry = odd_entry.iter().map(|own| own.unused_by(held));
            let of_held = self.held_odd_entry.iter().map(|own| own.unused_by(entry));
            let unused = of_entry
                .chain(of_held)
                .fold(Unused::default(), |all, more| all.and(&more));
            held.add_unused(&unused);
            entry.add_unused(&unused);
        }
        if !self.has_puzzles {
            self.preamble = OddEntry::new(entry);
        } else if odd_entry.is_none()
            && let Some(preamble) = self.preamble.take()
        {
            self.unused.add(&preamble.unused_by(entry));
        }
        self.held_odd_entry = odd_entry;
    }

    fn take_puzzle(&mut self, mut entry: Entry) {
        if matches!(self.expected, Expected::Sudoku) {
            mention_data(&mut entry, &self.unused);
            self.compare_neighbours(&mut entry);
        }
        entry.add_unused(&self.unused);
        self.release();
        self.has_puzzles = true;
        if let Some((map, is_used)) = &mut self.leading_map {
            *is_used = true;
            entry.join(map.clone());
        }
        self.held = Some(entry);
    }

    /// A text without a puzzle may state one in a form that is not read.
    fn explain_no_puzzle(&mut self) {
        if !self.has_puzzles
            && self.ready.is_empty()
            && matches!(self.expected, Expected::Sudoku)
            && let Some(item) = self
                .unused
                .items()
                .iter()
                .find(|item| item.content != Content::Text)
        {
            let cause = format!(
                "found no puzzle, and {} is in no form that is read; {WHAT_TO_SAVE}; {HOW_TO_STATE}",
                item.name
            );
            self.ready.push_back(Ok(Entry::fault(item.line, cause)));
        }
    }

    fn release(&mut self) {
        let Some(mut entry) = self.held.take() else {
            return;
        };
        if let Ok(parsed) = &mut entry.parsed {
            let own = std::mem::replace(&mut parsed.remarks, self.remarks.clone());
            for remark in own.iter() {
                parsed.add_remark(remark.clone());
            }
        }
        self.ready.push_back(Ok(entry));
    }
}

impl<R: Read> Iterator for Entries<'_, R> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.is_over {
            let is_midway = self.grouper.is_midway() || self.object.is_some();
            if self.is_live && self.held.is_some() && !is_midway && !self.lines.has_input_at_hand()
            {
                self.release();
                break;
            }
            self.may_start_variant = self.may_start_variant && self.take_variant();
            if self.may_start_variant {
                continue;
            }
            match self.lines.next() {
                Some(Ok((number, raw))) => {
                    self.take_line(number, &raw);
                    self.take_pieces();
                }
                end => {
                    self.close_object();
                    self.grouper.flush();
                    self.take_pieces();
                    self.release();
                    self.drop_leading_map();
                    self.explain_no_puzzle();
                    self.ready.extend(end.and_then(Result::err).map(Err));
                    self.is_over = true;
                }
            }
        }
        self.ready.pop_front()
    }
}
