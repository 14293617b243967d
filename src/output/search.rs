//! The results of searches, checks and traces, as text for people.

use itertools::Itertools;

use super::notation::in_columns;
use super::table::table;
use crate::base::error::Error;
use crate::base::words::{duration, grouped, optional, rounded, shown};
use crate::math::statistics::finite;
use crate::puzzle::{Constraint, Fault, Group, Puzzle, Verdict, soft_faults};
use crate::search::{Outcome, Status};
use crate::tempering::Diagnostics;
use crate::trace::Trace;

/// Of the faults in a grid that was found, this many are named.
const MOST_FAULTS: usize = 10;

impl Outcome {
    /// The first line of [`Outcome::text`]: the puzzle, and how its run ended.
    pub fn headline(&self, puzzle: &Puzzle) -> String {
        let best = self.best_q.unwrap_or(f64::NAN);
        let ending = match self.status {
            _ if self.best_objective.is_some() => self.ending_with_objective(puzzle),
            Status::Solved if self.is_enumerated() => "solved by enumeration".into(),
            Status::Unsolved if self.is_enumerated() => {
                "unsolved: not found within the budget".into()
            }
            Status::Solved if self.is_its_start() => "solved, as its start is a solution".into(),
            Status::Solved if self.search.is_none() => "solved by presolve alone".into(),
            Status::Solved => "solved".into(),
            Status::Impossible => format!("impossible: {}", self.reason().unwrap_or_default()),
            Status::Unsolved if self.was_cancelled() => {
                format!("interrupted; the best Q was {best}")
            }
            Status::Unsolved => {
                format!("unsolved: not found within the budget; the best Q was {best}")
            }
        };
        format!("{}: {ending}", puzzle.title())
    }

    fn ending_with_objective(&self, puzzle: &Puzzle) -> String {
        let value = shown(self.best_objective);
        let cause = match self.was_cancelled() {
            true => "interrupted",
            false => "unsolved: the goal was not reached within the budget",
        };
        match self.status {
            Status::Solved if self.is_optimal => {
                format!("solved; the objective is {value}, which is proved optimal")
            }
            Status::Solved if !puzzle.is_open_ended() => {
                format!("solved; the objective is {value}, which meets the goal")
            }
            Status::Solved if !self.was_cancelled() => {
                format!("solved; the best objective found is {value}, and a better one may exist")
            }
            _ => format!("{cause}; the best objective so far is {value}"),
        }
    }

    /// The result for people: the grid and what was verified, or else the nearest grid and what it breaks; then the effort.
    /// Fails if the grid does not fit `puzzle`.
    pub fn text(&self, puzzle: &Puzzle) -> Result<String, Error> {
        let mut text = self.headline(puzzle) + "\n";
        if let Some(solution) = self.grid() {
            text += &format!(
                "\n{}\nverified: {}\n",
                puzzle.grid_text(solution)?,
                constraints(puzzle, solution)
            );
            let soft = soft_faults(puzzle, solution);
            if !soft.is_empty() {
                text += &format!(
                    "soft terms that are broken:\n{}",
                    faults(&soft, MOST_FAULTS)
                );
            }
        }
        if let Some((grid, verdict)) = self.nearest().zip(self.nearest_verdict()) {
            text += &format!(
                "\nthe nearest grid, which is NOT a solution:\n\n{}\nits Q is {}, as\n{}",
                puzzle.grid_text(grid)?,
                verdict.q(),
                faults(verdict.broken(), MOST_FAULTS)
            );
        }
        if self.status != Status::Impossible && self.is_run {
            text += &effort(self.seed, self.steps, self.seconds);
            if let Some(lambda) = self.lambda {
                text += &format!(", hit at λ = {}", rounded(lambda, 4));
            }
            if let Some(search) = self.search.as_ref().filter(|_| self.setup.replicas > 1) {
                let (low, high) = search.lambda_range;
                text += &format!(
                    " ({} replicas{}, λ {} to {})",
                    search.diagnostics.lambdas().len(),
                    if search.folded { " in a fold" } else { "" },
                    rounded(low, 3),
                    rounded(high, 3)
                );
            }
            if self.search.as_ref().is_some_and(|search| {
                search.has_search_cost && puzzle.structure.objective.is_none()
            }) {
                text += ", on a search cost";
            }
            if self.copies > 1 {
                text += &format!(", {} ladders side by side", self.copies);
            }
            text.push('\n');
        }
        Ok(text)
    }
}

impl Verdict {
    /// The verdict for people: Q, and a line for each fault.
    pub fn text(&self, puzzle: &Puzzle) -> String {
        let not = if self.solved() { "" } else { "not " };
        let objective = self.objective_after_q();
        let text = format!(
            "{}: {not}a solution; Q = {}{objective}\n",
            puzzle.title(),
            self.q()
        );
        text + &faults(self.broken(), usize::MAX)
    }

    /// What follows Q in a line of text. It is empty without an objective.
    pub(super) fn objective_after_q(&self) -> String {
        self.objective()
            .map_or(String::new(), |value| format!("; objective = {value}"))
    }
}

