//! The options that change a puzzle.

use std::path::PathBuf;

use itertools::Itertools;

use super::data::{self, Data};
use super::grids::{Givens, Regions};
use super::name::{function_in_name, in_name, objective_in_name, rules_in_name, weights_in_name};
use super::notes::Annotator;
use super::objective::ObjectiveOptions;
use super::overlay;
use crate::base::error::{At, Result, fail, quoted};
use crate::base::message::option::{LABELS, VALUES, WEIGHTS};
use crate::base::option::Setter::{self, Blocks, Integer};
use crate::base::option::{Arity, OptionGroup, one_of, option, switch};
use crate::base::words::printable;
use crate::input::file::givens;
use crate::input::file::puzzle_file::PuzzleFile;
use crate::input::grid::expected::IfAmbiguous;
use crate::input::grid::parsed::ParsedGrid;
use crate::puzzle::{
    Family, Pools, Property, Puzzle, Shape, Source, Spec, StatedRule, Structure, Values,
    check_named_once, positive_weight, values,
};

/// Changes to lay over the puzzles that are opened with them. They become part of each puzzle's name.
///
/// ```
/// use pt_solve::{Property, PuzzleOptions, Solver};
///
/// let mut givens = [None; 25];
/// givens[12] = Some(1);
/// let puzzle = PuzzleOptions::new().with(Property::Pandiagonal).givens(&givens).open_one("magic:5")?;
/// assert_eq!(Solver::new().solve(&puzzle)?.grid().unwrap()[12], 1);
/// # Ok::<(), pt_solve::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[must_use]
pub struct PuzzleOptions {
    with: Vec<Property>,
    blocks: Option<Shape>,
    regions: Option<Regions>,
    givens: Option<Givens>,
    values: Option<String>,
    pools: Option<Pools>,
    labels: Option<Vec<String>>,
    sum: Option<i64>,
    rules: Vec<StatedRule>,
    data: Vec<(String, Data)>,
    weights: Vec<(String, f64)>,
    pub(super) objective: ObjectiveOptions,
    pub(super) ignores_unused: bool,
}

