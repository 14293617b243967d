//! Makes a puzzle of a TOML puzzle file.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};
use toml::{Spanned, Value};

use super::puzzle_keys::{self, File, SumTable, Sums, Texts};
use super::{data, givens};
use crate::base::error::{At, Error, Result, fail, quoted};
use crate::base::limits;
use crate::base::words::csv_fields;
use crate::input::text::rule_words::place_of_cell;
use crate::puzzle::{
    Constraint, FULL_WEIGHT, FixedSum, Group, Property, SameSum, Sense, Shape, Source, Spec,
    StatedObjective, StatedRule, Table, Term, check_kind, check_name, names, positive_weight,
    values,
};

/// A puzzle file without its givens and its start, which are read once the options have settled the values.
pub struct PuzzleFile {
    pub spec: Spec,
    /// These two follow as many empty lines as make their line numbers those of the file.
    pub givens: Option<String>,
    pub start: Option<String>,
}

impl From<Spec> for PuzzleFile {
    fn from(spec: Spec) -> Self {
        Self {
            spec,
            givens: None,
            start: None,
        }
    }
}

/// Turns places in the text into line numbers.
struct LineBreaks(Vec<usize>);

impl LineBreaks {
    fn number_at(&self, byte: usize) -> usize {
        1 + self.0.partition_point(|&at| at < byte)
    }

    fn number<T>(&self, value: &Spanned<T>) -> usize {
        self.number_at(value.span().start)
    }

    /// Reads a value, and puts its line before any error.
    fn read<T, U>(&self, value: &Spanned<T>, read: impl FnOnce(&T) -> Result<U>) -> Result<U> {
        read(value.as_ref()).at(format_args!("line {}", self.number(value)))
    }

    /// The same for a key that may be missing.
    fn optional<T, U>(
        &self,
        value: &Option<Spanned<T>>,
        read: impl FnOnce(&T) -> Result<U>,
    ) -> Result<Option<U>> {
        value.as_ref().map(|own| self.read(own, read)).transpose()
    }
}

pub fn parse(text: &str) -> Result<PuzzleFile> {
    let lines = LineBreaks(text.match_indices('\n').map(|(at, _)| at).collect());
    let file: File = toml::from_str(text).map_err(|error| syntax_error(&error, text, &lines))?;

    let mut spec = empty_spec(&file, &lines)?;
    if let Some(list) = &file.values {
        spec.values = lines.read(list, |list| values::parse(&joined(list, ",")?))?;
    }
    spec.labels = match file.labels.as_ref().map(Spanned::get_ref) {
        Some(Texts::One(line)) => csv_fields(line),
        Some(Texts::List(list)) => list.iter().map(|label| label.get_ref().clone()).collect(),
        None => Vec::new(),
    };
    spec.pools = lines.optional(&file.pools, |pools| pools.parse())?;
    for (name, value) in &file.data {
        spec.data
            .insert(name.clone(), lines.read(value, |value| table(name, value))?);
    }
    if let Some(blocks) = &file.blocks {
        spec.blocks = Some(lines.read(blocks, |blocks| blocks.parse())?);
    }
    if let Some(with) = &file.with {
        spec.with = lines.read(with, |with| properties(&joined(with, ",")?))?;
    }
    if let Some(map) = &file.regions {
        let map = lines.read(map, |map| givens::map(&joined(map, "\n")?, &spec))?;
        spec.regions = map.regions;
    }
    if let Some(sum) = &file.magic_sum {
        spec.sum = Some(lines.read(sum, whole)?);
    }
    spec.rules.extend(rules(&file, &lines)?);
    add_objective(&mut spec, &file, &lines)?;
    let sums = match &file.sum {
        Some(Sums::Magic(_)) if spec.sum.is_some() => {
            fail!("give either sum or magic_sum, not both")
        }
        Some(Sums::Magic(sum)) => {
            spec.sum = Some(whole(sum).at("sum")?);
            &[]
        }
        Some(Sums::Tables(tables)) => &tables[..],
        None => &[],
    };
    if sums.len() + file.distinct.len() + file.cage.len() > limits::TERMS {
        fail!("more than {} terms, which is the limit", limits::TERMS);
    }
    Terms {
        lines: &lines,
        spec: &mut spec,
        room: limits::TERM_CELLS,
    }
    .add_all(sums, &file)?;

    let grid_text = |grid: &Spanned<Value>| {
        let skips_a_line = matches!(text[grid.span()].get(..4), Some("\"\"\"\n" | "'''\n"));
        let above = "\n".repeat(lines.number(grid) - usize::from(!skips_a_line));
        lines.read(grid, |grid| Ok(above + &joined(grid, "\n")?))
    };
    Ok(PuzzleFile {
        spec,
        givens: file.givens.as_ref().map(grid_text).transpose()?,
        start: file.start.as_ref().map(grid_text).transpose()?,
    })
}

