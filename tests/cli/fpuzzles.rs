//! Each key of f-puzzles, against its meaning on all sudoku of side 4.

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use crate::support::*;

/// An empty grid of side 4, with further keys.
fn puzzle(keys: Value) -> Value {
    let mut puzzle = json!({ "size": 4, "grid": vec![vec![json!({}); 4]; 4] });
    puzzle
        .as_object_mut()
        .unwrap()
        .extend(keys.as_object().unwrap().clone());
    puzzle
}

fn run(text: &str, options: &str) -> Ran {
    let folder = Folder::new();
    folder.write("in", text);
    folder.run(&format!("in --format line {options}"))
}

fn solutions(text: &str) -> Vec<Vec<i32>> {
    let ran = run(text, "--solutions all");
    assert!([0, 3].contains(&ran.code), "{text}\n{}", ran.err);
    let digits = |line: &str| line.chars().map(|c| Some(c.to_digit(10)? as i32)).collect();
    ran.out
        .lines()
        .filter(|line| line.len() == 16)
        .filter_map(digits)
        .sorted()
        .collect()
}

fn cells(numbers: &[usize]) -> Vec<String> {
    numbers
        .iter()
        .map(|cell| format!("R{}C{}", cell / 4 + 1, cell % 4 + 1))
        .collect()
}

fn line(numbers: &[usize]) -> Value {
    json!([{ "lines": [cells(numbers)] }])
}

fn clue(numbers: &[usize], value: &str) -> Value {
    json!([{ "cells": cells(numbers), "value": value }])
}

/// Whether all cells that are so many rows and columns apart are in a relation.
fn all_apart(g: &[i32], steps: [usize; 2], holds: impl Fn(usize, usize, i32, i32) -> bool) -> bool {
    let is_apart = |&(a, b): &(usize, usize)| {
        let gaps = [(a / 4).abs_diff(b / 4), (a % 4).abs_diff(b % 4)];
        a < b && (gaps == steps || gaps == [steps[1], steps[0]])
    };
    iproduct!(0..16, 0..16)
        .filter(is_apart)
        .all(|(a, b)| holds(a, b, g[a], g[b]))
}

fn differ(g: &[i32], numbers: [usize; 4]) -> bool {
    numbers.iter().map(|&cell| g[cell]).all_unique()
}

const MARKED: [i32; 16] = [1, 2, 3, 4, 3, 4, 1, 2, 2, 1, 4, 3, 4, 3, 2, 1];

type Relation = fn(i32, i32) -> bool;

fn is_consecutive(a: i32, b: i32) -> bool {
    a.abs_diff(b) == 1
}

fn is_double(a: i32, b: i32) -> bool {
    a == 2 * b || b == 2 * a
}

fn is_five(a: i32, b: i32) -> bool {
    a + b == 5
}

/// A clue for each two neighbours of `MARKED` that are in a relation.
fn marks(relation: Relation, value: &str) -> Vec<Value> {
    let pairs = (0..16)
        .flat_map(|a| [[a, a + 1], [a, a + 4]])
        .filter(|&[a, b]| b < 16 && (b - a == 4 || b % 4 > 0));
    pairs
        .filter(|&[a, b]| relation(MARKED[a], MARKED[b]))
        .map(|pair| clue(&pair, value)[0].clone())
        .collect()
}

fn is_as_marked(g: &[i32], relation: Relation) -> bool {
    all_apart(g, [0, 1], |i, j, a, b| {
        relation(a, b) == relation(MARKED[i], MARKED[j])
    })
}

type Meaning = fn(&[i32]) -> bool;

