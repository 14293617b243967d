//! The TOML puzzle file.

use std::fmt;
use std::ops::Range;

use itertools::{Itertools, iproduct};
use serde::Deserialize;
use serde::de::{self, Visitor, value::SeqAccessDeserializer};
use toml::{Spanned, Value};

use crate::error::{At, Error, ErrorKind, Result, fail, quoted};
use crate::limits;
use crate::puzzle::family::Property;
use crate::puzzle::spec::{FULL_WEIGHT, Spec};
use crate::puzzle::{Rule, Shape, Term, values};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    base: Option<Spanned<String>>,
    size: Option<Spanned<String>>,
    values: Option<Spanned<Value>>,
    blocks: Option<Spanned<String>>,
    with: Option<Spanned<Value>>,
    givens: Option<Spanned<Value>>,
    sum: Option<Sums>,
    /// For a file that has `[[sum]]` tables, and so cannot have a `sum` key as well.
    magic_sum: Option<i64>,
    #[serde(default)]
    distinct: Vec<DistinctTable>,
}

enum Sums {
    Magic(i64),
    Tables(Vec<SumTable>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SumTable {
    cells: Spanned<Value>,
    equals: i64,
    weight: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DistinctTable {
    cells: Spanned<Value>,
    weight: Option<Spanned<f64>>,
}

// Written out because an untagged enum would lose the line of an error.
impl<'de> Deserialize<'de> for Sums {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Sums;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("the magic sum as a whole number, or [[sum]] tables")
            }

            fn visit_i64<E>(self, sum: i64) -> Result<Sums, E> {
                Ok(Sums::Magic(sum))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, tables: A) -> Result<Sums, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(tables)).map(Sums::Tables)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// A puzzle file without its givens, which are read once the options have settled the values.
pub struct PuzzleFile {
    pub spec: Spec,
    /// After as many empty lines as make its line numbers those of the file.
    pub givens: Option<String>,
}

pub fn parse(text: &str) -> Result<PuzzleFile> {
    let starts = text.match_indices('\n').map(|(at, _)| at).collect_vec();
    let line_of = |span: Range<usize>| 1 + starts.partition_point(|&at| at < span.start);
    let line = |span: Range<usize>| format!("line {}", line_of(span));
    let file: File = toml::from_str(text).or_else(|error| {
        Err(Error::new(error.message().trim())).at(line(error.span().unwrap_or_default()))
    })?;

    let mut spec = match (&file.base, &file.size) {
        (Some(base), None) => base_spec(base.as_ref()).at(line(base.span()))?,
        (None, Some(size)) => size
            .as_ref()
            .parse()
            .and_then(Spec::bare)
            .at(line(size.span()))?,
        (Some(_), Some(size)) => fail!("{}: give either base or size, not both", line(size.span())),
        (None, None) => fail!(
            "line 1: the file needs a base, such as base = \"magic:4\", or a size, such as size = \"3x5\""
        ),
    };
    if let Some(list) = &file.values {
        spec.values = Some(
            joined(list.as_ref(), ",")
                .and_then(|list| values::parse(&list))
                .at(line(list.span()))?,
        );
    }
    if let Some(blocks) = &file.blocks {
        spec.blocks = Some(blocks.as_ref().parse().at(line(blocks.span()))?);
    }
    if let Some(with) = &file.with {
        spec.with = joined(with.as_ref(), ",")
            .and_then(|list| properties(&list))
            .at(line(with.span()))?;
    }
    let (sum, sums) = match file.sum {
        Some(Sums::Magic(_)) if file.magic_sum.is_some() => {
            fail!("give either sum or magic_sum, not both")
        }
        Some(Sums::Magic(sum)) => (Some(sum), Vec::new()),
        Some(Sums::Tables(tables)) => (file.magic_sum, tables),
        None => (file.magic_sum, Vec::new()),
    };
    spec.sum = sum;
    if sums.len() + file.distinct.len() > limits::TERMS {
        fail!("more than {} terms, which is the limit", limits::TERMS);
    }
    let sums = sums.into_iter().map(|t| {
        (
            "sums",
            "sum",
            t.cells,
            t.weight,
            Rule::Sum {
                power: 1,
                total: t.equals.into(),
                parts: 1,
            },
        )
    });
    let distinct = file.distinct.into_iter().map(|t| {
        (
            "distinct",
            "distinct group",
            t.cells,
            t.weight,
            Rule::Distinct,
        )
    });
    let mut room = limits::TERM_CELLS;
    for (kind, one, list, weight, rule) in sums.chain(distinct) {
        let place = line(list.span());
        let cells = joined(list.as_ref(), " ")
            .and_then(|list| cells(&list, spec.shape, &mut room))
            .at(&place)?;
        let weight = weight.map_or(Ok(FULL_WEIGHT), |weight| {
            thousandths(*weight.as_ref()).at(line(weight.span()))
        })?;
        spec.terms.push(Term {
            kind,
            name: format!("the {one} on {place}"),
            cells,
            weight,
            rule,
        });
    }
    let givens = file.givens.map(|givens| {
        let skips_a_line = ["\"\"\"\n", "'''\n"]
            .iter()
            .any(|open| text[givens.span()].starts_with(open));
        let above = "\n".repeat(line_of(givens.span()) - usize::from(!skips_a_line));
        joined(givens.as_ref(), "\n")
            .map(|grid| above + &grid)
            .at(line(givens.span()))
    });
    Ok(PuzzleFile {
        spec,
        givens: givens.transpose()?,
    })
}

fn base_spec(name: &str) -> Result<Spec> {
    let unknown = || {
        Error::of_kind(
            ErrorKind::UnknownName,
            format!("{} is no preset or family", quoted(name)),
        )
    };
    Spec::named(name)?.ok_or_else(unknown)
}

/// A string as it is, or the items of an array with `separator` between them.
fn joined(value: &Value, separator: &str) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Array(items) => Ok(items
            .iter()
            .map(|item| joined(item, ","))
            .collect::<Result<Vec<_>>>()?
            .join(separator)),
        other => fail!(
            "expected text, whole numbers or an array of them, not a {}",
            other.type_str()
        ),
    }
}

