//! The setting that a run belongs to: its puzzle, and what was asked of the search.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::base::words::{number, shown};
use crate::kernel::KernelName;
use crate::puzzle::Puzzle;
use crate::search::Solver;
use crate::tempering::Setup;

/// The columns that make a setting. The first `SEEDED` and those from `STATED` on decide the path of a run.
pub const SETTING: [&str; 14] = [
    "puzzle",
    "puzzle_hash",
    "method",
    "replicas",
    "ladder",
    "exchange_every",
    "energy",
    "moves",
    "presolve",
    "time_limit",
    "max_steps",
    "version",
    "stated_copies",
    "stated_kernel",
];
const SEEDED: usize = 9;
const STATED: usize = 12;
/// The columns that a batch can vary, by which a report sorts the settings of a puzzle.
const ORDER: [&str; 8] = [
    "method",
    "replicas",
    "ladder",
    "stated_copies",
    "stated_kernel",
    "exchange_every",
    "energy",
    "moves",
];

/// What was asked for, as text in the order of [`SETTING`]. Empty is unknown or not set.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Setting(pub [String; 14]);

impl Setting {
    pub fn new(puzzle: &Puzzle, solver: &Solver, setup: Setup) -> Self {
        let known = |count: u64| shown((count > 0).then_some(count));
        // A run that may stop by itself is another than one which is given the default limit.
        let time_limit = match puzzle.is_open_ended() {
            true => solver.tempering.time_limit,
            false => solver.tempering.effective_time_limit(),
        };
        Self(SETTING.map(|column| match column {
            "puzzle" => puzzle.name().into(),
            "puzzle_hash" => format!("h{:016x}", puzzle.fingerprint()),
            "replicas" => known(setup.replicas as u64),
            "exchange_every" => known(setup.round),
            "time_limit" => shown(time_limit.map(|limit| limit.as_secs_f64())),
            _ => solver_field(solver, column),
        }))
    }

    /// The columns that depend on no puzzle. The others are empty.
    pub fn of_solver(solver: &Solver) -> Self {
        Self(SETTING.map(|column| solver_field(solver, column)))
    }

    pub fn get(&self, column: &str) -> &str {
        SETTING
            .iter()
            .position(|&name| name == column)
            .map_or("", |index| &self.0[index])
    }

    pub fn puzzle(&self) -> &str {
        self.get("puzzle")
    }

    pub fn method(&self) -> &str {
        self.get("method")
    }

    pub fn replicas(&self) -> Option<u64> {
        self.get("replicas").parse().ok()
    }

    /// The λ that a chain was given.
    pub fn lambda(&self) -> Option<f64> {
        self.get("ladder").parse().ok()
    }

    /// By the columns of [`ORDER`]. Words stand before numbers, and a ladder counts as its list of λ.
    pub fn order(&self, other: &Self) -> Ordering {
        let numbers = |text: &str| {
            let all = text.split(':').filter_map(number);
            all.filter(|x| !x.is_nan()).collect_vec()
        };
        let compare = |column: &&str| {
            let (own, other) = (self.get(column), other.get(column));
            let by_numbers = numbers(own).partial_cmp(&numbers(other));
            by_numbers.unwrap_or(Ordering::Equal).then(own.cmp(other))
        };
        let mut orders = ORDER.iter().map(compare);
        orders
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }

    /// The text that the seeds of its runs are derived from. It leaves out the budget, so that a larger budget
    /// prolongs the same runs.
    pub fn identity(&self) -> String {
        let stated = self.0[STATED..].iter().filter(|text| !text.is_empty());
        self.0[..SEEDED].iter().chain(stated).join(",")
    }

    /// With each column spelled as it would be read back, whatever has saved the file in between.
    pub fn normalised(&self) -> Self {
        Self(std::array::from_fn(|index| {
            let text = self.0[index].trim();
            match SETTING[index] {
                "ladder" => normal_ladder(text),
                "replicas" | "exchange_every" | "time_limit" | "max_steps" | "stated_copies" => {
                    number(text).map_or(text.into(), normal_number)
                }
                _ => text.into(),
            }
        }))
    }

    /// The columns in which a stored run must match a batch. They leave out the version, so that a later release
    /// can resume a file.
    pub fn key(&self) -> Self {
        self.normalised().without(&["version"]).coarse()
    }

    /// With each λ rounded, so that it matches what a reader with a less exact parser has made of it. The default
    /// parser of pandas 2 is such a one.
    pub fn coarse(&self) -> Self {
        let round =
            |text: &str| number(text).map_or(text.into(), |lambda| format!("{lambda:.11e}"));
        Self(std::array::from_fn(|index| match SETTING[index] {
            "ladder" => self.0[index].split(':').map(round).join(":"),
            _ => self.0[index].clone(),
        }))
    }

    /// The same without some columns.
    pub fn without(&self, columns: &[&str]) -> Self {
        let kept = |index: usize| {
            if columns.contains(&SETTING[index]) {
                String::new()
            } else {
                self.0[index].clone()
            }
        };
        Self(std::array::from_fn(kept))
    }
}

fn solver_field(solver: &Solver, column: &str) -> String {
    let options = &solver.tempering;
    match column {
        "method" => solver.method.to_string(),
        "ladder" => match (&options.ladder, options.lambda) {
            (Some(ladder), _) => ladder.to_string(),
            (None, Some(lambda)) => lambda.to_string(),
            (None, None) => "auto".into(),
        },
        "energy" => solver.energy.to_string(),
        "moves" => solver.moves.to_string(),
        "presolve" => u8::from(!solver.no_presolve).to_string(),
        "max_steps" => shown(options.max_steps),
        "version" => env!("CARGO_PKG_VERSION").into(),
        "stated_copies" => shown(options.copies),
        "stated_kernel" => shown(Some(solver.kernel).filter(|&kernel| kernel != KernelName::Auto)),
        _ => String::new(),
    }
}

/// To the 15 digits that R and Excel keep.
fn normal_number(number: f64) -> String {
    format!("{number:.14e}")
        .parse()
        .unwrap_or(number)
        .to_string()
}

/// A spreadsheet takes `1:3` for a time of day, and saves it as `1:03`, `01:03:00` or `1:03:00 AM`.
fn normal_ladder(text: &str) -> String {
    let (digits, half_day) = text.split_once(' ').unwrap_or((text, ""));
    let Some(mut lambdas) = digits.split(':').map(number).collect::<Option<Vec<f64>>>() else {
        return text.into();
    };
    // A ladder rises, so it cannot end in zero.
    if lambdas.len() == 3 && lambdas[2] == 0.0 {
        lambdas.pop();
    }
    match half_day {
        "AM" => lambdas[0] %= 12.0,
        "PM" => lambdas[0] = lambdas[0] % 12.0 + 12.0,
        "" => {}
        _ => return text.into(),
    }
    lambdas.into_iter().map(normal_number).join(":")
}
