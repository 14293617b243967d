//! `report`: summarise hit times, and write the page and its figures.

use std::fs;
use std::path::{Path, PathBuf};

use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd};
use crate::base::error::{At, Result, fail};
use crate::base::message::message;
use crate::base::message::option::{FIGURES, HTML};
use crate::base::option::Setter::{File, Size};
use crate::base::option::{Arity, OptionGroup, Reader, option, set, switch};
use crate::output::hit_plots::MOST_PUZZLES;
use crate::{Document, HitTimes};

#[derive(Clone, Default)]
pub struct Report {
    across_puzzles: bool,
    cores: Vec<usize>,
    pub html: Option<PathBuf>,
    figures: Option<PathBuf>,
}

impl Command for Report {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        reader.read(Self::default(), &Self::OPTIONS)
    }
}

impl Report {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            switch("across_puzzles", set!(across_puzzles = true)).help(
                "One summary for each setting, over all puzzles, and how it compares with the best",
            ),
            option("cores", "N", Size(|mut own: Self, cores| {
                own.cores.push(cores);
                own
            }))
            .arity(Arity::List)
            .help("Estimate the gain from independent runs on this many cores; takes a list, as in 4,16"),
            option("html", "FILE", File(set!(|path| html = Some(path))))
                .help("Also write a page with the table and figures"),
            option("figures", "FOLDER", File(set!(|path| figures = Some(path))))
                .help("Also write each figure of that page as an SVG file"),
        ],
    };

    pub fn run(&self, times: HitTimes, front_end: &dyn FrontEnd) -> Result<crate::Report> {
        check_distinct(&[(HTML, self.html.as_ref())], front_end)?;
        let times = times.cores(self.cores.iter().copied());
        let report = if self.across_puzzles {
            times.report_across_puzzles(front_end)?
        } else {
            times.report(front_end)?
        };
        // A report that was cancelled lacks runs.
        if front_end.is_cancelled() {
            return Ok(report);
        }
        if let Some(path) = &self.html {
            Document::page(path)?.write(&report.html()?)?;
        }
        if let Some(folder) = &self.figures {
            write_figures(&report, folder, front_end)?;
        }
        Ok(report)
    }
}

fn write_figures(report: &crate::Report, folder: &Path, front_end: &dyn FrontEnd) -> Result<()> {
    if folder == "-" || folder.exists() && !folder.is_dir() {
        fail!("{FIGURES} takes a folder, and {} is none", folder.display());
    }
    fs::create_dir_all(folder).at(folder.display())?;
    let figures = report.figures()?;
    if figures.is_empty() {
        front_end.note(&message!(
            "there are no hit times to draw, so {FIGURES} writes no file"
        ));
    } else if report.has_undrawn_puzzles() {
        front_end.note(&message!("only the first {MOST_PUZZLES} puzzles are drawn"));
    }
    for (name, svg) in figures {
        Document::figure(folder.join(name))?.write(&svg)?;
    }
    Ok(())
}
