//! The nearest grid, objectives, soft terms, goals and starts, in every command.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::*;

const PRODUCT: &str = "magic:4 --maximize 'r1c1 * r2c3 - 3 * r4c2'";

fn product(square: &[Vec<i64>]) -> i64 {
    square[0][0] * square[1][2] - 3 * square[3][1]
}

/// That of each magic square of order 4.
fn all_products(folder: &Folder) -> Vec<i64> {
    let squares = folder.json(0, "magic:4 --solutions all");
    squares.iter().map(|own| product(&grid(own))).collect()
}

fn least_distance(points: &[Vec<i64>]) -> i64 {
    let distance = |[p, q]: [&Vec<i64>; 2]| p.iter().zip(q).map(|(a, b)| (a - b).pow(2)).sum();
    points
        .iter()
        .array_combinations()
        .map(distance)
        .min()
        .unwrap()
}

fn as_text(rows: &Value) -> String {
    rows.as_array().unwrap().iter().join("\n")
}

#[test]
fn a_failed_search_shows_its_nearest_grid_as_no_solution() {
    let folder = Folder::new();
    for puzzle in [
        "magic:8 --with bimagic",
        "magic:17 --with pandiagonal",
        "sudoku:36",
        "costas:26",
        "youden:9x25",
    ] {
        let words = format!("{puzzle} --max-steps 3000 --seed 1");
        let result = folder.one(1, &words);
        assert!(result["grid"].is_null() && result["objective"].is_null());
        folder.write("near.txt", as_text(&result["nearest"]));
        let verdict = folder.one(1, &format!("check {puzzle} --grid near.txt"));
        assert_eq!(verdict["q"], result["nearest_q"], "{puzzle}");

        let text = folder.expect(1, &words).out;
        let fault = verdict["broken"][0]["message"].as_str().unwrap();
        assert!(
            text.contains("NOT a solution") && text.contains(fault),
            "{text}"
        );
        assert!(!text.contains("verified"), "{text}");
        let csv = folder.expect(1, &format!("{words} --format csv")).out;
        assert_eq!(csv.trim(), "", "{puzzle}");
    }
    assert!(folder.one(0, "magic:4")["nearest"].is_null());
}

#[test]
fn only_a_proof_is_called_optimal() {
    let folder = Folder::new();
    let most = all_products(&folder).into_iter().max().unwrap();
    for (options, is_optimal) in [
        ("--max-steps 2e7 --seed 1", false),
        ("--method exact", true),
    ] {
        let words = format!("{PRODUCT} {options}");
        let result = folder.one(0, &words);
        assert_eq!(product(&grid(&result)), most);
        assert_eq!(result["objective"], most);
        assert_eq!(result["optimal"], is_optimal);
        assert_eq!(folder.expect(0, &words).out.contains("optimal"), is_optimal);
    }
}

#[test]
fn a_goal_is_a_rule_for_counts_draws_and_lists() {
    let folder = Folder::new();
    let products = all_products(&folder);
    let good = products.iter().filter(|&&own| own >= 190).count();
    let words = format!("{PRODUCT} --goal 190");
    let counted = folder.one(0, &format!("count --exact {words}"));
    assert_eq!(counted["count"], good.to_string());
    assert_eq!(
        folder.json(0, &format!("{words} --solutions all")).len(),
        good
    );
    let draws = folder.json(0, &format!("sample {words} --draws 3 --seed 1"));
    assert!(draws.iter().all(|draw| product(&grid(draw)) >= 190));
    for command in ["count", "sample", "generate", "solve --solutions 2"] {
        let error = folder.expect(2, &format!("{command} {PRODUCT}")).err;
        assert!(error.contains("--goal"), "{error}");
    }
}

#[test]
fn a_missed_goal_is_unsolved_and_keeps_the_best_grid() {
    // The best design of ten points in a square is proved to have 10.
    let result = Folder::new().one(1, "hypercube:10x2 --goal 11 --max-steps 1e6 --seed 1");
    let nearest: Vec<Vec<i64>> = serde_json::from_value(result["nearest"].clone()).unwrap();
    assert_eq!(least_distance(&nearest), 10);
    assert_eq!(result["nearest_objective"], 10);
    assert!(result["grid"].is_null() && result["objective"].is_null());
}

#[test]
fn a_small_hypercube_stops_by_itself_at_the_proved_optimum() {
    let folder = Folder::new();
    let result = folder.one(0, "hypercube:5x2 --seed 1");
    assert_eq!(least_distance(&grid(&result)), 5);
    assert_eq!(
        folder.one(0, "hypercube:5x2 --method exact")["objective"],
        5
    );
    assert_eq!(
        folder.one(0, "hypercube:5x2 --seed 1")["steps"],
        result["steps"]
    );
}

#[test]
fn soft_pairs_give_the_nearest_design_where_none_exists() {
    let folder = Folder::new();
    let squares = grid(&folder.one(0, "graeco:6 --soft pairs --goal 2 --seed 1"));
    let pairs = squares[..6].concat().into_iter().zip(squares[6..].concat());
    assert_eq!(pairs.unique().count(), 34);

    let result = folder.one(0, "youden:4x9 --soft pairs --seed 1");
    let rows = grid(&result);
    let column = |at: usize| rows.iter().map(|row| row[at]).sorted();
    let meetings = (0..9).flat_map(|at| column(at).array_combinations::<2>());
    let meetings = meetings.counts();
    assert_eq!(meetings.len(), 36);
    assert!(meetings.values().all(|&count| count <= 2));
    assert_eq!(result["optimal"], true);
}

