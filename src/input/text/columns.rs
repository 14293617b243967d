//! The columns of a CSV that has one puzzle a row.

use itertools::Itertools;

use super::remarks::{self, Role};
use super::unused::{Unused, is_id_or_rating};

pub struct Columns {
    delimiter: char,
    /// Those that hold neither the puzzle nor its solution.
    others: Vec<Column>,
    count: usize,
}

struct Column {
    place: usize,
    name: String,
    /// Whether a number under this name is harmless.
    takes_ids: bool,
}

impl Column {
    fn new(place: usize, name: &str) -> Self {
        // R and pandas give no name to the column of row numbers.
        let name = if name.is_empty() { "id" } else { name };
        Self {
            place,
            name: name.into(),
            takes_ids: Unused::of_field(0, name, "1").items().is_empty(),
        }
    }

    fn unused(&self, line: usize, value: &str) -> Unused {
        if self.takes_ids && is_id_or_rating(value) {
            return Unused::default();
        }
        Unused::of_field(line, &self.name, value)
    }
}

impl Columns {
    /// If `header` names each field of `row`. `is_grid` says whether a field of the row holds a grid.
    pub fn new(header: &str, row: &str, is_grid: impl Fn(&str) -> bool) -> Option<Self> {
        let fits = |&delimiter: &char| {
            row.contains(delimiter)
                && fields(header, delimiter).count() == fields(row, delimiter).count()
        };
        let delimiter = ['\t', ';', ',', '|'].into_iter().find(fits)?;
        let named = fields(header, delimiter).zip(fields(row, delimiter));
        // A title may have a comma too.
        let (name_of_grid, _) = named.clone().find(|(_, value)| is_grid(value))?;
        if !matches!(remarks::role(name_of_grid), Role::Givens | Role::Solution) {
            return None;
        }
        let others = named
            .enumerate()
            .filter(|(_, (name, value))| !is_grid(value) && remarks::role(name) != Role::Solution)
            .map(|(place, (name, _))| Column::new(place, name));
        Some(Self {
            delimiter,
            others: others.collect(),
            count: fields(header, delimiter).count(),
        })
    }

    /// `None` if the row has other fields than the header.
    pub fn unused(&self, line: usize, row: &str) -> Option<Unused> {
        let values = fields(row, self.delimiter).collect_vec();
        let add = |unused: Unused, column: &Column| {
            unused.and(&column.unused(line, values[column.place]))
        };
        (values.len() == self.count).then(|| self.others.iter().fold(Unused::default(), add))
    }
}

fn fields(row: &str, delimiter: char) -> impl Iterator<Item = &str> + Clone {
    let mut is_quoted = false;
    let is_boundary = move |c| {
        is_quoted ^= c == '"';
        c == delimiter && !is_quoted
    };
    row.split(is_boundary)
        .map(|field| field.trim().trim_matches('"'))
}
