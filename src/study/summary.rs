//! Hit-time statistics for each setting of one or more files.

use std::collections::{HashMap, HashSet};

use super::record::{Run, StoredRun};
use super::setting::Setting;
use super::survival::{Curve, Quantile};
use crate::error::{Error, fail};
use crate::message::message;
use crate::observer::Observer;
use crate::words::plural;

/// The confidence of TTS99, and its complement.
const TTS_CONFIDENCE: f64 = 0.99;
const TTS_RISK: f64 = 0.01;

#[derive(Debug)]
struct Timing {
    solved: bool,
    steps: f64,
    seconds: f64,
}

/// Gathers runs, from a [`Bench`](crate::Bench) or from files, for a [`Report`].
#[derive(Debug, Default)]
pub struct HitTimes {
    index: HashMap<String, usize>,
    /// In the order in which the settings first appear.
    groups: Vec<(Setting, Vec<Timing>)>,
    seen: HashSet<(usize, u64, u64)>,
    /// Rows with the setting, run and seed of an earlier one.
    duplicates: u64,
}

/// Hit-time statistics for each setting.
#[derive(Debug)]
pub struct Report {
    pub(crate) summaries: Vec<Summary>,
}

/// The statistics of one setting. Runs that were cut off count as censored.
#[derive(Debug)]
pub struct Summary {
    pub(crate) setting: Setting,
    pub(crate) runs: usize,
    pub(crate) solved: usize,
    pub(crate) steps: Curve,
    pub(crate) seconds: Curve,
    /// All steps and all seconds, hit or not.
    pub(crate) total_steps: f64,
    pub(crate) total_seconds: f64,
    /// The time to a hit with 99% confidence.
    pub(crate) tts99: Option<f64>,
}

impl HitTimes {
    /// No runs yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a run.
    pub fn add(&mut self, run: &Run) {
        self.add_stored(run.stored());
    }

    pub(crate) fn add_stored(&mut self, stored: StoredRun) {
        let key = stored.setting.key() + stored.setting.version();
        let group = *self.index.entry(key).or_insert(self.groups.len());
        if group == self.groups.len() {
            self.groups.push((stored.setting, Vec::new()));
        }
        if self.seen.insert((group, stored.run, stored.seed)) {
            let timing = Timing {
                solved: stored.solved,
                steps: stored.steps,
                seconds: stored.seconds,
            };
            self.groups[group].1.push(timing);
        } else {
            self.duplicates += 1;
        }
    }

    /// Summarises each setting. The observer is told of rows that count only once.
    ///
    /// # Errors
    ///
    /// If there are no runs.
    pub fn report(self, observer: &dyn Observer) -> Result<Report, Error> {
        if self.groups.is_empty() {
            fail!("there are no runs to report: the files have a header but no rows");
        }
        if self.duplicates > 0 {
            observer.note(&message!(
                "{} counted once",
                plural(self.duplicates, "duplicate row")
            ));
        }
        let mut first_seen = HashMap::new();
        let mut summaries = Vec::new();
        for (setting, runs) in self.groups {
            first_seen
                .entry(setting.puzzle().to_owned())
                .or_insert(summaries.len());
            summaries.push(summarise(setting, &runs));
        }
        let order = |Summary { setting, .. }: &Summary| {
            (
                first_seen[setting.puzzle()],
                setting.method().to_owned(),
                setting.replicas(),
            )
        };
        let lambda = |summary: &Summary| summary.setting.lambda().unwrap_or(f64::NAN);
        summaries.sort_by(|a, b| {
            order(a)
                .cmp(&order(b))
                .then(lambda(a).total_cmp(&lambda(b)))
        });
        Ok(Report { summaries })
    }
}

impl Report {
    /// By puzzle, then method, replicas and λ.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }
}

fn summarise(setting: Setting, runs: &[Timing]) -> Summary {
    let curve = |time: fn(&Timing) -> f64| {
        Curve::new(runs.iter().map(|run| (time(run), run.solved)).collect())
    };
    let solved = runs.iter().filter(|run| run.solved).count();
    let seconds = curve(|run| run.seconds);
    let rate = solved as f64 / runs.len() as f64;
    // Either nearly every run hits, or runs as long as the cut-off are repeated until one does.
    let tts99 = if rate >= TTS_CONFIDENCE {
        seconds
            .quantile(TTS_CONFIDENCE)
            .estimate
            .or(Some(seconds.end))
    } else {
        let cut_off = runs
            .iter()
            .filter(|run| !run.solved)
            .map(|run| run.seconds)
            .sum::<f64>()
            / (runs.len() - solved) as f64;
        (solved > 0).then(|| cut_off * TTS_RISK.ln() / (1.0 - rate).ln())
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
    }
}

impl Summary {
    /// What the runs share in one of the columns that make a setting, such as `puzzle` or `replicas`.
    pub fn setting(&self, column: &str) -> Option<&str> {
        Some(self.setting.get(column)).filter(|text| !text.is_empty())
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.runs
    }

    /// The number of runs that hit.
    pub fn solved(&self) -> usize {
        self.solved
    }

    /// The steps within which a share `p` of runs hit.
    pub fn steps_quantile(&self, p: f64) -> Quantile {
        self.steps.quantile(p)
    }

    /// The seconds within which a share `p` of runs hit.
    pub fn seconds_quantile(&self, p: f64) -> Quantile {
        self.seconds.quantile(p)
    }

    pub(crate) fn steps_per_second(&self) -> Option<f64> {
        (self.total_seconds > 0.0).then(|| self.total_steps / self.total_seconds)
    }
}
