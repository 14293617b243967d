//! What a path names: the files that match its wildcards, a format, and whether two paths lead to one file.

use std::path::{Path, PathBuf};

use file_id::{FileId, get_file_id};

use crate::base::error::{Result, fail};

/// A longer chain of links is a loop.
const MOST_LINKS: usize = 40;

/// The extensions of formats that are not text, and that no output has.
const OTHER_FORMATS: &str = "png jpg jpeg gif bmp tif tiff webp pdf eps ps xls xlsx ods doc docx parquet feather rds \
    rdata gz zip";

/// Refuses to write text in the `format` under a name that promises another, such as `trace.png`.
pub fn check_extension(path: &Path, format: &str) -> Result<()> {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    if OTHER_FORMATS.split(' ').any(|other| other == extension) {
        fail!(
            "{}: this output is {}, not {}; end its name in .{format}",
            path.display(),
            format.to_uppercase(),
            extension.to_uppercase()
        );
    }
    Ok(())
}

/// The files that match, in order, where no shell has expanded the wildcards, as on Windows. A path that exists or
/// matches nothing stays as it is.
pub fn expanded(path: &Path) -> Vec<PathBuf> {
    let pattern = path
        .to_str()
        .filter(|text| text.contains(['*', '?']) && !path.exists());
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_leading_dot: true,
        ..Default::default()
    };
    let matches = pattern.and_then(|pattern| glob::glob_with(pattern, options).ok());
    // A folder that cannot be listed stays in, so that reading it gives the error.
    let paths = matches
        .into_iter()
        .flatten()
        .map(|found| found.unwrap_or_else(|error| error.path().into()));
    let paths = Vec::from_iter(paths);
    if paths.is_empty() {
        vec![path.into()]
    } else {
        paths
    }
}

/// Where a write to `path` ends up, though no file may be there yet.
pub fn target(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(link) = path.read_link() else { break };
        path = folder(&path).join(link);
    }
    match (folder(&path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

pub fn folder(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != "");
    parent.unwrap_or(Path::new("."))
}

/// The same for any two paths that lead to one file.
#[derive(PartialEq)]
pub enum Identity {
    Existing(FileId),
    New(PathBuf),
}

impl Identity {
    /// `-` is standard output.
    pub fn of(path: &Path) -> Self {
        let path = if path == "-" && cfg!(unix) {
            Path::new("/dev/stdout")
        } else {
            path
        };
        if let Ok(id) = get_file_id(path) {
            return Self::Existing(id);
        }
        let target = target(path);
        // These systems do not tell capitals from small letters.
        if cfg!(any(windows, target_os = "macos")) {
            return Self::New(target.as_os_str().to_ascii_lowercase().into());
        }
        Self::New(target)
    }
}
