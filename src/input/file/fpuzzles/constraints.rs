//! Spells out each constraint of f-puzzles as rules.

use itertools::{Itertools, iproduct};
use serde_json::Value;

use super::object::{Cell, Object, each, place, shown};
use crate::base::error::{Result, fail, quoted};
use crate::puzzle::{Shape, StatedRule};

const DEFAULT_DIFFERENCE: i64 = 1;
const DEFAULT_RATIO: i64 = 2;
/// A line through up to this many regions has an equation for each two of them, which tells presolve more. A longer
/// one has an equation for each region.
const MOST_PAIRED_STRETCHES: usize = 5;
const DOTS: [&str; 2] = ["difference", "ratio"];

type Rules = Vec<StatedRule>;

/// The rules of one key of a puzzle, which is in lower case. `None` if the key is not known.
pub fn rules(
    puzzle: Object,
    key: &str,
    value: &Value,
    regions: &[Option<i64>],
) -> Result<Option<Rules>> {
    let shape = puzzle.shape;
    let side = shape.rows;
    let of_clues = |rules: &dyn Fn(Object) -> Result<Rules>| -> Result<Rules> {
        let clues = puzzle.objects(value)?;
        clues.into_iter().map(rules).flatten_ok().collect()
    };
    let of_lines = |what, conditions: &dyn Fn(&[Cell]) -> Vec<String>| {
        of_clues(&|clue| on_lines(what, clue, conditions))
    };
    let diagonal = |what, first: usize, step: usize| {
        let cells = (0..side).map(|row| Cell(first + row * step, shape));
        Ok(cage(what, &cells.collect_vec(), None))
    };
    let rules = match key {
        "diagonal+" => diagonal("rising diagonal", side - 1, side - 1),
        "diagonal-" => diagonal("falling diagonal", 0, side + 1),
        "nonconsecutive" => non_consecutive(puzzle),
        "negative" => Ok(each(value, |kind| negative(puzzle, kind))?.concat()),
        "minimum" => extremes("minimum", "<", puzzle, value),
        "maximum" => extremes("maximum", ">", puzzle, value),
        "killercage" => {
            of_clues(&|clue| Ok(cage("killer cage", &clue.cells("cells")?, total(clue)?)))
        }
        "extraregion" => of_clues(&|clue| Ok(cage("extra region", &clue.cells("cells")?, None))),
        "littlekillersum" => of_clues(&little_killer),
        "odd" => of_clues(&|clue| Ok(parity("odd cell", clue.cell()?, 1))),
        "even" => of_clues(&|clue| Ok(parity("even cell", clue.cell()?, 0))),
        "clone" => of_clues(&clones),
        "arrow" => of_clues(&arrow),
        "difference" => of_clues(&difference),
        "ratio" => of_clues(&ratio),
        "xv" => of_clues(&xv),
        "quadruple" => of_clues(&quadruple),
        "whispers" => of_clues(&whispers),
        "thermometer" => of_lines("thermometer", &|line| vec![line.iter().join(" < ")]),
        "slowthermometer" => of_lines("slow thermometer", &|line| vec![line.iter().join(" <= ")]),
        "palindrome" => of_lines("palindrome", &palindrome),
        "betweenline" => of_lines("between line from the circle", &between),
        "renban" => of_lines("renban line", &renban),
        "regionsumline" => of_lines("region sum line", &|line| region_sums(line, regions)),
        _ => return Ok(None),
    };
    rules.map(Some)
}

/// The rule that all the conditions hold, unless there are none. It is named after `cell`.
fn all_of(what: &str, cell: Cell, conditions: impl IntoIterator<Item = String>) -> Rules {
    let mut bracketed = conditions.into_iter().map(|own| format!("({own})"));
    let text = Some(bracketed.join(" and ")).filter(|text| !text.is_empty());
    Vec::from_iter(text.map(|text| StatedRule::named(format!("{what} at {cell}"), text)))
}

/// A rule for each line of a clue.
fn on_lines(
    what: &str,
    clue: Object,
    conditions: impl Fn(&[Cell]) -> Vec<String>,
) -> Result<Rules> {
    let rules = |line: &Vec<Cell>| all_of(what, line[0], conditions(line));
    Ok(clue.lines()?.iter().flat_map(rules).collect())
}

/// A rule for each pair of cells.
fn on_pairs(what: &str, pairs: &[[Cell; 2]], condition: impl Fn(Cell, Cell) -> String) -> Rules {
    let rule =
        |&[a, b]: &[Cell; 2]| StatedRule::named(format!("{what} at {a} {b}"), condition(a, b));
    pairs.iter().map(rule).collect()
}

fn cage(what: &str, cells: &[Cell], total: Option<i64>) -> Rules {
    let indices = cells.iter().map(|cell| cell.0).collect_vec();
    vec![StatedRule::cage(what, &indices, total, cells[0].1)]
}

