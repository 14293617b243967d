//! Loops, tables and pools in every command, and the examples that use them.

use itertools::{Itertools, iproduct};

use crate::support::*;

const RING: &str =
    "grid:1x7 --pools cells --values 1..3 --rule 'all(x[i] != x[i % 7 + 1] for i in 1..7)'";

fn exact_count(folder: &Folder, words: &str) -> u64 {
    folder.one(0, &format!("count --exact {words}"))["count"]
        .as_str()
        .and_then(|count| count.parse().ok())
        .unwrap()
}

#[test]
fn the_order_of_trials_keeps_its_limits() {
    let [control, _, high, catch] = [1, 2, 3, 4];
    let order = &grid(&Folder::with_example("trials").one(0, "trials.toml --seed 1"))[0];
    assert!(order.iter().counts().values().all(|&count| count == 12));
    assert!(order.windows(3).all(|run| !run.iter().all_equal()));
    assert!(
        order
            .windows(2)
            .all(|two| two[0] != high || [control, catch].contains(&two[1]))
    );
    assert!(
        order
            .windows(6)
            .all(|six| six.iter().filter(|&&own| own == catch).count() <= 2)
    );
}

#[test]
fn every_two_treatments_meet_once_in_the_block_design() {
    let rows = grid(&Folder::with_example("block-design").one(0, "block-design.toml --seed 1"));
    for (s, t) in iproduct!(0..9, 0..9) {
        let meetings: i64 = rows[s].iter().zip(&rows[t]).map(|(a, b)| a * b).sum();
        assert_eq!(meetings, if s == t { 4 } else { 1 });
    }
    assert!((0..12).all(|block| rows.iter().map(|row| row[block]).sum::<i64>() == 3));
}

#[test]
fn the_lambda_of_potts_draws_is_found_again() {
    let folder = Folder::with_example("potts");
    let draws = folder.expect(
        0,
        "sample potts.toml --lambda 0.8 --draws 60 --seed 1 --format csv",
    );
    folder.write("draws.csv", draws.out);
    let fit = folder.one(
        0,
        "fit potts.toml --grids draws.csv --seed 1 --max-steps 2e8",
    );
    let figure = |name: &str| fit[name].as_f64().unwrap();
    assert!(
        (figure("lambda") - 0.8).abs() < 4.0 * figure("se") && figure("se") < 0.04,
        "{fit}"
    );
}

/// A 0 or a −1 that stands many times is no blank here, and a row that counts up is no header.
#[test]
fn draws_of_few_values_are_read_back_in_every_format() {
    let folder = Folder::new();
    for grid in [
        "grid:3x3 --pools cells --values 0,1",
        "grid:1x4 --pools cells --values=-1,1",
        "grid:4x3 --pools rows --values 0..2",
        "grid:3x2 --pools columns",
    ] {
        let puzzle = format!("{grid} --rule x[1]<x[2] --rule x[3]<=x[4] --seed 1");
        let fit = |format: &str| {
            let draws = folder.expect(
                0,
                &format!("sample {puzzle} --lambda 0.2 --draws 80 --format {format}"),
            );
            folder.write("draws.txt", draws.out);
            let fit = folder.one(
                0,
                &format!("fit {puzzle} --grids draws.txt --max-steps 3e7"),
            );
            assert_eq!(fit["grids"], 80, "{grid} {format}");
            fit["lambda"].clone()
        };
        assert!(
            ["json", "csv", "line", "grid", "long"]
                .map(fit)
                .iter()
                .all_equal(),
            "{grid}"
        );
    }
}

#[test]
fn pools_have_their_known_counts() {
    let folder = Folder::new();
    let latin =
        "--rule 'all(distinct(x[i, 1]:x[i, 4]) and distinct(x[1, i]:x[4, i]) for i in 1..4)'";
    for pools in [
        "rows",
        "columns",
        "cells --values 1..4",
        "grid --values 1..4x4",
    ] {
        assert_eq!(
            exact_count(&folder, &format!("grid:4x4 {latin} --pools {pools}")),
            576,
            "{pools}"
        );
    }
    assert_eq!(
        exact_count(&folder, "grid:2x2 --pools rows --values 1x2,2,3"),
        7 * 7
    );
    assert_eq!(
        exact_count(&folder, "grid:1x3 --pools cells --labels no,yes"),
        8
    );
    assert_eq!(exact_count(&folder, RING), 126);
    let estimate = folder.one(0, &format!("count {RING} --seed 1 --max-steps 5e7"));
    let figure = |name: &str| estimate[name].as_f64().unwrap();
    assert!(
        (figure("log10") - 126f64.log10()).abs() < 4.0 * figure("log10_se"),
        "{estimate}"
    );
    assert!(
        (figure("log10_chance") - (126.0 / 3f64.powi(7)).log10()).abs() < 0.01,
        "{estimate}"
    );
}

