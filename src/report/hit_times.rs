//! Gathers runs by their setting, and makes reports of them.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::across::{self, Across};
use super::seen_runs::SeenRuns;
use super::summary::{Summary, summarise};
use super::timing::Timing;
use super::{kernels, objectives};
use crate::base::error::{Error, Result, fail};
use crate::base::message::message;
use crate::base::message::option::{ACROSS_PUZZLES, CORES, GOAL};
use crate::base::observer::Observer;
use crate::base::words::plural;
use crate::batch::{Run, Setting, StoredRun};

/// From this many puzzles on, a row for each is more than a reader can weigh.
const MANY_PUZZLES: usize = 10;
/// With fewer runs for each core, the standard error of a speed-up is above 20% for exponential times.
const RUNS_PER_CORE: usize = 10;

/// Gathers runs, from a [`Bench`](crate::Bench) or from files, for a [`Report`].
#[derive(Debug, Default)]
pub struct HitTimes {
    /// The group of each setting, and of its coarse form.
    index: HashMap<Setting, usize>,
    /// In the order in which the settings first appear.
    groups: Vec<(Setting, Vec<Timing>)>,
    seen: SeenRuns,
    /// The runs share these names.
    kernels: HashSet<Arc<str>>,
    cores: Vec<usize>,
}

/// Hit-time statistics for each setting.
#[derive(Debug)]
pub struct Report {
    pub(crate) summaries: Vec<Summary>,
    /// One for each summary, in a report across puzzles.
    pub(crate) across: Option<Vec<Across>>,
    /// The numbers of cores whose speed-up is wanted, in ascending order.
    pub(crate) cores: Vec<usize>,
}

impl HitTimes {
    /// No runs yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has the report say how many times sooner each number of cores would hit, if each core made runs of its own.
    #[must_use]
    pub fn cores(mut self, cores: impl IntoIterator<Item = usize>) -> Self {
        self.cores = cores.into_iter().sorted().dedup().collect();
        self
    }

    /// Adds a run.
    pub fn add(&mut self, run: &Run) {
        self.add_stored(run.stored());
    }

    /// Summarises each setting of each puzzle. The observer is told of runs that are repeated or missing, and of
    /// hits that came from different kernels.
    /// Fails if there are no runs, or a number of cores is 0.
    pub fn report(self, observer: &dyn Observer) -> Result<Report, Error> {
        let cores = self.cores.clone();
        if cores.contains(&0) {
            fail!("each number of {CORES} must be at least 1");
        }
        let groups = self.into_groups(observer)?;
        let names = groups.iter().map(|(setting, _)| setting.puzzle());
        let puzzles = names.dedup().count();
        if puzzles >= MANY_PUZZLES {
            observer.note(&message!("there are {puzzles} puzzles; {ACROSS_PUZZLES} compares the settings over all of them"));
        }
        let mut summaries = groups
            .into_iter()
            .map(|(setting, runs)| summarise(setting, runs))
            .collect_vec();
        compare_objectives(&mut summaries);
        note_few_runs(&summaries, &cores, observer);
        Ok(Report {
            summaries,
            across: None,
            cores,
        })
    }

    /// As [`HitTimes::report`], with one summary for each method and its options, over all puzzles. Runs with an
    /// objective and no goal are left out. Fails too if [cores](HitTimes::cores) are set.
    pub fn report_across_puzzles(self, observer: &dyn Observer) -> Result<Report, Error> {
        if !self.cores.is_empty() {
            fail!("{CORES} is for many runs of one puzzle; leave it out, or {ACROSS_PUZZLES}");
        }
        let mut groups = self.into_groups(observer)?;
        let open_ended = groups
            .extract_if(.., |(_, runs)| runs.iter().any(|run| run.ending.is_some()))
            .count();
        let cause = format!(
            "runs with an objective and no {GOAL} have no hit times; leave out {ACROSS_PUZZLES} to compare their objectives"
        );
        if groups.is_empty() {
            fail!("{cause}");
        } else if open_ended > 0 {
            observer.note(&message!(
                "{} left out: {cause}",
                plural(open_ended, "setting")
            ));
        }
        let (summaries, across) = across::compare(groups);
        Ok(Report {
            summaries,
            across: Some(across),
            cores: Vec::new(),
        })
    }

    pub(crate) fn add_stored(&mut self, stored: StoredRun) {
        let group = self.group(&stored.setting);
        if self.seen.enter(group, &stored) {
            let timing = Timing {
                solved: stored.solved,
                steps: stored.steps,
                seconds: stored.seconds,
                cpu_seconds: stored.cpu_seconds,
                kernel: stored.kernel.map(|name| self.shared_name(&name)),
                ending: stored.ending,
            };
            self.groups[group].1.push(timing);
        }
    }

    fn shared_name(&mut self, kernel: &str) -> Arc<str> {
        self.kernels.get(kernel).cloned().unwrap_or_else(|| {
            let name = Arc::from(kernel);
            self.kernels.insert(Arc::clone(&name));
            name
        })
    }

    fn group(&mut self, setting: &Setting) -> usize {
        if let Some(&group) = self.index.get(setting) {
            return group;
        }
        let group = *self
            .index
            .entry(setting.coarse())
            .or_insert(self.groups.len());
        if group == self.groups.len() {
            self.groups.push((setting.clone(), Vec::new()));
        }
        self.index.insert(setting.clone(), group);
        group
    }

    pub(crate) fn add_shard(&mut self, path: &Path) {
        self.seen.enter_file(path);
    }

    /// By puzzle, then method, replicas and λ: the order of rows in a file is chance.
    fn into_groups(mut self, observer: &dyn Observer) -> Result<Vec<(Setting, Vec<Timing>)>> {
        if self.groups.is_empty() {
            fail!("there are no runs to report: the files have no rows");
        }
        for note in self.seen.notes(|group| self.groups[group].0.puzzle()) {
            observer.note(&note);
        }
        let mut first_seen = HashMap::new();
        for (place, (setting, _)) in self.groups.iter().enumerate() {
            first_seen
                .entry(setting.puzzle().to_owned())
                .or_insert(place);
        }
        let place = |setting: &Setting| first_seen[setting.puzzle()];
        self.groups
            .sort_by(|(a, _), (b, _)| place(a).cmp(&place(b)).then(a.order(b)));
        if let Some(note) = kernels::note(&self.groups) {
            observer.note(&note);
        }
        Ok(self.groups)
    }
}

impl Report {
    /// By puzzle, then method, replicas and λ.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }
}

fn note_few_runs(summaries: &[Summary], cores: &[usize], observer: &dyn Observer) {
    let timed = summaries.iter().filter(|own| own.objectives.is_none());
    if let Some(runs) = timed.map(|own| own.runs).min()
        && let Some(cores) = cores
            .iter()
            .find(|&&cores| cores > 1 && runs / cores < RUNS_PER_CORE)
    {
        observer.note(&message!(
            "a setting has only {}, too few for {cores} cores: a speed-up is rough below {RUNS_PER_CORE} runs a core, \
             and unknown below one",
            plural(runs, "run")
        ));
    }
}

fn compare_objectives(summaries: &mut [Summary]) {
    let with_objectives = summaries.iter_mut().filter_map(|summary| {
        let puzzle = ["puzzle", "puzzle_hash"].map(|name| summary.setting.get(name).to_owned());
        Some((puzzle, summary.objectives.as_mut()?))
    });
    let puzzles = with_objectives.into_group_map();
    puzzles.into_values().for_each(objectives::compare);
}