/// A total of 0 is that of a clue without one.
fn total(clue: Object) -> Result<Option<i64>> {
    Ok(clue.value()?.filter(|&total| total > 0))
}

fn sum(cells: &[Cell]) -> String {
    cells.iter().join(" + ")
}

fn equal((a, b): (&Cell, &Cell)) -> String {
    format!("{a} == {b}")
}

fn parity(what: &str, cell: Cell, remainder: i64) -> Rules {
    all_of(what, cell, [format!("{cell} % 2 == {remainder}")])
}

fn little_killer(clue: Object) -> Result<Rules> {
    let (row, column) = place(clue.required("cell")?)?;
    let (down, right) = match clue.word("direction").as_str() {
        "UL" => (-1, -1),
        "UR" => (-1, 1),
        "DL" => (1, -1),
        "DR" => (1, 1),
        other => fail!("the direction {} is not UL, UR, DL or DR", quoted(other)),
    };
    let places = (1..).map(|steps| (row + steps * down, column + steps * right));
    let cell = |place| Some(Cell(clue.shape.cell_at(place)?, clue.shape));
    let cells = places.map_while(cell).collect_vec();
    let Some(&first) = cells.first() else {
        fail!("the diagonal from R{row}C{column} does not enter the grid");
    };
    let condition = total(clue)?.map(|total| format!("{} == {total}", sum(&cells)));
    Ok(all_of(
        "little killer sum on the diagonal",
        first,
        condition,
    ))
}

fn extremes(what: &str, comparison: &str, puzzle: Object, clues: &Value) -> Result<Rules> {
    let cells = puzzle.objects(clues)?.into_iter().map(Object::cell);
    let cells: Vec<Cell> = cells.try_collect()?;
    let pairs = neighbours(puzzle.shape).flat_map(|[a, b]| [[a, b], [b, a]]);
    let pairs = pairs.filter(|[a, b]| cells.contains(a) && !cells.contains(b));
    let condition = |a, b| format!("{a} {comparison} {b}");
    Ok(on_pairs(what, &pairs.collect_vec(), condition))
}

fn clones(clue: Object) -> Result<Rules> {
    let cells = clue.cells("cells")?;
    let clones = clue.cells("cloneCells")?;
    let (size, own) = (cells.len(), clones.len());
    if own != size {
        fail!("a clone has {own} cells, and its original {size}");
    }
    Ok(all_of(
        "clone",
        cells[0],
        cells.iter().zip(&clones).map(equal),
    ))
}

fn arrow(clue: Object) -> Result<Rules> {
    let circle = clue.cells("cells")?;
    if circle.len() > 3 || circle.len() > 1 && clue.shape.rows > 9 {
        let first = circle[0];
        fail!("the cells of the circle at {first} make no number that is read");
    }
    let digits = circle.iter().rev().zip([1, 10, 100]);
    let mut terms = digits.map(|(cell, factor)| format!("{factor} * {cell}"));
    let number = terms.join(" + ");
    let conditions = |line: &[Cell]| vec![format!("{} == {number}", sum(&line[1..]))];
    on_lines("arrow from the circle", clue, conditions)
}

fn difference(clue: Object) -> Result<Rules> {
    let by = clue.value()?.unwrap_or(DEFAULT_DIFFERENCE);
    let condition = |a, b| format!("abs({a} - {b}) == {by}");
    Ok(on_pairs("difference dot", &[clue.pair()?], condition))
}

fn ratio(clue: Object) -> Result<Rules> {
    let by = clue.value()?.unwrap_or(DEFAULT_RATIO);
    let condition = |a, b| format!("{a} == {by} * {b} or {b} == {by} * {a}");
    Ok(on_pairs("ratio dot", &[clue.pair()?], condition))
}

fn xv(clue: Object) -> Result<Rules> {
    let total = match clue.word("value").as_str() {
        "X" => 10,
        "V" => 5,
        "" => return Ok(Vec::new()),
        other => fail!("the value {} is neither X nor V", quoted(other)),
    };
    let condition = |a, b| format!("{a} + {b} == {total}");
    Ok(on_pairs("XV sum", &[clue.pair()?], condition))
}

/// For each value, some of the cells hold it, as many as it is listed.
fn quadruple(clue: Object) -> Result<Rules> {
    let cells = clue.cells("cells")?;
    let values = clue.digits(clue.required("values")?)?;
    if cells.len() != 4 || values.len() > 4 {
        fail!("a quadruple has 4 cells and at most 4 values");
    }
    let held = |(times, value): (usize, i64)| {
        let holds = cells.iter().map(|cell| format!("{cell} == {value}"));
        let mut ways = holds.combinations(times).map(|some| some.join(" and "));
        ways.join(" or ")
    };
    let counted = values.into_iter().sorted().dedup_with_count();
    Ok(all_of("quadruple", cells[0], counted.map(held)))
}

