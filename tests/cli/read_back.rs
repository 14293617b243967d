//! Whatever a command prints as a grid, the others read back.

use itertools::Itertools;
use pt_solve::rand::seq::{IndexedRandom, SliceRandom};
use pt_solve::rand::{Rng, RngExt, SeedableRng};
use pt_solve::{Error, Method, PuzzleOptions, Solver};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::support::*;

/// Each with its values, and how many labels it takes.
const PUZZLES: [(&str, &str, usize); 26] = [
    ("latin:1", "", 1),
    ("latin:2", "", 2),
    ("latin:3", "", 3),
    ("latin:3", "0..2", 3),
    ("latin:4", "", 4),
    ("latin:4", "-10,0,10,25", 4),
    ("latin:11", "", 11),
    ("latin:1x4", "", 4),
    ("latin:2x3", "", 3),
    ("latin:2x4", "", 4),
    ("latin:2x12", "", 12),
    ("williams:2", "", 2),
    ("williams:3", "", 3),
    ("youden:3x7", "", 7),
    ("graeco:3", "", 3),
    ("graeco:3", "", 6),
    ("sudoku:4", "", 4),
    ("sudoku:6", "", 6),
    ("samurai", "", 9),
    ("magic:3", "", 9),
    ("magic:3", "-4..4", 9),
    ("magic:3", "101..109", 9),
    ("magic:2x4", "", 8),
    ("hexagon:3", "", 19),
    ("queens:5", "", 5),
    ("langford:3", "", 6),
];
const FORMATS: [&str; 5] = ["grid", "line", "csv", "long", "json"];
const WORDS: &str = "control|low|mid|high|top|placebo|drug|N|P|K|wheat|rye|oats|low dose|high dose|10 mg|row|plan|sum";
const AWKWARD: &str =
    "a, b|=1+1|<i>|NA|none|x|-|+|#1|5\"|é|α|T|F|0x10|1.5|007|dose(2)|A&B|a;b|a:b|50%|?|[b]|it's";

/// None, letters, words, signs, doses, or numbers that are mostly values too.
fn labels(kind: usize, count: usize, rng: &mut impl Rng) -> Vec<String> {
    let mut all = match kind {
        0 => return Vec::new(),
        1 => ('A'..).take(count).map(String::from).collect_vec(),
        2 => ('a'..='z').map(String::from).collect(),
        3 => WORDS.split('|').map(String::from).collect(),
        4 => AWKWARD.split('|').map(String::from).collect(),
        5 => (1..=count)
            .map(|number| (100 * number).to_string())
            .collect(),
        _ => (rng.random_range(-1..3)..)
            .take(count)
            .map(|number: i64| number.to_string())
            .collect(),
    };
    all.shuffle(rng);
    all.truncate(count);
    all
}

struct Case<'a> {
    folder: Folder,
    name: &'a str,
    values: &'a str,
    labels: Vec<String>,
    seed: u32,
}

