//! Applies to a puzzle what its file says: givens, a map, boxes and unused text. Each is used, refused by name, or
//! noted.

use std::collections::HashSet;

use itertools::Itertools;

use super::unused_part;
use crate::base::error::{Result, fail};
use crate::base::message::option::{BLOCKS, IGNORE_UNUSED, LABELS, REGIONS, VALUES, WITH};
use crate::base::message::{Message, message};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::unused::{Finding, HOW_TO_STATE, Meaning};
use crate::puzzle::{Energy, Family, Grid, OtherBoxes, Property, Puzzle, Shape, Spec, Values};

/// Lays `more` over `givens`, with which they must agree.
pub fn add_givens(givens: &mut Grid, more: &[Option<i64>], shape: Shape) -> Result<()> {
    for (cell, (given, &new)) in givens.iter_mut().zip(more).enumerate() {
        if let (Some(old), Some(new)) = (*given, new)
            && old != new
        {
            fail!("{} is given as both {old} and {new}", shape.name(cell));
        }
        *given = given.or(new);
    }
    Ok(())
}

/// Refuses givens of which some start at 0 and others at 1.
pub fn check_same_start<'a>(grids: impl Iterator<Item = &'a ParsedGrid>) -> Result<()> {
    let with_givens = grids.filter(|parsed| parsed.cells.iter().any(Option::is_some));
    if !with_givens
        .map(|parsed| parsed.symbols.from_zero)
        .all_equal()
    {
        fail!(
            "the digits of one grid of givens start at 0, and those of another may not; join them in one grid"
        );
    }
    Ok(())
}

/// Takes over a grid's map, boxes and properties, which must agree with what is stated already.
pub fn add_rules(spec: &mut Spec, parsed: &ParsedGrid) -> Result<()> {
    spec.with.extend(&parsed.with);
    spec.rules.extend(parsed.rules.iter().cloned());
    if let Some(map) = &parsed.regions
        && spec.regions.get_or_insert_with(|| map.clone()) != map
    {
        fail!("this puzzle has a map of its own, which differs from the {REGIONS} given");
    }
    // Between the cells of a jigsaw, regular borders only guide the eye.
    if let Some(boxes) = parsed
        .boxes
        .filter(|_| spec.regions.is_none() && !spec.is_overlapping())
    {
        match spec.blocks {
            Some(stated) if stated != boxes => {
                fail!("its borders draw boxes of {boxes}, but {BLOCKS} is {stated}")
            }
            None if spec.family != Some(Family::Sudoku) => {}
            _ => spec.blocks = Some(boxes),
        }
    }
    Ok(())
}

/// Refuses a grid whose digits cannot be givens.
pub fn check_digits(parsed: &ParsedGrid, spec: &Spec) -> Result<()> {
    if spec.has_usual_digits() && spec.shape.is_square() && !spec.is_overlapping() {
        parsed.check_plausible()?;
    }
    Ok(())
}

/// Refuses a grid whose file states a rule that `spec` lacks.
pub fn check_findings(parsed: &ParsedGrid, spec: &Spec) -> Result<()> {
    if !spec.has_digits() {
        return Ok(());
    }
    for Finding {
        line,
        name,
        meaning,
    } in parsed.findings.iter()
    {
        let lacks_map = spec.regions.is_none();
        let remedy = match *meaning {
            Meaning::OddBorders if lacks_map && !spec.has_users_terms() => {
                fail!("{name}; if it is a jigsaw, give its map below it or with {REGIONS}")
            }
            Meaning::StatesRule(Some(property)) if !spec.with.contains(&property) => {
                format!("add {WITH} {property}")
            }
            Meaning::StatesRule(None) if !spec.has_users_terms() && parsed.rules.is_empty() => {
                HOW_TO_STATE.into()
            }
            Meaning::UnknownConstraint => HOW_TO_STATE.into(),
            Meaning::StatesRegions if lacks_map => format!("give the map with {REGIONS}"),
            _ => continue,
        };
        fail!(
            "{name} on line {line} states a rule that is not read from here; {remedy}; {IGNORE_UNUSED} solves without it"
        );
    }
    Ok(())
}

/// Gives puzzles the marks, symbols and notes of their grids. Each kind of note comes only once.
pub struct Annotator {
    /// The file, for notes.
    source: String,
    ignores_unused: bool,
    noted: HashSet<&'static str>,
}

impl Annotator {
    pub fn new(source: &str, ignores_unused: bool) -> Self {
        Self {
            source: source.into(),
            ignores_unused,
            noted: HashSet::new(),
        }
    }

    fn note(&mut self, puzzle: &mut Puzzle, kind: &'static str, text: impl FnOnce() -> Message) {
        if self.noted.insert(kind) {
            let note = message!("{}: {}", self.source, text().marked());
            puzzle.origin.notes.push(note);
        }
    }

