//! Spells out each constraint of f-puzzles as rules.

use itertools::Itertools;
use serde_json::Value;

use super::Object;
use super::clue::{self, Clue, field, is_set, shown};
use crate::base::error::{Result, fail, quoted};
use crate::puzzle::{Property, Shape, StatedRule};

const DEFAULT_DIFFERENCE: i64 = 1;
const DEFAULT_RATIO: i64 = 2;
/// A line through up to this many regions has an equation for each two of them, which tells presolve more. A longer
/// one has an equation for each region.
const MOST_PAIRED_STRETCHES: usize = 5;

pub struct Writer<'a> {
    object: &'a Object,
    shape: Shape,
    regions: &'a [Option<i64>],
    rules: Vec<StatedRule>,
    with: Vec<Property>,
}

impl<'a> Writer<'a> {
    pub fn new(object: &'a Object, shape: Shape, regions: &'a [Option<i64>]) -> Self {
        Self {
            object,
            shape,
            regions,
            rules: Vec::new(),
            with: Vec::new(),
        }
    }

    pub fn finish(self) -> (Vec<StatedRule>, Vec<Property>) {
        (self.rules, self.with)
    }

    /// Adds the rules of a key in lower case, and returns whether the key is known.
    pub fn add(&mut self, key: &str, value: &Value) -> Result<bool> {
        let side = self.shape.rows;
        match key {
            "diagonal+" => self.cage(
                "rising diagonal",
                &(1..=side).map(|row| row * (side - 1)).collect_vec(),
                None,
            ),
            "diagonal-" => self.cage(
                "falling diagonal",
                &(0..side).map(|row| row * (side + 1)).collect_vec(),
                None,
            ),
            "antiknight" => self.with.push(Property::AntiKnight),
            "antiking" => self.with.push(Property::AntiKing),
            "disjointgroups" => self.with.push(Property::Disjoint),
            "nonconsecutive" => self.non_consecutive()?,
            "negative" => self.negative(value)?,
            "minimum" => self.extremes("minimum", "<", value)?,
            "maximum" => self.extremes("maximum", ">", value)?,
            _ => {
                let Some(add) = Self::adder(key) else {
                    return Ok(false);
                };
                for clue in Clue::all(value, self.shape)? {
                    add(self, &clue)?;
                }
            }
        }
        Ok(true)
    }

    /// What adds one clue of a key that lists some.
    fn adder(key: &str) -> Option<fn(&mut Self, &Clue) -> Result<()>> {
        Some(match key {
            "killercage" => Self::killer_cage,
            "extraregion" => Self::extra_region,
            "littlekillersum" => Self::little_killer,
            "odd" => |writer, clue| writer.parity("odd cell", 1, clue),
            "even" => |writer, clue| writer.parity("even cell", 0, clue),
            "thermometer" => |writer, clue| writer.chain("thermometer", " < ", clue),
            "slowthermometer" => |writer, clue| writer.chain("slow thermometer", " <= ", clue),
            "palindrome" => Self::palindrome,
            "clone" => Self::clones,
            "arrow" => Self::arrow,
            "betweenline" => Self::between_line,
            "difference" => Self::difference,
            "ratio" => Self::ratio,
            "xv" => Self::xv,
            "quadruple" => Self::quadruple,
            "renban" => Self::renban,
            "whispers" => Self::whispers,
            "regionsumline" => Self::region_sum_line,
            _ => return None,
        })
    }

    fn names(&self, cells: &[usize]) -> Vec<String> {
        cells.iter().map(|&cell| self.shape.name(cell)).collect()
    }

    fn sum(&self, cells: &[usize]) -> String {
        self.names(cells).join(" + ")
    }

    /// Adds a rule that all the conditions hold, unless there are none. It is named after its first cell.
    fn push(&mut self, what: &str, first: usize, conditions: impl IntoIterator<Item = String>) {
        let text = conditions
            .into_iter()
            .map(|condition| format!("({condition})"))
            .join(" and ");
        if !text.is_empty() {
            self.rules.push(StatedRule::named(
                format!("{what} at {}", self.shape.name(first)),
                text,
            ));
        }
    }

