//! Latin rectangles, and Youden, Williams and Graeco-Latin designs.

use itertools::Itertools;

use crate::support::*;

const BUDGET: &str = "--seed 1 --max-steps 2e9";

type Rows = [Vec<i64>];

fn columns(rows: &Rows) -> Vec<Vec<i64>> {
    let column = |place: usize| rows.iter().map(|row| row[place]).collect();
    (0..rows[0].len()).map(column).collect()
}

fn assert_rows_are_whole(rows: &Rows) {
    assert!(
        rows.iter()
            .all(|row| row.iter().copied().sorted().eq(1..=row.len() as i64))
    );
}

fn assert_is_rectangle(rows: &Rows) {
    assert_rows_are_whole(rows);
    assert!(
        columns(rows)
            .iter()
            .all(|column| column.iter().all_unique())
    );
}

fn assert_balanced(pairs: impl Iterator<Item = (i64, i64)>, different: usize) {
    let counts = pairs.counts();
    assert_eq!(counts.len(), different);
    assert!(counts.values().all_equal());
}

/// By the definitions, and with none of the product's code.
fn assert_is_design(name: &str, rows: &Rows) {
    let n = rows[0].len();
    if name.starts_with("graeco") {
        let (first, second) = rows.split_at(n);
        assert_is_rectangle(first);
        assert_is_rectangle(second);
        assert_balanced(first.concat().into_iter().zip(second.concat()), n * n);
    } else if name.starts_with("williams") {
        assert_eq!(rows.len(), n * (1 + n % 2));
        assert_rows_are_whole(rows);
        assert_balanced(
            rows.iter().flat_map(|row| row.iter().copied().zip(0..)),
            n * n,
        );
        assert_balanced(
            rows.iter()
                .flat_map(|row| row.iter().copied().tuple_windows()),
            n * (n - 1),
        );
    } else {
        assert_is_rectangle(rows);
    }
    if name.starts_with("youden") {
        let pairs = |column: Vec<i64>| {
            column
                .into_iter()
                .sorted()
                .array_combinations()
                .map(|[a, b]| (a, b))
        };
        assert_balanced(columns(rows).into_iter().flat_map(pairs), n * (n - 1) / 2);
    }
}

#[test]
fn each_design_is_found_and_read_back() {
    let folder = Folder::new();
    for name in [
        "latin:1x5",
        "latin:3x7",
        "latin:20x40",
        "graeco:3",
        "graeco:8",
        "graeco:10",
        "graeco:14",
        "williams:4",
        "williams:3",
        "williams:9",
        "williams:20",
        "youden:3x4",
        "youden:5x11",
        "youden:6x16",
        "youden:6x31",
    ] {
        assert_is_design(name, &grid(&folder.one(0, &format!("{name} {BUDGET}"))));
        for format in ["line", "csv"] {
            folder.write(
                "grid",
                folder
                    .expect(0, &format!("{name} {BUDGET} --format {format}"))
                    .out,
            );
            folder.expect(0, &format!("check {name} --grid grid"));
        }
    }
}

#[test]
fn counts_are_the_published_ones() {
    let folder = Folder::new();
    // Each of the 30 Fano planes has 48 ways to split its lines into three rows.
    let fano = "youden:3x7 --givens '1 2 3 4 5 6 7'";
    let cases = [
        ("latin:2x5", 5280),
        ("graeco:3", 72),
        ("graeco:4", 6912),
        ("williams:4", 144),
        (fano, 30 * 48),
    ];
    for (name, count) in cases {
        assert_eq!(
            folder.one(0, &format!("count --exact {name}"))["count"],
            count.to_string(),
            "{name}"
        );
    }
    // The six rows of order 3 are all the permutations, in any order.
    assert_eq!(folder.one(0, "count --exact williams:3")["count"], "720");
    for (name, count) in [("williams:3", 720f64), (fano, 1440.0), ("graeco:3", 72.0)] {
        let estimate = folder.one(0, &format!("count {name} --seed 1 --max-steps 3e7"));
        let figure = |field: &str| estimate[field].as_f64().unwrap();
        assert!(
            (figure("log10") - count.log10()).abs() < 4.0 * figure("log10_se"),
            "{estimate}"
        );
        assert!(figure("log10_se") < 0.05, "{estimate}");
    }
}

