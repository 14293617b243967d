//! Keeps the examples and lists in the documentation true.

use std::fs;

use itertools::Itertools;

use crate::support::*;

const PAGES: [&str; 13] = [
    "README.md",
    "docs/tutorial.md",
    "docs/commands.md",
    "docs/puzzles.md",
    "docs/language.md",
    "docs/rules.md",
    "docs/best.md",
    "docs/designs.md",
    "docs/csv.md",
    "docs/model.md",
    "docs/method.md",
    "docs/results.md",
    "docs/speed.md",
];

fn page(name: &str) -> String {
    fs::read_to_string(project(name))
        .unwrap()
        .replace("\r\n", "\n")
}

fn blocks(text: &str, language: &str) -> Vec<String> {
    text.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

fn untimed(text: &str) -> String {
    let is_time = |part: &&str| [" s", " ms", " µs"].iter().any(|unit| part.ends_with(unit));
    text.split(", ").filter(|part| !is_time(part)).join(", ")
}

/// Each page's commands run in order, in one folder. The tutorial and the README show what they print.
#[test]
fn every_command_in_the_docs_runs() {
    let mut count = 0;
    for name in PAGES {
        let folder = Folder::new();
        fs::create_dir_all(folder.path("docs/examples")).unwrap();
        for file in fs::read_dir(project("docs/examples"))
            .unwrap()
            .map(Result::unwrap)
        {
            fs::copy(
                file.path(),
                folder.path("docs/examples").join(file.file_name()),
            )
            .unwrap();
        }
        let mut printed = String::new();
        for line in blocks(&page(name), "sh")
            .iter()
            .flat_map(|block| block.lines())
        {
            let Some(words) = line
                .strip_prefix("pt-solve ")
                .or(line.strip_prefix("cargo run --release -- "))
            else {
                continue;
            };
            let words = words.split(" #").next().unwrap();
            let (words, file) = words.split_once(" > ").unwrap_or((words, "out"));
            let out = folder.expect(0, words).out;
            printed += &out;
            folder.write(file.trim(), out);
            count += 1;
        }
        if ["README.md", "docs/tutorial.md"].contains(&name) {
            for shown in blocks(&page(name), "text") {
                assert!(
                    untimed(&printed).contains(&untimed(&shown)),
                    "{shown} is not in {printed}"
                );
            }
        }
    }
    assert!(count >= 15);
}

#[test]
fn the_puzzle_files_in_the_docs_are_solved() {
    let folder = Folder::new();
    for name in ["docs/puzzles.md", "docs/best.md"] {
        folder.write("p.toml", &blocks(&page(name), "toml")[0]);
        assert_eq!(folder.one(0, "p.toml")["status"], "solved");
    }
}

#[test]
fn the_tutorial_quotes_its_puzzle_file() {
    let quoted = &blocks(&page("docs/tutorial.md"), "toml")[0];
    assert!(page("docs/examples/rising.toml").ends_with(quoted));
}

#[test]
fn the_column_list_is_the_header() {
    let text = page("docs/csv.md");
    let table = text
        .split("\n## ")
        .nth(1)
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("| `"));
    let listed = table.map(|line| line.split('`').next().unwrap()).join(",");
    assert_eq!(
        Folder::new()
            .expect(0, "bench magic:1 --runs 1")
            .out
            .lines()
            .next(),
        Some(listed.as_str())
    );
}

/// The text under a heading of a page, with its subsections.
fn section(name: &str, heading: &str) -> String {
    let text = page(name);
    let start = format!("{heading}\n");
    let mut sections = text.split("\n## ");
    sections
        .find(|section| section.starts_with(&start))
        .expect(heading)
        .into()
}

/// The flags in a command's help, each with the heading that it stands under.
fn flags_in_help(command: &str) -> Vec<(String, String)> {
    let help = Folder::new().expect(0, &format!("{command} -h")).out;
    let mut heading = "";
    let mut flags = Vec::new();
    for line in help.lines() {
        if let Some(rest) = line.strip_prefix("      --") {
            flags.push((heading.into(), rest.split(' ').next().unwrap().into()));
        } else if !line.starts_with(' ') {
            heading = line.split([':', '(']).next().unwrap().trim();
        }
    }
    flags
}

/// Whether the first cell of a row of a table starts with the flag. A mention in passing is not enough.
fn has_row(section: &str, flag: &str) -> bool {
    let start = format!("| `--{flag}");
    let mut rests = section.lines().filter_map(|line| line.strip_prefix(&start));
    rests.any(|rest| rest.starts_with([' ', '`']))
}

#[test]
fn every_option_has_a_row_where_its_command_is_described() {
    let help = Folder::new().expect(0, "-h").out;
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap();
    let commands = listed
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let mut count = 0;
    for command in commands.filter(|&name| !["", "help"].contains(&name)) {
        for (heading, flag) in flags_in_help(command) {
            let text = match (heading.as_str(), command) {
                ("Options", "sample" | "fit") => section("docs/model.md", command),
                ("Options", _) => section("docs/commands.md", command),
                ("Puzzle options", _) => section("docs/puzzles.md", &heading),
                ("The best grid", _) => section("docs/best.md", "Options"),
                _ => section("docs/commands.md", &heading),
            };
            assert!(has_row(&text, &flag), "{command} --{flag}, under {heading}");
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
    assert!(!has_row(
        "| `--diagnostics-csv FILE` | as `--diagnostics` |",
        "diagnostics"
    ));
}

#[test]
fn the_first_help_fits_on_a_screen_and_its_examples_run() {
    let folder = Folder::new();
    let help = folder.expect(0, "--help").out;
    assert!(help.lines().count() <= 25, "{help}");
    assert!(help.lines().all(|line| line.chars().count() < 80), "{help}");

    folder.write("puzzles.txt", ".".repeat(81));
    let lines = help.lines();
    let examples = lines.filter_map(|line| line.strip_prefix("  pt-solve ")?.split("  ").next());
    let examples = examples.collect_vec();
    assert_eq!(examples.len(), 4);
    for words in examples {
        folder.expect(0, words);
    }
}
