//! Solutions are judged here by the definitions, written out apart from the product's.

use itertools::{Itertools, iproduct};

use crate::support::*;

type Grid = Vec<Vec<i64>>;

fn solve(words: &str) -> Grid {
    grid(&Folder::new().one(0, &format!("{words} --seed 1 --max-steps 2e10")))
}

/// The values along `length` places, which wrap.
fn along(grid: &Grid, length: usize, place: impl Fn(usize) -> (usize, usize)) -> Vec<i64> {
    (0..length)
        .map(place)
        .map(|(r, c)| grid[r % grid.len()][c % grid.len()])
        .collect()
}

fn lines(grid: &Grid) -> Grid {
    (0..grid.len())
        .flat_map(|k| [grid[k].clone(), along(grid, grid.len(), |i| (i, k))])
        .collect()
}

fn diagonals(grid: &Grid, shifts: usize) -> Grid {
    let n = grid.len();
    (0..shifts)
        .flat_map(|k| {
            [
                along(grid, n, |i| (i, i + k)),
                along(grid, n, |i| (i, n - 1 - i + k)),
            ]
        })
        .collect()
}

fn blocks(
    grid: &Grid,
    (rows, columns): (usize, usize),
    corners: impl Iterator<Item = (usize, usize)>,
) -> Grid {
    corners
        .map(|(r, c)| along(grid, rows * columns, |i| (r + i / columns, c + i % columns)))
        .collect()
}

fn tiles(grid: &Grid, size: (usize, usize)) -> Grid {
    blocks(
        grid,
        size,
        iproduct!(
            (0..grid.len()).step_by(size.0),
            (0..grid.len()).step_by(size.1)
        ),
    )
}

fn assert_shares(grid: &Grid, groups: &[Grid]) {
    let total = grid.concat().iter().sum::<i64>();
    let cells = grid.concat().len() as i64;
    assert!(
        groups
            .concat()
            .iter()
            .all(|group| group.iter().sum::<i64>() * cells == total * group.len() as i64),
        "{grid:?}"
    );
}

fn assert_magic(grid: &Grid, more: &[Grid]) {
    assert_shares(grid, &[lines(grid), diagonals(grid, 1), more.concat()]);
}

fn assert_digits(grid: &Grid, groups: &[Grid]) {
    assert!(
        [lines(grid), groups.concat()]
            .concat()
            .iter()
            .all(|group| group.iter().copied().sorted().eq(1..=grid.len() as i64))
    );
}

#[test]
fn the_papers_printed_grids_score_0_and_its_remark_d_table_204() {
    let folder = Folder::new();
    for name in ["magic8", "magic8-blocks", "magic10"] {
        folder.fetch(&format!("tests/fixtures/paper-{name}.txt"));
        assert_eq!(
            folder.one(0, &format!("check {name} --grid paper-{name}.txt"))["q"],
            0
        );
    }
    folder.write("good", PAPER_SOLUTION);
    folder.write(
        "bad",
        "531276152642195394798438867893769793461813281752425456861326283532419165794587479",
    );
    assert_eq!(
        folder.one(0, "check sudoku --energy sorted --grid good")["q"],
        0
    );
    assert_eq!(
        folder.one(1, "check sudoku --energy sorted --grid bad")["q"],
        204
    );
}

#[test]
fn check_names_each_fault_and_its_size() {
    let folder = Folder::new();
    folder.write("grid", "2 7 6\n9 5 1\n4 8 3");
    let out = folder.expect(1, "check magic:3 --grid grid").out;
    assert!(
        out.contains("Q = 15")
            && out.contains("column 2 sums to 20, not 15: off by 5")
            && !out.contains("row"),
        "{out}"
    );
    folder.write("grid", "5 5 5\n5 5 5\n5 5 5");
    let verdict = folder.one(1, "check magic:3 --grid grid");
    assert!(
        verdict["q"] == 0
            && verdict["broken"][0]["name"] == "value 5"
            && verdict["broken"][0]["by"] == 8
    );
    folder.write(
        "grid",
        PAPER_SOLUTION
            .replace('5', "x")
            .replace('3', "5")
            .replace('x', "3"),
    );
    assert!(
        folder
            .expect(1, "check sudoku --grid grid")
            .out
            .contains("r1c1 holds 3, but 5 is given")
    );
}

#[test]
fn the_presets_are_solved_by_every_method() {
    for options in ["", "--method anneal", "--method chain", "--replicas 5"] {
        let [a, b, c] =
            ["magic8", "magic8-blocks", "magic10"].map(|name| solve(&format!("{name} {options}")));
        assert_magic(&a, &[blocks(&a, (4, 4), [(2, 2)].into_iter())]);
        assert_magic(
            &b,
            &[blocks(&b, (4, 4), [(2, 2)].into_iter()), tiles(&b, (4, 4))],
        );
        assert_magic(&c, &[tiles(&c, (2, 5))]);
        assert_eq!(
            solve(&format!("sudoku --no-presolve {options}"))
                .concat()
                .iter()
                .join(""),
            PAPER_SOLUTION
        );
    }
    assert!(
        Folder::new()
            .expect(0, "sudoku")
            .out
            .contains("solved by presolve alone")
    );
}

