//! Whatever could be part of a sudoku is used, or refused by name.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use itertools::Itertools;
use serde_json::json;

use crate::support::*;

const CLASSIC: &str =
    "562781934813924567947536812396845721251397648478162359689213475135478296724659183";
const JIGSAW: &str =
    "183459627257186934469327158726538419348912765915674283691843572532791846874265391";
const CROSS: &str =
    "863291574129457836457836912671982345948315267532674198395748621284163759716529483";
const TALL: &str = "165243234651451362326415612534543126";

const CLASSIC_GIVENS: &str =
    ".62.....481.....6.9.7....1.3..845....5.39.....7.1.2..9...2....5..547829....6..1..";
const CROSS_GIVENS: &str =
    "000000000109000000050036000001000300948315000000000100005008021000060700710020083";
const JIGSAW_GIVENS: &str =
    ".......27.5....9......27.5.7.......9....1..65...6.4.8..91.4...2...7.18.6..4..53..";
const MAP: &str =
    "112222333111222333111122333444455666444555666445555666777889999777888999777888899";

fn fixture(name: &str) -> String {
    fs::read_to_string(project(&format!("tests/fixtures/reported/{name}"))).unwrap()
}

fn in_rows(cells: &str) -> String {
    cells
        .as_bytes()
        .chunks(cells.len().isqrt())
        .map(|row| str::from_utf8(row).unwrap())
        .join("\n")
        + "\n"
}

fn run(code: i32, text: &str, words: &str) -> Ran {
    let folder = Folder::new();
    folder.write("in", text);
    let ran = folder.run(words);
    assert_eq!(ran.code, code, "{text}\n{}", ran.err);
    ran
}

/// A misread puzzle may have the right answer among its solutions, so it must be the only one.
fn assert_gives(text: &str, answers: &[&str]) {
    assert_eq!(
        run(0, text, "in --format line").out.lines().collect_vec(),
        answers,
        "{text}"
    );
    let counts = run(0, text, "count --exact in").out;
    assert_eq!(
        counts.matches("exactly 1 solution").count(),
        answers.len(),
        "{text}"
    );
}

#[test]
fn files_as_people_save_them_give_their_one_answer() {
    let classic = [
        "pencil729.txt",
        "pencil.txt",
        "saved.sdk",
        "spaces-boxed.txt",
        "latex-array.tex",
        "clues.json",
    ];
    for name in classic {
        assert_gives(&fixture(name), &[CLASSIC]);
    }
    for name in ["jigsaw-line.txt", "jigsaw-grid.txt", "jigsaw.json"] {
        assert_gives(&fixture(name), &[JIGSAW]);
    }
    assert_gives(&fixture("x-flag.json"), &[CROSS]);
    assert_gives(
        &fixture("qqwing-stats.txt"),
        &[CLASSIC, &CLASSIC.chars().rev().join("")],
    );
}

#[test]
fn a_map_is_used_wherever_it_stands_and_in_any_symbols() {
    for first in *b"10Aa" {
        let map: String = MAP
            .bytes()
            .map(|digit| char::from(digit - b'1' + first))
            .collect();
        let rows = in_rows(JIGSAW_GIVENS);
        let texts = [
            format!("{JIGSAW_GIVENS},{JIGSAW},{map}"),
            format!("{map} {JIGSAW_GIVENS}"),
            format!("{JIGSAW_GIVENS}\n{map}"),
            format!("{}\n{rows}", in_rows(&map)),
            format!("{rows}Regions:\n{}", in_rows(&map)),
            format!(
                "{:#}",
                json!({ "type": "jigsaw", "layout": map, "puzzle": JIGSAW_GIVENS })
            ),
        ];
        for text in texts {
            assert_gives(&text, &[JIGSAW]);
        }
        let out = run(
            0,
            &in_rows(&map),
            &format!("{JIGSAW_GIVENS} --regions in --format line"),
        )
        .out;
        assert_eq!(out.trim(), JIGSAW);
    }
    let border = |cell: usize| {
        if MAP.as_bytes().get(cell + 1) == Some(&MAP.as_bytes()[cell]) {
            ' '
        } else {
            '|'
        }
    };
    let drawn = JIGSAW_GIVENS
        .char_indices()
        .map(|(cell, given)| format!("{given}{}", if cell % 9 == 8 { '\n' } else { border(cell) }))
        .join("");
    assert_gives(&format!("{drawn}\n{}", in_rows(MAP)), &[JIGSAW]);
    let mixed = format!("{JIGSAW_GIVENS}\n{MAP}\n{CLASSIC_GIVENS}\n");
    assert_gives(&mixed, &[JIGSAW, CLASSIC]);
    let as_givens = run(
        0,
        &fixture("jigsaw-grid.txt"),
        "sudoku:9 --givens in --format line",
    );
    assert_eq!(as_givens.out.trim(), JIGSAW);
}

