//! Decides whether a puzzle may be called impossible.
//!
//! A proof is about the puzzle as it was read. If something in its file was assumed or left unused, the user may have
//! meant another puzzle, and gets an error that says what. A [`Proof`] can be made only here.

use itertools::Itertools;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::message::option::{BLOCKS, GIVENS, IGNORE_UNUSED};
use crate::base::message::{Message, message};
use crate::presolve;
use crate::puzzle::{Energy, Family, Puzzle, Shape};

/// A 9x9 grid is nearly always a sudoku, in which a slip may repeat one digit in a box.
const USUAL_SIDE: usize = 9;
const MOST_SLIPS: usize = 1;

/// Why the puzzle that the user meant has no solution.
pub struct Proof(String);

impl Proof {
    /// `reason` says why the puzzle as read has no solution. Fails if the user may have meant another.
    pub fn new(puzzle: &Puzzle, mut reason: String) -> Result<Self> {
        if puzzle.origin.symbols.from_zero {
            reason += " (with the digits counted from 1)";
        }
        let Some(doubt) = assumption(puzzle).or_else(|| unused_part(puzzle)) else {
            return Ok(Self(reason));
        };
        let text = format!(
            "as read, it has no solution ({reason}), but {}",
            doubt.marked()
        );
        Err(Error::of_kind(ErrorKind::Ambiguous, text))
    }

    pub fn reason(self) -> String {
        self.0
    }

    /// The error of work that needs a solution.
    pub fn error(self, puzzle: &Puzzle) -> Error {
        impossible(puzzle, &self.0)
    }
}

/// As [`Proof::error`], for the reason of an earlier proof.
pub fn impossible(puzzle: &Puzzle, reason: &str) -> Error {
    let text = format!("{}: impossible: {reason}", puzzle.title());
    Error::of_kind(ErrorKind::Impossible, text)
}

fn unused_part(puzzle: &Puzzle) -> Option<Message> {
    let name = &puzzle.origin.unused_part.as_ref()?.name;
    Some(message!(
        "{name} is not used, and may change its rules; {IGNORE_UNUSED} takes it as read"
    ))
}

/// An assumption of the reader without which presolve does not refute the puzzle.
fn assumption(puzzle: &Puzzle) -> Option<Message> {
    let origin = &puzzle.origin;
    let may_have_solution = |other: &Puzzle| presolve::reduce(other, Energy::Missing, true).is_ok();
    let may_have_one_with_boxes = |boxes: Option<Shape>| {
        let other = puzzle.restated(|spec| {
            spec.family = Some(Family::Latin);
            spec.blocks = boxes;
            // A weight on the boxes would be an error in a Latin square.
            spec.weights.clear();
        });
        other.is_some_and(|other| may_have_solution(&other))
    };
    if origin.assumed_zero {
        return Some(message!(
            "its 0 is read as a digit; if that is a blank, write it as the other blanks"
        ));
    }
    if let Some(other) = &origin.other_boxes
        && may_have_one_with_boxes(other.shape)
    {
        return Some(other.cause.clone());
    }
    let side = puzzle.rows();
    if origin.assumed_boxes
        && (side != USUAL_SIDE || clashes_in_boxes(puzzle) > MOST_SLIPS)
        && may_have_one_with_boxes(None)
    {
        let boxes = puzzle.structure.blocks?;
        return Some(message!(
            "its boxes are a guess; for a Latin square use latin:{side} {GIVENS} FILE, \
             and for this sudoku add {BLOCKS} {boxes}"
        ));
    }
    puzzle.marks.as_ref()?;
    let unmarked = Puzzle {
        marks: None,
        ..puzzle.clone()
    };
    may_have_solution(&unmarked)
        .then(|| message!("that rests on its pencil marks; check them, or save only the givens"))
}

/// The givens that repeat one in their box.
fn clashes_in_boxes(puzzle: &Puzzle) -> usize {
    let clashes = |cells: &[usize]| {
        let givens = cells.iter().filter_map(|&cell| puzzle.givens[cell]);
        givens.clone().count() - givens.unique().count()
    };
    let pools = puzzle.structure.pools.iter();
    pools.map(|pool| clashes(&pool.cells)).sum()
}