fn properties(list: &str) -> Result<Vec<Property>> {
    list.split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::parse)
        .collect()
}

fn thousandths(weight: f64) -> Result<i64> {
    let exact = weight * FULL_WEIGHT as f64;
    if !(0.001..=limits::WEIGHT).contains(&weight) || (exact - exact.round()).abs() > 1e-6 {
        fail!(
            "a weight must be from 0.001 to {:e}, with at most three decimals",
            limits::WEIGHT
        );
    }
    Ok(exact.round() as i64)
}

/// Cells and rectangles, such as `r1c1 r2c2:r3c3`. Each takes from `room`.
fn cells(list: &str, shape: Shape, room: &mut usize) -> Result<Vec<usize>> {
    let place = |text: &str| {
        let (row, column) = text
            .strip_prefix(['r', 'R'])
            .and_then(|rest| rest.split_once(['c', 'C']))
            .unwrap_or_default();
        match (row.parse::<usize>(), column.parse::<usize>()) {
            (Ok(r), Ok(c)) if (1..=shape.rows).contains(&r) && (1..=shape.columns).contains(&c) => {
                Ok((r - 1, c - 1))
            }
            (Ok(_), Ok(_)) => fail!("{text} lies outside the {shape} grid"),
            _ => fail!(
                "{} is not a cell; write r2c3, or r1c1:r2c2 for a rectangle",
                quoted(text)
            ),
        }
    };
    let mut cells = Vec::new();
    for item in list
        .split(|c: char| c.is_whitespace() || c == ',')
        .filter(|item| !item.is_empty())
    {
        let (from, to) = item.split_once(':').unwrap_or((item, item));
        let (r1, c1) = place(from)?;
        let (r2, c2) = place(to)?;
        let Some(left) = room.checked_sub((r1.abs_diff(r2) + 1) * (c1.abs_diff(c2) + 1)) else {
            fail!(
                "the terms hold more than {} cells in all, which is the limit",
                limits::TERM_CELLS
            );
        };
        *room = left;
        cells.extend(
            iproduct!(r1.min(r2)..=r1.max(r2), c1.min(c2)..=c1.max(c2))
                .map(|(r, c)| r * shape.columns + c),
        );
    }
    cells.sort_unstable();
    match cells.windows(2).find(|two| two[0] == two[1]) {
        Some(twice) => fail!("{} is listed twice", shape.name(twice[0])),
        None if cells.is_empty() => fail!("this term has no cells"),
        None => Ok(cells),
    }
}
