//! `bench`, `report` and `trace`.

use itertools::{Itertools, assert_equal, iproduct};

use crate::support::*;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const BATCH: &str = "bench magic:5 magic8 --method tempering,anneal --replicas 4,32 --lambda 1,2 --runs 6 --max-steps 4e5";

#[test]
fn a_batch_runs_every_combination_that_applies_and_each_row_replays() {
    let folder = Folder::new();
    let rows = rows(&folder.expect(0, &format!("{BATCH} --seed 3")).out);
    assert_eq!(rows.len(), 2 * 5 * 6);
    assert!(
        rows.iter().map(|row| &row["seed"]).all_unique()
            && rows.iter().any(|row| row["solved"] == "0")
    );
    for row in rows.iter().filter(|row| row["run"] == "2") {
        let lambda = if row["method"] == "chain" {
            format!("--lambda {}", row["lambda_min"])
        } else {
            String::new()
        };
        let words = format!(
            "{} --method {} --replicas {} {lambda} --seed {} --max-steps 4e5",
            row["puzzle"], row["method"], row["replicas"], row["seed"]
        );
        assert_eq!(
            folder.one(i32::from(row["solved"] == "0"), &words)["steps"],
            number(row, "steps")
        );
    }
}

#[test]
fn a_batch_varies_the_ladder_the_round_the_energy_and_the_moves() {
    let folder = Folder::new();
    let lists =
        "--ladder 1:4,auto --exchange-every 2048,64 --energy sorted,missing --moves uniform,tuned";
    let budget = "--no-presolve --replicas 8 --max-steps 1e5";
    folder.expect(
        0,
        &format!("bench sudoku {budget} {lists} --runs 1 --csv h.csv"),
    );

    let columns = ["ladder", "exchange_every", "energy", "moves"];
    for row in folder.rows("h.csv") {
        let flag = |column: &str| format!("--{} {}", column.replace('_', "-"), row[column]);
        let words = format!(
            "sudoku {budget} {} {}",
            flag("seed"),
            columns.map(flag).join(" ")
        );
        let replayed = folder.one(i32::from(row["solved"] == "0"), &words);
        assert_eq!(replayed["steps"], number(&row, "steps"), "{words}");
    }

    let summaries = rows(&folder.expect(0, "report h.csv --format csv").out);
    let settings = summaries
        .iter()
        .map(|row| columns.map(|column| row[column].as_str()));
    let in_order = iproduct!(
        ["auto", "1:4"],
        ["64", "2048"],
        ["missing", "sorted"],
        ["tuned", "uniform"]
    );
    assert_equal(settings, in_order.map(<[&str; 4]>::from));
}

#[test]
fn auto_is_the_default_ladder_of_every_command_and_only_bench_takes_a_list() {
    let folder = Folder::new();
    for command in ["sample magic:4 --format csv", "trace magic:4 --steps 9"] {
        let output = |ladder| {
            folder
                .expect(0, &format!("{command} --seed 1 {ladder}"))
                .out
        };
        assert_eq!(output("--ladder auto"), output(""));
    }
    let error = folder.expect(2, "magic:4 --exchange-every 8,16").err;
    assert!(
        error.contains("--exchange-every takes one value"),
        "{error}"
    );
}

