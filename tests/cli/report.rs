//! What `report` makes of hit times that are written out here.

use std::fs;

use itertools::Itertools;

use crate::support::*;

/// A file with the columns `puzzle, method, solved, seconds`, and any `more`.
fn folder_with(more: &str, rows: impl IntoIterator<Item = String>) -> Folder {
    let folder = Folder::new();
    let rows = rows.into_iter().join("\n");
    folder.write(
        "h.csv",
        format!("puzzle,method,solved,seconds{more}\n{rows}\n"),
    );
    folder
}

/// Half of the runs hit after 1 s, and half after 99 s.
fn two_humps(puzzle: &str) -> Vec<String> {
    (0..100)
        .map(|run| format!("{puzzle},other,1,{}", 1 + run % 2 * 98))
        .collect()
}

#[test]
fn report_allows_for_censoring() {
    let folder = Folder::new();
    let run = |puzzle, run: u32, cut: u32| {
        format!(
            "{puzzle},chain,{run},{run},{},{},{}\n",
            u8::from(run <= cut),
            100 * run.min(cut),
            run.min(cut)
        )
    };
    let rows = (1..=9)
        .flat_map(|n| [run("most", n, 6), run("few", n, 3)])
        .join("");
    folder.write(
        "h.csv",
        format!("puzzle,method,run,seed,solved,steps,seconds\n{rows}"),
    );
    let [most, few] = folder.json(0, "report h.csv").try_into().unwrap();
    assert!(
        most["median_steps"] == 500
            && most["median_seconds"] == 5
            && most["solved"] == 6
            && most["steps_per_second"] == 100
    );
    assert!(
        (most["tts99_seconds"].as_f64().unwrap() - 6.0 * 0.01f64.ln() / (1.0f64 / 3.0).ln()).abs()
            < 1e-9
    );
    assert!(few["median_steps"].is_null() && few["q25_steps"] == 300 && few["runs"] == 9);
}

#[test]
fn the_table_of_a_report_fits_a_terminal_and_has_one_notation() {
    let folder = Folder::new();
    let tables = |second_name: &str| {
        let rows = format!("a,chain,1,66712,0.5\n{second_name},chain,1,179049,2\n");
        folder.write(
            "h.csv",
            format!("puzzle,method,solved,steps,seconds\n{rows}"),
        );
        folder.expect(0, "report h.csv").out
    };
    for name in ["b".to_owned(), "b".repeat(70)] {
        let text = tables(&name);
        assert!(
            text.lines().all(|line| line.chars().count() <= 80),
            "{text}"
        );
        assert_eq!(
            text.lines().filter(|line| line.starts_with(&name)).count(),
            3
        );
        assert!(
            text.contains(" 6.67e4 (") && text.contains(" 1.79e5 ("),
            "{text}"
        );
    }
}

#[test]
fn another_solvers_times_have_every_figure_but_those_in_steps() {
    let folder = folder_with("", two_humps("p"));
    let summary = folder.one(0, "report h.csv --cores 2,200 --html h.html");
    assert!(
        summary["restart_seconds"] == 1 && summary["restart_gain"] == 25,
        "{summary}"
    );
    // Both of two runs are slow in 50 × 49 of 100 × 99 pairs.
    let of_two = 1.0 + 98.0 * 49.0 / 198.0;
    assert!((summary["speedup_2"].as_f64().unwrap() - 50.0 / of_two).abs() < 1e-9);

    let fields = summary.as_object().unwrap();
    let in_steps = fields
        .keys()
        .map(String::as_str)
        .filter(|name| name.contains("steps"));
    assert!(
        in_steps
            .chain(["speedup_200", "cpu_seconds_per_hit"])
            .all(|name| fields[name].is_null())
    );

    let shown = folder.expect(0, "report h.csv --cores 2,200");
    assert!(
        shown.out.contains("restart at") && !shown.out.contains("steps"),
        "{}",
        shown.out
    );
    assert!(
        shown.err.contains("only 100 runs, too few for 200 cores"),
        "{}",
        shown.err
    );
    let page = folder.read("h.html");
    assert!(page.contains("Survival in seconds") && !page.contains("Survival in steps"));
}

#[test]
fn a_total_is_unknown_if_one_run_lacks_its_figure() {
    let rows = [
        "p,a,1,1,10,2",
        "p,a,0,3,30,6",
        "p,b,1,1,10,2",
        "p,b,1,1,NA,",
    ];
    let folder = folder_with(",steps,cpu_seconds", rows.map(String::from));
    let [whole, part] = folder.json(0, "report h.csv").try_into().unwrap();
    assert!(whole["steps_per_hit"] == 40 && whole["cpu_seconds_per_hit"] == 8);
    assert!(
        ["steps_per_hit", "median_steps", "cpu_seconds_per_hit"]
            .iter()
            .all(|name| part[name].is_null())
    );
}

