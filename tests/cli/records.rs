//! No row is lost, and a report tells the truth about the rows.

use itertools::Itertools;

use crate::support::*;

fn batch(folder: &Folder, options: &str) -> String {
    folder
        .expect(0, &format!("bench magic:5 --runs 5 --threads 1 {options}"))
        .out
}

/// The file with one column rewritten. No field here holds a comma.
fn with_column(text: &str, column: &str, change: impl Fn(&str) -> String) -> String {
    let (header, rows) = text.split_once('\n').unwrap();
    let index = header.split(',').position(|name| name == column).unwrap();
    let field = |(own, field): (usize, &str)| {
        if own == index {
            change(field)
        } else {
            field.into()
        }
    };
    let rows = rows
        .lines()
        .map(|row| row.split(',').enumerate().map(field).join(",") + "\n");
    format!("{header}\n{}", rows.format(""))
}

/// The runs of each setting in a report of some files, and its notes.
fn report(files: &[&str]) -> (Vec<u64>, String) {
    let folder = Folder::new();
    for (index, text) in files.iter().enumerate() {
        folder.write(&index.to_string(), text);
    }
    let words = format!("report {}", (0..files.len()).join(" "));
    let runs = folder
        .json(0, &words)
        .iter()
        .map(|summary| summary["runs"].as_u64().unwrap())
        .collect();
    (
        runs,
        folder.expect(0, &format!("{words} --html page.html")).err,
    )
}

#[test]
fn without_a_seed_nothing_is_a_duplicate() {
    let plain = "puzzle,method,solved,steps,seconds\np,chain,1,10,0.1\np,chain,1,10,0.1\n";
    assert_eq!(report(&[plain, plain]), (vec![4], String::new()));
    let unseeded = with_column(&batch(&Folder::new(), ""), "seed", |_| "NA".into());
    assert_eq!(report(&[&unseeded, &unseeded]).0, [10]);
}

#[test]
fn long_seeds_that_were_rounded_lose_no_run_and_are_said() {
    let folder = Folder::new();
    for last in 1..=3 {
        folder.expect(
            0,
            &format!("magic:5 --seed 115292150460684700{last} --csv h.csv"),
        );
    }
    let exact = folder.read("h.csv");
    for rounded in [
        "1.15292150460685e+18",
        "1152921504606850000",
        "1.15292E+18",
        "1152921504606846976",
    ] {
        let saved = with_column(&exact, "seed", |_| rounded.into());
        for files in [&[&*saved][..], &[&exact, &saved], &[&saved, &exact]] {
            let (runs, notes) = report(files);
            assert!(
                runs == [3] && notes.contains("3 long seeds may have lost digits"),
                "{runs:?} {notes}"
            );
        }
    }
}

#[test]
fn a_setting_stays_one_when_r_or_excel_respells_it() {
    let folder = Folder::new();
    let cases = [
        ("--time-limit 1.14", "time_limit", "1.14"),
        (
            "--max-steps 9223372036854775807",
            "max_steps",
            "9.22337203685478e+18",
        ),
        ("--lambda 0.6666666666666666", "ladder", "0.666666666666667"),
        ("--ladder 1:3", "ladder", "1:03"),
        ("--ladder 0:3", "ladder", "12:03:00 AM"),
        ("--ladder 1:2:3", "ladder", "01:02:03"),
    ];
    for (options, column, respelled) in cases {
        let first = batch(&folder, &format!("{options} --seed 1"));
        let second = with_column(
            &batch(&folder, &format!("{options} --seed 2")),
            column,
            |_| respelled.into(),
        );
        assert_eq!(report(&[&first, &second]).0, [10], "{options}");
        folder.write("h.csv", second);
        folder.expect(
            0,
            &format!("bench magic:5 {options} --runs 6 --resume --csv h.csv"),
        );
        assert_eq!(folder.rows("h.csv").len(), 6);
    }
}

#[test]
fn a_batch_resumes_its_own_file_whatever_its_name_ends_in() {
    let folder = Folder::new();
    for runs in [2, 3] {
        let mut command = folder.command(&format!(
            "bench magic:4 --runs {runs} --resume --csv h.csv --values"
        ));
        assert!(command.arg(" 1..16 ").output().unwrap().status.success());
    }
    assert_eq!(folder.rows("h.csv").len(), 3);
}

