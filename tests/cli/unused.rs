//! What a file leaves unused matters only if its puzzle has several solutions.

use itertools::Itertools;
use serde_json::json;

use crate::support::{Folder, PAPER_SOLUTION, PAPER_SUDOKU, Ran};

/// It has many solutions.
const OPEN: &str =
    "53..7....6..195....98....6.8...6...34..8.3..17...2...6...........................";
const EVEN: &str =
    "..E.E.E.EE.E....EE..E.EE.E.E...E.EE.EEEE........E.EEE.E.E....EEEEE.E..E...E.EEE...";

fn rows(line: &str, row: impl Fn(usize, &str) -> String) -> String {
    (0..9)
        .map(|index| row(index, &line[9 * index..][..9]) + "\n")
        .collect()
}

fn plain(line: &str) -> String {
    rows(line, |_, row| row.into())
}

fn spaced(row: &str) -> String {
    row.chars().join(" ")
}

fn run(text: &str, words: &str) -> Ran {
    let folder = Folder::new();
    folder.write("in", text);
    folder.write("solution", PAPER_SOLUTION);
    folder.run(words)
}

fn has_grid(ran: &Ran) -> bool {
    ran.out.lines().any(|line| line.len() == 81)
}

/// Each form, with a word of the error that names it.
fn forms_with_a_rule(line: &str) -> Vec<(String, &'static str)> {
    let grid = plain(line);
    let object = |key: &str, value| json!({ "puzzle": line, key: value }).to_string();
    let beside = |text: &str| format!("{line} {text}\n");
    let titled = |title: &str| format!("{title}\n{grid}");
    let layered = |mark: &str| format!("{grid}\n{}", plain(&EVEN.replace('E', mark)));
    vec![
        (titled("Anti-knight sudoku no. 12"), "knight"),
        (titled("# AntiKing"), "king"),
        (titled("Sudoku X"), "--with diagonal"),
        (titled("Title: The shaded cells are odd"), "odd"),
        (titled("Daily: A1 and B2 add up to 7"), "A1"),
        (titled("Cells (1,2) and (3,4) are alike"), "(1,2)"),
        (titled("Variant: quad"), "Variant"),
        (
            format!("{grid}\nThe digits in row 3 rise from left to right.\n"),
            "row 3",
        ),
        (format!("{grid}\n1 3\n2 7\n5 5\n"), "line 11"),
        (format!("{grid}\na=16 b=14 c=21\n"), "cage"),
        (format!("{}\n{grid}", plain(EVEN)), "further grid"),
        (layered("E"), "further grid"),
        (layered("x"), "further grid"),
        (layered("o"), "cannot be read"),
        (layered("#"), "#"),
        (layered("1").replace('.', "0"), "further grid"),
        (format!("{grid}[State]\n{}", plain(EVEN)), "further grid"),
        (
            format!("10 15 20 0 35 7 9 12\n{}", rows(line, |_, row| spaced(row))),
            "row beside",
        ),
        (
            rows(line, |index, row| {
                format!("{} {}", spaced(row), ["odd", "even"][index % 2])
            }),
            "column beside",
        ),
        (
            rows(line, |_, row| spaced(row).replacen('.', "(.)", 1)),
            "marking",
        ),
        (line.replacen('.', "*", 5), "kinds of blank"),
        (beside("nonconsecutive"), "consecutive"),
        (format!("Killer, easy\n{line},2.5\n"), "killer"),
        (beside("3 17 22 40 51"), "3 17"),
        (format!("https://example.org/killer?bd={line}"), "killer"),
        (format!("id,puzzle,zones\n7,{line},12\n"), "zones"),
        (
            format!("{line},{}", &PAPER_SOLUTION.chars().rev().join("")),
            "filled grid",
        ),
        (object("even", json!([[0, 0], [0, 3]])), "even"),
        (object("lines", json!([{ "from": 3, "to": 9 }])), "lines"),
        (object("meta", json!({ "id": 3, "twist": true })), "twist"),
        (object("hints", json!([[0, 0], [0, 3]])), "hints"),
        (object("colors", json!(EVEN)), "colors"),
        (
            object("rules", json!("No two alike a camel's leap apart")),
            "rules",
        ),
        (
            json!({ "twist": 1, "games": [{ "puzzle": line }] }).to_string(),
            "twist",
        ),
    ]
}

#[test]
fn data_or_a_rule_that_is_not_used_gives_no_grid() {
    for (text, word) in forms_with_a_rule(OPEN) {
        let ran = run(&text, "in --format line --seed 1");
        let is_named = ran.err.contains(word) && ran.err.contains("--ignore-unused");
        assert!(
            ran.code == 2 && !has_grid(&ran) && is_named,
            "{text}\n{}{}",
            ran.out,
            ran.err
        );
        assert!(
            has_grid(&run(&text, "in --format line --ignore-unused")),
            "{text}"
        );
    }
}

#[test]
fn a_unique_puzzle_is_solved_whatever_stands_beside_it() {
    for (text, _) in forms_with_a_rule(PAPER_SUDOKU) {
        let ran = run(&text, "in --format line --seed 1");
        assert!(ran.out.contains(PAPER_SOLUTION), "{text}\n{}", ran.err);
        assert!(!ran.err.contains("other solutions"), "{text}\n{}", ran.err);
    }
}

