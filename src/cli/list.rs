//! `pt-solve list`.

use crate::choice::Choice;
use crate::output::text::table;
use crate::puzzle::family::{Family, Property};
use crate::puzzle::names::PRESETS;

pub fn text() -> String {
    let presets = PRESETS
        .iter()
        .map(|preset| vec![format!("  {}", preset.name), preset.about.into()])
        .collect();
    let sections = [
        ("Presets (the paper's puzzles)", presets),
        ("Families (an empty grid of side N)", rows::<Family>(":N")),
        ("Properties (for --with)", rows::<Property>("")),
    ];
    sections
        .map(|(title, rows)| format!("{title}\n{}", table(&rows, 2)))
        .join("\n")
}

fn rows<T: Choice>(suffix: &str) -> Vec<Vec<String>> {
    let row = |choice: &T| {
        vec![
            format!("  {}{suffix}", choice.name()),
            choice.about().into(),
        ]
    };
    T::ALL.iter().map(row).collect()
}
