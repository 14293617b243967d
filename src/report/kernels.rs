//! Which kernels made the hits of a setting.
//!
//! A default search runs several kernels in turn. Its hit times are then a mixture, and no measure of any one kernel.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::timing::Timing;
use crate::base::message::option::KERNEL;
use crate::base::message::{Message, message};
use crate::base::words::{plural, printable, shortened};
use crate::batch::Setting;

/// The hits of each kernel.
#[derive(Debug)]
pub struct Kernels(BTreeMap<Arc<str>, usize>);

impl Kernels {
    /// `None` if no hit names its kernel.
    pub fn new(runs: &[Timing]) -> Option<Self> {
        let mut counts = BTreeMap::new();
        let hits = runs.iter().filter(|run| run.solved);
        for kernel in hits.filter_map(|run| run.kernel.clone()) {
            *counts.entry(kernel).or_default() += 1;
        }
        (!counts.is_empty()).then_some(Self(counts))
    }

    pub fn are_several(&self) -> bool {
        self.0.len() > 1
    }
}

impl fmt::Display for Kernels {
    /// Such as `sums 47, focused 3`, with the most hits first.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let by_hits = self.0.iter().sorted_by(|a, b| b.1.cmp(a.1));
        let mut words = by_hits.map(|(kernel, hits)| format!("{} {hits}", printable(kernel)));
        f.write_str(&words.join(", "))
    }
}

/// For all the settings whose hits came from several kernels, if there are any.
pub fn note(groups: &[(Setting, Vec<Timing>)]) -> Option<Message> {
    let of_group = |(setting, runs): &(Setting, Vec<Timing>)| {
        let kernels = Kernels::new(runs).filter(Kernels::are_several)?;
        let is_timed = runs.iter().all(|run| run.ending.is_none());
        is_timed.then(|| format!("{}: {kernels}", printable(&shortened(setting.puzzle()))))
    };
    let mixed = groups.iter().filter_map(of_group).collect_vec();
    let first = mixed.first()?;
    Some(message!(
        "the hits of {} came from different kernels ({first}); to time one alone, run the batch with {KERNEL}",
        plural(mixed.len(), "setting")
    ))
}