#[test]
fn a_map_on_the_next_line_of_standard_input_is_waited_for() {
    let folder = Folder::new();
    let mut command = folder.command("- --format line");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let input = format!("{JIGSAW_GIVENS}\n{MAP}\n").repeat(200);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    assert_eq!(
        child.wait_with_output().unwrap().stdout,
        format!("{JIGSAW}\n").repeat(200).into_bytes()
    );
}

#[test]
fn borders_say_which_way_the_boxes_lie() {
    let drawn = fixture("tall6.txt");
    let heavy = drawn
        .lines()
        .filter(|line| line.starts_with('|'))
        .map(|line| {
            let boxes = line
                .trim_matches('|')
                .split('|')
                .map(|part| part.trim().replace(' ', " │ "));
            format!("║ {} ║\n", boxes.format(" ║ "))
        });
    let texts = [
        heavy.collect(),
        drawn.replace('.', " "),
        drawn.replace(' ', "").replace('|', " "),
        drawn.clone(),
    ];
    for text in texts {
        assert_gives(&text, &[TALL]);
    }
    assert!(
        run(2, &drawn, "in --blocks 2x3")
            .err
            .contains("boxes of 3x2")
    );
}

#[test]
fn json_keys_hold_for_their_own_object() {
    let list = json!([
        { "id": 1, "puzzle": CROSS_GIVENS, "options": { "diagonals": true } },
        { "id": 2, "solution": CLASSIC, "puzzle": CLASSIC_GIVENS, "diagonals": false, "cages": [] },
        { "id": 3, "puzzle": CROSS_GIVENS, "variant": "Sudoku X" },
    ]);
    for text in [
        format!("{list}"),
        format!("{list:#}"),
        format!("{:#}", json!({ "games": list })),
    ] {
        assert_gives(&text, &[CROSS, CLASSIC, CROSS]);
    }
    assert_gives(
        &format!("{{'givens': '{CROSS_GIVENS}', 'diagonal': True,}}"),
        &[CROSS],
    );
}

#[test]
fn spaces_and_latex_may_frame_a_grid_in_any_way() {
    let boxed = fixture("spaces-boxed.txt");
    let unframed = boxed
        .lines()
        .map(|line| line[2..line.len() - 2].trim_end())
        .join("\n");
    let rows = in_rows(CLASSIC_GIVENS).replace('.', " ");
    let package = rows
        .lines()
        .map(|row| format!("|{}|.\n", row.chars().join("|")))
        .join("");
    let matrix = rows
        .lines()
        .map(|row| row.chars().join("&"))
        .join(r"\\")
        .replace(' ', r"\cdot");
    for text in [
        unframed,
        package,
        format!(r"$$\begin{{matrix}}{matrix}\end{{matrix}}$$"),
    ] {
        assert_gives(&text, &[CLASSIC]);
    }
}

#[test]
fn pencil_marks_that_are_the_whole_puzzle_are_obeyed() {
    // Each cell has its own digit and the next, so that there are no givens.
    let marks = CLASSIC.bytes().map(|digit| {
        [digit, b'1' + (digit - b'0') % 9]
            .map(char::from)
            .iter()
            .join("")
    });
    let mut marks = marks.collect_vec();
    marks[0] = "15".into();
    let text = marks.join(" ");
    assert_gives(&text, &[CLASSIC]);
    assert!(run(0, &text, "in").err.contains("pencil marks"));
    assert!(run(2, &text, "in --paper").err.contains("pencil marks"));
}

#[test]
fn what_cannot_be_used_is_refused_by_name_and_no_grid_is_shown() {
    let rows = in_rows(CLASSIC_GIVENS);
    let faulty_map = MAP.replacen('1', "2", 1);
    let cases = [
        (
            json!({ "givens": CLASSIC_GIVENS, "antiKnight": true }).to_string(),
            "antiKnight",
        ),
        (
            json!({ "givens": CLASSIC_GIVENS, "cages": [{ "sum": 3 }] }).to_string(),
            "cages",
        ),
        (
            json!({ "givens": CLASSIC_GIVENS, "diagonal": "left" }).to_string(),
            "diagonal",
        ),
        (
            json!({ "givens": CLASSIC_GIVENS, "extra": CROSS_GIVENS }).to_string(),
            "extra",
        ),
        (
            json!({ "givens": JIGSAW_GIVENS, "regions": faulty_map }).to_string(),
            "has 10 cells",
        ),
        (
            format!("puzzle: {CROSS_GIVENS}\ndiagonal: true"),
            "add --with diagonal",
        ),
        (format!("{rows}15: r1c1 r1c2"), "r1c1"),
        (
            format!("<game data='{CROSS_GIVENS}' variant='diagonal'/>"),
            "add --with diagonal",
        ),
        (format!("{rows}\n{}", in_rows(&faulty_map)), "--regions"),
        (
            format!("{JIGSAW_GIVENS} {}", MAP.chars().join(",")),
            "a second grid",
        ),
        (in_rows(MAP), "without a puzzle"),
        (
            fixture("tall6.txt").replacen("| . 6 | . 2 |", "| . 6 . | 2 |", 1),
            "irregular",
        ),
        (fixture("solo-id.txt"), "save the puzzle as"),
        (
            fixture("pencil729.txt").replacen('.', "9", 1),
            "no 27x27 sudoku",
        ),
    ];
    for (text, cause) in cases {
        let ran = run(2, &text, "in --format line");
        assert!(
            ran.out == "invalid\n" && ran.err.contains(cause),
            "{text}\n{}{}",
            ran.out,
            ran.err
        );
    }
    let told = run(
        0,
        &format!("puzzle: {CROSS_GIVENS}\ndiagonal: true"),
        "in --with diagonal --format line",
    );
    assert_eq!(told.out.trim(), CROSS);
}

