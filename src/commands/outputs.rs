//! Refuses outputs that would overwrite each other.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::shared::FrontEnd;
use crate::base::error::{Result, fail};
use crate::base::message::OptionName;
use crate::input::paths::Identity;

/// Takes the path of each option that has one. Call it before any of them is opened.
pub fn check_distinct(
    outputs: &[(OptionName, Option<&PathBuf>)],
    front_end: &dyn FrontEnd,
) -> Result<()> {
    let outputs = outputs
        .iter()
        .filter_map(|(option, path)| Some((option, (*path)?)))
        .filter(|(_, path)| *path != "/dev/null")
        .collect_vec();
    for [(first, path), (second, other)] in outputs.iter().array_combinations() {
        if Identity::of(path) == Identity::of(other) {
            fail!(
                "{first} and {second} would both write to {}; give each a file of its own",
                name(other)
            );
        }
    }
    for (option, path) in outputs {
        let is_redirected = || path.is_file() && Identity::of(path) == Identity::of(Path::new("-"));
        if front_end.prints() && path != "-" && !path.starts_with("/dev") && is_redirected() {
            fail!(
                "{option} and standard output would both write to {}; give each a file of its own",
                name(path)
            );
        }
    }
    Ok(())
}

fn name(path: &Path) -> String {
    if path == "-" {
        "standard output".into()
    } else {
        path.display().to_string()
    }
}
