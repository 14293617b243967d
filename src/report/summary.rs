//! The statistics of one setting.

use getset::CopyGetters;

use super::objectives::Objectives;
use super::survival::{Curve, Quantile};
use crate::base::objective_value::ObjectiveValue;
use crate::batch::{Ending, Setting};

/// The confidence of TTS99, and its complement.
const TTS_CONFIDENCE: f64 = 0.99;
const TTS_RISK: f64 = 0.01;

#[derive(Debug, Clone)]
pub struct Timing {
    pub solved: bool,
    pub steps: f64,
    pub seconds: f64,
    pub ending: Option<Ending>,
}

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
    pub(crate) steps: Curve,
    pub(crate) seconds: Curve,
    /// All steps and all seconds, hit or not.
    pub(crate) total_steps: f64,
    pub(crate) total_seconds: f64,
    /// The time to a hit with 99% confidence.
    pub(crate) tts99: Option<f64>,
    /// If the runs had an objective and no goal. They have no hit times then, and the two curves are empty.
    pub(crate) objectives: Option<Objectives>,
}

pub fn summarise(setting: Setting, runs: &[Timing]) -> Summary {
    let objectives = Objectives::new(&Vec::from_iter(runs.iter().filter_map(|run| run.ending)));
    let curve = |time: fn(&Timing) -> f64| {
        let timed = runs.iter().filter(|_| objectives.is_none());
        Curve::new(timed.map(|run| (time(run), run.solved)).collect())
    };
    let solved = runs.iter().filter(|run| run.solved).count();
    let seconds = curve(|run| run.seconds);
    let rate = solved as f64 / runs.len() as f64;
    // Either nearly every run hits, or runs as long as the cut-off are repeated until one does.
    let tts99 = if objectives.is_some() {
        None
    } else if rate >= TTS_CONFIDENCE {
        seconds
            .quantile(TTS_CONFIDENCE)
            .estimate
            .or(Some(seconds.end))
    } else {
        let unsolved = runs.iter().filter(|run| !run.solved);
        let cut_off = unsolved.map(|run| run.seconds).sum::<f64>() / (runs.len() - solved) as f64;
        (solved > 0).then(|| cut_off * libm::log(TTS_RISK) / libm::log(1.0 - rate))
    };
    Summary {
        runs: runs.len(),
        steps: curve(|run| run.steps),
        total_steps: runs.iter().map(|run| run.steps).sum(),
        total_seconds: runs.iter().map(|run| run.seconds).sum(),
        setting,
        solved,
        seconds,
        tts99,
        objectives,
    }
}

impl Summary {
    /// What the runs share in one of the columns that make a setting, such as `puzzle` or `replicas`.
    pub fn setting(&self, column: &str) -> Option<&str> {
        Some(self.setting.get(column)).filter(|text| !text.is_empty())
    }

    /// The steps within which a share `p` of runs hit.
    pub fn steps_quantile(&self, p: f64) -> Quantile {
        self.steps.quantile(p)
    }

    /// The seconds within which a share `p` of runs hit.
    pub fn seconds_quantile(&self, p: f64) -> Quantile {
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
        (self.total_seconds > 0.0).then(|| self.total_steps / self.total_seconds)
    }
}
