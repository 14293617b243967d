//! The grids among the options: givens, a start, and the map of a jigsaw.

use std::path::PathBuf;

use itertools::Itertools;

use crate::base::error::{At, Result, fail};
use crate::base::message::option::REGIONS;
use crate::input::file::givens;
use crate::input::grid::expected::{Expected, IfAmbiguous};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::grid::rows::{self, Row};
use crate::input::text::spellings::Spellings;
use crate::puzzle::Spec;

#[derive(Debug, Clone, PartialEq)]
pub enum Givens {
    File(PathBuf),
    Cells(Row),
    Rows(Vec<Row>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Regions {
    File(PathBuf),
    Text(String),
}

impl Givens {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Cells(cells) => rows::name(cells),
            Self::Rows(rows) => rows::name(&rows.concat()),
        }
    }

    /// As a grid without blanks.
    pub fn read_filled(&self, spec: &Spec) -> Result<Vec<i64>> {
        match self {
            Self::File(path) => {
                let parsed = givens::filled(&givens::file_or_text(path, spec)?, spec);
                parsed
                    .and_then(|parsed| givens::cells_of(&parsed, spec))
                    .at(path.display())
            }
            Self::Cells(cells) => Ok(cells.iter().flatten().copied().collect()),
            Self::Rows(rows) => givens::cells_of(&givens::filled_rows(rows, spec)?, spec),
        }
    }

    pub fn read(&self, spec: &Spec) -> Result<ParsedGrid> {
        let shape = spec.shape;
        Ok(match self {
            Self::File(path) => {
                let text = givens::file_or_text(path, spec)?;
                let parsed = givens::givens(&text, spec, IfAmbiguous::ByLayout);
                parsed.at(path.display())?.with_source(&self.name())
            }
            Self::Cells(cells) if cells.len() != shape.cells() => {
                let count = cells.len();
                fail!("the givens have {count} cells, which is not a {shape} grid")
            }
            Self::Cells(cells) => ParsedGrid::new(shape, cells.clone()).with_source("givens"),
            Self::Rows(rows) => {
                let spellings = Spellings::new(spec)?;
                let parsed = rows::parsed(rows, Expected::givens(spec, spellings.as_ref()));
                parsed.at("givens")?.with_source("givens")
            }
        })
    }
}

impl Regions {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Text(map) => rows::name(&map.bytes().map(|byte| Some(byte.into())).collect_vec()),
        }
    }

    pub fn read(&self, spec: &Spec) -> Result<ParsedGrid> {
        match self {
            Self::File(path) => {
                givens::map(&givens::file_or_text(path, spec)?, spec).at(path.display())
            }
            Self::Text(map) => givens::map(map, spec).at(REGIONS),
        }
    }
}
