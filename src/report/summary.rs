//! The statistics of one setting.

use getset::CopyGetters;

use super::kernels::Kernels;
use super::objectives::Objectives;
use super::restarts::{self, Restart};
use super::speedup::speedup;
use super::survival::{Curve, Estimate};
use super::timing::{Timing, hits};
use super::tts::tts99;
use super::weibull;
use crate::base::objective_value::ObjectiveValue;
use crate::batch::Setting;
use crate::math::binomial;

/// The statistics of one setting. Runs that were cut off count as censored.
#[derive(Debug, CopyGetters)]
pub struct Summary {
    pub(crate) setting: Setting,
    /// The number of runs.
    #[getset(get_copy = "pub")]
    pub(crate) runs: usize,
    /// The number of runs that hit.
    #[getset(get_copy = "pub")]
    pub(crate) solved: usize,
    /// It is empty unless every run has its steps.
    pub(crate) steps: Curve,
    pub(crate) seconds: Curve,
    /// These three are of all runs, hit or not. A total is unknown if a run lacks its figure.
    pub(crate) total_steps: Option<f64>,
    pub(crate) total_seconds: f64,
    pub(crate) total_cpu_seconds: Option<f64>,
    pub(crate) kernels: Option<Kernels>,
    /// The runs that have a hit time, from the shortest on.
    timed: Vec<Timing>,
    /// If the runs had an objective and no goal. They have no hit times then, and the two curves are empty.
    pub(crate) objectives: Option<Objectives>,
}

pub fn summarise(setting: Setting, mut runs: Vec<Timing>) -> Summary {
    runs.sort_unstable_by(Timing::order);
    let objectives = Objectives::new(&Vec::from_iter(runs.iter().filter_map(|run| run.ending)));
    let is_timed = objectives.is_none();
    let curve = |time: fn(&Timing) -> Option<f64>| {
        let times: Option<_> = runs
            .iter()
            .map(|run| Some((time(run)?, run.solved)))
            .collect();
        Curve::new(times.filter(|_| is_timed).unwrap_or_default())
    };
    Summary {
        setting,
        runs: runs.len(),
        solved: hits(&runs),
        steps: curve(|run| run.steps),
        seconds: curve(|run| Some(run.seconds)),
        total_steps: runs.iter().map(|run| run.steps).sum(),
        total_seconds: runs.iter().map(|run| run.seconds).sum(),
        total_cpu_seconds: runs.iter().map(|run| run.cpu_seconds).sum(),
        kernels: Kernels::new(&runs).filter(|_| is_timed),
        timed: if is_timed { runs } else { Vec::new() },
        objectives,
    }
}

impl Summary {
    /// What the runs share in one of the columns that make a setting, such as `puzzle` or `replicas`.
    pub fn setting(&self, column: &str) -> Option<&str> {
        Some(self.setting.get(column)).filter(|text| !text.is_empty())
    }

    /// The steps within which a share `p` of runs hit.
    pub fn steps_quantile(&self, p: f64) -> Estimate {
        self.steps.quantile(p)
    }

    /// The seconds within which a share `p` of runs hit.
    pub fn seconds_quantile(&self, p: f64) -> Estimate {
        self.seconds.quantile(p)
    }

    /// The best final objective, if the runs had an objective and no goal.
    pub fn best_objective(&self) -> Option<ObjectiveValue> {
        self.objectives.as_ref()?.best()
    }

    /// The median of the same.
    pub fn median_objective(&self) -> Option<ObjectiveValue> {
        self.objectives.as_ref()?.median()
    }

    pub(crate) fn steps_per_second(&self) -> Option<f64> {
        let steps = self.total_steps.filter(|_| self.total_seconds > 0.0)?;
        Some(steps / self.total_seconds)
    }

    /// One of the totals, over the hits.
    pub(crate) fn per_hit(&self, total: Option<f64>) -> Option<f64> {
        let total = total.filter(|_| self.solved > 0 && self.objectives.is_none())?;
        Some(total / self.solved as f64)
    }

    pub(crate) fn success_rate(&self) -> Estimate {
        let [low, high] = binomial::chance_interval(self.solved, self.runs);
        Estimate {
            estimate: Some(self.solved as f64 / self.runs as f64),
            low: Some(low),
            high: Some(high),
        }
    }

    pub(crate) fn tts99(&self) -> Estimate {
        if self.timed.is_empty() {
            return Estimate::UNKNOWN;
        }
        tts99(&self.timed, &self.seconds)
    }

    pub(crate) fn shape(&self) -> Estimate {
        weibull::shape(&self.timed)
    }

    pub(crate) fn restart(&self) -> Option<Restart> {
        restarts::best(&self.timed)
    }

    pub(crate) fn speedup(&self, cores: usize) -> Option<f64> {
        speedup(&self.timed, cores)
    }
}
