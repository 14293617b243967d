//! `report`: summarise hit times, and write the page.

use std::path::PathBuf;

use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd};
use crate::base::error::Result;
use crate::base::message::option::HTML;
use crate::base::option::Setter::File;
use crate::base::option::{OptionGroup, Reader, option, set, switch};
use crate::{Document, HitTimes};

#[derive(Clone, Default)]
pub struct Report {
    across_puzzles: bool,
    pub html: Option<PathBuf>,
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
            option("html", "FILE", File(set!(|path| html = Some(path))))
                .help("Also write a page with the table and figures"),
        ],
    };

    pub fn run(&self, times: HitTimes, front_end: &dyn FrontEnd) -> Result<crate::Report> {
        check_distinct(&[(HTML, self.html.as_ref())], front_end)?;
        let report = if self.across_puzzles {
            times.report_across_puzzles(front_end)?
        } else {
            times.report(front_end)?
        };
        // A report that was cancelled lacks runs.
        if let Some(path) = self.html.as_ref().filter(|_| !front_end.is_cancelled()) {
            Document::page(path)?.write(&report.html()?)?;
        }
        Ok(report)
    }
}
