//! Proofs of uniqueness, `candidates` and `--method exact`.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::*;

fn folder_with(fixture: &str) -> Folder {
    let folder = Folder::new();
    folder.fetch(&format!("tests/fixtures/reported/{fixture}"));
    folder
}

fn cells(rows: &Value) -> Vec<Vec<i64>> {
    let rows: Vec<Vec<Vec<i64>>> = serde_json::from_value(rows.clone()).unwrap();
    rows.concat()
}

#[test]
fn published_kinds_are_proved_in_few_steps() {
    for fixture in ["quadruples.json", "killer-draft.toml"] {
        let count =
            folder_with(fixture).one(0, &format!("count --exact {fixture} --max-steps 2000"));
        assert_eq!(count["count"], "1");
    }
}

#[test]
fn a_long_count_takes_the_same_steps_on_any_threads() {
    let folder = Folder::new();
    for (budget, code) in [("", 0), ("--max-steps 30000", 1)] {
        let on = |threads: u32| {
            let count = folder.one(
                code,
                &format!("count --exact magic:4 --threads {threads} {budget}"),
            );
            (count["count"].clone(), count["steps"].clone())
        };
        let (count, steps) = on(1);
        assert!(if code == 0 {
            count == "7040"
        } else {
            steps == 30000
        });
        assert_eq!(on(3), (count, steps));
    }
}

#[test]
fn a_puzzle_that_is_unique_gets_no_clue_even_if_the_proof_is_long() {
    let folder = folder_with("killer-draft.toml");
    assert_eq!(folder.one(0, "generate killer-draft.toml")["clues"], 0);
    // One of the 7,040 squares has this remainder, and the rule prunes nothing until a square is nearly full.
    let addend = |cell: u32| {
        format!(
            "{} * r{}c{}",
            7u64.pow(cell) % 10007,
            cell / 4 + 1,
            cell % 4 + 1
        )
    };
    let puzzle = format!(
        "magic:4 --rule '({}) % 10007 == 4'",
        (0..16).map(addend).join(" + ")
    );
    let count = folder.one(0, &format!("count --exact {puzzle}"));
    assert!(count["count"] == "1" && count["steps"].as_u64() > Some(30_000));
    assert_eq!(
        folder.one(0, &format!("generate {puzzle} --seed 1 --max-steps 1e11"))["clues"],
        0
    );
}

#[test]
fn a_killer_is_searched_alike_however_it_is_stated() {
    let folder = folder_with("killer-draft.toml");
    let mut file: toml::Table = folder.read("killer-draft.toml").parse().unwrap();
    file["cage"].as_array_mut().unwrap().truncate(14);
    folder.write("cages.toml", file.to_string());
    let cages = file["cage"].as_array().unwrap().iter().map(|cage| {
        let cells = cage["cells"].as_str().unwrap().split(' ').collect_vec();
        (cells, cage["equals"].as_integer().unwrap())
    });
    let as_clue =
        |(cells, total): (Vec<&str>, i64)| json!({"cells": cells, "value": total.to_string()});
    let as_rule = |(cells, total): (Vec<&str>, i64)| {
        format!(
            "{} == {total} and distinct({})",
            cells.join(" + "),
            cells.join(", ")
        )
    };
    let clues = cages.clone().map(as_clue).collect_vec();
    let empty = vec![vec![json!({}); 9]; 9];
    folder.write(
        "k.json",
        json!({"size": 9, "grid": empty, "killercage": clues}).to_string(),
    );
    folder.write(
        "k.toml",
        format!(
            "base = 'sudoku:9'\nrules = {:?}",
            cages.map(as_rule).collect_vec()
        ),
    );
    let effort = |name: &str| {
        let hit = folder.one(0, &format!("{name} --seed 1"));
        [&hit["kernel"], &hit["steps"], &hit["grid"]].map(Value::clone)
    };
    assert_eq!(effort("cages.toml")[0], "partial-rules");
    assert!(
        ["cages.toml", "k.json", "k.toml"]
            .map(effort)
            .iter()
            .all_equal()
    );
}

#[test]
fn the_candidates_of_a_draft_are_the_values_in_its_solutions() {
    let folder = folder_with("ambiguous.toml");
    let all = folder.json(0, "ambiguous.toml --solutions all");
    let in_cell = |cell: usize| {
        all.iter()
            .map(|hit| grid(hit)[cell / 9][cell % 9])
            .sorted()
            .dedup()
            .collect_vec()
    };
    let truth = (0..81).map(in_cell).collect_vec();
    let found = folder.one(0, "candidates ambiguous.toml");
    assert_eq!(cells(&found["candidates"]), truth);
    assert_eq!(
        found["open_cells"],
        truth.iter().filter(|values| values.len() > 1).count()
    );
    assert!(found["complete"] == true && cells(&found["undecided"]).concat().is_empty());
}

