//! Killer, even-odd and overlapping sudoku, in the forms in which they are published.

use std::fs;

use itertools::{Itertools, iproduct};

use crate::support::*;

const KILLER_SOLUTION: &str =
    "259683741813749652647512938394257186586931274721468395432896517178325469965174823";
const NUMBERED_KILLER: &str =
    "4 4\n3 - 10 -\n5 5 - -\n- - 6 4\n7 - - -\n1 1 2 2\n3 4 2 2\n3 4 5 6\n7 7 5 6\n";

fn run(text: impl AsRef<[u8]>, options: &str) -> Ran {
    let folder = Folder::new();
    folder.write("in", text);
    folder.run(&format!("in --format line --seed 1 {options}"))
}

fn fixture(name: &str) -> String {
    fs::read_to_string(project(&format!("tests/fixtures/reported/{name}"))).unwrap()
}

#[test]
fn a_killer_with_letters_is_read_however_it_is_saved() {
    let stacked = fixture("killer-stacked.txt");
    let utf16 = stacked
        .replace('\n', "\r\n")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect_vec();
    let one_sum_a_line = format!(
        "Killer sudoku\n{}",
        stacked.replace(' ', "\n").replace('=', " = ")
    );
    for text in [
        stacked.clone().into(),
        fixture("killer-beside.txt").into(),
        utf16,
        one_sum_a_line.into(),
    ] {
        assert_eq!(run(text, "").out.trim(), KILLER_SOLUTION);
    }
    assert_eq!(
        run(stacked.repeat(2), "")
            .out
            .matches(KILLER_SOLUTION)
            .count(),
        2
    );
    for (text, cause) in [
        (stacked.replace("b=14", ""), "\"b\" at r1c2 has no sum"),
        (stacked.to_uppercase(), "several sums"),
    ] {
        let ran = run(text, "");
        assert!(ran.code == 2 && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn a_killer_may_have_headings_or_be_a_csv() {
    let stacked = fixture("killer-stacked.txt");
    let [givens, cages, sums] = stacked.trim().split("\n\n").collect_array().unwrap();
    let as_csv = |rows: &str| {
        let field = |sign: char| sign.to_string().replace('.', "");
        rows.lines()
            .map(|row| row.chars().map(field).join(","))
            .join("\n")
    };
    let sums_as_csv = sums.replace(' ', "\n").replace('=', ",");
    for text in [
        format!("Givens:\n{givens}\nCages:\n{cages}\nSums:\n{sums}\n"),
        format!("Puzzle\n{givens}\n\nCage map\n{cages}\n\nCage sums: {sums}\n"),
        format!("{}\n\n{}\n\n{sums_as_csv}\n", as_csv(givens), as_csv(cages)),
    ] {
        let ran = run(&text, "");
        assert_eq!(ran.out.trim(), KILLER_SOLUTION, "{text}\n{}", ran.err);
    }
    let all = |text: &str| run(text, "--solutions all").out;
    let rows = NUMBERED_KILLER.strip_prefix("4 4\n").unwrap();
    for delimiter in [",", ";", "\t"] {
        let text = rows.replace('-', "").replace(' ', delimiter);
        assert_eq!(all(&text), all(NUMBERED_KILLER), "{text}");
    }
    assert!(!all(NUMBERED_KILLER).is_empty());
}

#[test]
fn kings_reach_across_the_side_of_two_sudoku_that_touch() {
    let folder = Folder::new();
    folder.write("in.toml", "sudokus = 'r1c1 r1c10 r7c4'");
    let square = grid(&folder.one(0, "in.toml --with anti-king --seed 1"));
    assert!(square[..6].iter().all(|row| row[8] != row[9]));
    let words = "in.toml --with anti-king --rule 'r1c9 == r1c10' --max-steps 1e7";
    assert!([1, 3].contains(&folder.run(words).code));
}

#[test]
fn a_killer_with_numbers_keeps_its_cages() {
    let cages = [
        (3, &[0, 1][..]),
        (10, &[2, 3, 6, 7]),
        (5, &[4, 8]),
        (5, &[5, 9]),
        (6, &[10, 14]),
        (4, &[11, 15]),
        (7, &[12, 13]),
    ];
    let text = NUMBERED_KILLER;
    let is_meant = |line: &&str| {
        let digit = |&cell: &usize| line.as_bytes()[cell] - b'0';
        cages
            .iter()
            .all(|(sum, cells)| cells.iter().map(digit).sum::<u8>() == *sum)
    };
    let all = Folder::new()
        .expect(0, "sudoku:4 --solutions all --format line")
        .out;
    let meant = all.lines().filter(is_meant).sorted().collect_vec();
    assert!(!meant.is_empty());
    for text in [text, &text[4..], &text.replace(' ', "\t")] {
        assert_eq!(
            run(text, "--solutions all")
                .out
                .lines()
                .sorted()
                .collect_vec(),
            meant
        );
    }
    assert!(
        run(text.replacen('-', "3", 1), "")
            .err
            .contains("r1c1 has several sums")
    );
}

#[test]
fn even_and_odd_cells_are_read_in_either_case() {
    let text = "4 4\n1 E O -\n- - - -\nE - - -\n- - - O\n";
    for text in [text, &text.to_lowercase(), &text[4..].replace(' ', "")] {
        let grids = run(text, "--solutions all").out;
        let parities = |line: &str| [0, 1, 2, 8, 15].map(|cell| line.as_bytes()[cell] % 2);
        assert!(
            grids.lines().count() > 1
                && grids.lines().all(|line| parities(line) == [1, 0, 1, 0, 1]),
            "{text}"
        );
    }
}

fn assert_has_sudokus(grid: &[Vec<i64>], corners: &[(usize, usize)]) {
    let mut rest = grid.to_vec();
    for (&(top, left), i) in iproduct!(corners, 0..9) {
        let places = [
            |i, j| (i, j),
            |i, j| (j, i),
            |i, j| (i / 3 * 3 + j / 3, i % 3 * 3 + j % 3),
        ];
        for place in places {
            let held = (0..9)
                .map(|j| place(i, j))
                .map(|(r, c)| grid[top + r][left + c]);
            assert!(held.sorted().eq(1..=9));
        }
        rest[top + i][left..left + 9].fill(0);
    }
    assert!(rest.concat().iter().all(|&value| value == 0));
}

#[test]
fn a_samurai_is_solved_checked_and_read_back() {
    let folder = Folder::new();
    let solution = grid(&folder.one(0, "samurai --seed 1"));
    assert_has_sudokus(&solution, &[(0, 0), (0, 12), (6, 6), (12, 0), (12, 12)]);
    for format in ["csv", "line", "grid"] {
        let text = folder
            .expect(0, &format!("samurai --seed 1 --format {format}"))
            .out;
        let rows = text
            .lines()
            .filter(|line| !line.contains(char::is_alphabetic))
            .join("\n");
        folder.write("solution", rows);
        folder.expect(0, "check samurai --grid solution");
    }

    // One cell in seven is blank, which leaves one solution.
    let written = |outside: &str, between: &str| {
        let cell = |r: usize, c: usize| match solution[r][c] {
            0 => outside.to_owned(),
            _ if (r + 2 * c).is_multiple_of(7) => "-".to_owned(),
            digit => digit.to_string(),
        };
        (0..21)
            .map(|r| (0..21).map(|c| cell(r, c)).join(between))
            .join("\n")
    };
    for text in [
        format!("21 21\n{}", written("-", " ")),
        written(" ", ""),
        written("", ","),
        written("-", "").replace('\n', ""),
    ] {
        folder.write("in", &text);
        assert_eq!(grid(&folder.one(0, "in")), solution, "{text}");
        assert_eq!(
            grid(&folder.one(0, "samurai --givens in")),
            solution,
            "{text}"
        );
    }
}

#[test]
fn other_overlapping_sudoku_are_stated_by_their_corners() {
    let folder = Folder::new();
    folder.write(
        "p.toml",
        "sudokus = 'r1c1 r1c4 r4c1 r4c4'\nrules = 'r12c12 == 1'",
    );
    let butterfly = grid(&folder.one(0, "p.toml --seed 1"));
    assert_has_sudokus(&butterfly, &[(0, 0), (0, 3), (3, 0), (3, 3)]);
    assert_eq!(butterfly[11][11], 1);

    let row = |row: &Vec<i64>| format!(". {}", row[1..].iter().join(" "));
    folder.write("bare", butterfly.iter().map(row).join("\n"));
    assert!(folder.expect(2, "bare").err.contains("overlap"));

    for (text, cause) in [
        ("sudokus = 'r1c1 r2c2'", "whole boxes"),
        (
            "sudokus = 'r1c1 r7c7'\nrules = 'r1c12 > 1'",
            "none of the sudoku",
        ),
        (
            "sudokus = 'r1c1 r7c7'\ndistinct = [{ cells = 'r1c9:r1c10' }]",
            "none of the sudoku",
        ),
        ("sudokus = 'r1c1'\nbase = 'magic:9'", "leave out base"),
    ] {
        folder.write("p.toml", text);
        assert!(folder.expect(2, "p.toml").err.contains(cause), "{text}");
    }
}
