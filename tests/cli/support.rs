use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const PAPER_SUDOKU: &str =
    "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";
pub const PAPER_SOLUTION: &str =
    "534678912672195348198342567859761423426853791713924856961537284287419635345286179";

pub type Row = HashMap<String, String>;

/// An empty folder to run in.
pub struct Folder(tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds a copy of one puzzle file of `docs/examples`.
    pub fn with_example(name: &str) -> Self {
        let folder = Self::new();
        folder.fetch(&format!("docs/examples/{name}.toml"));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies a file of the project here, under its last name.
    pub fn fetch(&self, path: &str) {
        fs::copy(project(path), self.path(path.rsplit('/').next().unwrap())).unwrap();
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pt-solve"));
        command
            .args(split(words))
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        let output = self.command(words).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// Runs, and requires an exit code.
    pub fn expect(&self, code: i32, words: &str) -> Ran {
        let ran = self.run(words);
        assert_eq!(ran.code, code, "{words}\n{}", ran.err);
        ran
    }

    pub fn json(&self, code: i32, words: &str) -> Vec<Value> {
        let out = self.expect(code, &format!("{words} --format json")).out;
        out.lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    pub fn one(&self, code: i32, words: &str) -> Value {
        let [object] = self.json(code, words).try_into().unwrap();
        object
    }

    pub fn rows(&self, name: &str) -> Vec<Row> {
        rows(&self.read(name))
    }
}

/// The words of a command. Those between two single quotes are one, unless a quote is left open.
fn split(words: &str) -> Vec<&str> {
    if words.matches('\'').count() % 2 == 1 {
        return words.split_whitespace().collect();
    }
    let pieces = words.split('\'').enumerate();
    pieces
        .flat_map(|(index, piece)| {
            if index % 2 == 1 {
                vec![piece]
            } else {
                piece.split_whitespace().collect()
            }
        })
        .collect()
}

pub fn rows(text: &str) -> Vec<Row> {
    csv::Reader::from_reader(text.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

pub fn grid(result: &Value) -> Vec<Vec<i64>> {
    serde_json::from_value(result["grid"].clone()).unwrap()
}

/// What identifies the runs of a file, whatever their order and timing.
pub fn runs(rows: &[Row]) -> Vec<[String; 7]> {
    let columns = [
        "puzzle", "method", "replicas", "ladder", "run", "seed", "steps",
    ];
    let mut runs: Vec<_> = rows
        .iter()
        .map(|row| columns.map(|column| row[column].clone()))
        .collect();
    runs.sort();
    runs
}

/// Starts a command, sends it Ctrl-C, and requires that it ends by that signal. Returns the output that is still unread.
#[cfg(unix)]
pub fn interrupted(
    mut command: Command,
    wait_until_ready: impl FnOnce(&mut std::process::ChildStdout),
) -> std::process::Output {
    use signal_hook::consts::SIGINT;
    use std::os::unix::process::ExitStatusExt;

    // A child inherits a signal that is ignored, as in a shell's background job, but not one that is handled.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(SIGINT, always).unwrap();
    let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    wait_until_ready(child.stdout.as_mut().unwrap());
    let kill = format!("kill -INT {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(SIGINT));
    output
}