/// With the soft kinds and the goal.
fn add_objective(spec: &mut Spec, file: &File, lines: &LineBreaks) -> Result<()> {
    let stated = |sense, text: &Spanned<String>| StatedObjective {
        line: Some(lines.number(text)),
        ..StatedObjective::new(sense, text.get_ref())
    };
    match (&file.minimize, &file.maximize) {
        (Some(_), Some(text)) => fail!(
            "line {}: give either minimize or maximize, not both",
            lines.number(text)
        ),
        (Some(text), None) => spec.objective = Some(stated(Sense::Minimize, text)),
        (None, Some(text)) => spec.objective = Some(stated(Sense::Maximize, text)),
        (None, None) => {}
    }
    let kinds = lines.optional(&file.soft, |kinds| joined(kinds, ","))?;
    spec.soft = kinds
        .filter(|list| !list.is_empty())
        .map_or(Vec::new(), |list| csv_fields(&list));
    spec.goal = lines.optional(&file.goal, |goal| match *goal {
        Value::Float(goal) => Ok(goal.into()),
        _ => whole(goal).map(Into::into),
    })?;
    Ok(())
}

fn syntax_error(error: &toml::de::Error, text: &str, lines: &LineBreaks) -> Error {
    let number = lines.number_at(error.span().unwrap_or_default().start);
    let line = text.lines().nth(number - 1).unwrap_or_default();
    let code = line.split('#').next().unwrap_or_default();
    let mut cause = format!("line {number}: {}", error.message().trim());
    if let Some(quote) = code.chars().find(|&sign| "“”„‘’«»".contains(sign)) {
        cause +=
            &format!("; this line has the curly quote {quote}, and TOML takes only straight ones");
    }
    Error::new(cause)
}

/// The grid that `base`, `size` or `sudokus` states.
fn empty_spec(file: &File, lines: &LineBreaks) -> Result<Spec> {
    let base = file.base.as_ref();
    match (base, &file.size, &file.sudokus) {
        (Some(base), None, None) => lines.read(base, |name| base_spec(name)),
        (None, Some(size), None) => lines.read(size, |size| Spec::new(None, size.parse()?)),
        (Some(_), Some(size), None) => {
            lines.read(size, |_| fail!("give either base or size, not both"))
        }
        (_, size, Some(corners)) => lines.read(corners, |corners| {
            if size.is_some() || base.is_some_and(|base| base.as_ref() != "sudoku:9") {
                fail!("sudokus states the whole grid; leave out base and size");
            }
            overlapping(corners)
        }),
        (None, None, None) => fail!(
            "line 1: the file needs a base, such as base = \"magic:4\", or a size, such as size = \"3x5\""
        ),
    }
}

