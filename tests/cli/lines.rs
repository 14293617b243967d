//! Sums of a wide range, which whole-line moves mend. The sums of each grid are checked here again.

use itertools::Itertools;
use serde_json::Value;

use crate::support::{Folder, grid};

/// The rows and columns of a grid, and the diagonals of a square.
fn lines(grid: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let columns = (0..grid[0].len()).map(|column| grid.iter().map(|row| row[column]).collect());
    let mut lines = grid.iter().cloned().chain(columns).collect_vec();
    let n = grid.len();
    if n == grid[0].len() {
        lines.push((0..n).map(|i| grid[i][i]).collect());
        lines.push((0..n).map(|i| grid[i][n - 1 - i]).collect());
    }
    lines
}

/// Lines of one length have one sum of this power, and no value stands twice.
fn assert_magic(grid: &[Vec<i64>], power: u32) {
    let sums = lines(grid).into_iter().map(|line| {
        (
            line.len(),
            line.iter().map(|value| value.pow(power)).sum::<i64>(),
        )
    });
    assert!(
        sums.unique().map(|(length, _)| length).all_unique(),
        "{grid:?}"
    );
    assert!(grid.concat().iter().all_unique());
}

fn solved(folder: &Folder, words: &str) -> Value {
    let result = folder.one(0, &format!("{words} --seed 1 --max-steps 3e9"));
    assert!(
        result["kernel"].as_str().unwrap().starts_with("lines"),
        "{words}"
    );
    result
}

fn bimagic(folder: &Folder, words: &str) -> Vec<Vec<i64>> {
    let found = grid(&solved(folder, words));
    assert_magic(&found, 1);
    assert_magic(&found, 2);
    found
}

fn powers(count: i64, power: u32) -> String {
    (1..=count).map(|value| value.pow(power)).join(",")
}

fn odd_primes(count: usize) -> String {
    let is_prime = |number: &i64| (2..=number.isqrt()).all(|divisor| number % divisor != 0);
    (3..).filter(is_prime).take(count).join(",")
}

#[test]
fn bimagic_squares_are_found_in_folds_and_without() {
    let folder = Folder::new();
    for order in [12, 13, 15, 16, 22, 50] {
        let found = bimagic(&folder, &format!("magic:{order} --with bimagic"));
        assert!(found.concat().into_iter().sorted().eq(1..=order * order));
    }
    let found = bimagic(&folder, "magic:13 --with bimagic,associative").concat();
    assert!(
        found
            .iter()
            .zip(found.iter().rev())
            .all(|(a, b)| a + b == 170)
    );
    bimagic(
        &folder,
        "magic:23 --with bimagic --values=-264..264 --weights squares=0.001,rows=3",
    );
    bimagic(
        &folder,
        "magic:23 --with bimagic --values 100000001..100000529 --no-presolve",
    );
}

#[test]
fn givens_blocks_and_rules_are_kept() {
    let folder = Folder::new();
    let given = |cell: usize| cell.is_multiple_of(23).then_some(cell as i64 * 7 % 625 + 1);
    let token = |cell| given(cell).map_or(".".into(), |value| value.to_string());
    let mut rows = (0..25).map(|row| (25 * row..25 * row + 25).map(token).join(" "));
    folder.write("givens.txt", rows.join("\n"));
    let found = bimagic(&folder, "magic:25 --with bimagic --givens givens.txt").concat();
    assert!((0..625).all(|cell| given(cell).is_none_or(|value| value == found[cell])));

    let found = bimagic(&folder, "magic:25 --with bimagic --blocks 5x5");
    for (top, left) in (0..25).step_by(5).cartesian_product((0..25).step_by(5)) {
        let block = found[top..top + 5]
            .iter()
            .flat_map(|row| &row[left..left + 5]);
        assert_eq!(block.sum::<i64>(), 7825);
    }

    // Only a fold holds this one.
    bimagic(&folder, "magic:16 --with bimagic --blocks 4x4");

    let rules = "--rule 'r1c1 * r1c2 == r1c3' --rule 'r2c2 + r9c5 == 100' --rule 'all(x[3, i] % 2 == 0 for i in 1..9)'";
    let found = bimagic(&folder, &format!("magic:22 --with bimagic {rules}"));
    assert_eq!(found[0][0] * found[0][1], found[0][2]);
    assert_eq!(found[1][1] + found[8][4], 100);
    assert!(found[2][..9].iter().all(|value| value % 2 == 0));
}

