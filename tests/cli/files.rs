//! Files of puzzles, files of results, and what can go wrong with them.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use itertools::Itertools;

use crate::support::*;

#[test]
fn many_puzzles_come_back_in_order_and_each_replays_by_its_name() {
    let folder = Folder::new();
    let thinned = |k: usize| {
        PAPER_SOLUTION.char_indices().map(move |(i, c)| {
            if (i * 7 + k * k) % 11 < k % 9 + 2 {
                '.'
            } else {
                c
            }
        })
    };
    let mut lines = (0..300)
        .map(|k| thinned(k).collect::<String>())
        .collect_vec();
    lines[100].pop();
    folder.write("many.txt", lines.join("\n"));
    let results = folder.json(2, "many.txt --seed 1 --threads 3");
    assert_eq!(results.len(), 300);
    for (index, (result, line)) in results
        .iter()
        .zip(&lines)
        .enumerate()
        .filter(|(index, _)| *index != 100)
    {
        assert_eq!(result["puzzle"], format!("many.txt:{}", index + 1));
        assert!(
            grid(result)
                .concat()
                .iter()
                .zip(line.chars())
                .all(|(&v, c)| c == '.' || c.to_digit(10) == Some(v as u32))
        );
    }
    assert!(
        results[100]["status"] == "invalid"
            && results[100]["reason"]
                .as_str()
                .unwrap()
                .contains("line 101")
    );
    let again = folder.one(0, &format!("many.txt:8 --seed {}", results[7]["seed"]));
    assert_eq!(
        (&again["grid"], &again["steps"]),
        (&results[7]["grid"], &results[7]["steps"])
    );
}

#[test]
fn standard_input_is_answered_line_by_line_and_a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("- --format line")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answer = String::new();
    writeln!(input, "{PAPER_SUDOKU}").unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut answer)
        .unwrap();
    assert_eq!(answer.trim(), PAPER_SOLUTION);
    while writeln!(input, "{PAPER_SUDOKU}").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_sudoku_may_be_given_as_one_word_with_any_blanks() {
    let folder = Folder::new();
    for blank in [".", "0", "-"] {
        let word = format!("..{}", &PAPER_SOLUTION[2..]).replace('.', blank);
        assert_eq!(
            folder
                .expect(0, &format!("{word} --format line"))
                .out
                .trim(),
            PAPER_SOLUTION
        );
    }
}

#[test]
fn csv_appends_under_its_own_header_and_leaves_other_files_alone() {
    let folder = Folder::new();
    folder.write("other.csv", "name,age\nx,1\n");
    for words in [
        "magic8 --csv other.csv",
        "bench magic8 --csv other.csv",
        "trace magic8 --steps 9 --csv other.csv",
        "trace magic8 --steps 9 --plot other.csv",
    ] {
        folder.expect(2, words);
        assert_eq!(folder.read("other.csv"), "name,age\nx,1\n");
    }
    let children = (0..8).map(|seed| {
        folder
            .command(&format!("magic8 --csv h.csv --seed {seed}"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    });
    assert!(
        children
            .collect_vec()
            .iter_mut()
            .all(|child| child.wait().unwrap().success())
    );
    // An editor may drop the last line break; the row is still whole.
    folder.write("h.csv", folder.read("h.csv").trim_end());
    folder.expect(0, "magic8 --csv h.csv --seed 8");
    assert!(
        folder
            .rows("h.csv")
            .iter()
            .map(|row| number(row, "seed") as u32)
            .sorted()
            .eq(0..9)
    );
}

#[test]
fn a_batch_will_not_share_its_file() {
    let folder = Folder::new();
    let holder = std::fs::File::create(folder.path("h.csv")).unwrap();
    holder.lock().unwrap();
    assert!(
        folder
            .expect(2, "bench magic8 --csv h.csv")
            .err
            .contains("another program is writing")
    );
    assert_eq!(holder.metadata().unwrap().len(), 0);
}

#[test]
fn odd_names_stay_text() {
    let folder = Folder::new();
    let names = [
        "=1+1",
        "007",
        "NA",
        if cfg!(unix) {
            "<script>&\"a,b\""
        } else {
            "a&b,c"
        },
    ];
    for name in names.iter() {
        folder.write(name, PAPER_SUDOKU);
    }
    folder.expect(
        0,
        &format!(
            "bench {} --no-presolve --runs 2 --threads 1 --csv h.csv --seed 1",
            names.join(" ")
        ),
    );
    let written = folder
        .rows("h.csv")
        .iter()
        .map(|row| row["puzzle"].clone())
        .take(4)
        .collect_vec();
    assert_eq!(written, ["'=1+1", "'007", "'NA", names[3]]);
    folder.expect(0, &written.join(" "));
    let summaries = folder.json(0, "report h.csv --html page.html");
    assert!(
        summaries
            .iter()
            .map(|summary| summary["puzzle"].as_str().unwrap())
            .sorted()
            .eq(names.into_iter().sorted())
    );
    folder.expect(
        0,
        &format!("trace {} --steps 100 --plot figure.svg", names[3]),
    );
    for text in [folder.read("page.html"), folder.read("figure.svg")] {
        assert!(!text.contains("<script") && text.contains("&amp;"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_before_the_run() {
    let folder = Folder::new();
    for words in [
        "magic:8 --with bimagic --csv /dev/full",
        "bench magic:8 --with bimagic --csv /dev/full",
    ] {
        assert!(
            folder
                .expect(2, words)
                .err
                .contains("/dev/full: No space left")
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_reports_the_best_q_and_leaves_the_csv_whole() {
    let folder = Folder::new();
    // The first answer shows that the command is under way.
    let command =
        "magic:1 magic:8 --with bimagic --time-limit 600 --threads 1 --format line --csv h.csv";
    let output = interrupted(folder.command(command), |out| {
        BufReader::new(out).read_line(&mut String::new()).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(500));
    });
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("interrupted; the best Q was")
    );
    assert_eq!(
        folder
            .rows("h.csv")
            .iter()
            .map(|row| &row["status"])
            .join(" "),
        "solved unsolved"
    );
}

#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf8_is_named() {
    use std::os::unix::ffi::OsStrExt;

    let name = std::ffi::OsStr::from_bytes(b"caf\xe9.txt");
    for words in ["magic:4", "bench", "count --exact", "magic:4 --values"] {
        let output = Folder::new().command(words).arg(name).output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(error.contains(r#"not UTF-8: "caf\xE9.txt""#), "{error}");
    }
}