/// Those under `rules` and `everywhere`, and then the `[[rule]]` tables.
fn rules(file: &File, lines: &LineBreaks) -> Result<Vec<StatedRule>> {
    let kinds = file.rule.iter().filter_map(|table| table.kind.as_ref());
    if let Some(kind) = kinds.unique_by(|kind| kind.get_ref()).nth(limits::KINDS) {
        let (line, most) = (lines.number(kind), limits::KINDS);
        fail!("line {line}: more than {most} kinds of rule, which is the limit");
    }
    let rule = |text: &Spanned<String>, is_everywhere| {
        let source = Source::Line(lines.number(text));
        StatedRule::new(text.get_ref().clone(), is_everywhere, source)
    };
    let mut rules = Vec::new();
    for (texts, is_everywhere) in [(&file.rules, false), (&file.everywhere, true)] {
        let texts = texts.iter().flat_map(Texts::list);
        rules.extend(texts.map(|text| rule(&text, is_everywhere)));
    }
    for table in &file.rule {
        rules.push(StatedRule {
            weight: lines.optional(&table.weight, |&weight| positive_weight(weight))?,
            kind: lines.optional(&table.kind, |kind| check_kind(kind).map(|()| kind.clone()))?,
            ..rule(&table.holds, table.everywhere)
        });
    }
    Ok(rules)
}

/// An entry of `[data]`: a number, a list, a list of rows, or the text of a file.
fn table(name: &str, value: &Value) -> Result<Table> {
    check_name(name)?;
    if puzzle_keys::MISPLACED.contains(&name) {
        fail!("{name} stands under [data], and so would be a table; move it above that line");
    }
    let row = |row: &Value| match row {
        Value::Array(entries) => entries.iter().map(whole).collect(),
        number => whole(number).map(|only| vec![only]),
    };
    let rows: Result<Vec<Vec<i64>>> = match value {
        Value::String(text) => return data::of_text(text).at(name),
        Value::Array(rows) if rows.iter().all(Value::is_array) => rows.iter().map(row).collect(),
        _ => row(value).map(|only| vec![only]),
    };
    rows.and_then(Table::try_from).at(name)
}

fn overlapping(corners: &Value) -> Result<Spec> {
    let largest = Shape::square(limits::SIDE);
    let mut room = limits::TERM_CELLS;
    let corners = cells(corners, largest, &mut room)?;
    let place = |cell: usize| (cell / largest.columns, cell % largest.columns);
    Spec::of_sudokus(&corners.into_iter().map(place).collect_vec())
}

/// Adds the tables of a file to its puzzle.
struct Terms<'a> {
    lines: &'a LineBreaks,
    spec: &'a mut Spec,
    /// The cells that further terms may have.
    room: usize,
}

impl Terms<'_> {
    fn add_all(&mut self, sums: &[SumTable], file: &File) -> Result<()> {
        let mut target_groups = HashMap::new();
        for table in sums {
            let group = self.group("sums", "sum", &table.cells)?;
            let name = &group.name;
            let constraint = match (&table.equals, &table.same) {
                (Some(total), None) => self.sum(total)?,
                (None, Some(shared)) if !target_groups.contains_key(shared) => {
                    if table.weight.is_some() {
                        fail!(
                            "{name} is the first sum of its total, which the others are held to; weight those"
                        );
                    }
                    target_groups.insert(shared, self.spec.target_groups.len());
                    self.spec.target_groups.push(group);
                    continue;
                }
                (None, Some(shared)) => {
                    let target_group = target_groups[shared];
                    let cells = self.spec.target_groups[target_group].cells.len();
                    take_room(&mut self.room, cells)?;
                    Constraint::SameSum(SameSum::equal_to(target_group))
                }
                _ => fail!("{name} needs either equals or same"),
            };
            self.add(group, constraint, &table.weight)?;
        }
        let uses = sums.iter().filter_map(|table| table.same.as_ref()).counts();
        if let Some(shared) = uses.keys().filter(|shared| uses[*shared] == 1).min() {
            let sum = &self.spec.target_groups[target_groups[shared]].name;
            let shared = quoted(shared);
            fail!("only {sum} has same = {shared}; a shared total needs two sums or more");
        }
        for table in &file.distinct {
            let group = self.group("distinct", "distinct group", &table.cells)?;
            self.add(group, Constraint::Distinct, &table.weight)?;
        }
        for table in &file.cage {
            let group = self.group("cages", "cage", &table.cells)?;
            self.add(group.clone(), self.sum(&table.equals)?, &table.weight)?;
            self.add(group, Constraint::Distinct, &table.weight)?;
        }
        Ok(())
    }

    fn group(&mut self, kind: &'static str, one: &str, list: &Spanned<Value>) -> Result<Group> {
        let read = |list: &Value| cells(list, self.spec.shape, &mut self.room);
        let cells = self.lines.read(list, read)?;
        let name = format!("the {one} on line {}", self.lines.number(list));
        Ok(Group { kind, name, cells })
    }

    fn sum(&self, total: &Spanned<Value>) -> Result<Constraint> {
        Ok(Constraint::Sum(FixedSum {
            power: 1,
            total: self.lines.read(total, whole)?.into(),
            parts: 1,
        }))
    }

    fn add(
        &mut self,
        group: Group,
        constraint: Constraint,
        weight: &Option<Spanned<f64>>,
    ) -> Result<()> {
        let weight = match weight {
            Some(weight) => self.lines.read(weight, |&weight| positive_weight(weight))?,
            None => FULL_WEIGHT,
        };
        self.spec.terms.push(Term::new(group, constraint, weight));
        Ok(())
    }
}