    /// `file` names the grid's file, if that is not the puzzle's own.
    pub fn annotate(&mut self, puzzle: &mut Puzzle, parsed: &ParsedGrid, file: Option<&str>) {
        if !parsed.is_map {
            puzzle.origin.symbols = parsed.symbols;
        }
        puzzle.origin.guessed_zero |= parsed.has_doubtful_zero && !self.ignores_unused;
        if parsed.symbols.from_zero && parsed.shape.columns < 10 {
            self.note(puzzle, "zero", || {
                let last = parsed.shape.columns - 1;
                message!(
                    "its digits are read as 0 to {last}; all formats but grid count them from 1"
                )
            });
        }
        if parsed.doubtful_label.is_some() {
            self.note(puzzle, "labels", || {
                message!("its numbers are read as labels; if they are values, leave out {LABELS}")
            });
        }
        if parsed.is_first_row {
            self.note(puzzle, "row", || {
                message!("read as the first row of the grid")
            });
        }
        if let Some(marks) = &parsed.marks {
            let earlier = puzzle.marks.get_or_insert_with(|| marks.clone());
            for (earlier, marks) in earlier.iter_mut().zip(marks) {
                *earlier &= marks;
            }
            self.note(puzzle, "marks", || {
                message!("read as pencil marks: a single digit is a given, and other cells hold one of their marks")
            });
        }
        if let Some((cell, number)) = parsed.doubtful_blank {
            let remedy = match puzzle.structure.spec.values {
                _ if puzzle.structure.spec.has_usual_digits() => {
                    format!("the digits run from 1 to {}", parsed.shape.columns)
                }
                Values::Any => "if it is a value, write the blanks as . or NaN".into(),
                _ => format!("if it is a value, add it to {VALUES}"),
            };
            let place = parsed.shape.name(cell);
            self.note(puzzle, "blank", || {
                message!("the {number} at {place} is read as a blank; {remedy}")
            });
        }
        if parsed.boxes.is_some()
            && puzzle.structure.blocks.is_none()
            && puzzle.structure.spec.regions.is_none()
        {
            self.note(puzzle, "borders", || {
                message!("its borders draw boxes, which a Latin square does not have")
            });
        }
        for finding in parsed.findings.iter() {
            self.note_finding(puzzle, finding);
        }
        let has_other_grid = self.note_other_grid(puzzle, parsed);
        if !self.ignores_unused {
            unused_part::record(puzzle, parsed, has_other_grid, file);
        }
    }

    /// Notes a filled grid beside the puzzle that does not solve it, and returns whether there is one.
    fn note_other_grid(&mut self, puzzle: &mut Puzzle, parsed: &ParsedGrid) -> bool {
        let verdict = parsed
            .solution
            .as_ref()
            .and_then(|grid| puzzle.check(grid, Energy::Missing).ok());
        let Some(fault) = verdict
            .as_ref()
            .and_then(|verdict| verdict.broken().first())
        else {
            return false;
        };
        self.note(puzzle, "solution", || {
            message!(
                "the filled grid beside a puzzle does not solve it ({}); are its rules others?",
                fault.message()
            )
        });
        true
    }

    fn note_finding(&mut self, puzzle: &mut Puzzle, finding: &Finding) {
        let Finding { line, name, .. } = finding;
        let spec = &puzzle.structure.spec;
        let has_usual_boxes = spec.family == Some(Family::Sudoku) && spec.regions.is_none();
        match finding.meaning {
            Meaning::Section => self.note(puzzle, "section", || {
                message!("line {line}: {name} and any later record of play are not used")
            }),
            Meaning::MayReplaceBoxes if has_usual_boxes => {
                let cause = || message!("line {line} says {name}; a jigsaw needs its map, or {REGIONS}");
                puzzle.origin.other_boxes = Some(OtherBoxes { shape: None, cause: cause() });
                self.note(puzzle, "text", cause);
            }
            Meaning::MayNameRule => self.note(puzzle, "text", || {
                message!("line {line}: {name} is not used; if it names a rule, add that with {WITH}, {REGIONS} or a .toml file")
            }),
            _ => {}
        }
    }

    /// Records that nothing has told a grid's boxes. If they are oblong, a note says which way they are taken to lie.
    pub fn note_assumed_boxes(&mut self, puzzle: &mut Puzzle, parsed: &ParsedGrid) {
        let spec = &puzzle.structure.spec;
        let Some(boxes) = puzzle.structure.blocks.filter(|_| spec.blocks.is_none()) else {
            return;
        };
        let suits_latin_squares = |own| matches!(own, &Property::Diagonal | &Property::Pandiagonal);
        let is_variant = spec.is_overlapping()
            || !parsed.rules.is_empty()
            || !spec.with.iter().all(suits_latin_squares);
        puzzle.origin.guessed_boxes = !is_variant && !self.ignores_unused;
        if boxes.is_square() {
            return;
        }
        let tall = Shape::new(boxes.columns, boxes.rows);
        let cause = message!(
            "its boxes are taken to be {} rows of {}; for tall ones add {BLOCKS} {tall}",
            boxes.rows,
            boxes.columns
        );
        self.note(puzzle, "boxes", || cause.clone());
        puzzle.origin.other_boxes.get_or_insert(OtherBoxes {
            shape: Some(tall),
            cause,
        });
    }
}