#[test]
fn text_that_might_name_a_rule_gets_one_note_a_file() {
    let cases = [
        (
            format!("https://example.org/sudokux?bd={CLASSIC_GIVENS}\n"),
            "sudokux",
        ),
        (format!("Killer no. 4\n{CLASSIC_GIVENS}\n"), "Killer"),
        (format!("{CLASSIC_GIVENS} # diagonal\n"), "diagonal"),
        (
            format!("{}\n", json!({ "puzzle": CLASSIC_GIVENS, "foo": 3 })),
            "foo",
        ),
        (format!("# {MAP}\n{CLASSIC_GIVENS}\n"), "--regions"),
        (
            CLASSIC_GIVENS.replacen('.', "0", 1) + "\n",
            "read as a blank",
        ),
    ];
    for (text, word) in cases {
        let err = run(0, &text.repeat(3), "in").err;
        assert!(
            err.lines().count() == 1 && err.contains(word),
            "{text}\n{err}"
        );
    }
    assert_eq!(run(0, &fixture("qqwing-stats.txt"), "in").err, "");
}

#[test]
fn only_a_certain_reading_is_called_impossible() {
    let tall = ".23456345612561234214365436521652143".to_owned();
    let jigsaw = format!("Jigsaw\n1234567892{}", ".".repeat(71));
    let wrong_marks = fixture("pencil.txt").replacen("579", "59 ", 1);
    for (text, remedy) in [
        (&tall, "--blocks 3x2"),
        (&jigsaw, "--regions"),
        (&wrong_marks, "pencil marks"),
    ] {
        for words in ["in", "count in", "count --exact in", "bench in"] {
            let ran = run(2, text, words);
            assert!(
                ran.err.contains("as read") && ran.err.contains(remedy),
                "{words}: {}",
                ran.err
            );
        }
    }
    run(3, &tall, "in --blocks 2x3");
    run(3, &format!("11{}", ".".repeat(34)), "in");
}

#[test]
fn a_sudoku_is_answered_in_its_own_symbols() {
    let hex = fixture("hex16.txt");
    for (text, row) in [
        (hex.clone(), "BFE8D461C5723A90"),
        (hex.to_lowercase(), "bfe8d461c5723a90"),
    ] {
        let out = run(0, &text, "in").out;
        assert!(out.replace(' ', "").contains(row), "{out}");
        run(0, &out, "check sudoku:16 --grid in");
    }
    assert!(
        run(0, &hex, "in --format line")
            .out
            .starts_with("12 16 15 9 ")
    );
}

#[test]
fn a_map_beside_a_short_puzzle_is_used() {
    let map = "111122112222333444333444555666555666";
    for givens in [
        "1........1..........................",
        "1........2..........................",
    ] {
        let out = run(0, &format!("{givens} {map}"), "in").out;
        assert!(out.contains("regions (6)"), "{out}");
    }
}

#[test]
fn xml_without_a_puzzle_gets_one_refusal() {
    let folder = Folder::new();
    let cell = |i: usize| {
        format!(
            "<Cell>\n<x>{}</x>\n<y>0</y>\n<value>5</value>\n</Cell>\n",
            i % 9
        )
    };
    for (start, cells) in [
        ("<?xml version=\"1.0\"?>\n<Sudoku>", 8),
        ("\n<Sudoku>", 5000),
        ("<Sudoku>", 0),
    ] {
        folder.write(
            "in",
            format!(
                "{start}\n{}</Sudoku>\n",
                (0..cells).map(cell).collect::<String>()
            ),
        );
        for words in ["in", "sudoku:9 --givens in", "check sudoku --grid in"] {
            let error = folder.expect(2, words).err;
            assert!(
                error.lines().count() == 1 && error.contains("XML"),
                "{error}"
            );
        }
    }
    let game = |cells: &str| format!("<game data=\"{cells}\" />\n");
    folder.write(
        "in",
        format!(
            "<games>\n{}{}</games>\n",
            game(&PAPER_SUDOKU[1..]),
            game(PAPER_SUDOKU)
        ),
    );
    let ran = folder.expect(2, "in --format line");
    assert!(
        ran.out == format!("invalid\n{PAPER_SOLUTION}\n") && ran.err.contains("line 2"),
        "{}",
        ran.err
    );
}