fn take_room(room: &mut usize, cells: usize) -> Result<()> {
    if cells > *room {
        let most = limits::TERM_CELLS;
        fail!("the terms hold more than {most} cells in all, which is the limit");
    }
    *room -= cells;
    Ok(())
}

fn base_spec(name: &str) -> Result<Spec> {
    names::spec(name)?.ok_or_else(|| names::unknown(name, name, "preset or family"))
}

fn whole(value: &Value) -> Result<i64> {
    match value {
        Value::Integer(number) => Ok(*number),
        Value::Float(number) => fail!(
            "{number:?} is not written as a whole number{}",
            values::scaling(&number.to_string())
        ),
        other => fail!("expected a whole number, not a {}", other.type_str()),
    }
}

/// A string as it is, or the items of an array with `separator` between them.
fn joined(value: &Value, separator: &str) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) => Ok(whole(value)?.to_string()),
        Value::Array(items) => {
            let texts = items.iter().map(|item| joined(item, ","));
            texts.process_results(|mut texts| texts.join(separator))
        }
        other => fail!(
            "expected text, whole numbers or an array of them, not a {}",
            other.type_str()
        ),
    }
}

fn properties(list: &str) -> Result<Vec<Property>> {
    let names = list.split(',').map(str::trim);
    let names = names.filter(|name| !name.is_empty());
    names.map(str::parse).collect()
}

/// Cells and rectangles, such as `r1c1 r2c2:r3c3`. Each takes from `room`.
fn cells(list: &Value, shape: Shape, room: &mut usize) -> Result<Vec<usize>> {
    let place = |text: &str| match place_of_cell(text).map(|place| shape.cell_at(place)) {
        Some(Some(cell)) => Ok((cell / shape.columns, cell % shape.columns)),
        Some(None) => fail!("{text} lies outside the {shape} grid"),
        None => fail!(
            "{} is not a cell; write r2c3, or r1c1:r2c2 for a rectangle",
            quoted(text)
        ),
    };
    let mut cells = Vec::new();
    for item in joined(list, " ")?.replace(',', " ").split_whitespace() {
        let (from, to) = item.split_once(':').unwrap_or((item, item));
        let (r1, c1) = place(from)?;
        let (r2, c2) = place(to)?;
        take_room(room, (r1.abs_diff(r2) + 1) * (c1.abs_diff(c2) + 1))?;
        let places = iproduct!(r1.min(r2)..=r1.max(r2), c1.min(c2)..=c1.max(c2));
        cells.extend(places.map(|(r, c)| r * shape.columns + c));
    }
    cells.sort_unstable();
    match cells.windows(2).find(|two| two[0] == two[1]) {
        Some(twice) => fail!("{} is listed twice", shape.name(twice[0])),
        None if cells.is_empty() => fail!("this term has no cells"),
        None => Ok(cells),
    }
}
