//! The options that ask for ladder diagnostics.

use std::path::PathBuf;

use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::option::Setter::File;
use crate::base::option::{OptionGroup, option, set, switch};
use crate::store::RungFile;

#[derive(Clone, Default)]
pub struct DiagnosticsOptions {
    /// Whether the front end should show them.
    pub is_shown: bool,
    pub csv: Option<PathBuf>,
}

impl DiagnosticsOptions {
    pub(super) const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: Some("Ladder diagnostics"),
        options: &[
            switch("diagnostics", set!(is_shown = true)).help(
                "Show each rung's λ, mean Q, acceptance rates and log Z, and the round trips",
            ),
            option(
                "diagnostics_csv",
                "FILE",
                File(set!(|path| csv = Some(path))),
            )
            .help("Append the same to a CSV"),
        ],
    };

    pub fn are_wanted(&self) -> bool {
        self.is_shown || self.csv.is_some()
    }

    pub(super) fn open<'a>(&self, observer: &'a dyn Observer) -> Result<Option<RungFile<'a>>> {
        let open = |path| RungFile::open(path, observer);
        self.csv.as_ref().map(open).transpose()
    }
}
