//! The JSON of f-puzzles, which is how variant sudoku are most often shared. Its constraints become rules.

mod constraints;
pub mod link;
mod object;

use itertools::Itertools;
use serde_json::{Map, Value};

use crate::base::error::{At, Result, fail, quoted};
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::grid::regions::{members, numbered};
use crate::input::unused::{Form, Meaning, Unused};
use crate::puzzle::groups::default_box;
use crate::puzzle::{Property, Shape, StatedRule};
use object::{Object, field, is_set, whole};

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
pub fn is_puzzle(fields: &Map<String, Value>) -> bool {
    field(fields, "size").is_some()
        && field(fields, "grid").is_some_and(|grid| grid[0][0].is_object())
}

pub fn of_object(fields: &Map<String, Value>, line: usize) -> Entry {
    let mut unused = Vec::new();
    let entry = Entry::new(line, parsed(fields, line, &mut unused));
    Entry { unused, ..entry }
}

/// `data` is that of a [link](link::data).
pub fn of_link(data: &str, line: usize) -> Entry {
    let cause = "the link's data is no puzzle in the form of f-puzzles";
    match link::expanded(data).map(|text| serde_json::from_str(&text)) {
        Ok(Ok(fields)) if is_puzzle(&fields) => of_object(&fields, line),
        Ok(_) => Entry::fault(line, cause),
        Err(error) => Entry::new(line, Err(error)),
    }
}

fn parsed(
    fields: &Map<String, Value>,
    line: usize,
    unused: &mut Vec<Unused>,
) -> Result<ParsedGrid> {
    let Some(side @ 2..=LARGEST_SIDE) = field(fields, "size").and_then(whole) else {
        fail!("\"size\" must be a whole number from 2 to {LARGEST_SIDE}");
    };
    let shape = Shape::square(side as usize);
    let puzzle = Object { fields, shape };
    let Some(cells) = cells(puzzle) else {
        fail!("\"grid\" must be {side} rows of as many objects");
    };
    let mut parsed = ParsedGrid::new(shape, each_cell(&cells, given)?);
    let regions = each_cell(&cells, region)?;
    let mut unknown = Vec::new();
    for (key, value) in fields.iter().filter(|(_, value)| is_set(value)) {
        match key.to_lowercase().as_str() {
            "antiknight" => parsed.with.push(Property::AntiKnight),
            "antiking" => parsed.with.push(Property::AntiKing),
            "disjointgroups" => parsed.with.push(Property::Disjoint),
            lower if DRAWINGS.contains(&lower) => unused.extend(unused_drawings(key, value, line)),
            lower if OTHER_KEYS.split(' ').contains(&lower) => {}
            lower => match constraints::rules(puzzle, lower, value, &regions).at(quoted(key))? {
                Some(rules) => parsed.rules.extend(rules),
                None => unknown.push(key),
            },
        }
    }
    if !unknown.is_empty() {
        let keys = quoted(&unknown.iter().join(", "));
        unused.push(Unused::known(line, &keys, Meaning::UnknownConstraint));
    }
    add_regions(&mut parsed, &regions)?;
    let marks = each_cell(&cells, pencil_marks)?;
    parsed.rules.extend(marks.into_iter().flatten());
    unused.extend(unused_key_of_cells(&cells, line));
    let prose = |key| Some(Unused::new(line, puzzle.get(key)?.as_str()?, Form::Prose));
    unused.extend(["ruleset", "title"].into_iter().filter_map(prose));
    let solution = puzzle
        .get("solution")
        .and_then(|own| puzzle.digits(own).ok());
    parsed.solution = solution.filter(|digits| digits.len() == shape.cells());
    Ok(parsed)
}

/// `None` unless the grid has the puzzle's shape, and only objects.
fn cells(puzzle: Object) -> Option<Vec<Object>> {
    let side = puzzle.shape.rows;
    let rows = object::each(puzzle.get("grid")?, |row| puzzle.objects(row)).ok()?;
    (rows.len() == side && rows.iter().all(|row| row.len() == side)).then(|| rows.concat())
}

/// Reads each cell's object with its index, and puts the cell's name before an error.
fn each_cell<T>(cells: &[Object], read: fn(Object, usize) -> Result<T>) -> Result<Vec<T>> {
    let read = |(cell, &own): (usize, &Object)| read(own, cell).at(own.shape.name(cell));
    cells.iter().enumerate().map(read).collect()
}

/// A value that is not marked as given is a player's.
fn given(own: Object, _: usize) -> Result<Option<i64>> {
    let value = own.get("given").and(own.get("value"));
    value.map(|value| own.digit(value)).transpose()
}

/// `null` or −1 puts a cell in no region. Without the key, it is in its usual box, or in its row if the side is prime.
fn region(own: Object, cell: usize) -> Result<Option<i64>> {
    match field(own.fields, "region") {
        None => Ok(Some(usual_region(cell, own.shape))),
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
    let side = shape.rows;
    let groups = members(regions);
    let is_usual = |cell| regions[cell] == Some(usual_region(cell, shape));
    if (0..shape.cells()).all(is_usual) && default_box(side).is_some() {
        parsed.boxes = default_box(side);
    } else if groups.len() == side && groups.iter().all(|cells| cells.len() == side) {
        parsed.regions = Some(numbered(regions));
    } else if parsed.with.contains(&Property::Disjoint) {
        fail!("\"disjointgroups\" needs {side} regions of {side} cells");
    } else {
        parsed.regions = Some((0..shape.cells()).map(|cell| cell / side).collect());
        let rule = |cells: &Vec<usize>| StatedRule::cage("region", cells, None, shape);
        parsed.rules.extend(groups.iter().map(rule));
    }
    Ok(())
}

fn pencil_marks(own: Object, cell: usize) -> Result<Option<StatedRule>> {
    let Some(marks) = own.get("givenPencilMarks") else {
        return Ok(None);
    };
    let cell = own.shape.name(cell);
    let holds = |digit| format!("{cell} == {digit}");
    let text = own.digits(marks)?.into_iter().map(holds).join(" or ");
    let name = format!("choice of digits at {cell}");
    Ok(Some(StatedRule::named(name, text)))
}

fn unused_drawings(key: &str, drawings: &Value, line: usize) -> Option<Unused> {
    let shows_a_constraint = |own: &Value| OF_CONSTRAINT.iter().any(|key| is_set(&own[key]));
    let is_used = matches!(drawings, Value::Array(all) if all.iter().all(shows_a_constraint));
    (!is_used).then(|| Unused::data(line, &format!("the drawing under {}", quoted(key))))
}

fn unused_key_of_cells(cells: &[Object], line: usize) -> Option<Unused> {
    let is_known = |key: &str| CELL_KEYS.split(' ').contains(&key.to_lowercase().as_str());
    let mut fields = cells.iter().flat_map(|cell| cell.fields);
    let (key, _) = fields.find(|(key, value)| is_set(value) && !is_known(key))?;
    let name = format!("the key {} of some cells", quoted(key));
    Some(Unused::data(line, &name))
}
