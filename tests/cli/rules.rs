//! Rules in every command, and the worked examples of `docs/rules.md`.

use itertools::{Itertools, iproduct};

use crate::support::*;

fn example(name: &str) -> Vec<Vec<i64>> {
    let folder = Folder::with_example(name);
    grid(&folder.one(0, &format!("{name}.toml --seed 1")))
}

fn solved(words: &str) -> Vec<Vec<i64>> {
    grid(&Folder::new().one(0, &format!("{words} --seed 1")))
}

/// The values of each two cells that a step joins.
fn pairs(grid: &[Vec<i64>], (down, right): (usize, isize)) -> Vec<(i64, i64)> {
    let places = iproduct!(0..grid.len(), 0..grid[0].len());
    let pair = |(r, c): (usize, usize)| {
        Some((
            grid[r][c],
            *grid.get(r + down)?.get(c.checked_add_signed(right)?)?,
        ))
    };
    places.filter_map(pair).collect()
}

/// The sums of the lines of a square, without a border of some width.
fn line_sums(grid: &[Vec<i64>], border: usize) -> Vec<i64> {
    let last = grid.len() - 1;
    let inner = || border..=last - border;
    let rows = inner().map(|r| inner().map(|c| grid[r][c]).sum());
    let columns = inner().map(|c| inner().map(|r| grid[r][c]).sum());
    let diagonals = [
        inner().map(|i| grid[i][i]).sum(),
        inner().map(|i| grid[i][last - i]).sum(),
    ];
    rows.chain(columns).chain(diagonals).collect()
}

#[test]
fn the_futoshiki_and_the_kenken_have_their_one_solution() {
    assert_eq!(
        example("futoshiki"),
        [[2, 1, 4, 3], [4, 3, 2, 1], [1, 4, 3, 2], [3, 2, 1, 4]]
    );
    assert_eq!(
        example("kenken"),
        [[3, 4, 1, 2], [1, 2, 4, 3], [4, 3, 2, 1], [2, 1, 3, 4]]
    );
    for name in ["futoshiki", "kenken"] {
        let folder = Folder::with_example(name);
        assert_eq!(
            folder
                .json(0, &format!("{name}.toml --solutions all"))
                .len(),
            1
        );
    }
}

#[test]
fn no_two_queens_meet() {
    let rows = &example("queens")[0];
    for slope in [-1, 0, 1] {
        assert!(
            rows.iter()
                .zip(0..)
                .map(|(row, column)| row + slope * column)
                .all_unique()
        );
    }
}

#[test]
fn the_lines_of_the_antimagic_square_have_consecutive_sums() {
    let sums = line_sums(&example("antimagic"), 0)
        .into_iter()
        .sorted()
        .collect_vec();
    assert_eq!(sums, (sums[0]..sums[0] + 10).collect_vec());
}

#[test]
fn the_williams_design_has_each_succession_once() {
    let successions = pairs(&example("williams"), (0, 1));
    assert_eq!(
        successions.iter().filter(|(a, b)| a != b).unique().count(),
        12
    );
}

#[test]
fn the_named_properties_hold() {
    let miracle = solved("sudoku:9 --with anti-knight,anti-king,non-consecutive");
    for step in [(1, 1), (1, -1), (1, 2), (1, -2), (2, 1), (2, -1)] {
        assert!(pairs(&miracle, step).iter().all(|(a, b)| a != b));
    }
    for (grid, step) in iproduct!(
        [miracle, solved("magic:12 --with non-consecutive")],
        [(0, 1), (1, 0)]
    ) {
        assert!(pairs(&grid, step).iter().all(|(a, b)| a.abs_diff(*b) != 1));
    }
    for n in [3, 4, 5, 6, 11, 12] {
        let square = solved(&format!("magic:{n} --with concentric"));
        for border in 0..(n - 1) / 2 {
            let share = ((n - 2 * border) * (n * n + 1) / 2) as i64;
            assert!(
                line_sums(&square, border).iter().all(|&sum| sum == share),
                "{n}"
            );
        }
    }
}

#[test]
fn a_rule_holds_in_a_large_square_and_in_a_fold() {
    for base in [
        "magic:60",
        "magic:12 --with pandiagonal",
        "magic:9 --with associative",
        "magic:4 --values any --sum 99",
    ] {
        let square = solved(&format!(
            "{base} --rule 'r1c1 < r1c2 < r1c3' --rule '-r2c1 % 3 == 1'"
        ));
        assert!(
            square[0][..3].is_sorted() && square[1][0].rem_euclid(3) == 2,
            "{base}"
        );
        assert!(line_sums(&square, 0).iter().all_equal());
    }
}