    fn push_pair(
        &mut self,
        what: &str,
        pair: [usize; 2],
        condition: impl Fn(&str, &str) -> String,
    ) {
        let [a, b] = pair.map(|cell| self.shape.name(cell));
        self.rules.push(StatedRule::named(
            format!("{what} at {a} {b}"),
            condition(&a, &b),
        ));
    }

    fn cage(&mut self, what: &str, cells: &[usize], total: Option<i64>) {
        self.rules
            .push(StatedRule::cage(what, cells, total, self.shape));
    }

    /// A total of 0 is that of a cage without one.
    fn killer_cage(&mut self, clue: &Clue) -> Result<()> {
        self.cage(
            "killer cage",
            &clue.cells("cells")?,
            clue.value()?.filter(|&total| total > 0),
        );
        Ok(())
    }

    fn extra_region(&mut self, clue: &Clue) -> Result<()> {
        self.cage("extra region", &clue.cells("cells")?, None);
        Ok(())
    }

    fn little_killer(&mut self, clue: &Clue) -> Result<()> {
        let (row, column) = clue.place()?;
        let (down, right) = match clue.word("direction").as_str() {
            "UL" => (-1, -1),
            "UR" => (-1, 1),
            "DL" => (1, -1),
            "DR" => (1, 1),
            other => fail!("the direction {} is not UL, UR, DL or DR", quoted(other)),
        };
        let cells = (1..)
            .map_while(|steps| {
                self.shape
                    .cell_at((row + steps * down, column + steps * right))
            })
            .collect_vec();
        let Some(&first) = cells.first() else {
            fail!("the diagonal from R{row}C{column} does not enter the grid");
        };
        let condition = clue
            .value()?
            .filter(|&total| total > 0)
            .map(|total| format!("{} == {total}", self.sum(&cells)));
        self.push("little killer sum on the diagonal", first, condition);
        Ok(())
    }

    fn parity(&mut self, what: &str, remainder: i64, clue: &Clue) -> Result<()> {
        let cell = clue.cell()?;
        self.push(
            what,
            cell,
            [format!("{} % 2 == {remainder}", self.shape.name(cell))],
        );
        Ok(())
    }

    fn extremes(&mut self, what: &str, comparison: &str, clues: &Value) -> Result<()> {
        let cells = Clue::all(clues, self.shape)?
            .iter()
            .map(Clue::cell)
            .collect::<Result<Vec<_>>>()?;
        for [a, b] in neighbours(self.shape).flat_map(|[a, b]| [[a, b], [b, a]]) {
            if cells.contains(&a) && !cells.contains(&b) {
                self.push_pair(what, [a, b], |a, b| format!("{a} {comparison} {b}"));
            }
        }
        Ok(())
    }

    fn chain(&mut self, what: &str, comparison: &str, clue: &Clue) -> Result<()> {
        for line in clue.lines()? {
            self.push(what, line[0], [self.names(&line).join(comparison)]);
        }
        Ok(())
    }

    fn equal_in_order(&mut self, what: &str, cells: &[usize], others: &[usize]) {
        let pairs = self.names(cells).into_iter().zip(self.names(others));
        self.push(what, cells[0], pairs.map(|(a, b)| format!("{a} == {b}")));
    }

    fn palindrome(&mut self, clue: &Clue) -> Result<()> {
        for line in clue.lines()? {
            let backwards = line.iter().rev().copied().collect_vec();
            self.equal_in_order("palindrome", &line[..line.len() / 2], &backwards);
        }
        Ok(())
    }

    fn clones(&mut self, clue: &Clue) -> Result<()> {
        let cells = clue.cells("cells")?;
        let others = clue.cells("cloneCells")?;
        if cells.len() != others.len() {
            fail!(
                "a clone has {} cells, and its original {}",
                others.len(),
                cells.len()
            );
        }
        self.equal_in_order("clone", &cells, &others);
        Ok(())
    }