#[test]
fn forms_that_are_not_read_are_refused_by_name() {
    let folder = Folder::new();
    for (name, word) in [
        ("even-key.json", "\"even\""),
        ("even-layer.txt", "rule"),
        ("killer-dotted.txt", "cage"),
        ("knight-title.txt", "knight"),
        ("futoshiki.txt", "rule"),
        ("x-link.txt", "sudokux"),
    ] {
        folder.fetch(&format!("tests/fixtures/reported/{name}"));
        let ran = folder.expect(2, &format!("{name} --format line"));
        assert!(
            !has_grid(&ran) && ran.err.contains(word),
            "{name}: {}",
            ran.err
        );
    }
}

#[test]
fn other_text_gets_one_note_that_quotes_it() {
    for title in [
        "Monday",
        "# From the evening paper",
        "Monday: a 9x9 sudoku",
        "Platinum, 3 of 20, 5 May 2024",
    ] {
        let ran = run(&format!("{title}\n{OPEN}\n{OPEN}\n"), "in --format line");
        let notes = ran
            .err
            .lines()
            .filter(|note| note.contains("has other solutions"))
            .collect_vec();
        assert!(
            ran.code == 0 && notes.len() == 1 && notes[0].contains(title),
            "{}",
            ran.err
        );
    }
}

#[test]
fn ids_ratings_and_solutions_are_harmless() {
    let grid = plain(OPEN);
    let object =
        json!({ "id": "a7", "puzzle": OPEN, "solution": PAPER_SOLUTION, "difficulty": "Hardish" });
    for text in [
        format!("Grid 01\n{grid}"),
        format!("Sudoku 9x9, easy\n{grid}"),
        format!("0a1b2c3d4e5f {OPEN} 2.3\n"),
        format!("{OPEN} ED=1.2/1.2/1.2\n"),
        format!("{OPEN}\nDifficulty: Easy\nNumber of Givens: 30\n"),
        format!("id,puzzle,solution,clues,difficulty,even\n1,{OPEN},{PAPER_SOLUTION},20,1.5,\n"),
        format!("quizzes,solutions\n{OPEN},{PAPER_SOLUTION}\n"),
        format!("9 9\n{}", rows(OPEN, |_, row| spaced(row))),
        format!(
            "  1 2 3 4 5 6 7 8 9\n{}",
            rows(OPEN, |at, row| format!("r{at} {}", spaced(row)))
        ),
        object.to_string(),
    ] {
        let ran = run(&text, "in --format line");
        assert!(ran.code == 0 && ran.err.is_empty(), "{text}\n{}", ran.err);
    }
    let mistyped = run(
        &format!("{OPEN}\n{}\n{OPEN}\n", &OPEN[..70]),
        "in --format line",
    );
    assert_eq!(
        mistyped.out.lines().filter(|line| line.len() == 81).count(),
        2
    );
}

#[test]
fn every_command_weighs_what_is_unused() {
    for words in [
        "in",
        "in --solutions 2",
        "in --solutions all --max-steps 100",
        "sudoku:9 --givens in",
        "bench in --runs 1",
        "trace in --steps 10",
        "count in --max-steps 1e5",
        "count in --max-steps 1e5 --density d.csv",
        "count --exact in --max-steps 1e3",
        "sample in --max-steps 1e5",
        "fit in --grids solution --max-steps 1e5",
        "check in --grid solution",
    ] {
        let refused = run(&format!("Anti-knight\n{OPEN}\n"), words);
        assert!(
            refused.code == 2 && refused.err.contains("several solutions"),
            "{words}: {}",
            refused.err
        );
        let noted = run(&format!("Monday\n{OPEN}\n"), words);
        assert!(
            noted.code < 2 && noted.err.contains("has other solutions"),
            "{words}: {}",
            noted.err
        );
    }
}

#[test]
fn a_rule_that_is_stated_is_no_cause_to_refuse() {
    let empty = ".".repeat(81);
    assert_eq!(
        run(&format!("Sudoku X\n{empty}\n"), "in --with diagonal").code,
        0
    );
    let givens = "1 . . .\n. . . .\n. . . .\n. . . .\n";
    for (title, options, code) in [
        ("Pandiagonal magic square", "", 2),
        ("Pandiagonal magic square", "--with pandiagonal", 0),
        ("Rows, columns and diagonals sum to 34", "", 0),
        ("Each line has the sum 38", "", 2),
    ] {
        let ran = run(
            &format!("{title}\n{givens}"),
            &format!("magic:4 --givens in {options}"),
        );
        assert_eq!(ran.code, code, "{title}: {}", ran.err);
    }
}

#[test]
fn a_second_search_settles_what_is_too_large_to_enumerate() {
    for words in [
        "magic:40 --givens in --seed 1",
        "bench magic:40 --givens in --runs 1",
    ] {
        let ran = run("% corners are prime\n40 1\n5 5 7\n", words);
        assert!(
            ran.code == 2 && ran.err.contains("\"prime\""),
            "{}",
            ran.err
        );
    }
}
