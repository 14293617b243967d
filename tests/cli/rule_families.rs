//! The four families of rules, and searches of rules with default settings.

use itertools::{Itertools, iproduct};

use crate::support::*;

/// The grid of a search with few steps, and its kernel.
fn found(folder: &Folder, puzzle: &str, steps: &str) -> (Vec<Vec<i64>>, String) {
    let result = folder.one(0, &format!("{puzzle} --seed 1 --max-steps {steps}"));
    (grid(&result), result["kernel"].as_str().unwrap().into())
}

/// OEIS A000170, A008404, A006967 and twice A014552.
#[test]
fn small_sizes_have_the_published_counts() {
    for (family, counts) in [
        ("queens", [1, 0, 0, 2, 10, 4, 40, 92]),
        ("costas", [1, 2, 4, 12, 40, 116, 200, 444]),
        ("all-interval", [1, 2, 4, 4, 8, 24, 32, 40]),
        ("langford", [0, 0, 2, 2, 0, 0, 52, 300]),
    ] {
        for (n, count) in (1..).zip(counts) {
            let result = Folder::new().one(
                if count == 0 { 3 } else { 0 },
                &format!("count --exact {family}:{n}"),
            );
            assert_eq!(
                result["count"].to_string().trim_matches('"'),
                count.to_string(),
                "{family}:{n}"
            );
        }
    }
}

/// Of the 92 ways to place eight queens, 4 have one in a given corner.
#[test]
fn a_family_keeps_its_rules_as_the_base_of_a_file() {
    let folder = Folder::new();
    for (toml, count) in [
        ("base = 'queens:8'", "92"),
        ("base = 'queens:8'\nrules = 'r1c1 == 1'", "4"),
        ("base = 'costas:6'", "116"),
        ("base = 'all-interval:7'", "32"),
        ("base = 'langford:7'", "52"),
    ] {
        folder.write("own.toml", toml);
        let result = folder.one(0, "count --exact own.toml");
        assert_eq!(result["count"].to_string().trim_matches('"'), count);
    }
}

#[test]
fn large_sizes_are_found_in_few_steps() {
    let folder = Folder::new();
    let (queens, kernel) = found(&folder, "queens:2000", "1e5");
    for slope in [-1, 0, 1] {
        assert!(
            (0..)
                .zip(&queens[0])
                .map(|(i, row)| row + slope * i)
                .all_unique()
        );
    }
    assert_eq!(kernel, "focused");

    let (costas, kernel) = found(&folder, "costas:13", "3e6");
    let row = &costas[0];
    assert!(
        (0..13)
            .array_combinations()
            .map(|[i, j]| (j - i, row[j] - row[i]))
            .all_unique()
    );
    assert_eq!(kernel, "rules");

    let series = &found(&folder, "all-interval:20", "1e6").0[0];
    assert!(
        series
            .windows(2)
            .map(|two| (two[0] - two[1]).abs())
            .sorted()
            .eq(1..20)
    );

    let places = found(&folder, "langford:100", "3e5").0;
    assert!(places.concat().into_iter().sorted().eq(1..=200));
    assert!((0..100).all(|k| places[1][k] - places[0][k] == k as i64 + 2));
}

#[test]
fn rules_of_unlike_sizes_hit_with_defaults() {
    let folder = Folder::new();
    let squares = (1..=20).map(|i| format!("r1c{i} * r1c{i}")).join(" + ");
    folder.write(
        "halves.toml",
        format!("size = '2x20'\nrules = ['sum(r1c1:r1c20) == 410', '{squares} == 11070']"),
    );
    let halves = found(&folder, "halves.toml", "3e6").0;
    for power in [1, 2] {
        assert!(
            halves
                .iter()
                .map(|half| half.iter().map(|x| x.pow(power)).sum::<i64>())
                .all_equal()
        );
    }

    let square = found(
        &folder,
        "magic:10 --rule 'r1c1 * r1c2 == r2c1 * r2c2 + 7'",
        "1e7",
    )
    .0;
    assert_eq!(square[0][0] * square[0][1], square[1][0] * square[1][1] + 7);
}

#[test]
fn a_search_of_rules_is_the_same_on_any_threads_and_back_end() {
    let puzzles = [
        "costas:12 --replicas 70",
        "langford:40",
        "all-interval:18",
        "magic:6 --rule 'r1c1 * r1c2 < 9'",
    ];
    for puzzle in puzzles {
        let run = |option: &str| {
            let result = Folder::new().one(0, &format!("{puzzle} --seed 3 {option}"));
            (grid(&result), result["steps"].clone())
        };
        assert!(
            ["--threads 1", "--threads 5", "--simd portable"]
                .map(run)
                .iter()
                .all_equal(),
            "{puzzle}"
        );
    }
}

/// The products of 1..6 that are nearest to 17 are 18 and 15, so the least Q is 0.5, whatever the search costs.
#[test]
fn results_speak_of_q_as_it_was_stated() {
    for (cells, kernel) in [(6, "rules"), (16, "focused")] {
        let folder = Folder::new();
        let rule = "[[rule]]\nholds = 'r1c1 * r1c2 * r1c3 == 17'\nweight = 0.5";
        folder.write("none.toml", format!("size = '1x{cells}'\n{rule}"));
        let words = "none.toml --seed 1 --max-steps 2e6";
        let result = folder.one(1, &format!("{words} --diagnostics-csv rungs.csv"));
        assert_eq!(
            (&result["q"], &result["kernel"]),
            (&0.5.into(), &kernel.into())
        );
        assert!(
            folder.rows("rungs.csv")[1..]
                .iter()
                .all(|rung| rung["log_z"].is_empty())
        );
        // A ladder that the user fixes is one for Q, so the λ of a search cost would be bad advice.
        let ran = folder.expect(1, words);
        assert!(
            ran.out.contains("on a search cost") && !ran.err.contains("--ladder"),
            "{}{}",
            ran.out,
            ran.err
        );
        let fixed = folder.expect(1, &format!("{words} --ladder 1:2"));
        assert!(!fixed.out.contains("search cost"));
    }
}

#[test]
fn a_bad_size_is_refused() {
    for (family, size) in iproduct!(
        ["queens", "costas", "all-interval", "langford"],
        ["0", "50001", "4x4", "-1", ""]
    ) {
        let err = Folder::new().expect(2, &format!("{family}:{size}")).err;
        assert!(err.contains("size") && err.contains(family), "{err}");
    }
}

/// The warm start alone would take 60 steps a cell.
#[test]
fn a_warm_start_ends_with_the_time_limit() {
    let result = Folder::new().one(1, "all-interval:20000 --time-limit 1e-6 --seed 1");
    assert!(result["steps"].as_u64().unwrap() < 20_000, "{result}");
}
