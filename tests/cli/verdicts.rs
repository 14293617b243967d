//! Exit 3 is for a puzzle that has no solution as the user meant it.

use serde_json::json;

use crate::support::*;

const COMMANDS: [&str; 9] = [
    "solve",
    "solve --method exact",
    "candidates",
    "count",
    "count --exact",
    "bench",
    "sample",
    "grade",
    "generate",
];

/// Every command exits 2 and names the `doubt`. With the `affirmation`, every command exits 3.
fn assert_doubts(text: &str, doubt: &str, affirmation: &str) {
    let folder = Folder::new();
    folder.write("in", text);
    for command in COMMANDS {
        let ran = folder.expect(2, &format!("{command} in"));
        let said = ran.out + &ran.err;
        assert!(
            said.contains("as read") && said.contains(doubt),
            "{command}: {said}"
        );
        folder.expect(3, &format!("{command} in {affirmation}"));
    }
}

#[test]
fn a_bare_latin_square_is_not_refuted_by_guessed_boxes() {
    let text = std::fs::read_to_string(project("tests/fixtures/reported/latin6-bare.txt")).unwrap();
    assert_doubts(&text, "latin:6 --givens", "--blocks 2x3");
    assert_doubts(
        "1234\n2...\n3...\n4...\n",
        "latin:4 --givens",
        "--blocks 2x2",
    );
}

#[test]
fn a_repeat_in_a_row_or_one_slip_in_a_usual_sudoku_is_impossible() {
    let folder = Folder::new();
    folder.write("in", "11..\n....\n....\n....\n");
    folder.expect(3, "in");
    folder.expect(3, &format!("1{}1{}", ".".repeat(9), ".".repeat(70)));
}

#[test]
fn prose_or_a_stored_solution_may_mean_other_rules() {
    let cage = json!([{ "cells": ["R1C1", "R1C2"], "value": "12" }]);
    let plain = json!({ "size": 4, "grid": vec![vec![json!({}); 4]; 4], "killercage": cage });
    let with = |key: &str, value| {
        let mut puzzle = plain.clone();
        puzzle[key] = value;
        puzzle.to_string()
    };
    let prose = with(
        "ruleset",
        json!("The clue of a cage is the product of its digits."),
    );
    assert_doubts(&prose, "product", "--ignore-unused");
    let solved = with(
        "solution",
        json!([3, 4, 1, 2, 1, 2, 3, 4, 2, 1, 4, 3, 4, 3, 2, 1]),
    );
    assert_doubts(&solved, "is not used", "--ignore-unused");

    let folder = Folder::new();
    folder.write("in", plain.to_string());
    folder.expect(3, "in");
}

#[test]
fn cages_with_a_wrong_total_are_named() {
    let folder = Folder::new();
    folder.fetch("tests/fixtures/reported/killer-stacked.txt");
    folder.write(
        "in",
        folder.read("killer-stacked.txt").replace("b=14", "b=13"),
    );
    let reason = folder.one(3, "in")["reason"].to_string();
    assert!(reason.contains("404") && reason.contains("405"), "{reason}");
}
