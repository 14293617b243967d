//! Tells a puzzle how its grids were read: their symbols and marks, and notes for the user.

use std::collections::HashSet;

use super::unused_part;
use crate::base::error::Result;
use crate::base::message::option::{BLOCKS, LABELS, REGIONS, VALUES, WITH};
use crate::base::message::{Message, message};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::unused::{Finding, Meaning};
use crate::puzzle::{Energy, Family, OtherBoxes, Property, Puzzle, Shape, Values};

const MARKS: &str =
    "read as pencil marks: a single digit is a given, and other cells hold one of their marks";
const NEEDLESS_BOXES: &str = "its borders draw boxes, which a Latin square does not have";

/// Each kind of note comes once for a source, however many puzzles that has.
pub struct Annotator {
    /// That of the grids which name none.
    source: String,
    ignores_unused: bool,
    noted: HashSet<(Option<String>, &'static str)>,
}

impl Annotator {
    pub fn new(source: &str, ignores_unused: bool) -> Self {
        Self {
            source: source.into(),
            ignores_unused,
            noted: HashSet::new(),
        }
    }

    /// Passes on what was assumed of its tables, and which rules and tables have no effect.
    pub fn note_rules(&mut self, puzzle: &mut Puzzle) {
        let structure = &puzzle.structure;
        let tables = structure.spec.data.iter();
        let assumptions = tables.filter_map(|(name, table)| {
            Some(message!("the table {name}: {}", table.assumption.as_ref()?))
        });
        let notes = Vec::from_iter(assumptions.chain(structure.notes.iter().cloned()));
        if !notes.is_empty() && self.noted.insert((None, "rules")) {
            puzzle.origin.notes.extend(notes);
        }
    }

    /// Fails if the grid's digits start at 0, and a rule of the puzzle counts them from 1.
    pub fn annotate(&mut self, puzzle: &mut Puzzle, parsed: &ParsedGrid) -> Result<()> {
        parsed.check_symbols(&puzzle.structure)?;
        if !parsed.is_map {
            puzzle.origin.symbols = parsed.symbols;
        }
        if let Some(marks) = &parsed.marks {
            let earlier = puzzle.marks.get_or_insert_with(|| marks.clone());
            for (earlier, marks) in earlier.iter_mut().zip(marks) {
                *earlier &= marks;
            }
        }
        let mut notes = of_cells(puzzle, parsed);
        let findings = parsed.findings.iter();
        notes.extend(findings.filter_map(|finding| of_finding(puzzle, finding)));
        let other_grid = of_solution(puzzle, parsed);
        if !self.ignores_unused {
            puzzle.origin.assumed_zero |= parsed.has_doubtful_zero;
            unused_part::record(puzzle, parsed, other_grid.is_some());
        }
        notes.extend(other_grid);
        if parsed.source.is_none() {
            notes.extend(self.assume_boxes(puzzle, parsed));
        }
        let source = parsed.source.as_ref().unwrap_or(&self.source);
        for (kind, text) in notes {
            if self.noted.insert((parsed.source.clone(), kind)) {
                puzzle.origin.notes.push(message!("{source}: {text}"));
            }
        }
        Ok(())
    }

    /// Records that nothing has told a sudoku's boxes. If they are oblong, a note says which way they are taken to lie.
    fn assume_boxes(&self, puzzle: &mut Puzzle, parsed: &ParsedGrid) -> Option<Note> {
        let spec = &puzzle.structure.spec;
        let Shape { rows, columns } = puzzle.structure.blocks.filter(|_| spec.blocks.is_none())?;
        let suits_latin_squares = |own| matches!(own, &Property::Diagonal | &Property::Pandiagonal);
        let is_variant = spec.is_overlapping()
            || !parsed.rules.is_empty()
            || !spec.with.iter().all(suits_latin_squares);
        puzzle.origin.assumed_boxes = !is_variant && !self.ignores_unused;
        let tall = (rows != columns).then_some(Shape::new(columns, rows))?;
        let text = format!(
            "its boxes are taken to be {rows} rows of {columns}; for tall ones add {BLOCKS} {tall}"
        );
        puzzle.origin.other_boxes.get_or_insert(OtherBoxes {
            shape: Some(tall),
            cause: Message::new(&text),
        });
        Some(("boxes", text))
    }
}

/// A kind of note, and its text.
type Note = (&'static str, String);

fn of_cells(puzzle: &Puzzle, parsed: &ParsedGrid) -> Vec<Note> {
    let spec = &puzzle.structure.spec;
    let side = parsed.shape.columns;
    let mut notes = Vec::new();
    if parsed.symbols.from_zero && side < 10 {
        let last = side - 1;
        let text =
            format!("its digits are read as 0 to {last}; all formats but grid count them from 1");
        notes.push(("zero", text));
    }
    if parsed.doubtful_label.is_some() {
        let text =
            format!("its numbers are read as labels; if they are values, leave out {LABELS}");
        notes.push(("labels", text));
    }
    if parsed.is_first_row {
        notes.push(("row", "read as the first row of the grid".into()));
    }
    if parsed.marks.is_some() {
        notes.push(("marks", MARKS.into()));
    }
    if let Some((cell, number)) = parsed.doubtful_blank {
        let remedy = match spec.values {
            _ if spec.has_usual_digits() => format!("the digits run from 1 to {side}"),
            Values::Any => "if it is a value, write the blanks as . or NaN".into(),
            _ => format!("if it is a value, add it to {VALUES}"),
        };
        let place = parsed.shape.name(cell);
        let text = format!("the {number} at {place} is read as a blank; {remedy}");
        notes.push(("blank", text));
    }
    if parsed.boxes.is_some() && puzzle.structure.blocks.is_none() && spec.regions.is_none() {
        notes.push(("borders", NEEDLESS_BOXES.into()));
    }
    notes
}

/// A text that names a jigsaw is also recorded as a reason to doubt the boxes.
fn of_finding(puzzle: &mut Puzzle, finding: &Finding) -> Option<Note> {
    let Finding { line, name, .. } = finding;
    let spec = &puzzle.structure.spec;
    let has_usual_boxes = spec.family == Some(Family::Sudoku) && spec.regions.is_none();
    match finding.meaning {
        Meaning::Section => {
            let text = format!("line {line}: {name} and any later record of play are not used");
            Some(("section", text))
        }
        Meaning::MayReplaceBoxes if has_usual_boxes => {
            let text = format!("line {line} says {name}; a jigsaw needs its map, or {REGIONS}");
            let cause = Message::new(&text);
            puzzle.origin.other_boxes = Some(OtherBoxes { shape: None, cause });
            Some(("text", text))
        }
        Meaning::MayNameRule => {
            let remedy =
                format!("if it names a rule, add that with {WITH}, {REGIONS} or a .toml file");
            Some(("text", format!("line {line}: {name} is not used; {remedy}")))
        }
        _ => None,
    }
}

/// The note on a filled grid beside the puzzle, if that does not solve it.
fn of_solution(puzzle: &Puzzle, parsed: &ParsedGrid) -> Option<Note> {
    let verdict = puzzle.check(parsed.solution.as_ref()?, Energy::Missing);
    let fault = verdict.as_ref().ok()?.broken().first()?.message();
    let text = format!(
        "the filled grid beside a puzzle does not solve it ({fault}); are its rules others?"
    );
    Some(("solution", text))
}