/// A line for each of the first `most`.
fn faults(all: &[Fault], most: usize) -> String {
    let lines = all
        .iter()
        .take(most)
        .map(|fault| format!("  {}\n", fault.message()));
    let further = (all.len() > most).then(|| format!("  and {} more\n", all.len() - most));
    lines.chain(further).collect()
}

impl Trace {
    /// The summary for people: the first hit, and the last grid.
    /// Fails if the grid does not fit `puzzle`.
    pub fn text(&self, puzzle: &Puzzle) -> Result<String, Error> {
        let mut text = format!(
            "{}: seed {}, {} steps of each replica\n",
            puzzle.title(),
            self.seed(),
            self.steps()
        );
        let (place, objective) = match self.last_objective() {
            Some(value) => ("such grids", format!(" and the objective {value}")),
            None => ("Q = 0", String::new()),
        };
        text += &match self.first_hit() {
            Some(step) => format!(
                "first hit at step {step}, and {} later visits to {place}\n",
                self.later_visits()
            ),
            None if puzzle.is_open_ended() => String::new(),
            None => "no hit\n".into(),
        };
        text += &format!("last grid, with Q = {}{objective}:\n\n", self.last_q());
        Ok(text + &puzzle.grid_text(self.last_grid())?)
    }
}

impl Diagnostics {
    /// A table for people, with a row for each rung.
    pub fn text(&self) -> String {
        let header = [
            "rung",
            "λ",
            "mean Q",
            "swap acceptance",
            "exchange acceptance",
            "log Z",
        ];
        let mut rows = vec![header.map(String::from).to_vec()];
        for (figures, rung) in in_columns(&self.rows(), [4, 4, 3, 3, 6])
            .into_iter()
            .zip(1..)
        {
            rows.push([format!("{rung}")].into_iter().chain(figures).collect());
        }
        let mut text = table(&rows, 0);
        let figure = |figure: f64| optional(finite(figure), 3);
        text += &format!(
            "barrier Λ = {}; round trips: {} observed, {} predicted, in {} rounds\n",
            figure(self.barrier()),
            grouped(self.round_trips()),
            figure(self.predicted_round_trips()),
            grouped(self.totals.rounds),
        );
        if let Some(cause) = self.omission() {
            text += &format!("some figures are left out: {cause}\n");
        }
        text
    }
}

/// The last line of a result.
pub fn effort(seed: u64, steps: u64, seconds: f64) -> String {
    format!(
        "seed {seed}, {} steps, {}",
        grouped(steps),
        duration(seconds)
    )
}

/// What a solution satisfies: `rows (10), columns (10) sum to 505`.
fn constraints(puzzle: &Puzzle, grid: &[i64]) -> String {
    let structure = &puzzle.structure;
    let sum = |cells: &[usize]| -> i128 { cells.iter().map(|&cell| i128::from(grid[cell])).sum() };
    // Each demand, with the kinds that it is made of and the number of each.
    let mut demands: Vec<(String, Vec<(&str, usize)>)> = Vec::new();
    let mut add = |demand: String, kind: &'static str| {
        let index = demands
            .iter()
            .position(|(own, _)| *own == demand)
            .unwrap_or(demands.len());
        if index == demands.len() {
            demands.push((demand, Vec::new()));
        }
        let kinds = &mut demands[index].1;
        match kinds.iter_mut().find(|(own, _)| *own == kind) {
            Some((_, count)) => *count += 1,
            None => kinds.push((kind, 1)),
        }
    };
    // The first group of each unknown sum is no term. Other target groups of the family are.
    let firsts = structure.spec.target_groups.len() + 1;
    let is_hard = |group: &&Group| !structure.spec.soft.iter().any(|kind| kind == group.kind);
    for group in structure.target_groups.iter().take(firsts).filter(is_hard) {
        add(format!("sum to {}", sum(&group.cells)), group.kind);
    }
    for term in structure.terms.iter().filter(|term| !term.is_of_rule) {
        let demand = match term.constraint {
            Constraint::Rule(_) => continue,
            Constraint::Distinct => "have no repeats".into(),
            Constraint::Sum(_) if term.has_users_kind() => "have their totals".into(),
            Constraint::Sum(fixed) => format!("sum to {}", fixed.total),
            Constraint::SameSum(_) => format!("sum to {}", sum(&term.cells)),
        };
        add(demand, term.kind);
    }
    for rule in &structure.rules {
        add("hold".into(), rule.kind);
    }
    let name = |&(kind, count): &(&str, usize)| {
        let kind = if kind == "distinct" { "groups" } else { kind };
        format!("{} ({count})", kind.replace('_', " "))
    };
    let sentence = |(demand, kinds): &(String, Vec<_>)| {
        format!("{} {demand}", kinds.iter().map(name).join(", "))
    };
    let mut all = demands.iter().map(sentence).collect_vec();
    if puzzle.marks.is_some() {
        all.push("each digit is among its cell's pencil marks".into());
    }
    if all.is_empty() {
        "the values are the puzzle's".into()
    } else {
        all.join("; ")
    }
}