#[test]
fn a_note_tells_of_hits_from_different_kernels() {
    let rows = ["p,a,1,1,sums", "p,a,0,2,focused", "q,a,1,1,rules"].map(String::from);
    for options in ["", "--across-puzzles"] {
        let words = format!("report h.csv {options}");
        assert_eq!(
            folder_with(",kernel", rows.clone()).expect(0, &words).err,
            ""
        );
    }
    let more = ["p,a,1,3,focused", "p,a,1,4,sums"].map(String::from);
    let folder = folder_with(",kernel", rows.into_iter().chain(more));
    let shown = folder.expect(0, "report h.csv");
    assert!(
        shown
            .err
            .contains("1 setting came from different kernels (p: sums 2, focused 1)"),
        "{}",
        shown.err
    );
    assert!(shown.out.contains("sums 2, focused 1"));
    assert_eq!(folder.json(0, "report h.csv")[1]["kernels"], "rules 1");
}

#[test]
fn each_figure_of_the_page_is_a_file_in_the_folder() {
    let folder = folder_with("", [two_humps("../<b>"), two_humps("../<B>")].concat());
    for _ in 0..2 {
        folder.expect(
            0,
            "report h.csv --cores 4 --html h.html --figures new/figures",
        );
    }
    let page = folder.read("h.html");
    let files = fs::read_dir(folder.path("new/figures")).unwrap();
    let names = files
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .sorted()
        .collect_vec();
    assert_eq!(
        names[..2],
        [
            "01-b-gain-from-more-cores.svg",
            "01-b-survival-in-seconds.svg"
        ]
    );
    assert_eq!(names.len(), page.matches("<svg").count());
    for name in names {
        let svg = folder.read(&format!("new/figures/{name}"));
        assert!(
            page.contains(&svg) && svg.to_lowercase().contains("../&lt;b&gt;"),
            "{name}"
        );
    }
}

#[test]
fn bad_options_are_refused() {
    let folder = folder_with("", two_humps("p"));
    for (options, cause) in [
        ("--cores 4,0", "at least 1"),
        ("--cores 4 --across-puzzles", "runs of one puzzle"),
        ("--figures h.csv", "takes a folder"),
        ("--figures -", "takes a folder"),
    ] {
        let error = folder.expect(2, &format!("report h.csv {options}")).err;
        assert!(error.contains(cause), "{options}: {error}");
    }
}

#[test]
fn a_sweep_of_two_options_has_a_line_for_each_value_of_the_other() {
    let settings = ["8,64", "8,512", "32,64", "32,512"];
    let folder = folder_with(
        ",replicas,exchange_every",
        settings.map(|own| format!("p,tempering,1,1,{own}")),
    );
    folder.expect(0, "report h.csv --figures .");
    let captions = |figure: &str| {
        let svg = folder.read(&format!("01-p-hit-time-in-seconds-against-{figure}.svg"));
        svg.lines()
            .filter(|line| line.starts_with("tempering"))
            .join("; ")
    };
    assert_eq!(
        captions("replicas"),
        "tempering exchange_every=64; tempering exchange_every=512"
    );
    assert_eq!(captions("round-length"), "tempering ×8; tempering ×32");
}

#[test]
fn a_long_list_of_values_is_shortened_in_titles_and_stored_whole() {
    let folder = Folder::new();
    let values = |fifth: u32| {
        (1..=16)
            .map(|n| if n == 5 { fifth } else { 10 * n })
            .join(",")
    };
    let solve = |fifth| {
        folder
            .expect(
                0,
                &format!(
                    "grid:4x4 --values {} --rule r1c1<r1c2 --csv h.csv",
                    values(fifth)
                ),
            )
            .out
    };
    let title = "grid:4x4 --values 10,20,30,…,160 --rule 'r1c1<r1c2'";

    assert!(solve(50).starts_with(&format!("{title}: solved")));
    assert!(folder.expect(0, "report h.csv").out.contains(title));
    assert!(folder.rows("h.csv")[0]["puzzle"].contains(&values(50)));
    assert!(
        folder.one(0, "report h.csv")["puzzle"]
            .as_str()
            .unwrap()
            .contains(&values(50))
    );

    solve(55);
    let table = folder.expect(0, "report h.csv").out;
    assert!(
        table.contains(&values(50)) && table.contains(&values(55)),
        "{table}"
    );
}