#[rustfmt::skip]
fn keys() -> Vec<(Value, Meaning)> {
    vec![
        (json!({ "diagonal+": true }), |g| differ(g, [3, 6, 9, 12])),
        (json!({ "diagonal-": true, "diagonal+": false }), |g| differ(g, [0, 5, 10, 15])),
        (json!({ "antiknight": true }), |g| all_apart(g, [1, 2], |_, _, a, b| a != b)),
        (json!({ "antiking": true }), |g| all_apart(g, [1, 1], |_, _, a, b| a != b)),
        (json!({ "disjointgroups": true }), |g| [0, 1, 4, 5].iter().all(|&k| differ(g, [k, k + 2, k + 8, k + 10]))),
        (json!({ "nonconsecutive": true, "difference": marks(is_consecutive, "") }), |g| is_as_marked(g, is_consecutive)),
        (json!({ "negative": ["ratio"], "ratio": marks(is_double, "") }), |g| is_as_marked(g, is_double)),
        (json!({ "negative": ["xv"], "xv": marks(is_five, "v") }), |g| is_as_marked(g, is_five)),
        (json!({ "killercage": clue(&[1, 2, 6], "8") }), |g| g[1] + g[2] + g[6] == 8 && g[1] != g[6]),
        (json!({ "killercage": clue(&[1, 2, 6], "") }), |g| g[1] != g[6]),
        (json!({ "extraregion": clue(&[5, 6, 9, 10], "") }), |g| differ(g, [5, 6, 9, 10])),
        (json!({ "littlekillersum": [{ "cell": "R0C1", "direction": "DR", "value": "5" }] }), |g| g[1] + g[6] + g[11] == 5),
        (json!({ "odd": [{ "cell": "r1c2" }], "EVEN": [{ "Cell": "R2C3" }] }), |g| g[1] % 2 == 1 && g[6] % 2 == 0),
        (json!({ "minimum": [{ "cell": "R1C1" }, { "cell": "R1C2" }] }), |g| g[0] < g[4] && g[1] < g[2].min(g[5])),
        (json!({ "maximum": [{ "cell": "R4C4" }] }), |g| g[15] > g[14].max(g[11])),
        (json!({ "thermometer": line(&[1, 6, 11]) }), |g| g[1] < g[6] && g[6] < g[11]),
        (json!({ "slowthermometer": line(&[1, 6, 11]) }), |g| g[1] <= g[6] && g[6] <= g[11]),
        (json!({ "palindrome": line(&[1, 5, 6]) }), |g| g[1] == g[6]),
        (json!({ "clone": [{ "cells": cells(&[0, 1]), "cloneCells": cells(&[10, 11]) }] }), |g| g[..2] == g[10..12]),
        (json!({ "arrow": [{ "cells": ["R1C1"], "lines": [cells(&[0, 5, 10])] }] }), |g| g[0] == g[5] + g[10]),
        (json!({ "arrow": [{ "cells": cells(&[0, 1]), "lines": [cells(&[1, 2, 7, 10, 13])] }] }),
            |g| 10 * g[0] + g[1] == g[2] + g[7] + g[10] + g[13]),
        (json!({ "betweenline": line(&[0, 5, 10, 15]) }),
            |g| [5, 10].iter().all(|&i| g[0].min(g[15]) < g[i] && g[i] < g[0].max(g[15]))),
        (json!({ "difference": clue(&[0, 1], "2") }), |g| g[0].abs_diff(g[1]) == 2),
        (json!({ "ratio": clue(&[0, 1], "") }), |g| g[0] == 2 * g[1] || g[1] == 2 * g[0]),
        (json!({ "quadruple": [{ "cells": cells(&[1, 2, 5, 6]), "values": [3, 1, 3] }] }), |g| {
            let held = [1, 2, 5, 6].map(|cell| g[cell]);
            held.contains(&1) && held.iter().filter(|&&value| value == 3).count() == 2
        }),
        (json!({ "renban": line(&[1, 6, 11]) }),
            |g| [g[1], g[6], g[11]].iter().sorted().tuple_windows().all(|(a, b)| b - a == 1)),
        (json!({ "whispers": line(&[1, 6, 11]) }), |g| g[1].abs_diff(g[6]) >= 2 && g[6].abs_diff(g[11]) >= 2),
        (json!({ "regionsumline": line(&[4, 1, 2, 7, 11]) }), |g| g[4] + g[1] == g[11] && g[2] + g[7] == g[11]),
        (json!({ "regionsumline": line(&[1, 2, 6, 5, 1]) }), |g| g[1] + g[5] == g[2] + g[6]),
    ]
}

#[test]
fn each_key_keeps_just_the_grids_that_it_means() {
    let all = solutions(&puzzle(json!({})).to_string());
    assert_eq!(all.len(), 288);
    for (keys, means) in keys() {
        let meant = all.iter().filter(|grid| means(grid)).cloned().collect_vec();
        assert_eq!(
            solutions(&puzzle(keys.clone()).to_string()),
            meant,
            "{keys}"
        );
        // No sudoku of side 4 is anti-king.
        assert_eq!(meant.is_empty(), keys["antiking"] == true, "{keys}");
    }
}

