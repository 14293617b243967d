//! A run with all that identifies it: fresh from the search, or read back from a file.

use std::borrow::Cow;

use getset::CopyGetters;

use super::setting::Setting;
use crate::base::objective_value::ObjectiveValue;
use crate::puzzle::{Puzzle, Sense};
use crate::search::{Outcome, Solver, Status};

/// A finished run. It is one row of a [`HitFile`](crate::HitFile).
#[derive(Debug, CopyGetters)]
pub struct Run<'a> {
    pub(crate) puzzle: &'a Puzzle,
    pub(crate) solver: &'a Solver,
    /// A batch works it out once for all its runs.
    pub(crate) known_setting: Option<&'a Setting>,
    /// Counted from 1 for each puzzle and setting.
    #[getset(get_copy = "pub")]
    pub(crate) number: u64,
    pub(crate) master_seed: Option<u64>,
    pub(crate) outcome: Outcome,
    /// False where several solutions are sought, and this run adds none to those found before it.
    #[getset(get_copy = "pub")]
    pub(crate) is_new: bool,
}

impl<'a> Run<'a> {
    /// The puzzle that was run.
    pub fn puzzle(&self) -> &Puzzle {
        self.puzzle
    }

    /// What the run found.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The earlier name of [`Run::is_new`].
    #[doc(hidden)]
    pub fn is_news(&self) -> bool {
        self.is_new
    }

    pub(crate) fn first(puzzle: &'a Puzzle, solver: &'a Solver, outcome: Outcome) -> Self {
        Self {
            puzzle,
            solver,
            known_setting: None,
            number: 1,
            master_seed: None,
            outcome,
            is_new: true,
        }
    }

    pub(crate) fn setting(&self) -> Cow<'a, Setting> {
        match self.known_setting {
            Some(setting) => Cow::Borrowed(setting),
            None => Cow::Owned(Setting::new(self.puzzle, self.solver, self.outcome.setup)),
        }
    }

    pub(crate) fn stored(&self) -> StoredRun {
        let objective = self.puzzle.structure.objective.as_ref();
        let open_ended = objective.filter(|_| self.puzzle.is_open_ended());
        StoredRun {
            setting: self.setting().normalised(),
            run: Some(self.number),
            seed: StoredSeed::Exact(self.outcome.seed),
            master_seed: self.master_seed,
            solved: self.outcome.status == Status::Solved,
            steps: Some(self.outcome.steps as f64),
            seconds: self.outcome.seconds,
            cpu_seconds: self.outcome.cpu_seconds,
            kernel: Some(self.outcome.setup.kernel.into()),
            ending: open_ended.map(|objective| Ending {
                sense: objective.scale.sense,
                objective: self.outcome.best_objective,
            }),
        }
    }
}

/// What a file keeps of a run, as far as statistics and resuming need it.
pub struct StoredRun {
    /// Normalised.
    pub setting: Setting,
    pub run: Option<u64>,
    pub seed: StoredSeed,
    pub master_seed: Option<u64>,
    pub solved: bool,
    pub steps: Option<f64>,
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    pub kernel: Option<String>,
    pub ending: Option<Ending>,
}

/// How a run ended that had an objective and no goal. Its steps and seconds are then no hit time.
#[derive(Debug, Clone, Copy)]
pub struct Ending {
    pub sense: Sense,
    /// `None` if no grid kept the rules.
    pub objective: Option<ObjectiveValue>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum StoredSeed {
    Exact(u64),
    /// It was too long for the program that saved the file again.
    Rounded,
    Unknown,
}