#[test]
fn the_processor_time_of_a_run_is_that_of_all_its_threads_and_of_no_others() {
    let folder = Folder::new();
    let totals = |words: &str| {
        let rows = rows(&folder.expect(0, &format!("bench {words} --seed 1")).out);
        ["cpu_seconds", "seconds"]
            .map(|column| rows.iter().map(|row| number(row, column)).sum::<f64>())
    };
    let [cpu, wall] = totals("costas:30 --runs 8 --threads 8 --max-steps 2e5");
    assert!(0.0 < cpu && cpu <= wall, "{cpu} of {wall}");

    folder.expect(0, "magic8 --solutions 2 --threads 1 --csv h.csv");
    for row in folder.rows("h.csv") {
        assert!(
            (1e-9..=number(&row, "seconds")).contains(&number(&row, "cpu_seconds")),
            "{row:?}"
        );
    }

    // The thread that starts a run sleeps while others work. Without their time, a hundredth would be left.
    for work in [
        "costas:30 --copies 4 --max-steps 4e6",
        "costas:30 --copies 1 --replicas 256 --max-steps 8e6",
        "langford:13 --method exact --max-steps 2e5",
    ] {
        let [[alone, _], [shared, _]] =
            [1, 4].map(|threads| totals(&format!("{work} --runs 1 --threads {threads}")));
        assert!(shared > alone / 4.0, "{work}: {shared} and {alone}");
    }
}

#[test]
fn shards_hold_exactly_the_unsharded_rows() {
    let folder = Folder::new();
    let batch = |options: &str| rows(&folder.expect(0, &format!("{BATCH} --seed 3 {options}")).out);
    let shards = (1..=4)
        .flat_map(|i| batch(&format!("--shard {i}/4 --threads {i}")))
        .collect_vec();
    assert_eq!(runs(&shards), runs(&batch("")));
}

#[test]
fn resume_completes_a_file_that_was_cut_anywhere() {
    let folder = Folder::new();
    folder.expect(0, &format!("{BATCH} --seed 3 --csv whole.csv"));
    let whole = folder.read("whole.csv");
    let expected = runs(&folder.rows("whole.csv"));
    let row_end = whole.match_indices('\n').nth(20).unwrap().0;
    for cut in [
        0,
        30,
        row_end - 40,
        row_end - 3,
        row_end,
        row_end + 1,
        whole.len(),
    ] {
        folder.write("cut.csv", &whole[..cut]);
        let seed = if cut < 100 { "--seed 3" } else { "" };
        folder.expect(0, &format!("{BATCH} {seed} --resume --csv cut.csv"));
        assert_eq!(runs(&folder.rows("cut.csv")), expected, "cut at {cut}");
    }
}

#[test]
fn resume_refuses_a_file_made_with_other_settings() {
    let folder = Folder::new();
    folder.write("p.toml", "base = 'magic:5'");
    folder.expect(0, "bench p.toml --runs 4 --seed 1 --csv h.csv");
    let before = folder.read("h.csv");
    for options in [
        "--seed 2",
        "--replicas 8",
        "--max-steps 1e9",
        "--moves uniform",
        "--with associative",
    ] {
        folder.expect(
            2,
            &format!("bench p.toml --runs 4 --resume --csv h.csv {options}"),
        );
    }
    folder.write("p.toml", "base = 'magic:6'");
    assert!(
        folder
            .expect(2, "bench p.toml --runs 4 --resume --csv h.csv")
            .err
            .contains("other settings")
    );
    assert_eq!(folder.read("h.csv"), before);
}

#[test]
fn hit_times_of_a_puzzle_with_a_known_answer_have_its_mean() {
    let folder = Folder::new();
    folder.write(
        "p.toml",
        "size = '1x3'\nsum = [{ cells = 'r1c1', equals = 1 }]",
    );
    let rows = rows(
        &folder
            .expect(0, "bench p.toml --paper --lambda 2 --runs 4000 --seed 1")
            .out,
    );
    // Two starts in three miss. From 2 or 3, one swap in three brings the 1, and is always accepted.
    let mean = rows.iter().map(|row| number(row, "steps")).sum::<f64>() / 4000.0;
    assert!((mean - 2.0).abs() < 0.15, "{mean}");
}

#[test]
fn a_trace_without_a_hit_says_so_in_its_title() {
    let svg = Folder::new()
        .expect(0, "trace magic8 --lambda 0 --steps 99 --seed 1 --plot -")
        .out;
    assert!(svg.contains("magic8, seed 1: no hit") && svg.matches("hit").count() == 1);
}