#[test]
fn sums_of_squares_may_be_written_as_rules() {
    let squares = (1..=144).map(|value| value * value).sum::<i64>() / 12;
    let rules = [
        format!("all(sum(x[i, j] ^ 2 for j in 1..12) == {squares} for i in 1..12)"),
        format!("all(sum(x[i, j] * x[i, j] for i in 1..12) == {squares} for j in 1..12)"),
        format!("{squares} == sum(x[i, i] ^ 2 for i in 1..12)"),
        format!("sum(x[i, 13 - i] ^ 2 for i in 1..12) - {squares} == 0"),
    ];
    let flags = rules
        .iter()
        .map(|rule| format!("--rule '{rule}'"))
        .join(" ");
    bimagic(&Folder::new(), &format!("magic:12 {flags}"));
}

#[test]
fn any_values_are_served_also_spare_ones_and_in_rectangles() {
    let folder = Folder::new();
    for (shape, values) in [
        ("13", powers(169, 2)),
        ("24", powers(576, 3)),
        ("35", odd_primes(1225)),
        ("10", odd_primes(150)),
        ("16", powers(300, 2)),
        ("13x37", powers(481, 2)),
    ] {
        folder.write(
            "values.toml",
            format!("base = 'magic:{shape}'\nvalues = '{values}'"),
        );
        let found = grid(&solved(&folder, "values.toml"));
        assert_magic(&found, 1);
        let allowed = values.split(',').collect_vec();
        assert!(
            found
                .concat()
                .iter()
                .all(|value| allowed.contains(&&*value.to_string()))
        );
    }
}

#[test]
fn a_seed_gives_one_square_and_one_hit_time() {
    let folder = Folder::new();
    let puzzle = "magic:18 --with bimagic";
    let first = solved(&folder, &format!("{puzzle} --threads 1"));
    for options in ["--threads 5", "--simd portable"] {
        let other = solved(&folder, &format!("{puzzle} {options}"));
        assert_eq!(
            (&first["grid"], &first["steps"]),
            (&other["grid"], &other["steps"])
        );
    }
    let steps = first["steps"].as_u64().unwrap();
    let with_budget =
        |code, steps| folder.one(code, &format!("{puzzle} --seed 1 --max-steps {steps}"));
    assert_eq!(with_budget(0, steps)["grid"], first["grid"]);
    with_budget(1, steps - 2);
}

#[test]
fn a_long_search_widens_and_reports_the_stated_q() {
    let folder = Folder::new();
    let failed = folder.one(1, "magic:10 --with bimagic --seed 1 --max-steps 3e8");
    assert!(failed["copies"].as_u64().unwrap() >= 16, "{failed}");
    let nearest: Vec<Vec<i64>> = serde_json::from_value(failed["nearest"].clone()).unwrap();
    let cost = |line: Vec<i64>| {
        let squares = line.iter().map(|value| value * value).sum::<i64>();
        (line.iter().sum::<i64>() - 505).abs() + (squares - 33_835).abs()
    };
    assert_eq!(
        failed["q"],
        lines(&nearest).into_iter().map(cost).sum::<i64>()
    );
}

#[test]
fn the_kernel_is_chosen_by_structure() {
    let folder = Folder::new();
    let is_chosen = |words: &str| {
        let text = folder.expect(0, &format!("{words} --explain")).out;
        text.contains("kernel   lines")
    };
    let squares = powers(169, 2);
    assert!(is_chosen(&format!("magic:13 --values {squares}")));
    assert!(is_chosen(
        "magic:13 --rule 'sum(x[1, i] ^ 2 for i in 1..13) == 124865'"
    ));
    for words in [
        "magic:13",
        "magic:8 --with bimagic",
        "magic:13 --with bimagic --ladder 0.01:0.1",
        "magic:13 --with bimagic --rule 'sum(x[i] * x[i + 1] for i in 1..168) == 1200000'",
        &format!("magic:13 --with pandiagonal --values {squares}"),
    ] {
        assert!(!is_chosen(words), "{words}");
    }
}
