//! The figures of a report.

use itertools::Itertools;

use super::axis::Axis;
use super::captions::{captions, titles};
use super::hit_series::{
    Times, puzzles_solved, speedups, survival, sweeps, time_ratio, weibull_plot,
};
use super::plot::{MOST_SERIES, Series, cut_to, figure};
use crate::base::error::{Error, Result};
use crate::report::{Across, Report, Summary};

/// Puzzles beyond these are not drawn.
pub const MOST_PUZZLES: usize = 24;
/// The characters of a puzzle's title that stand in the name of a file.
const MOST_NAME_CHARACTERS: usize = 40;

/// The columns that a batch can sweep: each with its axis, and the start of its word in a caption.
const SWEPT: [(&str, Axis, &str); 3] = [
    ("ladder", Axis::linear("λ"), "λ="),
    ("replicas", Axis::levels("replicas"), "×"),
    (
        "exchange_every",
        Axis::levels("round length"),
        "exchange_every=",
    ),
];

/// The figures of one puzzle, or of all together.
pub struct Section {
    /// It is empty if the puzzles are pooled.
    pub title: String,
    /// Each with a name that no other of the section has.
    pub figures: Vec<(String, String)>,
}

impl Report {
    /// Each figure of [the page](Report::html) as SVG, after a name for its file, such as `01-magic8-survival-in-steps.svg`.
    pub fn figures(&self) -> Result<Vec<(String, String)>, Error> {
        let mut files = Vec::new();
        for (index, section) in self.sections()?.into_iter().enumerate() {
            let puzzle = cut_to(&section.title, MOST_NAME_CHARACTERS);
            for (name, svg) in section.figures {
                let words = format!("{:02} {puzzle} {name}", index + 1);
                files.push((file_name(&words), svg));
            }
        }
        Ok(files)
    }

    /// Whether it has more puzzles than are drawn.
    pub(crate) fn has_undrawn_puzzles(&self) -> bool {
        self.timed_puzzles().count() > MOST_PUZZLES
    }

    pub(super) fn sections(&self) -> Result<Vec<Section>> {
        let puzzles = self.timed_puzzles().take(MOST_PUZZLES).collect_vec();
        let titles = titles(puzzles.iter().map(|group| &group[0]));
        let section = |(group, title)| {
            let mut section = Section {
                title,
                figures: Vec::new(),
            };
            if let Some(across) = &self.across {
                section.add_across_puzzles(group, across)?;
            }
            section.add_times(group, "seconds", |own| &own.seconds)?;
            section.add_times(group, "steps", |own| &own.steps)?;
            if self.across.is_none() {
                section.add_distribution(group, &self.cores)?;
            }
            Ok(section)
        };
        puzzles.into_iter().zip(titles).map(section).collect()
    }

    fn timed_puzzles(&self) -> impl Iterator<Item = &[Summary]> {
        let puzzles = self
            .summaries
            .chunk_by(|a, b| a.setting.puzzle() == b.setting.puzzle());
        puzzles.filter(|group| group.iter().any(|own| own.objectives.is_none()))
    }
}

/// Only small letters, digits and dashes, so that no text of a user can lead out of a folder.
fn file_name(words: &str) -> String {
    let words = words.replace('λ', "lambda").to_ascii_lowercase();
    let words = words.split(|c: char| !c.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).join("-") + ".svg"
}

impl Section {
    /// As many figures as it takes to give each series a colour of its own.
    fn add(&mut self, subject: &str, x: Axis, y: Axis, series: &[Series]) -> Result<()> {
        let title = match self.title.as_str() {
            "" => subject.to_owned(),
            puzzle => format!("{subject}: {puzzle}"),
        };
        for (index, some) in series.chunks(MOST_SERIES).enumerate() {
            let name = match index {
                0 => subject.to_owned(),
                _ => format!("{subject} {}", index + 1),
            };
            self.figures.push((name, figure(&title, x, y, some)?));
        }
        Ok(())
    }

    /// A setting whose times are all unknown or 0 has no place on a log scale.
    fn add_times(&mut self, group: &[Summary], unit: &str, times: Times) -> Result<()> {
        let timed = group
            .iter()
            .zip(captions(group))
            .filter(|(own, _)| times(own).end > 0.0)
            .collect_vec();
        let curves = timed
            .iter()
            .map(|(own, caption)| survival(caption.clone(), times(own)))
            .collect_vec();
        let unsolved = Axis::linear("share of runs with no hit yet");
        self.add(
            &format!("Survival in {unit}"),
            Axis::log(unit),
            unsolved,
            &curves,
        )?;

        let median = format!("median {unit} to a hit");
        for (column, x, word) in SWEPT {
            let subject = format!("Hit time in {unit}, against {}", x.caption);
            self.add(
                &subject,
                x,
                Axis::log(&median),
                &sweeps(&timed, times, column, word),
            )?;
        }
        Ok(())
    }

    fn add_distribution(&mut self, group: &[Summary], cores: &[usize]) -> Result<()> {
        let each = |series: &dyn Fn(&Summary, String) -> Series| {
            let all = group
                .iter()
                .zip(captions(group))
                .map(|(own, caption)| series(own, caption));
            all.filter(|own| own.line.len() > 1).collect_vec()
        };
        let hazard = Axis::log("−log(share with no hit yet)");
        self.add(
            "Weibull plot",
            Axis::log("seconds"),
            hazard,
            &each(&weibull_plot),
        )?;
        let gains = each(&|own, caption| speedups(own, caption, cores));
        self.add(
            "Gain from more cores",
            Axis::levels("cores"),
            Axis::log("speed-up"),
            &gains,
        )
    }

    fn add_across_puzzles(&mut self, summaries: &[Summary], across: &[Across]) -> Result<()> {
        let mut solved = Vec::new();
        let mut ratios = Vec::new();
        for (index, caption) in captions(summaries).into_iter().enumerate() {
            solved.push(puzzles_solved(
                &summaries[index],
                caption.clone(),
                &across[index],
            ));
            ratios.push(time_ratio(
                caption,
                &across[index],
                Axis::row(index % MOST_SERIES),
            ));
        }
        let ratio = Axis::log("time to a hit, as a multiple of the best setting's");
        let seconds = Axis::log("seconds a run");
        let puzzles = Axis::linear("puzzles solved");
        self.add("Puzzles solved against time", seconds, puzzles, &solved)?;
        self.add("Paired comparison", ratio, Axis::rows(), &ratios)
    }
}