#[test]
fn any_values_take_a_product() {
    let square = solved("magic:3 --values any --rule 'r1c1 * r1c2 == 14'");
    assert_eq!(square[0][0] * square[0][1], 14);
}

#[test]
fn check_names_the_broken_rule_and_its_cells() {
    let words =
        "check magic:3 --grid 2,7,6,9,5,1,4,3,8 --rule 'r1c1 > 4' --everywhere 'r1c1 + r1c2 < 14'";
    let verdict = Folder::new().one(1, words);
    let names = verdict["broken"]
        .as_array()
        .unwrap()
        .iter()
        .map(|fault| fault["name"].as_str().unwrap());
    assert_eq!(
        names.collect_vec(),
        [
            "rule \"r1c1 > 4\"",
            "rule \"r1c1 + r1c2 < 14\" at r2c1 r2c2"
        ]
    );
    assert_eq!(verdict["q"], 4);
}

#[test]
fn only_a_rule_that_cannot_hold_is_called_impossible() {
    let folder = Folder::new();
    for words in [
        "magic:4 --rule 'r1c1 > 16'",
        "sudoku:9 --rule 'r1c1 == r1c2'",
        "sudoku --rule 'r1c1 < 5'",
        "latin:4 --rule '1 > 2'",
    ] {
        assert!(
            folder.one(3, words)["reason"]
                .as_str()
                .unwrap()
                .contains("rule"),
            "{words}"
        );
    }
    assert_eq!(
        folder.one(1, "magic:3 --rule 'r2c2 % 2 == 0' --max-steps 1e5")["status"],
        "unsolved"
    );
}

#[test]
fn counts_draws_fits_traces_and_batches_take_a_rule() {
    let folder = Folder::new();
    let puzzle = "magic:4 --rule 'r1c1 < min(r1c4, r4c1, r4c4) and r1c2 < r2c1' --seed 1";
    let count = folder.one(0, &format!("count {puzzle} --max-steps 3e7"));
    let error = count["log10"].as_f64().unwrap() - 880f64.log10();
    assert!(
        error.abs() < 4.0 * count["log10_se"].as_f64().unwrap(),
        "{count}"
    );

    let draws = folder.json(0, &format!("sample {puzzle} --draws 5 --max-steps 1e9"));
    assert!(
        draws
            .iter()
            .map(grid)
            .all(|square| square[0][1] < square[1][0])
    );

    folder.write(
        "draws",
        folder
            .expect(
                0,
                &format!("sample {puzzle} --lambda 0.3 --draws 50 --max-steps 1e9 --format line"),
            )
            .out,
    );
    let fit = folder
        .expect(
            0,
            &format!("fit {puzzle} --grids draws --by-kind --max-steps 2e7 --format json"),
        )
        .out;
    assert!(fit.contains("\"rules\""), "{fit}");

    let trace = folder
        .expect(0, &format!("trace {puzzle} --lambda 0.3 --steps 100"))
        .out;
    assert!(trace.lines().next().unwrap().contains("rules"), "{trace}");

    folder.expect(0, &format!("bench {puzzle} --runs 2 --csv hits.csv"));
    folder.expect(
        0,
        &format!("bench {puzzle} --runs 3 --csv hits.csv --resume"),
    );
    assert_eq!(folder.rows("hits.csv").len(), 3);
}

#[test]
fn with_rules_a_seed_gives_one_result_on_any_threads() {
    for puzzle in [
        "sudoku:9 --with non-consecutive",
        "magic10 --rule 'r1c1 * r9c9 % 2 == 1'",
        "latin:6 --everywhere 'r1c1 + r2c2 > 2' --no-presolve",
    ] {
        let result = |more: &str| {
            let result = Folder::new().one(0, &format!("{puzzle} --seed 3 {more}"));
            (grid(&result), result["steps"].clone())
        };
        assert_eq!(result("--threads 1"), result("--threads 3 --simd portable"));
    }
}

/// The rule says that no corner, and no middle of a side, holds 1.
#[test]
fn a_cell_that_cancels_out_loses_no_placement() {
    let folder = Folder::new();
    let count = |code, rule| {
        folder.one(
            code,
            &format!("count --exact magic:3 --everywhere '{rule}'"),
        )["count"]
            .clone()
    };
    assert_eq!(count(3, "r1c1 + 0 * r1c3 != 1"), "0");
    assert_eq!(count(0, "r1c1 + r1c3 - r1c3 != 5"), "8");
}
