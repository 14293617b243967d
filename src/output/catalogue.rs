//! The list of all that can be named.

use super::table::table;
use crate::base::choice::{self, Listed};
use crate::puzzle::names::{PRESETS, SAMURAI};
use crate::puzzle::{Family, Property, Puzzle, RuleFamily};

impl Puzzle {
    /// The presets, families and properties as text, with a line about each.
    pub fn catalogue() -> String {
        let presets = PRESETS.iter().map(|preset| (preset.name, preset.about));
        [
            section("Presets (the paper's puzzles)", presets.collect(), ""),
            section(
                "Families (an empty grid of side N)",
                choice::list::<Family>(),
                ":N",
            ),
            section(
                "Families of rules (of size N)",
                choice::list::<RuleFamily>(),
                ":N",
            ),
            section("Overlapping sudoku", vec![SAMURAI], ""),
            section("Properties", choice::list::<Property>(), ""),
        ]
        .join("\n")
    }
}

fn section(title: &str, names: Vec<Listed>, suffix: &str) -> String {
    let row = |(name, about): Listed| vec![format!("  {name}{suffix}"), about.into()];
    let rows: Vec<_> = names.into_iter().map(row).collect();
    format!("{title}\n{}", table(&rows, 2))
}
