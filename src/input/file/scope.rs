//! Which puzzles of a file an unused part concerns.

use std::ops::RangeInclusive;

use super::grouping::Piece;
use crate::input::grid::parsed::Entry;
use crate::input::unused::{Findings, Unused, classify};

#[derive(Default)]
pub struct Scope {
    /// Of the text so far, which concerns all later puzzles. The latest of each meaning is kept.
    pub so_far: Findings,
    /// Of the JSON objects that are open, from the outermost.
    objects: Vec<Findings>,
    /// The first entry, if it is odd. It may concern all puzzles.
    preamble: Option<OddEntry>,
    /// The last entry, if it is odd.
    last: Option<OddEntry>,
}

impl Scope {
    /// Takes the unused parts of a piece, and returns its entry if it has one. `held` is the puzzle before it.
    pub fn take(&mut self, piece: Piece, held: Option<&mut Entry>) -> Option<Entry> {
        match piece {
            Piece::Entry(mut entry) | Piece::Stray(mut entry) => {
                let own = classify(&std::mem::take(&mut entry.unused));
                for findings in [&own].into_iter().chain(self.objects.iter().rev()) {
                    entry.add_findings(findings);
                }
                return Some(entry);
            }
            Piece::Unused(unused) => {
                let mut findings = classify(&[unused]);
                if let Some(held) = held {
                    held.add_findings(&findings);
                }
                findings.add(&self.so_far);
                self.so_far = findings;
            }
            Piece::ObjectStart(unused) => self.objects.push(classify(&unused)),
            Piece::ObjectEnd => drop(self.objects.pop()),
        }
        None
    }

    /// An odd entry is unused data of the puzzles before and after it. `held` is the one before `entry`.
    pub fn compare_neighbours(
        &mut self,
        held: Option<&mut Entry>,
        entry: &mut Entry,
        is_first: bool,
    ) {
        let odd = OddEntry::new(entry);
        if let Some(held) = held {
            let of_entry = odd.as_ref().and_then(|odd| odd.as_data_of(held));
            let of_held = self.last.as_ref().and_then(|odd| odd.as_data_of(entry));
            let findings = classify(of_entry.or(of_held).as_slice());
            held.add_findings(&findings);
            entry.add_findings(&findings);
        }
        if is_first {
            self.preamble = OddEntry::new(entry);
        } else if let Some(preamble) = self.preamble.take_if(|_| odd.is_none()) {
            self.so_far
                .add(&classify(preamble.as_data_of(entry).as_slice()));
        }
        self.last = odd;
    }
}

/// An entry that may be no sudoku of its own, but a part of one beside it.
struct OddEntry {
    unused: Unused,
    mistyped_cells: Option<RangeInclusive<usize>>,
}

impl OddEntry {
    fn new(entry: &Entry) -> Option<Self> {
        let name = match &entry.parsed {
            Err(_) => "the entry that cannot be read",
            Ok(parsed) if parsed.is_layer() => "a further grid",
            Ok(_) => return None,
        };
        Some(Self {
            unused: Unused::data(entry.line, name),
            mistyped_cells: entry.mistyped_cells.clone(),
        })
    }

    /// `None` if it is just another puzzle of the same size, mistyped.
    fn as_data_of(&self, puzzle: &Entry) -> Option<Unused> {
        match (&puzzle.parsed, &self.mistyped_cells) {
            (Ok(parsed), Some(cells)) if cells.contains(&parsed.cells.len()) => None,
            _ => Some(self.unused.clone()),
        }
    }
}
