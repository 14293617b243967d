use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::*;

fn givens(made: &Value) -> Vec<Option<i64>> {
    let rows: Vec<Vec<Option<i64>>> = serde_json::from_value(made["givens"].clone()).unwrap();
    rows.concat()
}

#[test]
fn a_seed_gives_the_same_puzzles_on_any_threads() {
    let folder = Folder::new();
    let words = "generate sudoku:9 --puzzles 12 --clues 23 --seed 1";
    let [one, three] =
        [1, 3].map(|threads| folder.json(0, &format!("{words} --threads {threads}")));
    assert_eq!(one, three);
    assert_eq!(one.iter().map(grid).unique().count(), 12);
}

#[test]
fn each_format_reads_back() {
    let folder = Folder::new();
    let cases = [
        ("sudoku:9", ""),
        ("sudoku:16", "--clues 60%"),
        ("sudoku:4", "--clues 16 --ambiguous"),
    ];
    for ((base, wishes), format) in cases.into_iter().cartesian_product(["grid", "line", "csv"]) {
        let words = format!("generate {base} {wishes} --puzzles 3 --seed 1");
        folder.write(
            "made.txt",
            folder.expect(0, &format!("{words} --format {format}")).out,
        );
        let read = folder.json(0, "made.txt");
        assert_eq!(
            read.iter().map(grid).collect_vec(),
            folder.json(0, &words).iter().map(grid).collect_vec()
        );
        assert_eq!(folder.expect(0, "made.txt").err, "", "{base} as {format}");
    }
}

#[test]
fn other_kinds_read_back_as_givens() {
    let folder = Folder::new();
    let bases = [
        "magic:4",
        "magic:3 --values -4..4",
        "hexagon:3",
        "cube:3",
        "latin:5",
        "samurai",
    ];
    for (base, format) in bases.into_iter().cartesian_product(["grid", "line", "csv"]) {
        let words = format!("generate {base} --seed 1");
        folder.write(
            "made.txt",
            folder.expect(0, &format!("{words} --format {format}")).out,
        );
        let read = folder.one(0, &format!("{base} --givens made.txt --solutions all"));
        assert_eq!(
            read["grid"],
            folder.one(0, &words)["grid"],
            "{base} as {format}"
        );
    }
}

#[test]
fn the_givens_of_the_puzzle_are_kept() {
    let folder = Folder::new();
    folder.write("top.txt", format!("123456789{}", ".".repeat(72)));
    for wishes in [
        "",
        "--clues 24",
        "--symmetry half-turn",
        "--clues 20 --ambiguous",
    ] {
        for made in folder.json(
            0,
            &format!("generate top.txt --puzzles 3 --seed 1 {wishes}"),
        ) {
            assert_eq!(givens(&made)[..9], (1..=9).map(Some).collect_vec());
        }
    }
}

#[test]
fn a_note_tells_when_the_givens_leave_nothing_to_make() {
    let folder = Folder::new();
    assert!(
        folder
            .expect(0, "generate sudoku")
            .err
            .contains("only one solution")
    );
    assert!(!folder.expect(0, "generate sudoku:9").err.contains("note"));
}

#[test]
fn a_grid_too_large_to_prove_minimal_is_still_made() {
    let made = Folder::new().one(0, "generate latin:40 --seed 1 --max-steps 1e9");
    assert_eq!([&made["unique"], &made["minimal"]], [true, false]);
}

#[test]
fn an_ambiguous_puzzle_is_not_called_unique() {
    let folder = Folder::new();
    let words = "generate sudoku:25 --clues 45% --ambiguous --seed 1";
    let made = folder.one(0, words);
    let fields = ["clues", "unique", "minimal", "score"].map(|name| made[name].clone());
    assert_eq!(
        fields,
        [json!(281), json!(false), json!(false), Value::Null]
    );
    assert!(folder.expect(0, words).out.contains("not proved unique"));
}

#[test]
fn a_missed_wish_says_how_near_it_came() {
    let ran = Folder::new().expect(1, "generate sudoku:4 --clues 3 --max-steps 1e5 --seed 1");
    assert_eq!(ran.out, "");
    assert!(ran.err.contains("the nearest had 4 clues"), "{}", ran.err);
}