fn whispers(clue: Object) -> Result<Rules> {
    let least = clue.value()?.unwrap_or(clue.shape.rows.div_ceil(2) as i64);
    let condition = |(a, b)| format!("abs({a} - {b}) >= {least}");
    on_lines("whispers line", clue, |line| {
        line.iter()
            .copied()
            .tuple_windows()
            .map(condition)
            .collect()
    })
}

fn palindrome(line: &[Cell]) -> Vec<String> {
    let pairs = line.iter().zip(line.iter().rev());
    pairs.take(line.len() / 2).map(equal).collect()
}

fn between(line: &[Cell]) -> Vec<String> {
    let last = line.len() - 1;
    let (a, b) = (line[0], line[last]);
    let condition = |own| format!("{a} < {own} < {b} or {b} < {own} < {a}");
    line[1..last].iter().map(condition).collect()
}

fn renban(line: &[Cell]) -> Vec<String> {
    let list = line.iter().unique().join(", ");
    let most = line.iter().unique().count() - 1;
    let span = format!("max({list}) - min({list}) <= {most}");
    vec![format!("distinct({list})"), span]
}

fn region_sums(line: &[Cell], regions: &[Option<i64>]) -> Vec<String> {
    let is_same_region = |a: &Cell, b: &Cell| regions[a.0] == regions[b.0];
    let first = line[0];
    let mut line = line.to_vec();
    // A loop is cut open at the edge of a region.
    if line.pop_if(|last| *last == first).is_some() {
        let edge = line.iter().position(|cell| !is_same_region(cell, &first));
        line.rotate_left(edge.unwrap_or(0));
    }
    let stretches = line.chunk_by(is_same_region).sorted_by_key(|own| own.len());
    let sums = stretches.map(sum).collect_vec();
    let count = match sums.len() {
        ..=MOST_PAIRED_STRETCHES => usize::MAX,
        stretches => stretches - 1,
    };
    let pairs = sums.iter().array_combinations().take(count);
    pairs.map(|[a, b]| format!("{a} == {b}")).collect()
}

/// The clues under a key, if the puzzle has it.
fn clues<'a>(puzzle: Object<'a>, key: &str) -> Result<Vec<Object<'a>>> {
    let list = puzzle.get(key);
    list.map_or(Ok(Vec::new()), |list| puzzle.objects(list))
}

/// The neighbours that no clue of some keys joins.
fn unmarked(puzzle: Object, keys: &[&str]) -> Result<Vec<[Cell; 2]>> {
    let mut marked = Vec::new();
    for key in keys {
        for clue in clues(puzzle, key)? {
            // An XV without a value is no mark.
            if *key != "xv" || !clue.word("value").is_empty() {
                marked.push(clue.pair()?);
            }
        }
    }
    let is_unmarked = |&[a, b]: &[Cell; 2]| !marked.contains(&[a, b]) && !marked.contains(&[b, a]);
    Ok(neighbours(puzzle.shape).filter(is_unmarked).collect())
}

fn non_consecutive(puzzle: Object) -> Result<Rules> {
    let pairs = unmarked(puzzle, &DOTS)?;
    let condition = |a, b| format!("abs({a} - {b}) != 1");
    Ok(on_pairs("non-consecutive rule", &pairs, condition))
}

fn negative(puzzle: Object, kind: &Value) -> Result<Rules> {
    match kind.as_str().map(str::to_lowercase).as_deref() {
        Some("ratio") => negative_ratio(puzzle),
        Some("xv") => {
            let pairs = unmarked(puzzle, &["xv"])?;
            let condition = |a, b| format!("5 != {a} + {b} != 10");
            Ok(on_pairs("negative XV constraint", &pairs, condition))
        }
        _ => fail!("{} is neither ratio nor xv", shown(kind)),
    }
}

/// It rules out each ratio that some dot has.
fn negative_ratio(puzzle: Object) -> Result<Rules> {
    let stated = clues(puzzle, "ratio")?.into_iter().map(Object::value);
    let stated: Vec<_> = stated.pad_using(1, |_| Ok(None)).try_collect()?;
    let ratios = stated.iter().map(|own| own.unwrap_or(DEFAULT_RATIO));
    let rules = iproduct!(unmarked(puzzle, &DOTS)?, ratios.unique()).flat_map(|(pair, by)| {
        let condition = |a, b| format!("{a} != {by} * {b} and {b} != {by} * {a}");
        on_pairs("negative ratio constraint", &[pair], condition)
    });
    Ok(rules.collect())
}

/// Each two cells that share a side.
fn neighbours(shape: Shape) -> impl Iterator<Item = [Cell; 2]> {
    let side = shape.columns;
    let across = (0..shape.cells()).filter(move |cell| cell % side > 0);
    let across = across.map(|cell| [cell - 1, cell]);
    let down = (side..shape.cells()).map(move |cell| [cell - side, cell]);
    across
        .chain(down)
        .map(move |pair| pair.map(|index| Cell(index, shape)))
}
