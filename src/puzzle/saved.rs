//! A puzzle as JSON that needs no file, for Python's copies and pickles.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::origin::Origin;
use super::{Grid, Puzzle, Spec, Structure};
use crate::base::error::{Error, Result};

/// Pickles outlive a release, so a field that is added here, or to a type within, needs `#[serde(default)]`.
#[derive(Serialize, Deserialize)]
struct Saved {
    name: String,
    spec: Spec,
    givens: Grid,
    marks: Option<Vec<u64>>,
    origin: Origin,
}

/// All that the puzzle is, as text.
pub fn save(puzzle: &Puzzle) -> Result<String> {
    let saved = Saved {
        name: puzzle.name.clone(),
        spec: puzzle.structure.spec.clone(),
        givens: puzzle.givens.clone(),
        marks: puzzle.marks.clone(),
        origin: puzzle.origin.clone(),
    };
    serde_json::to_string(&saved).map_err(|error| Error::new(error.to_string()))
}

/// The puzzle that [`save`] was given.
pub fn restore(text: &str) -> Result<Puzzle> {
    let unreadable = |error| {
        Error::new(format!(
            "this is no saved puzzle that this release reads: {error}"
        ))
    };
    let saved: Saved = serde_json::from_str(text).map_err(unreadable)?;
    let structure = Arc::new(Structure::new(saved.spec)?);
    Ok(Puzzle {
        marks: saved.marks,
        origin: saved.origin,
        ..Puzzle::new(saved.name, structure, saved.givens)?
    })
}
