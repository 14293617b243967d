//! The plan of a search: `--kernel`, `--explain`, the tuned numbers, and defaults on rules of several classes.

use itertools::{Itertools, iproduct};

use crate::support::*;

fn with_rules(head: &str, rules: impl IntoIterator<Item = String>) -> String {
    format!("{head}\nrules = {:?}", rules.into_iter().collect_vec())
}

/// A magic square whose odd numbers form a diamond.
fn lozenge(n: usize) -> String {
    let middle = n.div_ceil(2);
    let rule = |(row, column): (usize, usize)| {
        let is_odd = row.abs_diff(middle) + column.abs_diff(middle) < middle;
        format!("r{row}c{column} % 2 == {}", u8::from(is_odd))
    };
    with_rules(
        &format!("base = 'magic:{n}'"),
        iproduct!(1..=n, 1..=n).map(rule),
    )
}

/// An orthogonal Latin hypercube, with a row for each factor. The number of runs is even.
fn orthogonal(runs: i64, factors: usize) -> String {
    let levels = (1 - runs..runs).step_by(2).join(",");
    let values = vec![levels; factors].join(",");
    let rows = (1..=factors).map(|row| format!("distinct(r{row}c1:r{row}c{runs})"));
    let product = |[a, b]: [usize; 2]| {
        (1..=runs)
            .map(|i| format!("r{a}c{i} * r{b}c{i}"))
            .join(" + ")
            + " == 0"
    };
    let pairs = (1..=factors).array_combinations().map(product);
    with_rules(
        &format!("size = '{factors}x{runs}'\nvalues = '{values}'"),
        rows.chain(pairs),
    )
}

/// Queens of which neighbours are at least `gap` rows apart.
fn spread_queens(n: usize, gap: usize) -> String {
    let rules = (1..n).map(|i| format!("abs(r1c{i} - r1c{}) >= {gap}", i + 1));
    with_rules(&format!("base = 'queens:{n}'"), rules)
}

#[test]
fn a_stated_kernel_makes_every_hit_and_is_a_setting_of_its_own() {
    let folder = Folder::new();
    let words =
        "bench magic8 --kernel auto,sums,focused --runs 60 --seed 1 --max-steps 1e8 --csv h.csv";
    folder.expect(0, words);
    let kernels = |stated: &str| {
        let rows = folder.rows("h.csv").into_iter();
        let own = rows.filter(|row| row["stated_kernel"] == stated);
        own.map(|row| row["kernel"].clone())
            .sorted()
            .dedup()
            .collect_vec()
    };
    assert_eq!(kernels("sums"), ["sums"]);
    assert_eq!(kernels("focused"), ["focused"]);
    // The warm start hits now and then.
    assert!(kernels("").contains(&"focused".into()) && kernels("").contains(&"sums".into()));
    assert_eq!(folder.json(0, "report h.csv").len(), 3);
    assert!(folder.expect(0, "report h.csv").out.contains("kernel=sums"));
    folder.expect(0, &format!("{words} --resume"));
    assert_eq!(folder.rows("h.csv").len(), 180);
}

#[test]
fn each_kernel_solves_a_puzzle_or_says_why_it_cannot() {
    let folder = Folder::new();
    folder.write("pooled.toml", orthogonal(4, 2));
    let all = [
        "sums",
        "rules",
        "digits",
        "partial",
        "partial-rules",
        "focused",
        "reference",
        "lines",
    ];
    for (puzzle, able) in [
        ("magic:3", "sums partial-rules focused reference lines"),
        (
            "magic:3 --with associative",
            "sums partial-rules focused reference lines",
        ),
        (
            "magic:3 --values 1..12 --sum 18",
            "sums focused reference lines",
        ),
        ("latin:5", "rules digits partial partial-rules reference"),
        ("latin:5 --weights columns=2", "rules digits reference"),
        ("latin:4 --energy sorted", "sums reference"),
        (
            "latin:5 --rule 'r1c1 * r2c2 > r3c3'",
            "rules partial-rules reference",
        ),
        ("queens:6", "rules partial-rules focused reference"),
        ("pooled.toml", "rules partial-rules focused reference"),
        ("latin:3 --lambda 2", "rules digits reference"),
        ("latin:2 --lambda=-0.1", "reference"),
    ] {
        for kernel in all {
            let words = format!("{puzzle} --kernel {kernel} --seed 1 --max-steps 1e7");
            if able.split(' ').contains(&kernel) {
                let result = folder.one(0, &words);
                assert_eq!(
                    result["kernel"]
                        .as_str()
                        .unwrap()
                        .trim_end_matches("-folded"),
                    kernel,
                    "{words}"
                );
            } else {
                let error = folder.expect(2, &words).err;
                assert!(
                    error.contains(&format!("--kernel {kernel} cannot run this puzzle, as ")),
                    "{error}"
                );
            }
        }
    }
}

