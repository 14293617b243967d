//! What to draw.

use crate::base::error::{Result, fail, quoted};
use crate::base::limits;
use crate::base::message::option::{DRAWS, LAMBDA, WEIGHTS};
use crate::base::option::Setter::{Number, Positive, Weight};
use crate::base::option::{Arity, OptionGroup, option};
use crate::problem::Problem;
use crate::puzzle::{FULL_WEIGHT, check_named_once, whole_weight};
use crate::tempering::check_lambda;

/// How many grids to draw, and from which distribution.
#[derive(Debug, Clone)]
#[must_use]
pub struct DrawPlan {
    pub(crate) draws: u64,
    pub(super) lambda: Option<f64>,
    weights: Vec<(String, f64)>,
}

impl DrawPlan {
    pub(crate) const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            option("draws", "N", Positive(|plan, draws| Self { draws, ..plan }))
                .help("How many grids to draw [default: 1]"),
            option("lambda", "L", Number(Self::lambda)).help(
                "Draw any grids, from exp(−λQ); λ may be zero or negative \
                 [default: solutions, all equally likely]",
            ),
            option("weights", "KIND=W", Weight(Self::weight))
                .arity(Arity::List)
                .help("Give kinds of term their own multiples of λ, such as rows=2,diagonals=0"),
        ],
    };

    /// Draws solutions, all equally likely.
    pub fn new(draws: u64) -> Self {
        Self {
            draws,
            lambda: None,
            weights: Vec::new(),
        }
    }

    /// Draws any grids, from exp(−λQ). λ may be zero or negative.
    pub fn lambda(mut self, lambda: f64) -> Self {
        self.lambda = Some(lambda);
        self
    }

    /// Gives one kind of term, such as `rows`, this multiple of λ. It may be zero or negative, and has up to
    /// three decimals.
    pub fn weight(mut self, kind: &str, weight: f64) -> Self {
        self.weights.push((kind.to_owned(), weight));
        self
    }

    pub(super) fn validate(&self) -> Result<()> {
        if self.draws == 0 {
            fail!("{DRAWS} must be at least 1");
        }
        match self.lambda {
            Some(lambda) => check_lambda(lambda)?,
            None if self.weights.is_empty() => {}
            None => {
                fail!("{WEIGHTS} need a {LAMBDA}; solutions are equally likely under any weights")
            }
        }
        check_named_once(&self.weights)?;
        for (kind, weight) in &self.weights {
            if whole_weight(*weight).is_none() {
                fail!(
                    "{WEIGHTS}: that of {} must be within ±{:e}, with at most three decimals",
                    quoted(kind),
                    limits::WEIGHT
                );
            }
        }
        Ok(())
    }

    pub(super) fn check_kinds(&self, problem: &Problem) -> Result<()> {
        let kinds = problem.kinds();
        match self
            .weights
            .iter()
            .find(|(kind, _)| !kinds.contains(&kind.as_str()))
        {
            Some((kind, _)) if kinds.is_empty() => {
                fail!(
                    "{WEIGHTS}: {} is no kind of term here, as no term can change",
                    quoted(kind)
                )
            }
            Some((kind, _)) => fail!(
                "{WEIGHTS}: {} is no kind of term that can change here; those are {}",
                quoted(kind),
                kinds.join(", ")
            ),
            None => Ok(()),
        }
    }

    /// A kind's weight in thousandths, with the sign of λ.
    pub(super) fn factor(&self, kind: &str) -> i64 {
        let named = self.weights.iter().find(|(own, _)| own == kind);
        let weight = named.map_or(1.0, |&(_, weight)| weight);
        let sign = self
            .lambda
            .filter(|&lambda| lambda != 0.0)
            .map_or(0.0, f64::signum);
        (sign * weight * FULL_WEIGHT as f64).round() as i64
    }
}
