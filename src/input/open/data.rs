//! The tables of data among the options.

use std::path::PathBuf;

use itertools::Itertools;

use crate::base::error::{At, Result, fail, quoted};
use crate::base::message::option::DATA;
use crate::input::file::data;
use crate::math::seed::Hash;
use crate::puzzle::{Spec, Table, check_name};

const MOST_BYTES_IN_NAME: usize = 20;

#[derive(Debug, Clone, PartialEq)]
pub enum Data {
    File(PathBuf),
    Rows(Vec<Vec<i64>>),
}

impl Data {
    /// What stands for it in a puzzle's name: its path, its numbers if they are few, or else their hash.
    pub fn name(&self) -> String {
        let numbers = match self {
            Self::File(path) => match data::numbers_for_path(path) {
                Some(numbers) => numbers.to_owned(),
                None => return path.display().to_string(),
            },
            Self::Rows(rows) => rows.iter().map(|row| row.iter().format(",")).join(";"),
        };
        if numbers.len() <= MOST_BYTES_IN_NAME {
            return numbers;
        }
        let mut hash = Hash::default();
        hash.list(numbers.bytes().map(u64::from));
        format!("table-{:08x}", hash.finish() as u32)
    }

    fn read(&self) -> Result<Table> {
        match self {
            Self::File(path) => data::of_path(path),
            Self::Rows(rows) => rows.clone().try_into(),
        }
    }
}

/// Each table replaces any of its name that the puzzle has.
pub fn add(spec: &mut Spec, tables: &[(String, Data)]) -> Result<()> {
    if let Some(name) = tables.iter().map(|(name, _)| name).duplicates().next() {
        fail!("{DATA} names {} twice", quoted(name));
    }
    for (name, data) in tables {
        check_name(name).at(DATA)?;
        let table = data.read().at(format_args!("{DATA} {name}"))?;
        spec.data.insert(name.clone(), table);
    }
    Ok(())
}
