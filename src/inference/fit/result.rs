//! The result of a fit.

use getset::CopyGetters;

use crate::base::message::Message;
use crate::base::record::Record;

/// The maximum-likelihood λ of some grids, or one for each kind of term.
#[derive(Debug, Clone, CopyGetters)]
pub struct Fit {
    pub(crate) name: String,
    pub(super) parameters: Vec<Parameter>,
    pub(super) doubt: Option<Message>,
    /// The number of grids that were fitted.
    #[getset(get_copy = "pub")]
    pub(super) grids: usize,
    /// The seed, which repeats a fit that its time limit does not cut short.
    #[getset(get_copy = "pub")]
    pub(super) seed: u64,
    /// Steps in all replicas.
    #[getset(get_copy = "pub")]
    pub(super) steps: u64,
    /// Wall time.
    #[getset(get_copy = "pub")]
    pub(super) seconds: f64,
}

/// One λ. A figure that is not known is NaN.
#[derive(Debug, Clone, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Parameter {
    /// `all`, or a kind of term.
    pub(super) term: &'static str,
    /// The estimate. It is infinite if all the grids are solutions.
    pub(super) lambda: f64,
    /// Its standard error, which comes from the number of grids.
    pub(super) se: f64,
    /// The lower end of the 95% profile-likelihood interval; for an infinite λ, the one-sided 95% bound.
    pub(super) low: f64,
    /// The upper end.
    pub(super) high: f64,
    /// The Monte Carlo error of the estimate, or else of the bound. It is no part of the figures above.
    pub(super) mc_se: f64,
    #[getset(skip)]
    pub(super) curve: Vec<(f64, f64)>,
}

impl Fit {
    /// The fields of the result, with a record for each parameter.
    pub fn records(&self) -> Vec<Record> {
        let record = |parameter: &Parameter| {
            Record::default()
                .with("term", parameter.term)
                .with("lambda", parameter.lambda)
                .with("se", parameter.se)
                .with("low", parameter.low)
                .with("high", parameter.high)
                .with("mc_se", parameter.mc_se)
                .with("reliable", self.is_reliable())
                .with("reason", self.doubt.clone())
                .with("puzzle", self.name.as_str())
                .with("grids", self.grids as u64)
                .with("seed", self.seed)
                .with("steps", self.steps)
                .with("seconds", self.seconds)
        };
        self.parameters.iter().map(record).collect()
    }

    /// One for `all` terms, or one for each kind.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Whether the budget was enough for any figures.
    pub fn has_estimate(&self) -> bool {
        !self.parameters[0].lambda.is_nan()
    }

    /// Whether the ladder mixed well enough to trust them.
    pub fn is_reliable(&self) -> bool {
        self.doubt.is_none()
    }

    /// Why the fit is not reliable, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }
}

impl Parameter {
    pub(super) fn unknown(term: &'static str) -> Self {
        Self {
            term,
            lambda: f64::NAN,
            se: f64::NAN,
            low: f64::NAN,
            high: f64::NAN,
            mc_se: f64::NAN,
            curve: Vec::new(),
        }
    }

    /// The confidence curve: values of λ, ascending, each with the level of the interval that ends there.
    pub fn curve(&self) -> &[(f64, f64)] {
        &self.curve
    }
}