#[test]
fn open_cells_stand_in_brackets() {
    let folder = Folder::new();
    assert_eq!(
        folder.expect(0, "candidates magic:3").out,
        "magic:3: 8 open cells\n\n  [2,4,6,8] [1,3,7,9] [2,4,6,8]\n  [1,3,7,9]         5 [1,3,7,9]\n  \
         [2,4,6,8] [1,3,7,9] [2,4,6,8]\n"
    );
    assert!(
        folder
            .expect(0, "candidates sudoku")
            .out
            .starts_with("sudoku: one solution\n\n  5 3 4   6")
    );
    assert!(
        folder
            .expect(0, "candidates sudoku:4")
            .out
            .contains("[1234] [1234]   [1234]")
    );
    assert!(
        folder
            .expect(0, "candidates magic:4")
            .out
            .contains("[1..16] [1..16]")
    );
}

#[test]
fn a_budget_leaves_values_undecided_and_loses_none() {
    let folder = Folder::new();
    let found = folder.one(1, "candidates sudoku:9 --max-steps 200");
    assert!(found["complete"] == false && found["steps"] == 200);
    for (sure, unsure) in cells(&found["candidates"])
        .into_iter()
        .zip(cells(&found["undecided"]))
    {
        assert!(!sure.is_empty() && sure.into_iter().merge(unsure).eq(1..=9));
    }
    assert!(
        folder
            .expect(1, "candidates sudoku:9 --max-steps 200")
            .out
            .contains("?]")
    );
    for puzzle in ["magic:2", "langford:5"] {
        assert_eq!(
            folder.one(3, &format!("candidates {puzzle}"))["status"],
            "impossible"
        );
    }
}

#[test]
fn backtracking_stands_beside_the_chains_in_a_benchmark() {
    let folder = Folder::new();
    let bench =
        "bench magic:4 --method tempering,exact --replicas 8 --csv hits.csv --resume --runs";
    folder.expect(0, &format!("{bench} 2"));
    folder.expect(0, &format!("{bench} 3"));
    let rows = folder.rows("hits.csv");
    let exact = rows
        .iter()
        .filter(|row| row["method"] == "exact")
        .collect_vec();
    assert_eq!((rows.len(), exact.len()), (6, 3));
    let hit = folder.one(0, "magic:4 --method exact");
    for row in exact {
        assert_eq!(
            [&row["kernel"], &row["solved"], &row["replicas"]],
            ["enumeration", "1", ""]
        );
        assert_eq!(row["steps"], hit["steps"].to_string());
    }
    assert!(
        folder
            .expect(0, "report hits.csv --html hits.html")
            .out
            .contains("exact")
    );
}

#[test]
fn the_exact_method_tells_not_found_from_impossible() {
    let folder = Folder::new();
    assert_eq!(
        folder.one(1, "magic:6 --method exact --max-steps 5")["steps"],
        5
    );
    assert_eq!(
        folder.one(3, "langford:5 --method exact")["status"],
        "impossible"
    );
    assert_eq!(
        folder
            .json(0, "magic:3 --method exact --solutions 3")
            .iter()
            .map(grid)
            .unique()
            .count(),
        3
    );
    assert_eq!(
        folder.json(1, "magic:3 --method exact --solutions 9").len(),
        8
    );
    for words in [
        "magic:4 --replicas 8",
        "count magic:4",
        "trace magic:4 --steps 9",
        "magic:4 --values any",
        "magic:40",
    ] {
        assert!(
            folder
                .expect(2, &format!("{words} --method exact"))
                .err
                .contains("exact"),
            "{words}"
        );
    }
}

#[test]
fn advice_names_an_enumeration_only_where_that_can_end() {
    for (puzzle, is_named) in [
        ("magic:5", true),
        ("langford:9", true),
        ("sudoku:16 --with anti-knight", true),
        ("magic:8", false),
        ("magic:12", false),
        ("sudoku:36", false),
        ("sudoku:64 --with windoku", false),
        ("graeco:9", false),
    ] {
        let advice = Folder::new()
            .expect(
                1,
                &format!("{puzzle} --max-steps 10 --seed 1 --solutions 2"),
            )
            .err;
        assert_eq!(advice.contains("--method exact"), is_named, "{puzzle}");
        assert_eq!(
            advice.matches("count --exact").count(),
            2 * usize::from(is_named),
            "{puzzle}: {advice}"
        );
    }
}