#[test]
fn plain_squares_of_every_size_are_found() {
    for n in (1..=20).filter(|&n| n != 2).chain([64, 256]) {
        let square = solve(&format!("magic:{n}"));
        assert_magic(&square, &[]);
        assert!(square.concat().into_iter().sorted().eq(1..=n * n));
    }
}

#[test]
fn each_property_holds_by_its_definition() {
    let square = solve("magic:7 --with pandiagonal");
    assert_magic(&square, &[diagonals(&square, 7)]);

    let square = solve("magic:9 --with associative");
    assert_magic(
        &square,
        &[iproduct!(0..9, 0..9)
            .map(|(r, c)| vec![square[r][c], square[8 - r][8 - c]])
            .collect()],
    );

    let square = solve("magic:8 --with most-perfect");
    let pairs = iproduct!(0..8, 0..8)
        .map(|(r, c)| along(&square, 2, |i| (r + 4 * i, c + 4 * i)))
        .collect();
    assert_magic(
        &square,
        &[pairs, blocks(&square, (2, 2), iproduct!(0..8, 0..8))],
    );

    let square = solve("franklin:8");
    let bends = iproduct!(0..8, [[0, 1, 2, 3, 3, 2, 1, 0], [3, 2, 1, 0, 0, 1, 2, 3]]);
    let bent = bends.flat_map(|(k, bend)| {
        [
            along(&square, 8, |i| (i, k + bend[i])),
            along(&square, 8, |i| (k + bend[i], i)),
        ]
    });
    let windows = blocks(&square, (2, 2), iproduct!(0..8, 0..8));
    assert_shares(
        &square,
        &[
            bent.collect(),
            windows,
            tiles(&square, (1, 4)),
            tiles(&square, (4, 1)),
        ],
    );
}

#[test]
fn pfeffermanns_square_is_bimagic_and_the_papers_is_not() {
    let folder = Folder::new();
    for (file, code) in [("pfeffermann.txt", 0), ("paper-magic8.txt", 1)] {
        folder.fetch(&format!("tests/fixtures/{file}"));
        let out = folder
            .expect(code, &format!("check magic:8 --with bimagic --grid {file}"))
            .out;
        assert_eq!(
            out.contains("squared row 1 sums to 10656, not 11180"),
            code == 1,
            "{out}"
        );
    }
}

#[test]
fn values_may_repeat_be_negative_huge_or_spare() {
    let primes = (5..200).filter(|p| (2..*p).all(|d| p % d != 0)).join(",");
    let cases = [
        ("magic:5 --values -12..12".into(), 0),
        (
            "magic:4 --values 1,1,1,1,2,2,2,2,3,3,3,3,4,4,4,4".into(),
            10,
        ),
        (
            "magic:3 --values 100000000000001..100000000000009".into(),
            300_000_000_000_015,
        ),
        (
            format!(
                "magic:4 --values {}",
                (1..=16).map(|v| v * 10_000_000_000i64).join(",")
            ),
            340_000_000_000,
        ),
        (format!("magic:3 --sum 177 --values {primes}"), 177),
    ];
    for (words, sum) in cases {
        let square = solve(&words);
        assert_magic(&square, &[]);
        assert_eq!(square[0].iter().sum::<i64>(), sum);
    }
}

#[test]
fn sudoku_of_every_shape_and_variant_are_filled() {
    for (words, size) in [
        ("4", (2, 2)),
        ("6", (2, 3)),
        ("6 --blocks 3x2", (3, 2)),
        ("8", (2, 4)),
        ("12", (3, 4)),
        ("36", (6, 6)),
    ] {
        let grid = solve(&format!("sudoku:{words}"));
        assert_digits(&grid, &[tiles(&grid, size)]);
    }
    let grid = solve("sudoku:9 --with diagonal,windoku");
    assert_digits(
        &grid,
        &[
            tiles(&grid, (3, 3)),
            diagonals(&grid, 1),
            blocks(&grid, (3, 3), iproduct!([1, 5], [1, 5])),
        ],
    );
    assert_digits(&solve("latin:13"), &[]);
}

#[test]
fn the_example_files_are_solved() {
    let folder = Folder::new();
    let example = |name: &str| {
        folder.fetch(&format!("docs/examples/{name}.toml"));
        grid(&folder.one(0, &format!("{name}.toml --seed 1")))
    };
    let sagrada = example("sagrada");
    assert_magic(&sagrada, &[tiles(&sagrada, (2, 2))]);
    assert_eq!((sagrada[0][0], sagrada[0].iter().sum::<i64>()), (1, 33));
    let birthday = example("birthday");
    assert_magic(&birthday, &[]);
    assert!(birthday[0] == [14, 6, 18, 56] && birthday.concat().iter().all_unique());
    let killer = example("killer");
    assert_digits(&killer, &[tiles(&killer, (3, 3))]);
    assert_digits(&example("jigsaw"), &[]);
    assert_eq!(example("triangle")[0].len(), 6);
}
