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
        ("magic:8 --with bimagic", 200_000_000),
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
fn the_hit_of_the_earliest_time_slice_counts() {
    let folder = Folder::new();
    // Several folds hit within their first time slice.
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
fn a_search_widens_once_its_descent_is_over_whatever_is_stated() {
    let folder = Folder::new();
    let copies = |words: &str| {
        result(&folder, &format!("{words} --seed 1"), 2)["copies"]
            .as_u64()
            .unwrap()
    };
    for stated in ["", "--replicas 32", "--ladder 0.09:0.14"] {
        assert!(
            copies(&format!("magic:8 --with bimagic --max-steps 2e8 {stated}")) >= 16,
            "{stated}"
        );
    }
    assert!(copies("sudoku:64 --with windoku --max-steps 1e7") < 16);
    assert_eq!(
        copies("magic:8 --with bimagic --lambda 0.1 --max-steps 1e7"),
        1
    );
}

#[test]
fn a_stated_width_holds_and_is_told() {
    let folder = Folder::new();
    let words = "magic:8 --with bimagic --no-presolve --seed 1 --max-steps 5e7";
    for copies in [1, 3, 40] {
        let words = format!("{words} --copies {copies}");
        let [one, five] = [1, 5].map(|threads| result(&folder, &words, threads));
        assert!(one == five && one["copies"] == copies, "{one}");
    }
    let summary = folder
        .expect(1, &format!("{words} --copies 2 --csv h.csv"))
        .out;
    assert!(summary.contains("2 ladders side by side"), "{summary}");
    let row = &folder.rows("h.csv")[0];
    assert_eq!([&row["copies"], &row["stated_copies"]], ["2", "2"]);
    // Each of three folds keeps a ladder.
    let folded = "magic:23 --with pandiagonal --seed 1 --max-steps 2e7";
    let widths = [1, 9]
        .map(|copies| result(&folder, &format!("{folded} --copies {copies}"), 2)["copies"].take());
    assert!(widths[0].as_u64() > Some(1) && widths[1] == 9, "{widths:?}");
    for wrong in ["0", "1025", "many"] {
        assert!(
            folder
                .expect(2, &format!("magic10 --copies {wrong}"))
                .err
                .contains("auto")
        );
    }
    assert!(
        folder
            .expect(2, "magic:1000 --copies 1000")
            .err
            .contains("1 GiB")
    );
    assert!(folder.one(1, "magic10 --copies 4 --seed 1 --time-limit 1e-9")["q"].is_number());
}

#[test]
fn a_stated_width_changes_no_quick_search() {
    let folder = Folder::new();
    for puzzle in ["magic10", "magic:20", "graeco:4"] {
        let [one, sixteen] = [1, 16]
            .map(|copies| result(&folder, &format!("{puzzle} --seed 1 --copies {copies}"), 2));
        for field in ["grid", "steps", "kernel"] {
            assert_eq!(one[field], sixteen[field], "{puzzle}: {field}");
        }
        assert_eq!(sixteen["copies"], 16);
    }
    // Nor do the unfolded copies hold up the folds of a puzzle that needs them.
    let steps = |copies| {
        let found = result(&folder, &format!("graeco:10 --seed 1 --copies {copies}"), 2);
        found["steps"].as_u64().unwrap()
    };
    assert!(steps(16) < 2 * steps(1));
}

#[test]
fn each_width_of_a_batch_is_a_setting_that_resumes_and_replays() {
    let folder = Folder::new();
    for runs in [2, 3] {
        folder.expect(
            0,
            &format!(
                "bench costas:11 --copies auto,1,4 --runs {runs} --seed 1 --resume --csv h.csv"
            ),
        );
    }
    let summaries = folder.json(0, "report h.csv");
    let widths = summaries
        .iter()
        .map(|summary| summary["stated_copies"].as_u64());
    assert_eq!(widths.collect_vec(), [None, Some(1), Some(4)]);
    assert!(summaries.iter().all(|summary| summary["runs"] == 3));
    for row in folder
        .rows("h.csv")
        .iter()
        .filter(|row| row["stated_copies"] == "4")
    {
        let again = folder.one(0, &format!("costas:11 --copies 4 --seed {}", row["seed"]));
        assert_eq!(again["steps"], number(row, "steps"));
    }

    folder.fetch("tests/fixtures/0.2.0-hits.csv");
    let before = folder.read("0.2.0-hits.csv");
    for command in ["solve", "bench"] {
        let words = format!("{command} magic10 --copies 2 --csv 0.2.0-hits.csv");
        assert!(folder.expect(2, &words).err.contains("use a new file"));
    }
    assert_eq!(folder.read("0.2.0-hits.csv"), before);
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
