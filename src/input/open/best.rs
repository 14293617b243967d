//! The options that ask for the best grid: their declarations, and their methods.

use std::path::PathBuf;

use super::grids::Givens;
use super::options::PuzzleOptions;
use crate::base::objective_value::ObjectiveValue;
use crate::base::option::{OptionGroup, Setter, option};
use crate::puzzle::{ObjectiveFunction, Sense, StatedObjective};

impl PuzzleOptions {
    pub(crate) const OBJECTIVE: OptionGroup<Self> = OptionGroup {
        heading: Some("The best grid"),
        options: &[
            option("minimize", "EXPR", Setter::Text(Self::minimize))
                .alias("minimise")
                .help("Seek the solution in which this number is least, such as 'r1c1 * r1c2'"),
            option("maximize", "EXPR", Setter::Text(Self::maximize))
                .alias("maximise")
                .help("Seek the solution in which this number is greatest"),
            option("soft", "KIND,...", Setter::Names(Self::soft))
                .help("These kinds of term may be broken, and their part of Q is minimised"),
            option("goal", "V", Setter::Goal(Self::goal))
                .help("Only a grid whose objective is as good as V is a solution"),
            option(
                "start",
                "FILE",
                Setter::Givens(Self::start_file, Self::start_rows),
            )
            .help("Search from this full grid; the result is never worse"),
        ],
    };

    /// Asks for the solution in which a number of `docs/language.md` is least. It replaces the objective of a family or a file.
    ///
    /// ```
    /// use pt_solve::{Method, PuzzleOptions, Solver};
    ///
    /// let puzzle = PuzzleOptions::new().minimize("r1c1 * r1c2").open_one("magic:3")?;
    /// let outcome = Solver::new().method(Method::Exact).solve(&puzzle)?;
    /// assert_eq!(outcome.objective(), Some(6.into()));
    /// assert!(outcome.is_optimal());
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn minimize(self, text: &str) -> Self {
        self.with_objective(Sense::Minimize, text)
    }

    /// As [`PuzzleOptions::minimize`], for the greatest.
    pub fn maximize(self, text: &str) -> Self {
        self.with_objective(Sense::Maximize, text)
    }

    /// Asks for the solution in which a function of the grid, row by row, is least. It replaces the objective of a family or a
    /// file. A [formula](PuzzleOptions::minimize) is far faster, if there is one.
    ///
    /// The function is called on all cores, and must give one grid the same value each time. Its grids keep the givens and
    /// hold the puzzle's values, but may break sums and rules. Infinity of either sign forbids a grid, and NaN is an error.
    /// Results and files know the function only by its `name`, so give another to each.
    ///
    /// ```
    /// use pt_solve::{PuzzleOptions, Solver};
    ///
    /// let gap = |grid: &[i64]| (grid[0] as f64 / grid[1] as f64 - 1.618).abs();
    /// let puzzle = PuzzleOptions::new().minimize_with("gap", gap).goal(0.01).open_one("magic:4")?;
    /// assert_eq!(Solver::new().solve(&puzzle)?.grid().unwrap()[..2], [13, 8]);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    pub fn minimize_with(
        self,
        name: &str,
        function: impl Fn(&[i64]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.with_function(ObjectiveFunction::of_grid(Sense::Minimize, name, function))
    }

    /// As [`PuzzleOptions::minimize_with`], for the greatest.
    pub fn maximize_with(
        self,
        name: &str,
        function: impl Fn(&[i64]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.with_function(ObjectiveFunction::of_grid(Sense::Maximize, name, function))
    }

    pub(crate) fn with_function(mut self, function: ObjectiveFunction) -> Self {
        self.objective.functions.push(function);
        self
    }

    fn with_objective(mut self, sense: Sense, text: &str) -> Self {
        self.objective
            .objectives
            .push(StatedObjective::new(sense, text));
        self
    }

    /// Lets the terms of some kinds be broken, such as `pairs`. Their part of Q is then the objective, or is counted against
    /// the one that the puzzle has.
    pub fn soft(mut self, kinds: &[impl AsRef<str>]) -> Self {
        self.objective
            .soft
            .extend(kinds.iter().map(|kind| kind.as_ref().to_owned()));
        self
    }

    /// Makes only those grids solutions whose objective is as good as this. A search stops at the first.
    pub fn goal(mut self, goal: impl Into<ObjectiveValue>) -> Self {
        self.objective.goal = Some(goal.into());
        self
    }

    /// Starts a search from this full grid, row by row. The result is never worse.
    pub fn start(self, cells: &[i64]) -> Self {
        self.with_start(Givens::Cells(cells.iter().copied().map(Some).collect()))
    }

    /// As [`PuzzleOptions::start`], from a file.
    pub fn start_file(self, path: impl Into<PathBuf>) -> Self {
        self.with_start(Givens::File(path.into()))
    }

    fn start_rows(self, rows: &[Vec<Option<i64>>]) -> Self {
        self.with_start(Givens::Rows(rows.to_vec()))
    }

    fn with_start(mut self, start: Givens) -> Self {
        self.objective.start = Some(start);
        self
    }
}
