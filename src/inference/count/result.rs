//! The result of a count.

use std::f64::consts::LN_10;

use getset::CopyGetters;

use super::histogram::Estimate;
use crate::base::message::Message;
use crate::base::record::Record;
use crate::base::words::from_log;
use crate::enumeration::Enumeration;
use crate::math::statistics::finite;
use crate::puzzle::Puzzle;
use crate::search::Status;
use crate::tempering::Diagnostics;

/// How many solutions a puzzle has. Rotations and reflections are different grids.
#[derive(Debug, Clone, Default, CopyGetters)]
pub struct Count {
    pub(crate) estimate: Option<Estimate>,
    pub(super) enumeration: Option<Enumeration>,
    pub(super) proof: Option<String>,
    pub(super) doubt: Option<Message>,
    pub(super) diagnostics: Option<Diagnostics>,
    /// The seed, which repeats a count whose budget is in steps.
    #[getset(get_copy = "pub")]
    pub(super) seed: u64,
    /// Steps in all replicas, or the values that an enumeration tried.
    #[getset(get_copy = "pub")]
    pub(super) steps: u64,
    /// Wall time.
    #[getset(get_copy = "pub")]
    pub(super) seconds: f64,
}

impl Count {
    /// The fields of the result, for the puzzle that was counted.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        self.named_record(puzzle.name())
    }

    pub(crate) fn named_record(&self, name: &str) -> Record {
        let measured = self.diagnostics();
        let lambdas = measured.map_or(&[][..], Diagnostics::lambdas);
        let status = match self.status() {
            Status::Solved => "counted".into(),
            other => other.to_string(),
        };
        let reason = self.reason().map(Message::new).or(self.doubt.clone());
        Record::default()
            .with("puzzle", name)
            .with("status", status)
            .with("log10", self.log10())
            .with("log10_se", self.log10_se())
            .with("reliable", self.is_reliable())
            .with("exact", self.is_exact())
            .with("count", self.as_text())
            .with("log10_chance", self.log10_chance())
            .with("reason", reason)
            .with("seed", self.enumeration.is_none().then_some(self.seed))
            .with("steps", self.steps)
            .with("seconds", self.seconds)
            .with("replicas", lambdas.len() as u64)
            .with("lambda_max", lambdas.last().copied())
            .with(
                "barrier",
                measured.map(Diagnostics::barrier).and_then(finite),
            )
            .with("round_trips", measured.map_or(0, Diagnostics::round_trips))
            .with(
                "predicted_round_trips",
                measured
                    .map(Diagnostics::predicted_round_trips)
                    .and_then(finite),
            )
    }

    /// `Solved` if there is an estimate or an exact count above zero. `Unsolved` if sampling saw no
    /// solution, though one may exist, or if an enumeration did not finish.
    pub fn status(&self) -> Status {
        if self.proof.is_some() {
            Status::Impossible
        } else if self.estimate.is_some() || self.is_exact() {
            Status::Solved
        } else {
            Status::Unsolved
        }
    }

    /// Whether the number is known for certain: by enumeration, by presolve, or as zero by a proof.
    pub fn is_exact(&self) -> bool {
        self.diagnostics.is_none() && self.is_reliable()
    }

    /// The solutions that an enumeration found: all if it [is exact](Count::is_exact), else a lower bound.
    pub fn enumerated(&self) -> Option<u64> {
        self.enumeration
            .as_ref()
            .map(|enumeration| enumeration.solutions)
    }

    /// The number as text, as it may be beyond any float: whole if it is enumerated, else such as `2.5e2000`.
    pub fn as_text(&self) -> Option<String> {
        match self.enumerated() {
            Some(solutions) => Some(solutions.to_string()),
            None => self.estimate.map(|estimate| from_log(estimate.log, 6)),
        }
    }

    /// The decimal log of the number of solutions.
    pub fn log10(&self) -> Option<f64> {
        if let Some(solutions @ 1..) = self.enumerated()
            && self.is_exact()
        {
            return Some(libm::log10(solutions as f64));
        }

        self.estimate.map(|estimate| estimate.log / LN_10)
    }

    /// The standard error of [`Count::log10`].
    pub fn log10_se(&self) -> Option<f64> {
        self.log10()?;
        Some(
            self.estimate
                .map_or(0.0, |estimate| estimate.log_se / LN_10),
        )
    }

    /// The decimal log of the chance that a random grid is a solution.
    pub fn log10_chance(&self) -> Option<f64> {
        self.estimate.map(|estimate| estimate.log_chance / LN_10)
    }

    /// Whether the ladder mixed well enough to trust the estimate and its error, or the enumeration finished.
    pub fn is_reliable(&self) -> bool {
        self.doubt.is_none()
    }

    /// Why the count is not reliable, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }

    /// Why the puzzle is impossible.
    pub fn reason(&self) -> Option<&str> {
        self.proof.as_deref()
    }

    /// What the ladders measured together; `None` if nothing was sampled.
    pub fn diagnostics(&self) -> Option<&Diagnostics> {
        self.diagnostics.as_ref()
    }
}
