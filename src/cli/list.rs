//! `pt-solve list`.

use clap::ValueEnum;

use crate::output::text::table;
use crate::puzzle::family::{Family, PRESETS, Property};

pub fn text() -> String {
    let presets =
        PRESETS.iter().map(|preset| vec![format!("  {}", preset.name), preset.about.into()]).collect();
    let sections = [
        ("Presets (the paper's puzzles)", presets),
        ("Families (an empty grid of side N)", rows::<Family>(":N")),
        ("Properties (for --with)", rows::<Property>("")),
    ];
    sections.map(|(title, rows)| format!("{title}\n{}", table(&rows, 2))).join("\n")
}

fn rows<T: ValueEnum>(suffix: &str) -> Vec<Vec<String>> {
    let values = T::value_variants().iter().filter_map(T::to_possible_value);
    values
        .map(|value| {
            vec![
                format!("  {}{suffix}", value.get_name()),
                value.get_help().cloned().unwrap_or_default().to_string(),
            ]
        })
        .collect()
}