#[test]
fn report_reads_files_that_were_saved_again_and_counts_duplicates_once() {
    let folder = Folder::new();
    folder.expect(0, &format!("{BATCH} --seed 3 --csv h.csv"));
    let text = folder.read("h.csv");
    let expected = folder.json(0, "report h.csv --html page.html");
    let quoted = |line: &str| {
        line.split(',')
            .map(|field| {
                if field.is_empty() {
                    "NA".into()
                } else {
                    format!("\"{field}\"")
                }
            })
            .join(",")
    };
    let saved = [
        text.lines()
            .enumerate()
            .map(|(i, line)| format!("\"{i}\",{}\n", quoted(line)))
            .join("")
            .replace("400000", "4e+05"),
        format!(
            "\u{feff}Hit times;;\r\n{}",
            text.replace(',', ";")
                .replace('.', ",")
                .replace(&VERSION.replace('.', ","), VERSION)
                .replace('\n', "\r\n")
        ),
        text.replace(',', "\t"),
        format!("{text}{text}{}", &text.lines().last().unwrap()[..50]),
    ];
    for (index, text) in saved.iter().enumerate() {
        folder.write("again.csv", text);
        assert_eq!(folder.json(0, "report again.csv"), expected, "file {index}");
        assert_eq!(
            folder.json(0, "report h.csv again.csv"),
            expected,
            "file {index}"
        );
    }
    assert!(
        folder
            .expect(0, "report h.csv h.csv")
            .err
            .contains("60 duplicate rows")
    );
    let page = folder.read("page.html");
    assert!(
        [
            "Survival in steps",
            "steps, against λ",
            "seconds, against replicas"
        ]
        .iter()
        .all(|title| page.contains(title))
            && !page.contains("src=")
    );
}

#[test]
fn a_trace_agrees_with_its_own_summary_and_thinning_changes_nothing() {
    let folder = Folder::new();
    let trace = "trace magic:3 --no-presolve --lambda 0.7 --steps 20000 --seed 1";
    let all = folder.expect(0, trace);
    let rows_of_all = rows(&all.out);
    assert!(rows_of_all.iter().all(|row| {
        number(row, "q")
            == ["rows", "columns", "diagonals"]
                .iter()
                .map(|part| number(row, part))
                .sum::<f64>()
    }));
    let hits = rows_of_all
        .iter()
        .filter(|row| row["q"] == "0")
        .collect_vec();
    let summary = format!(
        "first hit at step {}, and {} later visits",
        hits[0]["step"],
        hits.len() - 1
    );
    assert!(all.err.contains(&summary), "{}", all.err);

    let thin = folder.expect(
        0,
        &format!("{trace} --burn-in 1000 --every 50 --csv t.csv --plot t.svg"),
    );
    assert_eq!(
        folder.rows("t.csv"),
        rows_of_all.into_iter().skip(1049).step_by(50).collect_vec()
    );
    assert_eq!(thin.out, all.err);
}

#[test]
fn a_ladder_is_traced_rung_by_rung_and_a_long_plot_stays_small() {
    let folder = Folder::new();
    let rows = rows(
        &folder
            .expect(
                0,
                "trace sudoku --replicas 5 --steps 100000 --burn-in 90000 --every 100",
            )
            .out,
    );
    assert_eq!(
        rows.iter()
            .counts_by(|row| row["lambda"].clone())
            .into_values()
            .collect_vec(),
        [100; 5]
    );
    folder.expect(
        0,
        "trace magic:4 --steps 3e6 --every 1000 --plot long.svg --seed 1",
    );
    let figure = folder.read("long.svg");
    assert!(figure.len() < 150_000 && figure.contains("hits (Q = 0)"));
}

#[test]
fn watching_needs_a_terminal() {
    let ran = Folder::new().expect(2, "trace magic:4 --watch");
    assert!(ran.out.is_empty() && ran.err.contains("needs a terminal"));
    assert!(
        Folder::new()
            .expect(2, "trace magic:4")
            .err
            .contains("--steps")
    );
}