#[test]
fn a_colouring_is_solved_made_into_a_puzzle_and_checked() {
    let folder = Folder::new();
    for options in [
        "",
        "--kernel rules",
        "--kernel focused",
        "--lambda 2",
        "--method anneal",
        "--method exact",
        "--paper",
    ] {
        let ring = &grid(&folder.one(0, &format!("{RING} --seed 1 {options}")))[0];
        assert!((0..7).all(|i| ring[i] != ring[(i + 1) % 7]), "{options}");
    }
    let clues = folder.expect(0, &format!("generate {RING} --seed 1 --format line"));
    folder.write("clues.txt", clues.out);
    assert_eq!(
        exact_count(&folder, &format!("{RING} --givens clues.txt")),
        1
    );

    let broken = folder
        .expect(1, &format!("check {RING} --grid '1 2 3 3 1 2 3'"))
        .out;
    assert!(
        broken.contains("where i = 3 does not hold: off by 1"),
        "{broken}"
    );
    let broken = folder
        .expect(1, "check grid:2x2 --pools columns --grid '1 2 2 2'")
        .out;
    assert!(
        broken.contains("value 2 is used 1 time too often in column 2"),
        "{broken}"
    );
}

#[test]
fn a_table_comes_from_the_puzzle_file_or_an_option() {
    let folder = Folder::with_example("tour");
    assert_eq!(exact_count(&folder, "tour.toml"), 10);
    assert_eq!(exact_count(&folder, "tour.toml --data most=25"), 120);
    // Only the way round in ascending order is short.
    let row = |from: usize| {
        (1..=5)
            .map(|to| if to == from % 5 + 1 { 1 } else { 9 })
            .join(",")
    };
    let rows = (1..=5)
        .map(|from| format!("\"{from}\",{}\n", row(from)))
        .join("");
    folder.write(
        "hours.csv",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\"\n".to_owned() + &rows,
    );
    assert_eq!(exact_count(&folder, "tour.toml --data hours=hours.csv"), 5);
}

#[test]
fn pools_tables_and_quoted_labels_tell_puzzles_apart() {
    let folder = Folder::new();
    let by_label = "--values 1,2 --pools cells --rule x[1]==\"a\" --labels";
    let options = [
        String::new(),
        "--pools rows".into(),
        "--pools columns".into(),
        "--pools cells".into(),
        "--data d=1,2 --rule x[1]==d[1]".into(),
        "--data d=2,1 --rule x[1]==d[1]".into(),
        format!("{by_label} a,b"),
        format!("{by_label} b,a"),
    ];
    let fingerprint = |options: &String| {
        let runs = folder.expect(0, &format!("bench grid:2x2 --runs 1 {options}"));
        rows(&runs.out)[0]["puzzle_hash"].clone()
    };
    assert!(options.iter().map(fingerprint).all_unique());
}

#[test]
fn bad_pools_and_tables_are_refused() {
    let folder = Folder::new();
    folder.write("late.toml", "size = '1x2'\n[data]\nn = 2\nvalues = [1, 2]");
    folder.write("half.toml", "size = '1x2'\n[data]\nn = 2.5");
    folder.write("ragged.toml", "size = '1x2'\n[data]\nd = [[1, 2], [3]]");
    for (words, wanted) in [
        ("magic:4 --pools rows", "--pools is for a bare grid"),
        (
            "grid:2x3 --pools rows --values 1,2",
            "2 values cannot fill 3 cells",
        ),
        ("grid:2x3 --values 1,2", "with --pools cells"),
        (
            "grid:2x3 --pools cells --values 1..2x3",
            "list each of the --values once",
        ),
        (
            "grid:2x3 --pools cells --values any",
            "needs a list of --values",
        ),
        ("grid:100x100 --pools cells", "pass the limit"),
        ("grid:5", "write ROWSxCOLUMNS"),
        ("grid:1x2 --data d", "such as d=distances.csv"),
        ("grid:1x2 --data d=none.csv", "--data d: none.csv"),
        ("grid:1x2 --data d=1 --data d=2", "twice"),
        ("grid:1x2 --data rows=1", "cannot be a name"),
        ("late.toml", "line 4: values stands under [data]"),
        ("half.toml", "line 3: n: 2.5"),
        ("ragged.toml", "line 3: d: row 2 has 1 number"),
    ] {
        let error = folder.expect(2, words).err;
        assert!(error.contains(wanted), "{words}: {error}");
    }
}

#[test]
fn a_sheet_states_the_pools_the_loops_and_the_tables() {
    let folder = Folder::new();
    let rule =
        "--data w=3,1,2 --rule 'all(x[1, j] < x[2, j] -> x[1, j] != w[j] for j in 1..columns)'";
    folder.expect(
        0,
        &format!("generate grid:2x3 --pools rows {rule} --seed 1 --html sheet.html"),
    );
    let sheet = folder.read("sheet.html");
    for sentence in [
        "Fill each row with the numbers 1 to 3, with none used twice.",
        "then the cell in row 1 and column j is not entry j of w",
        "for each j among the numbers from 1 to the number of columns",
        "The list w is 3, 1, 2.",
    ] {
        assert!(sheet.contains(sentence), "{sentence}");
    }
}
