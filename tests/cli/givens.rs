//! The forms of `--givens`, and digits that start at 0.

use itertools::Itertools;

use crate::support::*;

fn with_fixture(name: &str) -> Folder {
    let folder = Folder::new();
    folder.fetch(&format!("tests/fixtures/reported/{name}"));
    folder
}

#[test]
fn a_small_square_may_start_at_zero() {
    let folder = with_fixture("latin5-zero.pls");
    let words = "latin:5 --givens latin5-zero.pls";
    assert_eq!(
        folder.one(0, &format!("count --exact {words}"))["count"],
        "1"
    );
    let shown = folder.expect(0, words).out;
    let first_row = shown
        .lines()
        .find(|line| line.trim_start().starts_with(char::is_numeric))
        .unwrap()
        .split_whitespace()
        .collect_vec();
    assert_eq!((first_row[0], first_row[2]), ("3", "0"));

    folder.write("in", "0 . . 3\n. . . .\n. 0 . .\n. . . .\n");
    let shown = folder.expect(0, "latin:4 --givens in").out;
    assert_eq!(
        shown
            .lines()
            .filter(|line| line.trim_start().starts_with('0'))
            .count(),
        1
    );
    folder.write("filled", "0 1 2 3\n1 0 3 2\n2 3 0 1\n3 2 1 0\n");
    folder.expect(0, "check latin:4 --grid filled");
}

#[test]
fn a_rule_means_the_digits_that_are_shown_or_is_refused() {
    let folder = with_fixture("latin5-zero.pls");
    let words = "latin:5 --givens latin5-zero.pls";
    for rule in [
        "r1c1 == 3",
        "r1c1 % 2 == 1",
        "r1c1 == r2c4 * r3c3 - 1",
        "r1c1 + r1c3 == 3",
    ] {
        let error = folder.expect(2, &format!("{words} --rule '{rule}'")).err;
        assert!(error.contains("start at 0"), "{rule}: {error}");
    }
    for rule in [
        "r1c1 > r1c3",
        "abs(r1c1 - r1c3) == 3",
        "distinct(r1c1, r2c2 + 1)",
    ] {
        folder.expect(0, &format!("{words} --rule '{rule}'"));
    }
}

#[test]
fn minizinc_data_is_read_in_its_usual_layouts() {
    let folder = with_fixture("latin6.dzn");
    let text = folder.read("latin6.dzn");
    let as_array = text
        .replace("\n[|\n", " array2d(1..6, 1..6, [\n")
        .replace(" |];", "]);")
        .replace(" |", ",");
    for text in [
        text.clone(),
        text.replace("=\n[|\n", " = [| "),
        format!("% An instance\n{}", text.replace('\n', "\r\n")),
        text.replace(" 0", " _"),
        as_array,
    ] {
        folder.write("in.dzn", &text);
        let digits = grid(&folder.one(0, "latin:6 --givens in.dzn"))
            .concat()
            .iter()
            .join("");
        assert_eq!(digits, "256413463521532164621345145632314256", "{text}");
    }
}

#[test]
fn givens_may_start_with_a_minus_or_be_one_row() {
    let folder = Folder::new();
    let square = grid(&folder.one(0, "magic:3 --values any --givens '-2 5 .\n. 1 .\n. . .'"));
    assert_eq!((&square[0][..2], square[1][1]), (&[-2, 5][..], 1));
    for date in ["14 6 18 56", "14,6,18,56", "14 06 18 56"] {
        let square = grid(&folder.one(0, &format!("magic:4 --values any --givens '{date}'")));
        assert_eq!(square[0], [14, 6, 18, 56]);
    }
    folder.expect(2, "magic:4 --values any --givens '14 6 1856'");
}

#[test]
fn curly_quotes_in_a_puzzle_file_are_named() {
    let folder = Folder::new();
    folder.write("in.toml", "base = 'latin:4'\nrules = [“r1c3 > r1c4”]");
    let error = folder.expect(2, "in.toml").err;
    assert!(
        error.contains("line 2") && error.contains("curly quote"),
        "{error}"
    );
}
