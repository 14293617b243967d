use itertools::Itertools;

use crate::support::*;

#[test]
fn the_main_job_prints_a_verified_square_and_records_its_hit_time() {
    let folder = Folder::new();
    let out = folder.expect(0, "magic10 --replicas 32 --csv hits.csv").out;
    let [row] = folder.rows("hits.csv").try_into().unwrap();
    assert_eq!(
        [
            &row["puzzle"],
            &row["replicas"],
            &row["status"],
            &row["best_q"]
        ],
        ["magic10", "32", "solved", "0"]
    );
    assert!(
        out.contains("sum to 505")
            && out.contains(&format!("seed {}", row["seed"]))
            && out.contains("hit at λ")
    );
    assert!(
        (number(&row, "lambda_min")..=number(&row, "lambda_max"))
            .contains(&number(&row, "lambda_hit"))
    );
    folder.write("square.txt", &out);
    folder.expect(0, "check magic10 --grid square.txt");
    assert_eq!(
        folder.one(0, &format!("magic10 --replicas 32 --seed {}", row["seed"]))["steps"],
        number(&row, "steps")
    );
}

#[test]
fn every_format_can_be_checked() {
    let folder = Folder::new();
    for (puzzle, format) in ["magic8", "sudoku", "sudoku:16"]
        .iter()
        .cartesian_product(["grid", "line", "csv", "json"])
    {
        folder.write(
            "grid",
            folder
                .expect(0, &format!("solve {puzzle} --format {format}"))
                .out,
        );
        assert_eq!(
            folder.one(0, &format!("check {puzzle} --grid grid"))["solved"],
            true
        );
    }
}

#[test]
fn a_seed_gives_one_result_on_any_threads_and_back_end() {
    let folder = Folder::new();
    let cases = [
        "magic10",
        "magic:7 --with pandiagonal --replicas 70",
        "sudoku:16 --replicas 40",
        "sudoku:25 --replicas 5",
        "sudoku --paper",
        "magic:30 --replicas 9",
    ];
    for case in cases {
        let results = [
            "--threads 1",
            "--threads 2",
            "--threads 5",
            "--simd portable",
        ]
        .map(|options| {
            let result = folder.one(0, &format!("{case} --seed 5 --max-steps 1e10 {options}"));
            (
                grid(&result),
                result["steps"].clone(),
                result["lambda"].clone(),
            )
        });
        assert!(results.iter().all_equal(), "{case}");
    }
}

#[test]
fn a_hit_time_is_exactly_the_budget_that_is_needed() {
    let folder = Folder::new();
    for case in [
        "magic8 --replicas 7",
        "magic:5 --lambda 1",
        "sudoku --no-presolve --method anneal",
        "magic:20",
        "latin:30",
        "sudoku --paper --replicas 4",
    ] {
        let mut steps = folder.one(0, &format!("{case} --seed 2"))["steps"]
            .as_u64()
            .unwrap();
        assert_eq!(
            folder.one(0, &format!("{case} --seed 2 --max-steps {steps}"))["steps"],
            steps
        );
        if case == "latin:30" {
            // One step short, no replica has hit. But the last gap of a partial grid is filled in for the nearest grid.
            let filled = folder.one(0, &format!("{case} --seed 2 --max-steps {}", steps - 1));
            assert!(filled["lambda"].is_null() && filled["steps"].as_u64() < Some(steps));
            steps /= 2;
        }
        let short = folder.one(1, &format!("{case} --seed 2 --max-steps {}", steps - 1));
        assert!(
            short["status"] == "unsolved"
                && short["grid"].is_null()
                && short["q"].as_u64() > Some(0),
            "{short}"
        );
    }
}

#[test]
fn an_unsolved_run_gives_advice_that_fits() {
    let folder = Folder::new();
    for (ladder, advice) in [
        ("0.01:0.05", "coldest rung still accepts"),
        ("20:40", "hottest rung is frozen"),
    ] {
        let err = folder
            .expect(
                1,
                &format!("magic:8 --with pandiagonal --ladder {ladder} --max-steps 3e7 --seed 1"),
            )
            .err;
        assert!(err.contains(advice) && !err.contains("impossible"), "{err}");
    }
}

#[test]
fn an_automatic_ladder_neither_runs_away_nor_stays_frozen() {
    let folder = Folder::new();
    // With a weight, swaps search it, and most of them cost nothing while Q falls.
    folder.write(
        "p.toml",
        "base = 'latin:64'\ndistinct = [{ cells = 'r1c1 r2c2', weight = 2 }]",
    );
    for steps in ["2e6", "2e7", "6e7"] {
        let ran = folder.expect(
            1,
            &format!("p.toml --seed 1 --max-steps {steps} --csv h.csv"),
        );
        assert!(!ran.err.contains("frozen"), "{}", ran.err);
    }
    for row in folder.rows("h.csv") {
        assert_eq!(row["kernel"], "digits");
        assert!(row["lambda_max"].parse::<f64>().unwrap() < 20.0, "{row:?}");
    }
}

