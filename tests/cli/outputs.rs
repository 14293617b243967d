//! Several outputs of one command, standard output as one, wildcards, and how a signal ends the process.

use std::fs;

use crate::support::Folder;

#[test]
fn two_outputs_cannot_share_a_file() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    let mut spellings = vec![["both", "both"], ["both", "sub/../both"], ["-", "-"]];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("both", folder.path("link")).unwrap();
        folder.write("old", "");
        fs::hard_link(folder.path("old"), folder.path("hard")).unwrap();
        spellings.extend([["link", "both"], ["old", "hard"], ["-", "/dev/stdout"]]);
        folder.expect(
            0,
            "trace magic8 --steps 10 --csv /dev/null --plot /dev/null",
        );
    }
    for [first, second] in spellings {
        for words in [
            format!("trace magic8 --steps 10 --csv {first} --plot {second}"),
            format!("count magic:4 --density {first} --diagnostics-csv {second}"),
            format!("magic8 --csv {first} --diagnostics-csv {second}"),
        ] {
            let ran = folder.expect(2, &words);
            assert!(
                ran.err.contains("both write") && ran.out.is_empty(),
                "{words}: {}",
                ran.err
            );
            assert!(!folder.path("both").exists(), "{words}");
        }
    }
}

#[cfg(unix)]
#[test]
fn an_output_cannot_be_where_standard_output_goes() {
    let folder = Folder::new();
    let file = fs::File::create(folder.path("h.csv")).unwrap();
    let output = folder
        .command("magic8 --csv h.csv")
        .stdout(file)
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), folder.read("h.csv")),
        (Some(2), String::new())
    );
}

#[test]
fn a_page_or_a_figure_has_standard_output_to_itself() {
    let folder = Folder::new();
    folder.expect(0, "bench magic8 --runs 5 --csv h.csv");
    folder.write(
        "g",
        folder
            .expect(
                0,
                "sample magic:4 --lambda 0.3 --draws 20 --seed 1 --format line",
            )
            .out,
    );
    for (words, start, end) in [
        ("report h.csv --html -", "<!DOCTYPE", "</html>"),
        ("trace magic8 --steps 100 --plot -", "<svg", "</svg>"),
        (
            "fit magic:4 --grids g --max-steps 3e6 --seed 1 --plot -",
            "<svg",
            "</svg>",
        ),
    ] {
        let ran = folder.expect(0, words);
        assert!(
            ran.out.starts_with(start) && ran.out.trim_end().ends_with(end),
            "{words}"
        );
        assert!(!ran.err.is_empty() && !folder.path("-").exists(), "{words}");
    }
}

#[cfg(unix)]
#[test]
fn a_figure_is_replaced_whole_through_its_link_and_with_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.expect(2, "trace magic8 --steps 10 --plot new.svg --csv no/t.csv");
    folder.write("old.svg", "<svg>old</svg>");
    fs::set_permissions(folder.path("old.svg"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("old.svg", folder.path("link.svg")).unwrap();
    let reader = fs::File::open(folder.path("old.svg")).unwrap();
    folder.expect(0, "trace magic8 --steps 100 --plot link.svg");
    assert_eq!(std::io::read_to_string(reader).unwrap(), "<svg>old</svg>");
    assert!(folder.path("link.svg").is_symlink() && folder.read("old.svg").contains("seed"));
    assert_eq!(
        folder
            .path("old.svg")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn wildcards_need_no_shell() {
    let folder = Folder::new();
    fs::create_dir(folder.path("shards")).unwrap();
    for shard in 1..=2 {
        folder.expect(
            0,
            &format!("bench magic8 --runs 6 --seed 1 --shard {shard}/2 --csv shards/{shard}.csv"),
        );
        folder.write(&format!("puzzle-number-0{shard}"), "1..4.4..2..1....");
    }
    assert_eq!(folder.one(0, "report shards/*.csv")["runs"], 6);
    assert!(
        folder
            .expect(2, "report shards/*.tsv")
            .err
            .contains("shards/*.tsv")
    );
    assert_eq!(folder.json(0, "puzzle-*").len(), 2);
    // Sixteen blanks are a sudoku, though they match both files.
    assert_eq!(folder.json(0, &"?".repeat(16)).len(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_the_parent_ignores_is_not_caught() {
    // The first row shows that the work has begun.
    let script = r#"trap "" INT; "$0" bench magic:8 --with bimagic --time-limit 0.2 --runs 4 --threads 1 > rows &
        until [ "$(wc -l < rows)" -ge 2 ]; do sleep 0.02; done 2> /dev/null; kill -INT $!; wait $!"#;
    let folder = Folder::new();
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_pt-solve")])
        .current_dir(folder.path(""));
    assert_eq!(shell.output().unwrap().status.code(), Some(0));
    assert_eq!(folder.rows("rows").len(), 4);
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = Folder::new();
    for (words, name) in [
        ("trace magic:3 --steps 9 --plot", "x.png"),
        ("generate sudoku:4 --html", "x.PDF"),
        ("bench magic:3 --csv", "x.xlsx"),
    ] {
        let error = folder.expect(2, &format!("{words} {name}")).err;
        assert!(
            error.contains("end its name in") && !folder.path(name).exists(),
            "{error}"
        );
    }
}