#[test]
fn a_start_is_read_in_any_format_and_is_never_made_worse() {
    let folder = Folder::new();
    let good = "hypercube:20x3 --max-steps 3e6 --seed 1";
    let value = &folder.one(0, good)["objective"];
    for format in ["grid", "csv", "long", "json"] {
        folder.write(
            "start",
            folder.expect(0, &format!("{good} --format {format}")).out,
        );
        let again = folder.one(0, "hypercube:20x3 --max-steps 1 --start start");
        assert_eq!(&again["objective"], value, "{format}");
        let checked = folder.one(0, "check hypercube:20x3 --grid start");
        assert_eq!(&checked["objective"], value, "{format}");
    }
    let solved = folder.one(0, "magic:3 --start '2 7 6 9 5 1 4 3 8'");
    assert_eq!(solved["grid"], json!([[2, 7, 6], [9, 5, 1], [4, 3, 8]]));
    assert_eq!(solved["steps"], 0);
}

#[test]
fn rows_hold_the_objective_and_a_report_compares_them() {
    let folder = Folder::new();
    let batch = "bench hypercube:16x4 --runs 7 --seed 1 --max-steps 2e4 --csv hits.csv";
    folder.expect(0, batch);
    let rows = folder.rows("hits.csv");
    let values = rows.iter().map(|row| number(row, "objective") as i64);
    let values = values.sorted().collect_vec();
    assert!(values[0] < values[6]);
    let summary = folder.one(0, "report hits.csv");
    for (field, place) in [
        ("worst_objective", 0),
        ("median_objective_low", 0),
        ("median_objective", 3),
        ("median_objective_high", 6),
        ("best_objective", 6),
    ] {
        assert_eq!(summary[field], values[place], "{field}");
    }
    assert!(summary["median_steps"].is_null());

    let replay = format!("hypercube:16x4 --max-steps 2e4 --seed {}", rows[0]["seed"]);
    assert_eq!(
        folder.one(0, &replay)["objective"],
        number(&rows[0], "objective")
    );

    folder.expect(0, "bench hypercube:16x4 --goal 70 --runs 7 --csv goal.csv");
    let reached = folder.rows("goal.csv");
    assert!(
        reached
            .iter()
            .all(|row| row["goal"] == "70" && number(row, "objective") >= 70.0)
    );
    assert!(folder.one(0, "report goal.csv")["median_steps"].is_number());
}

#[test]
fn a_file_without_the_column_takes_no_objective() {
    let folder = Folder::new();
    folder.fetch("tests/fixtures/0.2.0-hits.csv");
    folder.expect(0, "trace grid:2x2 --steps 5 --csv trace.csv");
    for (command, file) in [
        ("solve --max-steps 99", "0.2.0-hits.csv"),
        ("bench --max-steps 99", "0.2.0-hits.csv"),
        ("trace --steps 5", "trace.csv"),
    ] {
        let before = folder.read(file);
        let error = folder
            .expect(2, &format!("{command} hypercube:4x2 --csv {file}"))
            .err;
        assert!(error.contains("use a new file"), "{error}");
        assert_eq!(folder.read(file), before);
    }
}

#[test]
fn a_trace_ends_at_the_objective_of_its_last_grid() {
    let folder = Folder::new();
    let words = "trace hypercube:9x3 --steps 500 --every 100 --csv t.csv --plot t.svg --seed 1";
    let summary = folder.expect(0, words).out;
    let point = |line: &str| line.split_whitespace().flat_map(str::parse).collect_vec();
    let points = summary.lines().rev().take(9).map(point).collect_vec();
    let last = folder.rows("t.csv").pop().unwrap();
    assert_eq!(number(&last, "objective") as i64, least_distance(&points));
    assert!(folder.read("t.svg").contains("objective"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_grid_so_far() {
    let folder = Folder::new();
    let command = folder.command("hypercube:30x5 --time-limit 600 --format json");
    let wait = |_: &mut _| std::thread::sleep(std::time::Duration::from_secs(1));
    let result: Value = serde_json::from_slice(&interrupted(command, wait).stdout).unwrap();
    assert_eq!(result["objective"], least_distance(&grid(&result)));
    assert_eq!(result["optimal"], false);
}

#[test]
fn bad_wishes_are_refused_with_their_cause() {
    let folder = Folder::new();
    folder.write("jigsaw", "aabb\naabb\ncccc\ndddd");
    for (words, cause) in [
        ("magic:4 --goal 3", "needs an objective"),
        ("magic:4 --minimize r1c1 --maximize r1c2", "one objective"),
        ("magic:4 --minimize r5c1", "r5c1"),
        ("magic:4 --minimize 'r1c1 +'", "objective"),
        ("magic:4 --minimize 'r1c1 ^ 20'", "limit"),
        ("magic:4 --minimize r1c1 --goal nan", "--goal"),
        ("magic:4 --minimize r1c1 --values any --sum 99", "--values"),
        (
            "magic:4 --minimize r1c1 --kernel sums",
            "takes no objective",
        ),
        ("magic:4 --soft pairs", "pairs"),
        ("latin:4 --soft rows", "always hold"),
        ("sudoku:4 --regions jigsaw --soft rows", "always hold"),
        ("magic:3 --start '1 2 3 4 5 6 7 8 8'", "value 8"),
        ("magic:3 --start '1 2 3 4 5 6 7 8 .'", "r3c3 is blank"),
        ("count magic:3 --start '1 2 3 4 5 6 7 8 9'", "--start"),
        ("hypercube:2000x20", "limit"),
        ("hypercube:5", "hypercube"),
    ] {
        let error = folder.expect(2, words).err;
        assert!(error.contains(cause), "{words}: {error}");
    }
}