#[test]
fn the_largest_sudoku_is_solved_and_read_back() {
    let folder = Folder::new();
    for name in ["sudoku:81", "sudoku:100"] {
        let full = grid(&folder.one(0, &format!("{name} --seed 1")));
        // The first row is left empty, and the others lose two cells in three.
        let cell = |r: usize, c: usize| {
            if r > 0 && (r * r + c).is_multiple_of(3) {
                full[r][c]
            } else {
                0
            }
        };
        let row = |r: usize| (0..full.len()).map(|c| cell(r, c)).join(" ");
        folder.write("p.txt", (0..full.len()).map(row).join("\n"));
        let found = folder.one(0, "p.txt --seed 1 --time-limit 600");
        assert_eq!(found["kernel"], "partial");
        assert_eq!(grid(&found)[3][3], full[3][3]);
    }
}

#[test]
fn a_kernel_that_does_not_sample_gives_no_log_z() {
    let folder = Folder::new();
    folder.expect(
        1,
        "latin:60 magic:60 --max-steps 1e5 --seed 1 --diagnostics-csv d.csv",
    );
    let rows = folder.rows("d.csv");
    assert_eq!(
        rows.iter().map(|row| &row["log_z"]).collect_vec(),
        ["0", "", "0", ""]
    );
}

#[test]
fn a_bad_option_exits_2_and_says_how_to_mend_it() {
    let cases = [
        ("magic10 --replicas 1", "from 2 to 10000"),
        ("magic10 --replicas 99999999", "from 2 to 10000"),
        ("magic10 --replicas 8,32", "bench"),
        ("magic:512 --replicas 10000", "limit of 1 GiB"),
        ("magic10 --lambda nan", "must be a number"),
        ("magic10 --ladder 2:1", "smallest λ first"),
        (
            "magic10 --ladder 1:2:3 --replicas 5",
            "leave out --replicas",
        ),
        ("magic10 --lambda 1 --ladder 1:2", "not both"),
        ("magic10 --max-steps 1.5", "whole number"),
        ("magic10 --time-limit -1", "above 0"),
        ("magic10 --threads 0", "from 1 to"),
        ("magic:0", "from 1 to 1024"),
        ("sudoku:7", "latin:7"),
        ("magic11x", "pt-solve list"),
        ("magic:9 --blocks 2x5", "do not tile"),
        ("magic:3 --values 1..8", "at least 9"),
        ("magic:3 --values 0.5,1.25", "(10 for this one)"),
        ("magic:3 --sum 7.25", "(100 for this one)"),
        ("maigc10", "did you mean magic10?"),
        ("magic 10", "did you mean magic:10?"),
        ("count magic:3 --values any", "needs a list"),
        ("count magic:3 magic:4", "--exact takes many"),
        ("count --exact magic:33", "up to 1024"),
        ("magic:4 --with windoku", "sudoku only"),
        ("magic:3 --givens nowhere.txt", "nowhere.txt"),
        ("magic8 --csv no/such/folder.csv", "folder.csv"),
        ("bench magic8 --shard 1/2", "--seed"),
        ("bench magic8 --shard 3/2 --seed 1", "I from 1 to N"),
        (
            "trace magic8 --steps 10 --burn-in 10",
            "include the burn-in",
        ),
        ("count magic8 --lambda 1", "needs a ladder"),
    ];
    let folder = Folder::new();
    for (words, remedy) in cases {
        let ran = folder.expect(2, words);
        assert!(
            ran.err.contains(remedy) && ran.out.is_empty(),
            "{words}: {}",
            ran.err
        );
    }
}

#[test]
fn the_worst_status_of_many_puzzles_is_the_exit_code() {
    let folder = Folder::new();
    folder.write("bad.txt", "1".repeat(80));
    let statuses = |code, puzzles| {
        folder
            .json(code, &format!("{puzzles} --max-steps 64"))
            .iter()
            .map(|r| r["status"].as_str().unwrap())
            .join(" ")
    };
    assert_eq!(statuses(1, "sudoku magic10"), "solved unsolved");
    assert_eq!(
        statuses(3, "magic:2 magic10 sudoku"),
        "impossible unsolved solved"
    );
    assert_eq!(
        statuses(2, "magic:2 bad.txt sudoku"),
        "impossible invalid solved"
    );
}

