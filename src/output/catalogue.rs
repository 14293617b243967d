//! The list of all that can be named.

use super::table::table;
use crate::base::choice::{self, Listed};
use crate::puzzle::names::{BARE_GRID, HYPERCUBE, PRESETS, SAMURAI, size_form};
use crate::puzzle::{Family, Property, Puzzle, RuleFamily};

impl Puzzle {
    /// The presets, families and properties as text, with a line about each.
    pub fn catalogue() -> String {
        let presets = PRESETS.iter().map(|preset| (preset.name, preset.about));
        [
            section("Presets (the paper's puzzles)", presets.map(plain)),
            section(
                "Families (an empty grid of side N)",
                choice::list::<Family>().into_iter().map(sized),
            ),
            section(
                "Families of rules (of size N)",
                choice::list::<RuleFamily>().into_iter().map(sized),
            ),
            section("Best designs", [sized(HYPERCUBE)]),
            section("Any other puzzle", [sized(BARE_GRID)]),
            section("Overlapping sudoku", [plain(SAMURAI)]),
            section(
                "Properties",
                choice::list::<Property>().into_iter().map(plain),
            ),
        ]
        .join("\n")
    }
}

fn plain((name, about): Listed) -> Vec<String> {
    vec![format!("  {name}"), about.into()]
}

fn sized((name, about): Listed) -> Vec<String> {
    vec![format!("  {name}:{}", size_form(name)), about.into()]
}

fn section(title: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    format!("{title}\n{}", table(&Vec::from_iter(rows), 2))
}