#[test]
fn good_files_are_read_whole() {
    let text = batch(&Folder::new(), "--seed 1");
    let notes = text
        .lines()
        .map(|line| format!("{line},\"two\n\"\"lines\"\",\nor three\"\n"))
        .join("");
    let notes = notes.replacen("\"two\n\"\"lines\"\",\nor three\"", "notes", 1);
    let short = "puzzle,method,solved,steps,seconds,notes\n".to_owned()
        + &"p,chain,1,128.000,0.1\n".repeat(5);
    let ladder = with_column(&text, "ladder", |_| {
        (1..=10_000).map(|k| 1.0 + f64::from(k) / 1e4).join(":")
    });
    let long_name = with_column(&text, "puzzle", |_| "p".repeat(70_000));
    let no_hash = with_column(&text, "puzzle_hash", |_| String::new());
    let float_steps = with_column(&text, "steps", |steps| format!("{steps}.000"));
    for file in [
        &notes,
        &short,
        &ladder,
        &long_name,
        no_hash.trim_end(),
        &float_steps,
    ] {
        assert_eq!(report(&[file]), (vec![5], String::new()));
    }
    let (runs, notes) = report(&[&text, "", &text[..30]]);
    assert!(
        runs == [5] && notes.matches("is empty").count() == 2,
        "{notes}"
    );
}

#[test]
fn a_torn_line_is_left_out_wherever_it_stands() {
    let text = batch(&Folder::new(), "--seed 1");
    let last = text.lines().last().unwrap();
    for cut in [3, 60, last.len() - 2] {
        let torn = &last[..cut];
        for file in [
            format!("{text}{torn}"),
            text.replace(last, &format!("{torn}[torn]\n{last}")),
        ] {
            let (runs, notes) = report(&[&file]);
            assert!(runs == [5] && notes.contains("1 torn line"), "{notes}");
        }
    }
}

#[test]
fn a_trace_keeps_a_whole_last_row_that_lacks_its_line_break() {
    let folder = Folder::new();
    let trace = "trace magic8 --lambda 1 --steps 4 --csv t.csv";
    folder.expect(0, trace);
    folder.write("t.csv", folder.read("t.csv").trim_end());
    folder.expect(0, trace);
    assert_eq!(folder.rows("t.csv").len(), 8);
}

#[test]
fn missing_runs_and_shards_are_noted() {
    let folder = Folder::new();
    for shard in [1, 3] {
        folder.expect(
            0,
            &format!(
                "bench magic:5 --runs 9 --seed 1 --shard {shard}/3 --csv shard-{shard}-of-3.csv"
            ),
        );
    }
    let notes = folder
        .expect(0, "report shard-1-of-3.csv shard-3-of-3.csv")
        .err;
    assert!(
        notes.contains("3 runs missing") && notes.contains("shard 2 is missing"),
        "{notes}"
    );
}

#[cfg(unix)]
#[test]
fn a_job_array_gives_the_whole_batch_or_all_its_tasks_refuse() {
    for (ids, works) in [
        (&[1, 2, 3][..], true),
        (&[0, 1, 2], true),
        (&[1, 3, 5], false),
        (&[2, 3], false),
    ] {
        let folder = Folder::new();
        for id in ids {
            let slurm = [
                ("ID", *id),
                ("MIN", ids[0]),
                ("MAX", ids[ids.len() - 1]),
                ("COUNT", ids.len()),
            ];
            let task =
                std::process::Command::new("bash")
                    .arg(project("scripts/slurm-array.sh"))
                    .arg(folder.path("."))
                    .args(["magic:4", "--runs", "10", "--seed", "1"])
                    .env("PT_SOLVE", env!("CARGO_BIN_EXE_pt-solve"))
                    .envs(slurm.map(|(name, value)| {
                        (format!("SLURM_ARRAY_TASK_{name}"), value.to_string())
                    }))
                    .output();
            assert_eq!(task.unwrap().status.success(), works, "{ids:?}");
        }
        if works {
            let files = (1..=3)
                .map(|shard| format!("shard-{shard}-of-3.csv"))
                .join(" ");
            assert_eq!(folder.one(0, &format!("report {files}"))["runs"], 10);
        }
    }
}