    fn arrow(&mut self, clue: &Clue) -> Result<()> {
        let circle = clue.cells("cells")?;
        if circle.len() > 3 || circle.len() > 1 && self.shape.rows > 9 {
            fail!(
                "the cells of the circle at {} make no number that is read",
                self.shape.name(circle[0])
            );
        }
        let digits = self.names(&circle).into_iter().rev().zip(0..);
        let number = digits
            .map(|(name, power)| format!("{} * {name}", 10i32.pow(power)))
            .join(" + ");
        for line in clue.lines()? {
            self.push(
                "arrow from the circle",
                line[0],
                [format!("{} == {number}", self.sum(&line[1..]))],
            );
        }
        Ok(())
    }

    fn between_line(&mut self, clue: &Clue) -> Result<()> {
        for line in clue.lines()? {
            if let [a, inner @ .., b] = &self.names(&line)[..] {
                let between = |own| format!("{a} < {own} < {b} or {b} < {own} < {a}");
                self.push(
                    "between line from the circle",
                    line[0],
                    inner.iter().map(between),
                );
            }
        }
        Ok(())
    }

    fn difference(&mut self, clue: &Clue) -> Result<()> {
        let by = clue.value()?.unwrap_or(DEFAULT_DIFFERENCE);
        self.push_pair("difference dot", clue.pair()?, |a, b| {
            format!("abs({a} - {b}) == {by}")
        });
        Ok(())
    }

    fn ratio(&mut self, clue: &Clue) -> Result<()> {
        let by = clue.value()?.unwrap_or(DEFAULT_RATIO);
        self.push_pair("ratio dot", clue.pair()?, |a, b| {
            format!("{a} == {by} * {b} or {b} == {by} * {a}")
        });
        Ok(())
    }

    fn xv(&mut self, clue: &Clue) -> Result<()> {
        let total = match clue.word("value").as_str() {
            "X" => 10,
            "V" => 5,
            "" => return Ok(()),
            other => fail!("the value {} is neither X nor V", quoted(other)),
        };
        self.push_pair("XV sum", clue.pair()?, |a, b| {
            format!("{a} + {b} == {total}")
        });
        Ok(())
    }

    /// For each value, some of the cells hold it, as many as it is listed.
    fn quadruple(&mut self, clue: &Clue) -> Result<()> {
        let cells = clue.cells("cells")?;
        let values = clue::digits(clue.field("values")?, self.shape)?;
        if cells.len() != 4 || values.len() > 4 {
            fail!("a quadruple has 4 cells and at most 4 values");
        }
        let names = self.names(&cells);
        let held = |(times, value): (usize, i64)| {
            let all_hold = |some: Vec<&String>| {
                some.iter()
                    .map(|name| format!("{name} == {value}"))
                    .join(" and ")
            };
            names.iter().combinations(times).map(all_hold).join(" or ")
        };
        self.push(
            "quadruple",
            cells[0],
            values.into_iter().sorted().dedup_with_count().map(held),
        );
        Ok(())
    }

    fn renban(&mut self, clue: &Clue) -> Result<()> {
        for line in clue.lines()? {
            let cells = line.into_iter().unique().collect_vec();
            let list = self.names(&cells).join(", ");
            let span = format!("max({list}) - min({list}) <= {}", cells.len() - 1);
            self.push("renban line", cells[0], [format!("distinct({list})"), span]);
        }
        Ok(())
    }

    fn whispers(&mut self, clue: &Clue) -> Result<()> {
        let least = clue.value()?.unwrap_or(self.shape.rows.div_ceil(2) as i64);
        for line in clue.lines()? {
            let pairs = self.names(&line).into_iter().tuple_windows();
            self.push(
                "whispers line",
                line[0],
                pairs.map(|(a, b)| format!("abs({a} - {b}) >= {least}")),
            );
        }
        Ok(())
    }