#[test]
fn check_names_a_broken_balance() {
    let folder = Folder::new();
    // In a cyclic square each value has one successor, three times.
    let verdict = folder.one(1, "check williams:4 --grid '1234 2341 3412 4123'");
    assert_eq!(verdict["broken"][0]["name"], "the balance of successions");
    assert_eq!(verdict["q"], 8);
    // No pair may stand even once, as a share of 6/7 is rounded down.
    assert_eq!(
        folder.one(1, "check youden:3x8 --grid '12345678 23456781 45678123'")["q"],
        48
    );
}

/// The squares modulo a prime of the form 4k + 3 are a difference set, so their shifts are a Youden rectangle.
#[test]
fn a_large_youden_rectangle_is_checked_and_searched() {
    let folder = Folder::new();
    let row = |root: i64| {
        (0..59)
            .map(|shift| (root * root + shift) % 59 + 1)
            .join(" ")
    };
    folder.write("paley", (1..=29).map(row).join("\n"));
    folder.expect(0, "check youden:29x59 --grid paley");
    let result = folder.one(1, "youden:27x55 --max-steps 1000 --seed 1");
    assert!(result["q"].as_f64().unwrap() > 0.0);
}

#[test]
fn a_design_that_does_not_exist_says_why() {
    let folder = Folder::new();
    for (name, cause) in [
        ("graeco:2", "order 2"),
        ("graeco:6", "order 6"),
        ("youden:3x8", "6/7 columns"),
        ("youden:7x22", "Bruck"),
        ("youden:11x111", "order 10"),
        ("youden:36x43", "Bruck"),
        ("youden:100x111", "order 10"),
    ] {
        assert!(
            folder.one(3, name)["reason"]
                .as_str()
                .unwrap()
                .contains(cause),
            "{name}"
        );
    }
    for (name, cause) in [
        ("youden:7", "youden:3x7"),
        ("latin:7x3", "write latin:3x7"),
        ("graeco:65", "1 to 64"),
        ("graeco:4x4", "not a side"),
        ("graeco:4 --with diagonal", "square grid"),
    ] {
        assert!(folder.expect(2, name).err.contains(cause), "{name}");
    }
}

#[test]
fn givens_and_rules_are_met_by_permuting_the_design_of_a_fold() {
    let folder = Folder::new();
    let words = "graeco:10 --givens '1 2 3 4 5 6 7 8 9 10' --rule 'r2c1 < r3c1 < r4c1' --rule 'r11c1 * r20c10 == 21'";
    let found = folder.one(0, &format!("{words} {BUDGET}"));
    let rows = grid(&found);
    assert_eq!(found["kernel"], "partial-folded");
    assert_is_design(words, &rows);
    assert!(rows[0].is_sorted() && rows[1..4].is_sorted() && rows[10][0] * rows[19][9] == 21);

    let exact = format!("{words} --seed 1 --max-steps {}", found["steps"]);
    for options in ["--threads 1", "--threads 3", "--simd portable"] {
        assert_eq!(grid(&folder.one(0, &format!("{exact} {options}"))), rows);
    }
}

#[test]
fn the_unfolded_search_finds_a_design_that_no_fold_holds() {
    let folder = Folder::new();
    let unfolded = grid(&folder.one(0, &format!("williams:8 --no-presolve {BUDGET}")));
    let rows = unfolded[..3]
        .iter()
        .map(|row| row.iter().join(" "))
        .join("\n");
    folder.write("givens", rows + &"\n. . . . . . . .".repeat(5));
    // With stated copies there is no opening, so a fold hits first.
    let found = folder.one(
        0,
        &format!("williams:8 --givens givens --copies 2 {BUDGET}"),
    );
    assert_eq!(found["kernel"], "rules");
    assert_is_design("williams", &grid(&found));
}

#[test]
fn a_design_that_misses_its_rules_is_unsolved_with_a_q_above_zero() {
    let folder = Folder::new();
    // Twelve cells cannot have different remainders by 11, but presolve does not see that.
    let remainders = (1..=12)
        .map(|place| format!("r{place}c{place} % 11"))
        .join(", ");
    let words = format!("williams:12 --rule 'distinct({remainders})' --seed 1");
    for options in ["--max-steps 3e6", "--max-steps 5 --copies 2"] {
        let found = folder.one(1, &format!("{words} {options}"));
        assert!(
            found["q"].as_f64() > Some(0.0) && found["lambda"].is_null(),
            "{found}"
        );
    }
}
