//! The JSON of f-puzzles, which is how variant sudoku are most often shared. Its constraints become rules.

mod clue;
mod constraints;
pub mod link;

use itertools::Itertools;
use serde_json::{Map, Value};

use crate::base::error::{At, Result, fail, quoted};
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::unused::{Form, Meaning, Unused};
use crate::puzzle::groups::default_box;
use crate::puzzle::{Property, Shape, StatedRule};
use clue::{field, is_set, whole};
use constraints::Writer;

type Object = Map<String, Value>;

const LARGEST_SIDE: i64 = 36;
/// Keys that state no rule, or that are read apart from the constraints.
const OTHER_KEYS: &str = "size grid title author ruleset solution disabledlogic truecandidatesoptions \
    highlightconflicts successmessage fogofwar";
const DRAWINGS: [&str; 5] = ["line", "text", "circle", "rectangle", "cage"];
/// A drawing with one of these only shows a constraint.
const OF_CONSTRAINT: [&str; 3] = ["fromConstraint", "isNewConstraint", "isLLConstraint"];
/// The keys of a cell that are read, or that record a player's work. The others, such as colours, may be rules.
const CELL_KEYS: &str =
    "value given region givenpencilmarks centerpencilmarks cornerpencilmarks candidates";

/// Whether an object has a size, and a grid of objects.
pub fn is_puzzle(object: &Object) -> bool {
    field(object, "size").is_some()
        && field(object, "grid").is_some_and(|grid| grid[0][0].is_object())
}

pub fn of_object(object: &Object, line: usize) -> Entry {
    or_fault(parsed(object, line), line)
}

/// `data` is that of a [link](link::data).
pub fn of_link(data: &str, line: usize) -> Entry {
    let read = |text: String| match serde_json::from_str(&text) {
        Ok(object) if is_puzzle(&object) => parsed(&object, line),
        _ => fail!("the link's data is no puzzle in the form of f-puzzles"),
    };
    or_fault(link::expanded(data).and_then(read), line)
}

fn or_fault(entry: Result<Entry>, line: usize) -> Entry {
    entry.unwrap_or_else(|error| Entry::new(line, Err(error)))
}

fn parsed(object: &Object, line: usize) -> Result<Entry> {
    let Some(side @ 2..=LARGEST_SIDE) = field(object, "size").and_then(whole) else {
        fail!("\"size\" must be a whole number from 2 to {LARGEST_SIDE}");
    };
    let shape = Shape::square(side as usize);
    let cells = cells(object, shape)?;
    let of_cell = |read: fn(&Object, usize, Shape) -> Result<Option<i64>>| {
        let each = cells.iter().enumerate();
        each.map(|(cell, own)| read(own, cell, shape).at(shape.name(cell)))
            .collect::<Result<Vec<_>>>()
    };
    let mut parsed = ParsedGrid::new(shape, of_cell(given)?);
    let regions = of_cell(region)?;

    let mut writer = Writer::new(object, shape, &regions);
    let mut unknown = Vec::new();
    let mut unused = Vec::new();
    for (key, value) in object.iter().filter(|(_, value)| is_set(value)) {
        let lower = key.to_lowercase();
        if DRAWINGS.contains(&lower.as_str()) {
            unused.extend(unused_drawings(key, value, line));
        } else if !OTHER_KEYS.split(' ').contains(&lower.as_str())
            && !writer.add(&lower, value).at(quoted(key))?
        {
            unknown.push(key);
        }
    }
    if !unknown.is_empty() {
        let keys = quoted(&unknown.iter().join(", "));
        unused.push(Unused::new(
            line,
            &keys,
            Form::Known(Meaning::UnknownConstraint),
        ));
    }
    (parsed.rules, parsed.with) = writer.finish();
    add_regions(&mut parsed, &regions)?;
    for (cell, own) in cells.iter().enumerate() {
        parsed
            .rules
            .extend(pencil_marks(own, cell, shape).at(shape.name(cell))?);
    }
    unused.extend(unused_keys(object, &cells, line));
    parsed.solution = solution(object, shape);
    Ok(Entry {
        unused,
        ..Entry::new(line, Ok(parsed))
    })
}

fn cells(object: &Object, shape: Shape) -> Result<Vec<&Object>> {
    let rows = field(object, "grid")
        .and_then(Value::as_array)
        .into_iter()
        .flatten();
    let rows = rows
        .map(|row| row.as_array().filter(|row| row.len() == shape.columns))
        .collect_vec();
    let cells = rows
        .iter()
        .copied()
        .flatten()
        .flatten()
        .filter_map(Value::as_object)
        .collect_vec();
    if rows.len() != shape.rows || cells.len() != shape.cells() {
        fail!("\"grid\" must be {} rows of as many objects", shape.rows);
    }
    Ok(cells)
}

