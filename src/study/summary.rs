//! Hit-time statistics for each setting of one or more files.

use std::collections::{HashMap, HashSet};

use super::survival::Curve;
use crate::output::record::{Setting, StoredRun};

struct Run {
    solved: bool,
    steps: f64,
    seconds: f64,
}

/// Gathers runs by setting, in the order in which the settings first appear.
#[derive(Default)]
pub struct Groups {
    index: HashMap<String, usize>,
    groups: Vec<(Setting, Vec<Run>)>,
    seen: HashSet<(usize, u64, u64)>,
    /// Rows with the setting, run and seed of an earlier one.
    pub duplicates: u64,
}

pub struct Summary {
    pub setting: Setting,
    pub runs: usize,
    pub solved: usize,
    pub steps: Curve,
    pub seconds: Curve,
    /// All steps and all seconds, hit or not.
    pub total_steps: f64,
    pub total_seconds: f64,
    /// The time to a hit with 99% confidence.
    pub tts99: Option<f64>,
}

impl Groups {
    pub fn add(&mut self, stored: StoredRun) {
        let group =
            *self.index.entry(stored.setting.key() + stored.setting.version()).or_insert(self.groups.len());
        if group == self.groups.len() {
            self.groups.push((stored.setting, Vec::new()));
        }
        if self.seen.insert((group, stored.run, stored.seed)) {
            self.groups[group].1.push(Run {
                solved: stored.solved,
                steps: stored.steps,
                seconds: stored.seconds,
            });
        } else {
            self.duplicates += 1;
        }
    }

    /// By puzzle, then method, replicas and λ: the order of rows in a file is chance.
    pub fn summaries(self) -> Vec<Summary> {
        let mut first_seen = HashMap::new();
        let mut summaries: Vec<Summary> =
            self.groups.into_iter().map(|(setting, runs)| summarise(setting, &runs)).collect();
        for (summary, place) in summaries.iter().zip(0..) {
            first_seen.entry(summary.setting.puzzle().to_owned()).or_insert(place);
        }
        let order = |Summary { setting, .. }: &Summary| {
            (first_seen[setting.puzzle()], setting.method().to_owned(), setting.replicas())
        };
        let lambda = |summary: &Summary| summary.setting.lambda().unwrap_or(f64::NAN);
        summaries.sort_by(|a, b| order(a).cmp(&order(b)).then(lambda(a).total_cmp(&lambda(b))));
        summaries
    }
}

fn summarise(setting: Setting, runs: &[Run]) -> Summary {
    let curve = |time: fn(&Run) -> f64| Curve::new(runs.iter().map(|run| (time(run), run.solved)).collect());
    let (solved, seconds) = (runs.iter().filter(|run| run.solved).count(), curve(|run| run.seconds));
    let rate = solved as f64 / runs.len() as f64;
    // Either nearly every run hits, or runs as long as the cut-off are repeated until one does.
    let tts99 = if rate >= 0.99 {
        seconds.quantile(0.99).estimate.or(Some(seconds.end))
    } else {
        let cut_off = runs.iter().filter(|run| !run.solved).map(|run| run.seconds).sum::<f64>()
            / (runs.len() - solved) as f64;
        (solved > 0).then(|| cut_off * 0.01f64.ln() / (1.0 - rate).ln())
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
    pub fn steps_per_second(&self) -> Option<f64> {
        (self.total_seconds > 0.0).then(|| self.total_steps / self.total_seconds)
    }
}