#[test]
fn givens_marks_and_regions_are_read_from_the_cells() {
    let mut marked = puzzle(json!({}));
    marked["grid"][0] =
        json!([{ "value": 1, "given": true }, { "value": 1 }, { "givenPencilMarks": [2, 4] }, {}]);
    let found = solutions(&marked.to_string());
    assert!(found.len() == 48 && found.iter().all(|grid| grid[0] == 1 && grid[2] % 2 == 0));

    let mut latin = puzzle(json!({}));
    latin["grid"] = json!(vec![vec![json!({ "region": null }); 4]; 4]);
    assert_eq!(solutions(&latin.to_string()).len(), 576);
    assert_eq!(
        solutions(&latin.to_string().replace("null", "-1")).len(),
        576
    );

    let mut jigsaw = puzzle(json!({}));
    jigsaw["grid"][0][2] = json!({ "region": 0 });
    jigsaw["grid"][1][1] = json!({ "region": 1 });
    let found = solutions(&jigsaw.to_string());
    assert!(!found.is_empty() && found.iter().all(|grid| differ(grid, [0, 1, 2, 4])));
}

#[test]
fn keys_and_clues_that_state_nothing_change_nothing() {
    let diagonal =
        json!([{ "cell": "R0C1", "direction": "DR", "cells": cells(&[1, 6, 11]), "value": "0" }]);
    for keys in [
        json!({ "littlekillersum": diagonal }),
        json!({ "xv": clue(&[0, 1], "") }),
        json!({ "successMessage": "Well done!", "fogofwar": ["R1C1"] }),
    ] {
        assert_eq!(
            solutions(&puzzle(keys.clone()).to_string()).len(),
            288,
            "{keys}"
        );
    }
}

#[test]
fn a_link_gives_what_its_json_does() {
    let json = puzzle(json!({ "thermometer": line(&[0, 1, 2, 3]), "author": "Zoë" }));
    let data = lz_str::compress_to_base64(&json.to_string());
    let wanted = solutions(&format!("{json:#}").replace('\n', "\r\n"));
    assert_eq!(wanted.len(), 12);
    for link in [
        format!("https://www.f-puzzles.com/?load={data}"),
        format!(
            "\u{feff} https://sudokupad.app/fpuzzles{}?setting=1\r\n",
            data.replace('+', "%2B")
        ),
        format!("https://sudokupad.app/fpuz{data}"),
        format!("https://sudokupad.app/?puzzleid=fpuz{data}"),
        format!("F-PUZZLES.COM/?LOAD={}", data.replace('+', " ")),
    ] {
        assert_eq!(solutions(&link), wanted, "{link}");
    }
    let link = format!("https://f-puzzles.com/?load={data}");
    assert_eq!(
        Folder::new()
            .json(0, &format!("{link} --solutions all"))
            .len(),
        12
    );
    assert!(run(&link[..link.len() - 20], "").err.contains("cut off"));
    assert!(
        Folder::new()
            .expect(2, "https://sudokupad.app/a1b2")
            .err
            .contains("nothing is fetched")
    );
}

#[test]
fn what_is_not_read_gives_no_grid() {
    for (keys, word) in [
        (
            json!({ "sandwichsum": [{ "cell": "R0C1", "value": "5" }] }),
            "sandwichsum",
        ),
        (json!({ "line": line(&[0, 1]) }), "drawing"),
        (
            json!({ "ruleset": "Digits rise along the thermometer." }),
            "thermo",
        ),
        (json!({ "negative": ["arrow"] }), "arrow"),
        (json!({ "killercage": clue(&[0, 1], "<5") }), "<5"),
        (json!({ "odd": [{ "cell": "R5C1" }] }), "R5C1"),
    ] {
        let ran = run(&puzzle(keys).to_string(), "");
        assert!(
            ran.code == 2 && ran.err.contains(word),
            "{word}: {}",
            ran.err
        );
    }
    let shown = json!([{ "lines": [cells(&[0, 1])], "fromConstraint": "Thermo" }]);
    let harmless = json!({ "thermometer": line(&[0, 1]), "line": shown, "ruleset": "Digits rise along the thermometer." });
    assert_eq!(run(&puzzle(harmless).to_string(), "").code, 0);
    assert_eq!(
        run(
            &puzzle(json!({ "xsum": true })).to_string(),
            "--ignore-unused"
        )
        .code,
        0
    );
}