impl Case<'_> {
    fn options(&self) -> PuzzleOptions {
        let mut options = PuzzleOptions::new();
        if !self.values.is_empty() {
            options = options.values(self.values);
        }
        if !self.labels.is_empty() {
            options = options.labels(&self.labels);
        }
        options
    }

    /// Runs a command, and keeps its output in the file `out`.
    fn print(&self, words: &str) -> String {
        let mut command = self
            .folder
            .command(&format!("{words} {} --seed {}", self.name, self.seed));
        if !self.values.is_empty() {
            command.arg(format!("--values={}", self.values));
        }
        if !self.labels.is_empty() {
            let quoted = |label: &String| format!("\"{}\"", label.replace('"', "\"\""));
            command.arg(format!(
                "--labels={}",
                self.labels.iter().map(quoted).join(",")
            ));
        }
        let output = command.output().unwrap();
        assert!(output.status.success(), "{words} {}: {output:?}", self.name);
        self.folder.write("out", &output.stdout);
        self.folder.read("out")
    }

    /// The grids of a command, as `check`, `fit` or `--givens` reads them.
    fn read(&self, reader: &str) -> Result<Vec<Vec<i64>>, Error> {
        let path = self.folder.path("out");
        let puzzle = self.options().open_one(self.name)?;
        let completed = match reader {
            "check" => return Ok(vec![puzzle.read_grid(path)?]),
            "fit" => return puzzle.read_grids(path),
            "givens" => self.options().givens_file(path).open_one(self.name)?,
            _ => self.options().open_one(path.to_str().unwrap())?,
        };
        let outcome = Solver::new().method(Method::Exact).solve(&completed)?;
        Ok(Vec::from_iter(outcome.grid().map(Vec::from)))
    }

    /// What goes wrong when the output of a command is read.
    fn faults(&self, command: &str, readers: &[&str]) -> Vec<String> {
        let flat = |line: &str| grid(&serde_json::from_str::<Value>(line).unwrap()).concat();
        let grids = self
            .print(&format!("{command} --format json"))
            .lines()
            .map(flat)
            .collect_vec();
        let are_numbers = self.labels.iter().any(|label| label.parse::<i64>().is_ok());
        let mut faults = Vec::new();
        for format in FORMATS {
            let text = self.print(&format!("{command} --format {format}"));
            let is_one_line = format == "line"
                || format == "grid" && ["latin:1", "latin:1x4", "queens:5"].contains(&self.name);
            for reader in readers {
                match self.read(reader) {
                    Ok(read) if read == grids => {}
                    Err(error)
                        if are_numbers
                            && is_one_line
                            && error.to_string().contains("may be a label or a value") => {}
                    read => faults.push(format!(
                        "{command} {} {:?} as {format} to {reader}: {:?}\n{text}",
                        self.name,
                        self.labels,
                        read.map_err(|error| error.to_string())
                    )),
                }
            }
        }
        faults
    }
}

#[test]
fn every_format_reads_back_under_any_labels() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let mut faults = Vec::new();
    // Each puzzle gets three of the seven kinds of label.
    let puzzles = PUZZLES.into_iter().flat_map(|puzzle| [puzzle; 3]);
    for ((name, values, count), kind) in puzzles.zip((0..7).cycle()) {
        let case = Case {
            labels: labels(kind, count, rng),
            seed: rng.random(),
            folder: Folder::new(),
            name,
            values,
        };
        let is_sudoku = name.starts_with("sudoku") || name == "samurai";
        let of_givens = if is_sudoku {
            &["givens", "puzzle"][..]
        } else {
            &["givens"]
        };
        faults.extend(case.faults("solve", &[&["check"], of_givens].concat()));
        let lambda = [0.0, 0.1].choose(rng).unwrap();
        faults.extend(case.faults(&format!("sample --draws 3 --lambda {lambda}"), &["fit"]));
        faults.extend(case.faults("generate", of_givens));
    }
    assert!(
        faults.is_empty(),
        "{} faults\n{}",
        faults.len(),
        faults.join("\n")
    );
}

#[test]
fn a_result_reads_back_whatever_its_name_and_run() {
    let folder = Folder::new();
    for puzzle in [
        PAPER_SUDOKU,
        "magic:3 --values 1,2,3,4,5,6,7,8,9",
        "latin:5 --with diagonal --rule r1c1<r1c2",
    ] {
        for command in [
            "solve --replicas 70",
            "solve --format json",
            "trace --steps 1e5 --lambda 1 --every 1e4 --csv t.csv",
        ] {
            let printed = folder.expect(0, &format!("{command} {puzzle} --seed 1"));
            folder.write("out", printed.out);
            let checked = folder.run(&format!("check {puzzle} --grid out"));
            assert!(
                checked.code < 2 && checked.err.is_empty(),
                "{command} {puzzle}: {}",
                checked.err
            );
            std::fs::remove_file(folder.path("t.csv")).ok();
        }
    }
}

#[test]
fn a_rule_that_is_added_to_a_result_is_not_dropped() {
    let folder = Folder::new();
    let mut made = folder.one(0, "generate sudoku:4 --seed 1");
    folder.write("made", made.to_string());
    assert!(folder.expect(0, "made").err.is_empty());
    made["cages"] = serde_json::json!([[0, 1]]);
    folder.write("made", made.to_string());
    assert!(folder.expect(2, "made").err.contains("\"cages\""));
}
