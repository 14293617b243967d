//! One search on many threads.

use itertools::Itertools;

use crate::support::{Folder, number, rows};

/// The result without its seconds.
fn result(folder: &Folder, words: &str, threads: usize) -> serde_json::Value {
    let ran = folder.run(&format!("{words} --threads {threads} --format json"));
    let mut result: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(ran.code, i32::from(result["status"] != "solved"), "{words}");
    result["seconds"].take();
    result
}

#[test]
fn a_wide_search_has_one_result_on_any_threads() {
    let folder = Folder::new();
    for (words, steps) in [
        ("magic:8 --with bimagic", 500_000_000),
        ("sudoku:49 --with windoku", 50_000_000),
        ("magic:23 --with pandiagonal", 25_000_000),
    ] {
        let words = format!("{words} --seed 1 --max-steps {steps}");
        let [one, five] = [1, 5].map(|threads| result(&folder, &words, threads));
        assert_eq!(one, five, "{words}");
        assert!(one["copies"].as_u64() > Some(1), "{one}");
        assert!(
            (steps - 32..=steps).contains(&one["steps"].as_u64().unwrap()),
            "{one}"
        );
    }
}

#[test]
fn the_hit_of_the_earliest_turn_counts() {
    let folder = Folder::new();
    // Several folds hit within their first turn.
    for (puzzle, seed) in ["magic:7", "magic:12"].into_iter().cartesian_product(1..5) {
        let words = format!("{puzzle} --with pandiagonal --seed {seed}");
        let [one, four] = [1, 4].map(|threads| result(&folder, &words, threads));
        assert_eq!(one, four, "{words}");
        let just_enough = format!(
            "{words} --max-steps {}",
            one["steps"].as_u64().unwrap() + 64
        );
        assert_eq!(
            result(&folder, &just_enough, 4)["grid"],
            one["grid"],
            "{words}"
        );
    }
}

#[test]
fn a_stated_ladder_is_not_copied_and_the_width_is_told() {
    let folder = Folder::new();
    let words = "sudoku:49 --with windoku --seed 1 --max-steps 5e7";
    for stated in ["--replicas 4", "--ladder 7:8"] {
        assert_eq!(
            result(&folder, &format!("{words} {stated}"), 2)["copies"],
            1
        );
    }
    let summary = folder.expect(1, &format!("{words} --csv h.csv")).out;
    assert!(summary.contains("2 ladders side by side"), "{summary}");
    assert_eq!(folder.rows("h.csv")[0]["copies"], "2");
}

#[test]
fn a_search_gathers_its_rungs_and_a_trace_does_not() {
    let folder = Folder::new();
    folder.expect(0, "hexagon:5 --values 6..66 --seed 1 --csv h.csv");
    folder.expect(0, "trace hexagon:5 --values 6..66 --steps 1 --csv t.csv");
    let (run, trace) = (&folder.rows("h.csv")[0], folder.rows("t.csv"));
    assert!(number(run, "lambda_max") / number(run, "lambda_min") < 1.6);
    assert!(number(&trace[trace.len() - 1], "lambda") / number(&trace[0], "lambda") > 2.0);
}

#[test]
fn a_row_replays_after_its_run_has_folded_or_widened() {
    let folder = Folder::new();
    for (puzzle, budget) in [
        ("magic:7 --with pandiagonal", "1e9"),
        ("sudoku:49 --with windoku", "5e7"),
    ] {
        let batch = folder.expect(
            0,
            &format!("bench {puzzle} --runs 1 --seed 1 --max-steps {budget}"),
        );
        let row = &rows(&batch.out)[0];
        let columns = [
            "seed",
            "method",
            "replicas",
            "exchange_every",
            "energy",
            "moves",
            "max_steps",
        ];
        let flags = columns.map(|column| format!("--{} {}", column.replace('_', "-"), row[column]));
        let again = result(
            &folder,
            &format!("{} {}", row["puzzle"], flags.join(" ")),
            2,
        );
        assert!(
            number(row, "copies") > 1.0 || row["kernel"].ends_with("folded"),
            "{row:?}"
        );
        for (field, column) in [("steps", "steps"), ("q", "best_q"), ("copies", "copies")] {
            assert_eq!(again[field], number(row, column), "{puzzle}: {field}");
        }
    }
}
