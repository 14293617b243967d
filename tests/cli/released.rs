//! What each release stored still opens. These fixtures are never changed.

use itertools::Itertools;

use crate::support::*;

#[test]
fn files_of_the_first_release_still_open() {
    let folder = Folder::new();
    folder.fetch("tests/fixtures/0.1.0-hits.csv");
    folder.fetch("tests/fixtures/0.1.0-puzzle.toml");
    let summaries = folder.json(0, "report 0.1.0-hits.csv");
    assert_eq!(
        summaries
            .iter()
            .map(|summary| summary["runs"].as_u64().unwrap())
            .collect_vec(),
        [4, 4, 4]
    );
    let before = folder.read("0.1.0-hits.csv");
    let batch = "bench 0.1.0-puzzle.toml --method tempering,anneal --lambda 0.05 --max-steps 1e5 --resume --csv 0.1.0-hits.csv";
    folder.expect(0, &format!("{batch} --runs 5"));
    assert!(
        folder.read("0.1.0-hits.csv").starts_with(&before)
            && folder.rows("0.1.0-hits.csv").len() == 15
    );
    let square = grid(&folder.one(0, "0.1.0-puzzle.toml"));
    assert_eq!((square[0][0], square[0].iter().sum::<i64>()), (1, 33));
}

#[test]
fn a_batch_goes_on_with_the_defaults_of_the_release_that_began_it() {
    let folder = Folder::new();
    folder.fetch("tests/fixtures/0.1.0-latin.csv");
    let before = folder.read("0.1.0-latin.csv");
    let batch = "bench latin:30 --resume --csv 0.1.0-latin.csv --runs";
    folder.expect(2, &format!("{batch} 3 --replicas 4"));
    for runs in [3, 4] {
        folder.expect(0, &format!("{batch} {runs}"));
        assert!(folder.read("0.1.0-latin.csv").starts_with(&before));
        let rows = folder.rows("0.1.0-latin.csv");
        assert_eq!(rows.len(), runs);
        assert!(rows.iter().all(|row| row["replicas"] == "16"));
    }
}

fn folder_of_0_2_0() -> Folder {
    let folder = Folder::new();
    for file in ["hits.csv", "density.csv", "jigsaw.toml", "birthday.toml"] {
        folder.fetch(&format!("tests/fixtures/0.2.0-{file}"));
    }
    folder
}

#[test]
fn a_batch_of_0_2_0_reports_and_resumes() {
    let folder = folder_of_0_2_0();
    let summaries = folder.json(0, "report 0.2.0-hits.csv");
    let runs = summaries.iter().map(|summary| &summary["runs"]);
    assert_eq!(runs.cloned().collect_vec(), [2; 7]);

    let before = folder.read("0.2.0-hits.csv");
    let puzzles =
        "0.2.0-jigsaw.toml 0.2.0-birthday.toml magic:3x5 cube:3 hexagon:3 franklin:8 sudoku:25";
    folder.expect(
        0,
        &format!("bench {puzzles} --runs 3 --resume --csv 0.2.0-hits.csv"),
    );
    assert!(folder.read("0.2.0-hits.csv").starts_with(&before));
    assert_eq!(folder.rows("0.2.0-hits.csv").len(), 21);
}

#[test]
fn an_old_file_takes_a_row_unless_a_part_of_its_meaning_would_be_lost() {
    let folder = folder_of_0_2_0();
    let before = folder.read("0.2.0-hits.csv");
    for (options, column) in [
        ("--copies 2", "stated_copies"),
        ("--kernel sums", "stated_kernel"),
        ("--minimize r1c1", "objective"),
    ] {
        let words = format!("bench magic:4 {options} --runs 1 --csv 0.2.0-hits.csv");
        let error = folder.expect(2, &words).err;
        assert!(error.contains(&format!("no column {column},")), "{error}");
    }
    assert_eq!(folder.read("0.2.0-hits.csv"), before);

    folder.expect(0, "magic:4 --csv 0.2.0-hits.csv");
    let added = folder.rows("0.2.0-hits.csv").pop().unwrap();
    assert!(added["puzzle"] == "magic:4" && !added.contains_key("cpu_seconds"));
}

#[test]
fn puzzle_files_of_0_2_0_mean_the_same() {
    let folder = folder_of_0_2_0();
    let only = [[2, 1, 4, 3], [4, 3, 2, 1], [3, 2, 1, 4], [1, 4, 3, 2]];
    assert_eq!(grid(&folder.one(0, "0.2.0-jigsaw.toml")), only);
    assert_eq!(
        folder.one(0, "count --exact 0.2.0-jigsaw.toml")["count"],
        "1"
    );
    assert_eq!(
        grid(&folder.one(0, "0.2.0-birthday.toml"))[0],
        [20, 12, 20, 26]
    );
}

#[test]
fn a_density_of_0_2_0_is_known_as_one_and_keeps_its_columns() {
    let folder = folder_of_0_2_0();
    let old = folder.rows("0.2.0-density.csv");
    folder.expect(
        0,
        "count magic:3 --density 0.2.0-density.csv --seed 2 --max-steps 1e8",
    );
    let new = folder.rows("0.2.0-density.csv");
    assert_eq!(old.len(), new.len());
    for (old, new) in old.iter().zip(&new) {
        assert!(old.keys().all(|column| new.contains_key(column)));
        assert_eq!(old["q"], new["q"]);
        let se = number(old, "log10_se").hypot(number(new, "log10_se"));
        assert!((number(old, "log10") - number(new, "log10")).abs() < 5.0 * se);
    }
}

#[test]
fn a_batch_of_0_5_0_with_a_goal_reports_and_resumes() {
    let folder = Folder::new();
    folder.fetch("tests/fixtures/0.5.0-hits.csv");
    folder.fetch("tests/fixtures/0.5.0-machines.toml");
    let summaries = folder.json(0, "report 0.5.0-hits.csv");
    let solved = summaries.iter().map(|summary| &summary["solved"]);
    assert_eq!(solved.cloned().collect_vec(), [2, 2, 0, 0]);

    let before = folder.read("0.5.0-hits.csv");
    let puzzles = "0.5.0-machines.toml hypercube:8x3 --goal 29";
    let options = "--ladder auto,1:4 --kernel objective --max-steps 1e5";
    folder.expect(
        0,
        &format!("bench {puzzles} {options} --runs 3 --resume --csv 0.5.0-hits.csv"),
    );
    assert!(folder.read("0.5.0-hits.csv").starts_with(&before));
    assert_eq!(folder.rows("0.5.0-hits.csv").len(), 12);
}

#[test]
fn a_puzzle_file_of_0_5_0_keeps_its_table_and_objective() {
    let folder = Folder::new();
    folder.fetch("tests/fixtures/0.5.0-machines.toml");
    let best = folder.one(0, "0.5.0-machines.toml --method exact");
    assert_eq!(grid(&best), [[5, 4, 1, 2, 3]]);
    assert_eq!(best["objective"], 29);
}