#[test]
fn wishes_that_cannot_be_met_are_refused() {
    let folder = Folder::new();
    let cases = [
        (2, "sudoku:9 --clues 82", "from 0 to 81"),
        (2, "sudoku:9 --clues 101%", "100%"),
        (2, "sudoku --clues 20", "from 30 to 81"),
        (2, "sudoku:6 --clues 15 --symmetry half-turn", "15 clues"),
        (
            2,
            "hexagon:3 --symmetry diagonal",
            "does not have the symmetry",
        ),
        (2, "sudoku:9 --ambiguous", "needs --clues"),
        (
            2,
            "sudoku:9 --ambiguous --clues 30 --difficulty easy",
            "--difficulty",
        ),
        (3, "magic:2", "impossible"),
    ];
    for (code, words, cause) in cases {
        let ran = folder.expect(code, &format!("generate {words}"));
        assert!(
            ran.err.contains(cause) && ran.out.is_empty(),
            "{words}: {}",
            ran.err
        );
    }
}

#[test]
fn each_puzzle_gets_a_grade_or_a_cause() {
    let folder = Folder::new();
    let inkala =
        "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..";
    let impossible = PAPER_SUDOKU.replacen('.', "1", 1);
    folder.write(
        "set.txt",
        [PAPER_SUDOKU, inkala, &".".repeat(81), &impossible].join("\n"),
    );
    let grades = folder.json(2, "grade set.txt");
    let column = |name: &str| Value::from_iter(grades.iter().map(|grade| grade[name].clone()));
    assert_eq!(
        column("status"),
        json!(["graded", "graded", "invalid", "impossible"])
    );
    assert_eq!(column("difficulty"), json!(["easy", "expert", null, null]));
    // Singles fill none of its 60 blanks.
    assert_eq!(grades[1]["score"], 260);
    assert!(grades[2]["reason"].as_str().unwrap().contains("several"));
}

#[test]
fn only_a_plain_9x9_sudoku_is_called_calibrated() {
    let folder = Folder::new();
    folder.fetch("docs/examples/killer.toml");
    assert_eq!(folder.one(0, "grade sudoku")["calibrated"], true);
    assert!(
        folder
            .expect(0, "grade killer.toml")
            .out
            .contains("not calibrated")
    );
}

#[test]
fn sheets_keep_the_answers_apart() {
    let folder = Folder::new();
    let made = folder.json(
        0,
        "generate sudoku:9 --puzzles 7 --seed 1 --html sheets.html",
    );
    let page = folder.read("sheets.html");
    let (puzzles, answers) = page.split_once("<section><h1>Answers").unwrap();
    let clues: usize = made
        .iter()
        .map(|made| givens(made).iter().flatten().count())
        .sum();
    assert_eq!(puzzles.matches("<text ").count(), clues);
    assert_eq!(answers.matches("<text ").count(), 7 * 81);
}

#[test]
fn sheets_draw_cages_and_put_other_rules_in_words() {
    let folder = Folder::new();
    folder.write(
        "<script>.toml",
        "base = 'latin:4'\nrules = ['r1c1 < r1c2']\ncage = [{ cells = 'r3c1 r3c2', equals = 5 }]",
    );
    folder.expect(0, "generate <script>.toml --seed 1 --html sheets.html");
    let page = folder.read("sheets.html");
    assert!(page.contains("r1c1 is less than r1c2."));
    assert_eq!(page.matches(r#"class="cage""#).count(), 2);
    assert!(!page.contains("<script"));
}

#[test]
fn a_sheet_states_the_puzzle_that_was_proved_unique() {
    let folder = Folder::new();
    folder.write("two.toml", "sudokus = 'r1c1 r7c7'");
    folder.write("zero", "0 . . .\n. . . .\n. . . .\n. . . .\n");
    folder.write("letters", format!("AB{}", ".".repeat(254)));
    for (words, sentence) in [
        ("hexagon:3 --values 1..20", "the same sum in"),
        (
            "hexagon:3 --everywhere 'r1c1 + r1c2 != 99'",
            "along the reading order",
        ),
        ("two.toml", "9x9 grids are r1c1 and r7c7"),
        ("latin:4 --givens zero", "the digits 0 to 3"),
        ("letters --ambiguous --clues 50%", "the symbols A to P"),
    ] {
        folder.expect(0, &format!("generate {words} --seed 1 --html sheets.html"));
        let page = folder.read("sheets.html");
        assert!(page.contains(sentence), "{words}");
        assert_eq!(page.contains(r#"class="frame""#), words == "two.toml");
    }
}

#[test]
fn no_puzzle_is_made_twice() {
    let folder = Folder::new();
    let made = folder.json(0, "generate magic:3 --puzzles 12 --seed 1");
    assert!(made.len() == 12 && made.iter().map(givens).all_unique());
    let only = folder.expect(1, "generate sudoku --puzzles 2 --format line");
    assert!(
        only.out.lines().count() == 1 && only.err.contains("no other"),
        "{}",
        only.err
    );
}
