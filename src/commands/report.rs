//! `report`: summarise hit times, and write the page.

use std::path::PathBuf;

use super::shared::Command;
use crate::error::Result;
use crate::option::Setter::File;
use crate::option::{OptionGroup, Reader, option, set, switch};
use crate::{Document, HitTimes, Observer};

#[derive(Clone, Default)]
pub struct Report {
    across_puzzles: bool,
    html: Option<PathBuf>,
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

    pub fn run(&self, times: HitTimes, observer: &dyn Observer) -> Result<crate::Report> {
        let report = if self.across_puzzles {
            times.report_across_puzzles(observer)?
        } else {
            times.report(observer)?
        };
        // A report that was cancelled lacks runs.
        if let Some(path) = self.html.as_ref().filter(|_| !observer.is_cancelled()) {
            Document::page(path)?.write(&report.html()?)?;
        }
        Ok(report)
    }
}