/// A value that is not marked as given is a player's.
fn given(cell: &Object, _: usize, shape: Shape) -> Result<Option<i64>> {
    let is_given = field(cell, "given").is_some_and(is_set);
    let value = field(cell, "value").filter(|value| is_given && is_set(value));
    value.map(|value| clue::digit(value, shape)).transpose()
}

/// `null` or −1 puts a cell in no region. Without the key, it is in its usual box, or in its row if the side is prime.
fn region(own: &Object, cell: usize, shape: Shape) -> Result<Option<i64>> {
    match field(own, "region") {
        None => Ok(Some(usual_region(cell, shape))),
        Some(Value::Null) => Ok(None),
        Some(value) if whole(value).is_some() => Ok(whole(value).filter(|&region| region != -1)),
        Some(_) => fail!("\"region\" must be a whole number"),
    }
}

fn usual_region(cell: usize, shape: Shape) -> i64 {
    let side = shape.rows;
    let boxes = default_box(side).unwrap_or(Shape::new(1, side));
    (cell / side / boxes.rows * boxes.rows + cell % side / boxes.columns) as i64
}

/// Regions that share out the grid evenly are boxes or a jigsaw's. Any others are rules on a Latin square, which is
/// the jigsaw whose regions are its rows.
fn add_regions(parsed: &mut ParsedGrid, regions: &[Option<i64>]) -> Result<()> {
    let shape = parsed.shape;
    let labels = regions.iter().flatten().unique().collect_vec();
    let members = |label: &i64| {
        regions
            .iter()
            .positions(|own| *own == Some(*label))
            .collect_vec()
    };
    let is_usual = regions
        .iter()
        .enumerate()
        .all(|(cell, &own)| own == Some(usual_region(cell, shape)));
    if is_usual && default_box(shape.rows).is_some() {
        parsed.boxes = default_box(shape.rows);
    } else if labels.len() == shape.rows
        && labels
            .iter()
            .all(|label| members(label).len() == shape.rows)
    {
        let number = |label: &i64| labels.iter().position(|&own| own == label);
        parsed.regions = Some(regions.iter().flatten().filter_map(number).collect());
    } else if parsed.with.contains(&Property::Disjoint) {
        fail!(
            "\"disjointgroups\" needs {0} regions of {0} cells",
            shape.rows
        );
    } else {
        parsed.regions = Some(
            (0..shape.cells())
                .map(|cell| cell / shape.columns)
                .collect(),
        );
        let rule = |label| StatedRule::cage("region", &members(label), None, shape);
        parsed.rules.extend(labels.into_iter().map(rule));
    }
    Ok(())
}

fn pencil_marks(own: &Object, cell: usize, shape: Shape) -> Result<Option<StatedRule>> {
    let Some(marks) = field(own, "givenPencilMarks").filter(|marks| is_set(marks)) else {
        return Ok(None);
    };
    let name = shape.name(cell);
    let text = clue::digits(marks, shape)?
        .iter()
        .map(|digit| format!("{name} == {digit}"))
        .join(" or ");
    Ok(Some(StatedRule::named(
        format!("choice of digits at {name}"),
        text,
    )))
}

fn unused_drawings(key: &str, drawings: &Value, line: usize) -> Option<Unused> {
    let shows_a_constraint =
        |drawing: &Value| OF_CONSTRAINT.iter().any(|key| is_set(&drawing[key]));
    match drawings.as_array() {
        Some(drawings) if drawings.iter().all(shows_a_constraint) => None,
        _ => Some(Unused::data(
            line,
            &format!("the drawing under {}", quoted(key)),
        )),
    }
}

fn unused_keys(object: &Object, cells: &[&Object], line: usize) -> Vec<Unused> {
    let is_unknown = |(key, value): &(&String, &Value)| {
        is_set(value) && !CELL_KEYS.split(' ').contains(&key.to_lowercase().as_str())
    };
    let of_cells = cells.iter().copied().flatten().find(is_unknown);
    let of_cells = of_cells
        .map(|(key, _)| Unused::data(line, &format!("the key {} of some cells", quoted(key))));
    let prose = |key| {
        Some(Unused::new(
            line,
            field(object, key)?.as_str()?,
            Form::Prose,
        ))
    };
    [of_cells, prose("ruleset"), prose("title")]
        .into_iter()
        .flatten()
        .collect()
}

/// The stored solution, if it has a digit for every cell.
fn solution(object: &Object, shape: Shape) -> Option<Vec<i64>> {
    let digits = clue::digits(field(object, "solution")?, shape).ok()?;
    (digits.len() == shape.cells()).then_some(digits)
}
