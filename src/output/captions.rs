//! Short names for the puzzles and settings of a report.

use std::collections::HashMap;

use itertools::Itertools;

use crate::base::words::{printable, shortened};
use crate::batch::SETTING;
use crate::report::Summary;

/// A title for the puzzle of each summary. Names that would be shortened alike stay whole.
pub fn titles<'a>(summaries: impl IntoIterator<Item = &'a Summary>) -> Vec<String> {
    let names = summaries
        .into_iter()
        .map(|own| own.setting.puzzle())
        .collect_vec();
    let uses: HashMap<String, usize> = names.iter().unique().counts_by(|name| shortened(name));
    let title = |name: &&str| match shortened(name) {
        short if uses[&short] == 1 => printable(&short),
        _ => printable(name),
    };
    names.iter().map(title).collect()
}

/// A long ladder by its ends.
fn short_ladder(ladder: &str) -> String {
    match ladder.split(':').collect_vec()[..] {
        [first, _, _, _, _, .., last] => format!("{first}:…:{last}"),
        _ => ladder.into(),
    }
}

/// A short name for each setting: its method, replicas and λ, and whatever else it takes to tell
/// it from the others of its puzzle.
pub fn captions<'a>(summaries: impl IntoIterator<Item = &'a Summary>) -> Vec<String> {
    let short = |Summary { setting, .. }: &&Summary| {
        let mut caption = setting.method().to_owned();
        if let Some(replicas @ 2..) = setting.replicas() {
            caption += &format!(" ×{replicas}");
        }
        let ladder = setting.get("ladder");
        if !["", "auto"].contains(&ladder) {
            caption += &format!(" λ={}", short_ladder(ladder));
        }
        for name in ["copies", "kernel"] {
            let stated = setting.get(&format!("stated_{name}"));
            if !stated.is_empty() {
                caption += &format!(" {name}={stated}");
            }
        }
        caption
    };
    let of_puzzle = |group: &[&Summary]| {
        let mut captions = group.iter().map(short).collect_vec();
        for name in SETTING {
            let longer = captions
                .iter()
                .zip(group)
                .map(|(caption, own)| format!("{caption} {name}={}", own.setting.get(name)))
                .collect_vec();
            if longer.iter().unique().count() > captions.iter().unique().count() {
                captions = longer;
            }
        }
        captions
    };
    Vec::from_iter(summaries)
        .chunk_by(|a, b| a.setting.puzzle() == b.setting.puzzle())
        .flat_map(of_puzzle)
        .map(|caption| printable(&caption))
        .collect()
}
