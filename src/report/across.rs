//! Compares settings over many puzzles, each puzzle with itself.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;

use super::pair::Pair;
use super::ratio::Ratio;
use super::summary::{Summary, summarise};
use super::timing::{Timing, hits};
use crate::batch::Setting;

/// The columns whose defaults follow from the puzzle.
const PUZZLE_DEFAULTS: [&str; 2] = ["replicas", "exchange_every"];
/// A setting can be the best only if it solves this share of the puzzles that any does. Otherwise one lucky hit,
/// or giving up early, could win.
const NEARLY_ALL: f64 = 0.95;

/// What is known of a setting beyond its pooled runs.
#[derive(Debug)]
pub struct Across {
    pub puzzles: usize,
    /// Puzzles with a hit in any run.
    pub puzzles_solved: usize,
    /// For each hit its seconds, ascending, and the puzzles that one run of each would solve by then.
    pub progress: Vec<(f64, f64)>,
    pub is_best: bool,
    /// `None` if this setting and the best share no puzzle that either has solved.
    pub ratio: Option<Ratio>,
}

/// One setting's runs, by the number of their puzzle.
struct PooledRuns {
    setting: Setting,
    runs: BTreeMap<usize, Vec<Timing>>,
}

pub fn compare(groups: Vec<(Setting, Vec<Timing>)>) -> (Vec<Summary>, Vec<Across>) {
    let mut settings = by_setting(groups);
    // A file holds the replicas and the round as they were used, so one setting with defaults shows as several.
    settings = merged(settings, &PUZZLE_DEFAULTS[1..]);
    settings = merged(settings, &PUZZLE_DEFAULTS);
    settings.sort_by(|a, b| a.setting.order(&b.setting));

    let best = best(&settings);
    let summary = |pooled: &PooledRuns| {
        summarise(
            pooled.setting.clone(),
            pooled.runs.values().flatten().cloned().collect_vec(),
        )
    };
    let across = |(index, pooled): (usize, &PooledRuns)| Across {
        puzzles: pooled.runs.len(),
        puzzles_solved: pooled.puzzles_solved(),
        progress: pooled.progress(),
        is_best: index == best,
        ratio: pooled.ratio_to(&settings[best]),
    };
    (
        settings.iter().map(summary).collect(),
        settings.iter().enumerate().map(across).collect(),
    )
}

/// The fastest of those that solve nearly as many puzzles as any.
fn best(settings: &[PooledRuns]) -> usize {
    let solved = settings.iter().map(PooledRuns::puzzles_solved);
    let most = solved.max().unwrap_or(0) as f64;
    let able = settings
        .iter()
        .positions(|pooled| pooled.puzzles_solved() as f64 >= NEARLY_ALL * most);
    let faster = |best: usize, other: usize| match settings[other].ratio_to(&settings[best]) {
        Some(ratio) if ratio.estimate.is_some_and(|estimate| estimate < 1.0) => other,
        _ => best,
    };
    able.reduce(faster).unwrap_or(0)
}

fn by_setting(groups: Vec<(Setting, Vec<Timing>)>) -> Vec<PooledRuns> {
    let mut puzzles = HashMap::new();
    let mut index = HashMap::new();
    let mut settings = Vec::new();
    for (setting, runs) in groups {
        let next = puzzles.len();
        let puzzle = *puzzles
            .entry(["puzzle", "puzzle_hash"].map(|name| setting.get(name).to_owned()))
            .or_insert(next);
        let setting = setting.without(&["puzzle", "puzzle_hash"]);
        let pooled = *index.entry(setting.clone()).or_insert(settings.len());
        if pooled == settings.len() {
            settings.push(PooledRuns {
                setting,
                runs: BTreeMap::new(),
            });
        }
        settings[pooled].runs.insert(puzzle, runs);
    }
    settings
}

/// Joins the settings that differ only in `columns` and share no puzzle, starting with the largest.
fn merged(mut settings: Vec<PooledRuns>, columns: &[&str]) -> Vec<PooledRuns> {
    settings.sort_by_key(|pooled| std::cmp::Reverse(pooled.runs.len()));
    let mut joined: Vec<PooledRuns> = Vec::new();
    for pooled in settings {
        let rest = pooled.setting.without(columns);
        let shares_puzzle =
            |other: &PooledRuns| pooled.runs.keys().any(|own| other.runs.contains_key(own));
        let fits = |other: &&mut PooledRuns| {
            other.setting.without(columns) == rest && !shares_puzzle(other)
        };
        match joined.iter_mut().find(fits) {
            Some(other) => other.absorb(pooled),
            None => joined.push(pooled),
        }
    }
    joined
}

impl PooledRuns {
    /// A column in which the two differ becomes `auto`. It is empty where presolve needed no value.
    fn absorb(&mut self, other: Self) {
        for (own, other) in self.setting.0.iter_mut().zip(other.setting.0) {
            if own.is_empty() {
                *own = other;
            } else if !other.is_empty() && other != *own {
                *own = "auto".into();
            }
        }
        self.runs.extend(other.runs);
    }

    fn puzzles_solved(&self) -> usize {
        self.runs.values().filter(|runs| hits(runs) > 0).count()
    }

    fn progress(&self) -> Vec<(f64, f64)> {
        let mut points = Vec::new();
        for runs in self.runs.values() {
            points.extend(
                runs.iter()
                    .filter(|run| run.solved)
                    .map(|run| (run.seconds, 1.0 / runs.len() as f64)),
            );
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut solved = 0.0;
        for (_, share) in &mut points {
            solved += *share;
            *share = solved;
        }
        points
    }

    fn ratio_to<'a>(&'a self, other: &'a Self) -> Option<Ratio> {
        let pair = |(puzzle, own): (_, &'a Vec<Timing>)| {
            Some(Pair {
                own,
                other: other.runs.get(puzzle)?,
            })
        };
        Ratio::new(self.runs.iter().filter_map(pair))
    }
}