impl PuzzleOptions {
    pub(crate) const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: Some("Puzzle options"),
        options: &[
            option("with", "A,B", one_of!(Property, Self::with))
                .arity(Arity::List)
                .help("Further properties, with commas between"),
            option("blocks", "RxC", Blocks(Self::blocks)).help(
                "Blocks of R rows and C columns each have their share of the total; \
                 for sudoku, the box shape",
            ),
            option("regions", "FILE", Setter::Regions(Self::regions_file, Self::regions))
                .help("A jigsaw's map, with one symbol a cell; it replaces the boxes"),
            option("givens", "FILE", Setter::Givens(Self::givens_file, Self::givens_rows)).help(
                "Cells fixed in advance: a grid with blanks, \
                 or `n k` and k lines of `row column value`",
            ),
            option("values", "LIST", Setter::Values(Self::values)).help(
                "The numbers to place, such as 1..16 or 1,2,2,3,10..15, or 1..4x12 for each twelve times; \
                 there may be more than cells. \
                 Or `any`: whatever different whole numbers suit",
            ),
            option("pools", "WHICH", one_of!(Pools, Self::pools))
                .help("Which cells of a bare grid share out the values [default: grid]"),
            option("labels", "A,B", Setter::Names(Self::labels))
                .help("Names for the values in ascending order, such as those of treatments"),
            option("sum", "S", Integer(Self::sum)).help("The magic sum, where the values do not settle it"),
            option("rule", "EXPR", Setter::Text(Self::rule))
                .arity(Arity::List)
                .help("A condition on cells, such as 'r1c1 < r1c2' or 'all(x[i, i] % 2 == 1 for i in 1..rows)'; it may repeat"),
            option("everywhere", "EXPR", Setter::Text(Self::everywhere))
                .arity(Arity::List)
                .help("A rule that holds at every shift, turn and mirror image; it may repeat"),
            option("data", "NAME=FILE", Setter::Data(|options, name, path| options.data_file(name, path), Self::data_rows))
                .arity(Arity::List)
                .help("A table for the rules: a file with rows of whole numbers, or those numbers, as in n=7; it may repeat"),
            switch("ignore_unused", Self::ignore_unused)
                .help("Solve as read, though the file has unused data or names a rule"),
        ],
    };

    /// Only searches and traces take it. `sample` has an option of this name whose weights may have any sign.
    pub(crate) const WEIGHTS: OptionGroup<Self> = OptionGroup {
        heading: Self::OPTIONS.heading,
        options: &[option("weights", "KIND=W", Setter::Weight(Self::weight))
            .arity(Arity::List)
            .help("Multiply the part of Q of some kinds of term, such as rows=2,diagonals=0.5")],
    };

    /// No changes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a property.
    pub fn with(mut self, property: Property) -> Self {
        self.with.push(property);
        self
    }

    /// Asks each block of this size for its share of the total. For a sudoku, sets the shape of a box.
    pub fn blocks(mut self, rows: usize, columns: usize) -> Self {
        self.blocks = Some(Shape::new(rows, columns));
        self
    }

    /// Replaces a sudoku's boxes by the regions of a jigsaw, from a map with one symbol a cell.
    pub fn regions(mut self, map: &str) -> Self {
        self.regions = Some(Regions::Text(map.into()));
        self
    }

    /// As [`PuzzleOptions::regions`], from a file.
    pub fn regions_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.regions = Some(Regions::File(path.into()));
        self
    }

    /// Fixes cells in advance, row by row, with `None` for a blank.
    pub fn givens(mut self, cells: &[Option<i64>]) -> Self {
        self.givens = Some(Givens::Cells(cells.to_vec()));
        self
    }

    /// As [`PuzzleOptions::givens`], from rows that are read as a file's would be. So 0 is a blank too,
    /// unless it is one of the values, and numbers that are all labels are read as labels.
    pub fn givens_rows(mut self, rows: &[Vec<Option<i64>>]) -> Self {
        self.givens = Some(Givens::Rows(rows.to_vec()));
        self
    }

    /// As [`PuzzleOptions::givens`], from a file with a grid or with a list of clues.
    pub fn givens_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.givens = Some(Givens::File(path.into()));
        self
    }

    /// Sets the numbers to place, such as `1..16` or `1,2,2,3,10..15`, or `1..4x12` for each twelve times.
    /// There may be more than cells. With `any`, they are whatever different whole numbers suit the sum and the givens.
    /// A sudoku or design takes as many different numbers as a row has cells.
    pub fn values(mut self, list: &str) -> Self {
        self.values = Some(list.into());
        self
    }

    /// Says which cells of a bare grid share out the values.
    ///
    /// ```
    /// use pt_solve::{Pools, PuzzleOptions, Solver};
    ///
    /// let options = PuzzleOptions::new().pools(Pools::Cells).values("0,1").rule("count(x[i] == 1 for i in 1..9) == 8");
    /// let outcome = Solver::new().solve(&options.open_one("grid:3x3")?)?;
    /// assert_eq!(outcome.grid().unwrap().iter().sum::<i64>(), 8);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn pools(mut self, pools: Pools) -> Self {
        self.pools = Some(pools);
        self
    }

    /// Names the values, in ascending order. Files of givens may use these labels, and grids for people and as CSV do.
    /// A Graeco-Latin square takes twice as many, if its second square has its own. They are no part of a puzzle's name.
    ///
    /// ```
    /// use pt_solve::PuzzleOptions;
    ///
    /// let puzzle = PuzzleOptions::new().labels(&["placebo", "drug"]).open_one("latin:2")?;
    /// assert_eq!(puzzle.grid_csv(&[2, 1, 1, 2])?, "drug,placebo\nplacebo,drug\n");
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn labels(mut self, labels: &[impl AsRef<str>]) -> Self {
        self.labels = Some(labels.iter().map(|label| label.as_ref().into()).collect());
        self
    }

    /// Sets the magic sum, where the values do not settle it.
    pub fn sum(mut self, sum: i64) -> Self {
        self.sum = Some(sum);
        self
    }

    /// Adds a rule, in the language of `docs/language.md`. It is checked when a puzzle is opened.
    ///
    /// ```
    /// use pt_solve::{PuzzleOptions, Solver};
    ///
    /// let puzzle = PuzzleOptions::new().rule("r1c1 * r1c2 == 16").rule("r1c1 > r1c2").open_one("magic:4")?;
    /// let outcome = Solver::new().solve(&puzzle)?;
    /// assert!(matches!(outcome.grid().unwrap(), [16, 1, ..] | [8, 2, ..]));
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn rule(self, text: &str) -> Self {
        self.with_rule(text, false)
    }

    /// Adds a rule at every shift, turn and mirror image that fits in the grid, each once.
    pub fn everywhere(self, text: &str) -> Self {
        self.with_rule(text, true)
    }

    /// Gives the rules a table of whole numbers. A list is one row, and a single number is a row of one.
    ///
    /// ```
    /// use pt_solve::{PuzzleOptions, Solver};
    ///
    /// let options = PuzzleOptions::new().data("cost", &[[4, 1, 9], [2, 8, 7], [5, 6, 3]]).data("most", &[[6]]);
    /// let puzzle = options.rule("sum(cost[i, x[i]] for i in 1..3) <= most").open_one("grid:1x3")?;
    /// assert_eq!(Solver::new().solve(&puzzle)?.grid().unwrap(), [2, 1, 3]);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn data(self, name: &str, rows: &[impl AsRef<[i64]>]) -> Self {
        self.data_rows(name, rows.iter().map(|row| row.as_ref().to_vec()).collect())
    }

    fn data_rows(mut self, name: &str, rows: Vec<Vec<i64>>) -> Self {
        self.data.push((name.into(), Data::Rows(rows)));
        self
    }

    /// As [`PuzzleOptions::data`], from a file with rows of numbers.
    pub fn data_file(mut self, name: &str, path: impl Into<PathBuf>) -> Self {
        self.data.push((name.into(), Data::File(path.into())));
        self
    }

    fn with_rule(mut self, text: &str, is_everywhere: bool) -> Self {
        let rule = StatedRule::new(text.into(), is_everywhere, Source::Option);
        self.rules.push(rule);
        self
    }

    /// Multiplies the part of Q of one kind of term, such as `rows`. The weight is above 0, and has up to three
    /// decimals.
    ///
    /// ```
    /// use pt_solve::{Energy, PuzzleOptions};
    ///
    /// let puzzle = PuzzleOptions::new().weight("diagonals", 3.0).open_one("magic:3")?;
    /// // Two columns and a diagonal are off by 5.
    /// assert_eq!(puzzle.check(&[2, 7, 6, 9, 5, 1, 4, 8, 3], Energy::default())?.q(), 25.0);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn weight(mut self, kind: &str, weight: f64) -> Self {
        self.weights.push((kind.to_owned(), weight));
        self
    }

    /// Takes each puzzle as it is read, whatever else its file holds. Otherwise work on a puzzle fails if that may
    /// be a rule, and the puzzle has several solutions. This is no part of a puzzle's name.
    pub fn ignore_unused(mut self) -> Self {
        self.ignores_unused = true;
        self
    }

    /// The end of a puzzle's name, which states these options. Hit-time files store it, so its form is
    /// part of their format.
    pub(super) fn suffix(&self) -> String {
        let with = self.with.iter().sorted().dedup().join(",");
        let options = [
            ("with", (!with.is_empty()).then_some(with)),
            ("blocks", self.blocks.map(|blocks| blocks.to_string())),
            ("regions", self.regions.as_ref().map(Regions::name)),
            ("givens", self.givens.as_ref().map(Givens::name)),
            ("values", self.values.clone()),
            ("sum", self.sum.map(|sum| sum.to_string())),
            ("pools", self.pools.map(|pools| pools.to_string())),
        ];
        let tables = self
            .data
            .iter()
            .map(|(name, data)| format!("{name}={}", data.name()));
        let tables = tables.sorted().map(|table| ("data", Some(table)));
        let stated = |(name, value): (&str, Option<String>)| Some(in_name(name, &value?));
        let suffix: String = options
            .into_iter()
            .chain(tables)
            .chain(self.objective.in_name())
            .filter_map(stated)
            .collect();
        let stated = self.objective.stated().map(objective_in_name);
        let function = self.objective.functions.first().map(function_in_name);
        let objective = stated.or(function).unwrap_or_default();
        printable(
            &(suffix + &objective + &rules_in_name(&self.rules) + &weights_in_name(&self.weights)),
        )
    }

    /// Whether they can be laid over a puzzle that is open already. Weights can, and so can a function with its goal and start.
    pub(crate) fn suit_open_puzzle(&self) -> bool {
        let mut others = self.clone();
        others.weights.clear();
        if !others.objective.functions.is_empty() {
            others.objective = ObjectiveOptions::default();
        }
        others == Self::new()
    }

    /// A puzzle that is open already, under options that suit it.
    pub(crate) fn laid_over(&self, puzzle: Puzzle) -> Result<Puzzle> {
        if *self == Self::new() {
            return Ok(puzzle);
        }
        let mut spec = puzzle.structure.spec.clone();
        self.add_weights(&mut spec)?;
        self.objective.apply(&mut spec)?;
        let name = puzzle.name + &self.suffix();
        Ok(Puzzle {
            marks: puzzle.marks,
            origin: puzzle.origin,
            ..Puzzle::new(name, Structure::new(spec)?.into(), puzzle.givens)?
        })
    }

    fn add_weights(&self, spec: &mut Spec) -> Result<()> {
        for (kind, weight) in &self.weights {
            let place = format_args!("{WEIGHTS} of {}", quoted(kind));
            spec.weights
                .push((kind.clone(), positive_weight(*weight).at(place)?));
        }
        check_named_once(&spec.weights)
    }

    /// Lays the options over a puzzle. Returns the grids of their files, whose givens have yet to be added.
    pub(super) fn apply(&self, spec: &mut Spec) -> Result<Vec<ParsedGrid>> {
        spec.with.extend(&self.with);
        spec.rules.extend(self.rules.iter().cloned());
        self.add_weights(spec)?;
        spec.blocks = self.blocks.or(spec.blocks);
        spec.sum = self.sum.or(spec.sum);
        spec.pools = self.pools.or(spec.pools);
        data::add(spec, &self.data)?;
        self.set_values(spec)?;
        self.objective.apply(spec)?;
        let mut grids = Vec::new();
        if let Some(regions) = &self.regions {
            let map = regions.read(spec)?;
            spec.regions.clone_from(&map.regions);
            grids.push(map.with_source(&regions.name()));
        }
        if let Some(givens) = &self.givens {
            grids.push(givens.read(spec)?);
        }
        Ok(grids)
    }

    fn set_values(&self, spec: &mut Spec) -> Result<()> {
        if let Some(list) = &self.values {
            spec.values = values::parse(list).at(VALUES)?;
        }
        if let Some(labels) = &self.labels {
            if labels.is_empty() {
                fail!("{LABELS} is empty; give one name for each value");
            }
            spec.labels.clone_from(labels);
        }
        Ok(())
    }

    /// The empty sudoku that has these values or labels, if there are any. Its grids are written in them.
    pub(super) fn sudoku_of_values(&self) -> Result<Option<Spec>> {
        let listed = self.values.as_deref().map(values::parse);
        let side = match (listed.transpose().at(VALUES)?, &self.labels) {
            (Some(Values::List(list)), _) => list.len(),
            (_, Some(labels)) => labels.len().max(1),
            _ => return Ok(None),
        };
        let mut spec = Spec::of_family(Family::Sudoku, side)?;
        self.set_values(&mut spec)?;
        spec.check_options()?;
        Ok(Some(spec))
    }

    /// The puzzle of a name or a puzzle file under these options.
    pub(super) fn build(&self, name: String, file: PuzzleFile) -> Result<Puzzle> {
        let mut spec = file.spec;
        let of_options = self.apply(&mut spec)?;
        if let Some(text) = file.start.filter(|_| spec.start.is_none()) {
            let cells =
                givens::filled(&text, &spec).and_then(|parsed| givens::cells_of(&parsed, &spec));
            spec.start = Some(cells.at("start")?);
        }
        let read = |text| givens::givens(text, &spec, IfAmbiguous::Labels);
        let of_file = file.givens.as_deref().map(read).transpose()?;
        let of_file = of_file.map(|parsed| parsed.with_source("givens"));
        let grids = of_file.iter().chain(&of_options).collect_vec();
        overlay::each(&grids, |parsed| overlay::add_rules(&mut spec, parsed))?;
        spec.givens = overlay::givens(&spec, &grids, self.ignores_unused)?;
        let mut annotator = Annotator::new(&name, self.ignores_unused);
        let mut puzzle = Puzzle::of_spec(name, spec)?;
        annotator.note_rules(&mut puzzle);
        overlay::each(&grids, |parsed| annotator.annotate(&mut puzzle, parsed))?;
        Ok(puzzle)
    }
}
