use itertools::Itertools;
use serde_json::Value;

use crate::support::*;

/// The error in units of the standard error.
fn score(count: &Value, truth: f64) -> f64 {
    (count["log10"].as_f64().unwrap() - truth.log10()) / count["log10_se"].as_f64().unwrap()
}

#[test]
fn counts_agree_with_exact_ones() {
    let folder = Folder::new();
    folder.write("corner.txt", "12..\n....\n....\n....");
    // With spares and repeats: 1+3, 3+1 and 2+2, whose leftovers differ in how many orders they have.
    folder.write(
        "pair.toml",
        "size = '1x2'\nvalues = '1,1,1,2,2,3,5'\nsum = [{ cells = 'r1c1 r1c2', equals = 4, weight = 0.5 }]",
    );
    let cases = [
        ("magic:4", 7040.0),
        ("magic:4 --with pandiagonal", 384.0),
        ("magic:4 --values 1..10,10,11,13,14,14,15", 1696.0),
        ("magic:3 --values 1..10 --sum 18 --no-presolve", 8.0),
        ("pair.toml", 3.0),
        ("sudoku:4 --givens corner.txt", 24.0),
        ("sudoku:4 --energy sorted", 288.0),
        // Here the parity of the swaps decides Q, and hits are common even at λ = 0.
        ("latin:2", 2.0),
        ("latin:3", 12.0),
        ("sudoku:6", 28_200_960.0),
        ("latin:5 --ladder 0.3:2.5", 161_280.0),
        ("sudoku:4 --moves uniform --max-steps 3e7", 288.0),
    ];
    for (words, truth) in cases {
        let budget = if words.contains("--max-steps") {
            ""
        } else {
            "--max-steps 3e8"
        };
        let count = folder.one(0, &format!("count {words} --seed 1 {budget}"));
        assert!(
            count["reliable"] == true && count["log10_se"].as_f64() < Some(0.025),
            "{count}"
        );
        assert!(score(&count, truth).abs() < 3.5, "{count}");
    }
}

#[test]
fn about_95_percent_of_intervals_cover_the_truth() {
    let folder = Folder::new();
    let scores = (0..100)
        .map(|seed| {
            score(
                &folder.one(0, &format!("count magic:3 --max-steps 1.5e7 --seed {seed}")),
                8.0,
            )
        })
        .collect_vec();
    let covered = scores.iter().filter(|score| score.abs() < 1.96).count();
    let spread = (scores.iter().map(|score| score * score).sum::<f64>() / 100.0).sqrt();
    assert!(
        covered >= 88 && (0.8..1.25).contains(&spread),
        "{covered} covered, spread {spread}"
    );
}

#[test]
fn the_chance_of_a_solution_is_among_the_grids_before_presolve() {
    let folder = Folder::new();
    let deduced = folder.one(0, "count sudoku");
    assert!(deduced["log10"] == 0.0 && deduced["reliable"] == true);
    assert!((deduced["log10_chance"].as_f64().unwrap() + 8.388e23f64.log10()).abs() < 1e-4);
    let sampled = folder.one(
        0,
        "count magic:3 --values 1..10 --sum 15 --max-steps 1e8 --seed 1",
    );
    assert!(
        (sampled["log10_chance"].as_f64().unwrap() - (8.0f64 / 3_628_800.0).log10()).abs() < 0.05,
        "{sampled}"
    );
}

#[test]
fn a_count_under_a_step_budget_does_not_depend_on_threads() {
    let folder = Folder::new();
    let counts = [1, 3].map(|threads| {
        folder.one(
            0,
            &format!("count sudoku:6 --replicas 40 --max-steps 5e7 --seed 4 --threads {threads}"),
        )
    });
    assert_eq!(
        (&counts[0]["log10"], &counts[0]["steps"]),
        (&counts[1]["log10"], &counts[1]["steps"])
    );
}

#[test]
fn too_little_evidence_is_said_and_never_shown_as_zero() {
    let folder = Folder::new();
    let none = folder.one(1, "count magic:8 --with bimagic --max-steps 1e6");
    assert!(none["log10"].is_null() && none["reliable"] == false && none["status"] == "unsolved");
    let thin = folder.one(0, "count magic:6 --max-steps 3e7 --seed 1");
    assert!(
        thin["reliable"] == false && thin["reason"].as_str().unwrap().contains("raise"),
        "{thin}"
    );
    assert_eq!(folder.one(3, "count magic:2")["status"], "impossible");
}

#[test]
fn scarce_hits_get_more_rungs() {
    let folder = Folder::new();
    let unique =
        "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..";
    let count = |options| {
        folder.one(
            0,
            &format!("count {unique} --seed 1 --max-steps 2e9 {options}"),
        )
    };
    let crowded = count("");
    assert!(
        crowded["replicas"].as_u64() > Some(32) && score(&crowded, 1.0).abs() < 3.5,
        "{crowded}"
    );
    assert_eq!(count("--replicas 32")["replicas"], 32);
}

#[test]
fn the_interval_allows_for_the_error_of_its_standard_error() {
    let words = "count latin:2x12 --max-steps 1e8 --seed 1";
    let count = Folder::new().one(0, words);
    let [log, se] = ["log10", "log10_se"].map(|field| count[field].as_f64().unwrap());
    let text = Folder::new().expect(0, words).out;
    let (_, interval) = text.split_once("95% interval ").unwrap();
    let ends = interval
        .split([' ', ';'])
        .filter_map(|word| word.parse::<f64>().ok());
    for (end, t) in itertools::zip_eq(ends.take(2), [-2.04, 2.04]) {
        assert!(((end.log10() - log) / se - t).abs() < 0.02, "{text}");
    }
}