#[test]
fn a_kernel_that_does_not_fit_the_other_options_is_refused() {
    let folder = Folder::new();
    folder.write(
        "old.csv",
        std::fs::read(project("tests/fixtures/0.2.0-hits.csv")).unwrap(),
    );
    for (words, cause) in [
        ("magic8 --kernel sums --paper", "has moves of its own"),
        ("magic8 --kernel sums --method exact", "has no chains"),
        ("count magic:4 --kernel focused", "does not sample"),
        (
            "magic8 --kernel sums --csv old.csv",
            "no column stated_kernel",
        ),
        ("magic8 --explain --method exact", "no plan to explain"),
    ] {
        let error = folder.expect(2, words).err;
        assert!(error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn explain_lists_the_arms_and_searches_nothing() {
    let folder = Folder::new();
    let explained = |words: &str| folder.expect(0, &format!("{words} --explain")).out;
    let folded = explained("magic:23 --with pandiagonal --csv h.csv");
    assert!(!folder.path("h.csv").exists());
    for part in [
        "presolve leaves 529 of 529",
        "arm 2: a chosen fold",
        "264 pairs",
        "focused",
    ] {
        assert!(folded.contains(part), "{folded}");
    }
    let share = |line: &str| {
        line.trim()
            .strip_prefix("share")?
            .split('%')
            .next()?
            .trim()
            .parse::<f64>()
            .ok()
    };
    assert!((folded.lines().filter_map(share).sum::<f64>() - 100.0).abs() < 0.2);

    let stated = explained("magic:23 --with pandiagonal --kernel sums --ladder 1:2");
    assert!(
        stated.contains("λ 1 to 2\n") && !stated.contains("arm 2") && !stated.contains("warm"),
        "{stated}"
    );
    assert!(explained("graeco:10").contains("a cyclic fold"));
    assert!(explained("magic:4 --values any --sum 100").contains("a restriction"));
    assert!(explained("sudoku").contains("presolve alone"));
    assert!(explained("magic:2").contains("impossible"));
    folder.write("spread.toml", spread_queens(40, 14));
    assert!(explained("spread.toml").contains("a kernel that may be as fast"));
}

#[test]
fn terms_that_hold_one_kernel_up_bring_in_another() {
    let folder = Folder::new();
    let successors = |n: usize| {
        let rule = |i| format!("r{i}c{0} + 1 == r{i}c{1}", i % 5 + 1, i % 5 + 2);
        with_rules(&format!("base = 'magic:{n}'"), (1..=n).map(rule))
    };
    folder.write("small.toml", successors(8));
    folder.write("large.toml", successors(12));
    for (puzzle, kernels) in [
        ("magic:12", "focused"),
        ("magic:12 --rule 'r1c1 < r2c2 < r3c3'", "focused rules"),
        ("magic:12 --rule 'r1c1 * r2c2 == 720'", "focused"),
        ("small.toml", "sums focused"),
        ("large.toml", "focused"),
        ("cube:4", "sums"),
        (
            "latin:12 --rule 'sum(r1c1:r3c3) == 50'",
            "digits partial-rules",
        ),
        ("latin:12 --rule 'sum(r1c1:r2c2) == 20'", "partial-rules"),
    ] {
        let text = folder.expect(0, &format!("{puzzle} --explain")).out;
        let unfolded = text
            .split("\narm ")
            .skip(1)
            .filter(|arm| !arm.contains("fold"));
        let mut names = unfolded.map(|arm| {
            let line = arm.split_once("  kernel   ").unwrap().1;
            line.split([',', '\n']).next().unwrap()
        });
        assert_eq!(names.join(" "), kernels, "{puzzle}");
        folder.expect(0, &format!("{puzzle} --seed 1 --max-steps 1e9"));
    }
}

/// The ladder that it prints is the one that a search starts on.
#[test]
fn explain_agrees_with_a_run() {
    let folder = Folder::new();
    for puzzle in ["magic:7", "magic:40", "costas:18", "sudoku:36"] {
        let ran = folder.expect(1, &format!("{puzzle} --max-steps 96")).out;
        let ladder = ran.rsplit_once('(').unwrap().1.split_once(')').unwrap().0;
        assert!(
            folder
                .expect(0, &format!("{puzzle} --explain"))
                .out
                .contains(ladder),
            "{ran}"
        );
    }
}

#[test]
fn the_environment_overrides_a_tuned_number() {
    let folder = Folder::new();
    let with = |tuning: &str| {
        let output = folder
            .command("magic:7 --explain")
            .env("PT_SOLVE_TUNING", tuning)
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };
    assert!(with("").1.contains("kernel   sums"));
    assert!(
        with("most_folds=0, focused_cells=49")
            .1
            .contains("kernel   focused")
    );
    for (wrong, cause) in [
        ("cells=4", "\"cells\" is no tuned number"),
        ("sum_spread=0.5", "sum_spread must be from 1.001"),
        ("sum_spread=nan", "sum_spread must be"),
        ("sum_spread", "sum_spread must be"),
    ] {
        let (code, error) = with(wrong);
        assert!(
            code == 2 && error.contains("PT_SOLVE_TUNING") && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn rules_of_several_classes_need_no_weights_and_repeat_on_any_threads() {
    let folder = Folder::new();
    for (toml, steps) in [
        (lozenge(15), "3e6"),
        (orthogonal(12, 4), "1e8"),
        (spread_queens(40, 14), "2e7"),
    ] {
        folder.write("own.toml", toml);
        let result = |options| {
            let result = folder.one(
                0,
                &format!("own.toml --seed 1 --max-steps {steps} {options}"),
            );
            (grid(&result), result["steps"].clone())
        };
        assert!(
            ["--threads 1", "--threads 5", "--simd portable"]
                .map(result)
                .iter()
                .all_equal()
        );
    }
}

#[test]
fn a_count_within_implied_pools_is_that_of_the_puzzle() {
    let folder = Folder::new();
    folder.write("own.toml", orthogonal(4, 2));
    // Each of the 24 orders of -3, -1, 1 and 3 is orthogonal to 2 others.
    let count = folder.one(0, "count own.toml --seed 1 --max-steps 1e8");
    let estimate = 10f64.powf(count["log10"].as_f64().unwrap());
    assert!((estimate - 48.0).abs() < 1.0, "{count}");
}