#[test]
fn solutions_differ_and_a_shortfall_exits_1() {
    let folder = Folder::new();
    for (code, words, count) in [
        (0, "magic:4 --solutions 20", 20),
        (1, "magic:3 --solutions 9 --max-steps 1e6", 8),
        (1, "sudoku --solutions 2", 1),
    ] {
        let results = folder.json(code, &format!("{words} --seed 1"));
        assert!(
            results.len() == count && results.iter().map(grid).all_unique(),
            "{words}"
        );
    }
}

#[test]
fn diagnostics_show_every_rung() {
    let folder = Folder::new();
    let out = folder
        .expect(1, "magic10 --ladder 0:0.001:0.002:0.004 --max-steps 2e7 --diagnostics --diagnostics-csv d.csv")
        .out;
    let rows = folder.rows("d.csv");
    assert!(out.contains("barrier Λ") && out.contains("exchange acceptance"));
    assert_eq!(
        rows.iter().map(|row| number(row, "lambda")).collect_vec(),
        [0.0, 0.001, 0.002, 0.004]
    );
    assert_eq!(
        [
            number(&rows[0], "swap_acceptance"),
            number(&rows[0], "log_z")
        ],
        [1.0, 0.0]
    );
    for column in ["mean_q", "swap_acceptance", "log_z"] {
        assert!(
            rows.iter()
                .tuple_windows()
                .all(|(a, b)| number(a, column) > number(b, column)),
            "{column}"
        );
    }
}

/// The integral of the mean Q from λ = 0.1 to 0.5 is 37.8.
#[test]
fn log_z_leaves_out_the_descent_and_a_hot_ladder_is_called_hot() {
    let folder = Folder::new();
    let words =
        "magic10 --ladder 0.1:0.5 --replicas 8 --max-steps 1e8 --seed 1 --diagnostics-csv d.csv";
    let advice = folder.expect(1, words).err;
    assert!(
        advice.contains("too hot") && advice.contains("--ladder 0.5:2.5"),
        "{advice}"
    );
    assert!((number(&folder.rows("d.csv")[7], "log_z") + 37.8).abs() < 1.0);
}

#[test]
fn a_short_run_shows_no_figure_that_it_cannot_know() {
    let folder = Folder::new();
    let words =
        "magic10 --ladder 1:3 --max-steps 3e5 --seed 1 --diagnostics --diagnostics-csv d.csv";
    assert!(folder.expect(1, words).out.contains("left out"));
    for row in &folder.rows("d.csv")[1..] {
        assert!(
            ["mean_q", "log_z", "swap_acceptance", "barrier"]
                .iter()
                .all(|column| row[*column].is_empty())
        );
    }
}

#[test]
fn a_mistyped_command_is_named() {
    let folder = Folder::new();
    for (typed, meant) in [
        ("genrate", "generate"),
        ("Bench", "bench"),
        ("rep", "report"),
    ] {
        let error = folder.expect(2, &format!("{typed} sudoku:9")).err;
        assert!(error.contains(&format!("did you mean {meant}?")), "{error}");
    }
    folder.write("genrate", PAPER_SUDOKU);
    folder.expect(0, "genrate");
}

#[test]
fn list_and_completions_name_what_there_is() {
    let folder = Folder::new();
    let list = folder.expect(0, "list").out;
    assert!(
        ["magic8-blocks", "franklin:N", "windoku"]
            .iter()
            .all(|name| list.contains(name))
    );
    assert!(
        folder
            .expect(0, "completions bash")
            .out
            .contains("--replicas")
    );
}

#[test]
fn all_solutions_are_listed_once_each() {
    let folder = Folder::new();
    for (puzzle, count) in [
        ("magic:3", 8),
        ("sudoku:4", 288),
        ("magic:4 --with pandiagonal", 384),
    ] {
        let out = folder
            .expect(0, &format!("{puzzle} --solutions all --format line"))
            .out;
        let different: std::collections::HashSet<_> = out.lines().collect();
        assert_eq!((out.lines().count(), different.len()), (count, count));
    }
    let cut = folder.expect(1, "sudoku:9 --solutions all --max-steps 100 --format line");
    assert!(cut.out.lines().count() > 1 && cut.err.contains("there may be more"));
    assert_eq!(
        folder.one(1, "magic:6 --solutions all --max-steps 2")["status"],
        "unsolved"
    );
    assert_eq!(
        folder.one(3, "latin:3 --with diagonal --solutions all")["status"],
        "impossible"
    );
    for options in ["--csv h.csv", "--diagnostics", "--values any"] {
        folder.expect(2, &format!("magic:3 --solutions all {options}"));
    }
    folder.expect(2, "magic:3 --seed 1.152921504606846976e18");
}