#[cfg(unix)]
#[test]
fn sigterm_keeps_a_traces_rows_and_figure_and_nohup_still_works() {
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let words = "trace magic8 --lambda 1 --steps 1e15 --every 1e5 --csv t.csv --plot t.svg";
    let mut command = Command::new("nohup");
    command
        .arg(env!("CARGO_BIN_EXE_pt-solve"))
        .args(words.split(' '))
        .current_dir(folder.path("."));
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while std::fs::read_to_string(folder.path("t.csv"))
        .unwrap_or_default()
        .lines()
        .count()
        < 2
    {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    let kill = format!("kill -HUP {0}; kill -TERM {0}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        std::os::unix::process::ExitStatusExt::signal(&output.status),
        Some(15)
    );
    let summary = String::from_utf8(output.stdout).unwrap();
    let steps: usize = summary.split(' ').nth(3).unwrap().parse().unwrap();
    assert_eq!(folder.rows("t.csv").len(), steps / 100_000);
    assert!(folder.read("t.svg").contains("</svg>"));
}

#[test]
fn a_batch_says_when_presolve_leaves_nothing_to_measure() {
    let folder = Folder::new();
    assert!(
        folder
            .expect(0, "bench sudoku --lambda 1,2 --runs 2")
            .err
            .contains("--no-presolve")
    );
    assert!(
        !folder
            .expect(0, "bench sudoku --runs 2 --no-presolve")
            .err
            .contains("presolve")
    );
}

#[test]
fn settings_are_compared_across_puzzles_in_pairs() {
    // The chain takes 1, 2, 4 and 8 times as long.
    let mut text = "puzzle,method,replicas,solved,steps,seconds\n".to_owned();
    for (puzzle, replicas, seconds) in [(0, "32", 1), (1, "16", 10), (2, "", 100), (3, "2", 1000)] {
        text += &format!("p{puzzle},tempering,{replicas},1,5,{seconds}\n");
        text += &format!("p{puzzle},chain,1,1,5,{}\n", seconds << puzzle);
    }
    let folder = Folder::new();
    folder.write("h.csv", &text);
    let [chain, tempering] = folder
        .json(0, "report h.csv --across-puzzles --html page.html")
        .try_into()
        .unwrap();
    assert!(
        tempering["best"] == true && tempering["puzzles"] == 4 && tempering["replicas"] == "auto"
    );
    assert!(chain["puzzles_solved"] == 4 && chain["by_ranks"] == false && chain["runs"] == 4);
    // R: exp(t.test(log(c(1, 2, 4, 8)))$conf.int)
    for (field, exact) in [
        ("time_ratio", 2.828427),
        ("time_ratio_low", 0.681006),
        ("time_ratio_high", 11.747324),
    ] {
        assert!(
            (chain[field].as_f64().unwrap() - exact).abs() < 1e-5,
            "{field}: {}",
            chain[field]
        );
    }
    let page = folder.read("page.html");
    assert!(page.contains("Puzzles solved against time") && page.contains("Paired comparison"));

    // With the last run cut off, the ratio is the median of the four. So few runs bound nothing.
    folder.write("h.csv", text.replace("p3,chain,1,1", "p3,chain,1,0"));
    let chain = &folder.json(0, "report h.csv --across-puzzles --html page.html")[0];
    assert!(
        chain["censored_puzzles"] == 1
            && chain["by_ranks"] == true
            && chain["time_ratio_high"].is_null()
    );
    assert!((chain["time_ratio"].as_f64().unwrap() - 8f64.sqrt()).abs() < 1e-6);
}

#[test]
fn many_puzzles_suggest_the_report_across_them() {
    let folder = Folder::new();
    let puzzles = (3..14).map(|n| format!("magic:{n}")).join(" ");
    folder.expect(
        0,
        &format!("bench sudoku {puzzles} --replicas 8,64 --runs 2 --csv h.csv"),
    );
    assert!(
        folder
            .expect(0, "report h.csv")
            .err
            .contains("--across-puzzles")
    );
    let summaries = folder.json(0, "report h.csv --across-puzzles");
    let shown = summaries
        .iter()
        .map(|own| format!("{} {} {}", own["replicas"], own["puzzles"], own["runs"]));
    assert_eq!(shown.collect_vec(), ["8 12 24", "64 12 24"]);
}