    fn region_sum_line(&mut self, clue: &Clue) -> Result<()> {
        let is_same_region = |a: &usize, b: &usize| self.regions[*a] == self.regions[*b];
        for mut line in clue.lines()? {
            let first = line[0];
            // A loop is cut open at the edge of a region.
            if line.last() == Some(&first) {
                line.pop();
                let edge = line.iter().position(|cell| !is_same_region(cell, &first));
                line.rotate_left(edge.unwrap_or(0));
            }
            let stretches = line
                .chunk_by(is_same_region)
                .sorted_by_key(|stretch| stretch.len());
            let sums = stretches.map(|stretch| self.sum(stretch)).collect_vec();
            let pairs = if sums.len() <= MOST_PAIRED_STRETCHES {
                usize::MAX
            } else {
                sums.len() - 1
            };
            let equal = |[a, b]: [&String; 2]| format!("{a} == {b}");
            let conditions = sums
                .iter()
                .array_combinations()
                .take(pairs)
                .map(equal)
                .collect_vec();
            self.push("region sum line", first, conditions);
        }
        Ok(())
    }

    /// The clues under another key, if the puzzle has it.
    fn clues(&self, key: &str) -> Result<Vec<Clue<'a>>> {
        let clues = field(self.object, key).filter(|clues| is_set(clues));
        clues.map_or(Ok(Vec::new()), |clues| Clue::all(clues, self.shape))
    }

    /// The neighbours that no clue of some keys joins.
    fn unmarked(&self, keys: &[&str]) -> Result<Vec<[usize; 2]>> {
        let mut marked = Vec::new();
        for key in keys {
            for clue in self.clues(key)? {
                // An XV without a value is no mark.
                if *key != "xv" || !clue.word("value").is_empty() {
                    marked.push(clue.pair()?);
                }
            }
        }
        let is_unmarked =
            |&[a, b]: &[usize; 2]| !marked.contains(&[a, b]) && !marked.contains(&[b, a]);
        Ok(neighbours(self.shape).filter(is_unmarked).collect())
    }

    fn non_consecutive(&mut self) -> Result<()> {
        for pair in self.unmarked(&["difference", "ratio"])? {
            self.push_pair("non-consecutive rule", pair, |a, b| {
                format!("abs({a} - {b}) != 1")
            });
        }
        Ok(())
    }

    fn negative(&mut self, kinds: &Value) -> Result<()> {
        for kind in clue::list(kinds)? {
            match kind.as_str().map(str::to_lowercase).as_deref() {
                Some("ratio") => self.negative_ratio()?,
                Some("xv") => {
                    for pair in self.unmarked(&["xv"])? {
                        self.push_pair("negative XV constraint", pair, |a, b| {
                            format!("5 != {a} + {b} != 10")
                        });
                    }
                }
                _ => fail!("{} is neither ratio nor xv", shown(kind)),
            }
        }
        Ok(())
    }

    /// It rules out each ratio that some dot has.
    fn negative_ratio(&mut self) -> Result<()> {
        let mut ratios = Vec::new();
        for clue in self.clues("ratio")? {
            ratios.push(clue.value()?.unwrap_or(DEFAULT_RATIO));
        }
        let ratios = ratios
            .into_iter()
            .pad_using(1, |_| DEFAULT_RATIO)
            .unique()
            .collect_vec();
        for (pair, by) in self
            .unmarked(&["difference", "ratio"])?
            .into_iter()
            .cartesian_product(ratios)
        {
            self.push_pair("negative ratio constraint", pair, |a, b| {
                format!("{a} != {by} * {b} and {b} != {by} * {a}")
            });
        }
        Ok(())
    }
}

/// Each two cells that share a side.
fn neighbours(shape: Shape) -> impl Iterator<Item = [usize; 2]> {
    let columns = shape.columns;
    let across = (0..shape.cells())
        .filter(move |cell| (cell + 1) % columns != 0)
        .map(|cell| [cell, cell + 1]);
    across.chain((columns..shape.cells()).map(move |cell| [cell - columns, cell]))
}
