//! What people ask of a magic square, and whether a sudoku is unique.

use itertools::Itertools;

use crate::support::*;

fn folder() -> Folder {
    let folder = Folder::new();
    for name in [
        "homework.txt",
        "birthday-repeat.txt",
        "birthday-zero.txt",
        "triangle.toml",
        "two-solutions.txt",
    ] {
        folder.fetch(&format!("tests/fixtures/reported/{name}"));
    }
    folder
}

/// The one sum of all rows, columns and diagonals.
fn magic_sum(square: &[Vec<i64>]) -> i64 {
    let n = square.len();
    let sum = |place: &dyn Fn(usize) -> (usize, usize)| {
        (0..n).map(place).map(|(r, c)| square[r][c]).sum::<i64>()
    };
    let lines = (0..n).flat_map(|k| [sum(&|i| (k, i)), sum(&|i| (i, k))]);
    lines
        .chain([sum(&|i| (i, i)), sum(&|i| (i, n - 1 - i))])
        .all_equal_value()
        .unwrap()
}

#[test]
fn any_values_suit_the_sum_and_are_positive_where_they_can_be() {
    let cases = [
        (3, 24, true),
        (3, 12, false),
        (4, 34, true),
        (4, 35, true),
        (4, -2, false),
        (5, 2027, true),
        (20, 4011, true),
        (4, 1_000_000_000_001, true),
    ];
    for (n, sum, is_positive) in cases {
        let square =
            grid(&folder().one(0, &format!("magic:{n} --sum {sum} --values any --seed 1")));
        assert_eq!(magic_sum(&square), sum);
        assert!(square.concat().iter().all_unique());
        assert_eq!(
            square.concat().iter().all(|&value| value > 0),
            is_positive,
            "{square:?}"
        );
    }
}

#[test]
fn any_values_keep_the_givens_and_only_those_repeat() {
    let folder = folder();
    folder.write(
        "year.txt",
        "22 12 1887 5\n".to_owned() + &". . . .\n".repeat(3),
    );
    let cases = [
        ("3 --givens homework.txt", &[11, 3, 10][..], 9),
        ("4 --givens birthday-repeat.txt", &[7, 7, 19, 64], 15),
        ("4 --givens birthday-zero.txt", &[23, 5, 20, 0], 16),
        ("4 --givens year.txt", &[22, 12, 1887, 5], 16),
    ];
    for (words, row, different) in cases {
        let words = format!("magic:{words} --values any");
        let square = grid(&folder.one(0, &format!("{words} --seed 1")));
        assert_eq!(
            (&square[0][..], magic_sum(&square)),
            (row, row.iter().sum())
        );
        assert_eq!(square.concat().iter().unique().count(), different);
        folder.write("square", folder.expect(0, &words).out);
        folder.expect(0, &format!("check {words} --grid square"));
    }
    folder.write("square", "5 5 5\n5 5 5\n5 5 5");
    assert!(
        folder
            .expect(1, "check magic:3 --values any --grid square")
            .out
            .contains("8 times too often")
    );
}

#[test]
fn a_dead_end_gives_the_command_that_works() {
    let folder = folder();
    let cases = [
        (3, "magic:3 --sum 24"),
        (2, "magic:4 --givens birthday-repeat.txt"),
        (3, "magic:4 --values 1..99 --givens birthday-repeat.txt"),
    ];
    for (code, words) in cases {
        let err = folder.expect(code, words).err;
        folder.expect(0, err.rsplit_once(": pt-solve ").unwrap().1);
    }
    assert!(
        folder
            .expect(3, "magic:3 --sum 25")
            .err
            .contains("try another --sum")
    );
    let zero = folder.expect(
        0,
        "magic:4 --values 1..99 --sum 60 --givens birthday-zero.txt",
    );
    assert!(zero.err.contains("the 0 at r1c4 is read as a blank"));
}

#[test]
fn a_sum_that_is_not_stated_is_whatever_the_search_finds() {
    let folder = folder();
    let squares = folder.json(0, "magic:4 --values 1..30 --solutions 20 --seed 1");
    assert!(
        squares
            .iter()
            .map(|square| magic_sum(&grid(square)))
            .unique()
            .count()
            > 3
    );
    magic_sum(&grid(&folder.one(0, "magic:40 --values 1..2000 --seed 1")));
    let [a, b, c, d, e, f] = grid(&folder.one(0, "triangle.toml --seed 1"))[0][..] else {
        panic!()
    };
    assert!(a + b + c == c + d + e && c + d + e == e + f + a);
    folder.write("grid", "1 2 3 4 5 6");
    assert_eq!(folder.one(1, "check triangle.toml --grid grid")["q"], 12);
}

#[test]
fn rectangles_cubes_and_hexagons_are_drawn_in_their_shapes() {
    let folder = folder();
    let rectangle = grid(&folder.one(0, "magic:4x6 --seed 1"));
    assert!(rectangle.iter().all(|row| row.iter().sum::<i64>() == 75));
    assert!((0..6).all(|c| rectangle.iter().map(|row| row[c]).sum::<i64>() == 50));
    folder.expect(3, "magic:3x4");
    // The only magic hexagon has 5 in its centre, and every magic cube of side 3 has 14.
    assert_eq!(grid(&folder.one(0, "hexagon:3"))[0][9], 5);
    assert_eq!(grid(&folder.one(0, "cube:3"))[4][1], 14);
    for (name, lengths) in [
        ("hexagon:3", &[3, 4, 5, 4, 3][..]),
        ("cube:3", &[3, 3, 3, 0, 3, 3, 3, 0, 3, 3, 3]),
    ] {
        let out = folder.expect(0, name).out;
        let drawn = out
            .lines()
            .skip(2)
            .take(lengths.len())
            .map(|line| line.split_whitespace().count());
        assert_eq!(drawn.collect_vec(), lengths);
        folder.write("drawn", out);
        folder.expect(0, &format!("check {name} --grid drawn"));
    }
}

#[test]
fn an_exact_count_answers_each_puzzle_and_keeps_to_its_budget() {
    let folder = folder();
    folder.write(
        "many",
        format!(
            "{PAPER_SUDOKU}\n123\n{}{}",
            folder.read("two-solutions.txt"),
            PAPER_SUDOKU.replacen('.', "1", 1)
        ),
    );
    let counts = folder.json(2, "count --exact many triangle.toml");
    let shown = counts
        .iter()
        .map(|count| format!("{} {}", count["status"], count["count"]))
        .join(" ");
    assert_eq!(
        shown.replace('"', ""),
        "counted 1 invalid null counted 2 impossible 0 counted 24"
    );
    assert_eq!(folder.one(3, "count --exact many:4")["exact"], true);
    let cut = folder.one(1, "count --exact sudoku:9 --max-steps 500");
    assert!(
        cut["exact"] == false
            && cut["steps"] == 500
            && cut["count"] != "0"
            && cut["log10"].is_null()
    );
    assert!(
        folder
            .expect(1, "count --exact latin:100 --time-limit 0.05")
            .out
            .contains("at least")
    );
}

#[test]
fn the_exact_count_is_pointed_to_where_it_answers_the_question() {
    let folder = folder();
    let cases = [
        (0, "count two-solutions.txt --max-steps 1e7"),
        (1, "two-solutions.txt --solutions 3 --max-steps 1e6"),
        (1, "sudoku --paper --max-steps 100"),
    ];
    for (code, words) in cases {
        assert!(
            folder.expect(code, words).err.contains("count --exact"),
            "{words}"
        );
    }
}
