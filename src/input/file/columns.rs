//! The columns of a CSV that has one puzzle a row.

use itertools::Itertools;

use crate::input::text::keys::{self, Role};
use crate::input::text::line::delimiters;
use crate::input::unused::{Form, Unused};

pub struct Columns {
    delimiter: char,
    /// Those that hold neither the puzzle nor its solution: the place, the name, and whether it is one for ids or ratings.
    others: Vec<(usize, String, bool)>,
    count: usize,
}

impl Columns {
    /// If `header` names each field of `row`. `is_grid` says whether a field of the row holds a grid.
    pub fn new(header: &str, row: &str, is_grid: impl Fn(&str) -> bool) -> Option<Self> {
        let fits = |&own: &char| fields(header, own).count() == fields(row, own).count();
        let delimiter = delimiters(row).find(fits)?;
        let named = unquoted(header, delimiter).zip(unquoted(row, delimiter));
        // A title may have a comma too.
        let (name_of_grid, _) = named.clone().find(|(_, value)| is_grid(value))?;
        if !matches!(keys::role(name_of_grid), Role::Givens | Role::Solution) {
            return None;
        }
        let others = named
            .enumerate()
            .filter(|(_, (name, value))| !is_grid(value) && keys::role(name) != Role::Solution)
            .map(|(place, (name, _))| (place, name.into(), keys::is_harmless(name)));
        Some(Self {
            delimiter,
            others: others.collect(),
            count: fields(header, delimiter).count(),
        })
    }

    /// `None` if the row has other fields than the header.
    pub fn unused(&self, line: usize, row: &str) -> Option<Vec<Unused>> {
        let values = unquoted(row, self.delimiter).collect_vec();
        // Leaving out ids here keeps a large file quick to read.
        let field = |&(place, ref name, is_harmless): &(usize, String, bool)| {
            let is_id = is_harmless && keys::is_id_or_rating(values[place]);
            (!is_id).then(|| Unused::new(line, name, Form::Field(values[place].into())))
        };
        (values.len() == self.count).then(|| self.others.iter().filter_map(field).collect())
    }
}

/// The fields of a row, with their quotes. Any run of spaces is one delimiter.
pub fn fields(row: &str, delimiter: char) -> impl Iterator<Item = &str> + Clone {
    let mut is_quoted = false;
    let is_boundary = move |c| {
        is_quoted ^= c == '"';
        c == delimiter && !is_quoted
    };
    let all = row.split(is_boundary).map(str::trim);
    all.filter(move |field| delimiter != ' ' || !field.is_empty())
}

fn unquoted(row: &str, delimiter: char) -> impl Iterator<Item = &str> + Clone {
    fields(row, delimiter).map(|field| field.trim_matches('"'))
}
