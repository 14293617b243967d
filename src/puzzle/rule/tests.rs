use crate::puzzle::Energy;
use crate::{Puzzle, PuzzleOptions};

const LO_SHU: [i64; 9] = [2, 7, 6, 9, 5, 1, 4, 3, 8];

fn refusal(rule: &str) -> String {
    PuzzleOptions::new()
        .rule(rule)
        .open_one("magic:4")
        .unwrap_err()
        .to_string()
}

#[test]
fn each_condition_has_its_stated_cost() {
    let costs = [
        ("r1c1 == r1c2", 5),
        ("R1C1 = 3", 1),
        ("r1c2 <= r1c1", 5),
        ("r1c2 < r1c1", 6),
        ("r1c1 >= 4", 2),
        ("r1c1 > 2", 1),
        ("r1c1 ≠ 2", 1),
        ("r1c3 < r1c2 < r1c1 != 2", 7),
        ("-r1c2 % 4 == 0", 1),
        ("1 + 2 * r1c2 % 5 - -1 == 0", 6),
        ("r1c1 - (r1c2 - r1c3) == 0", 1),
        ("r1c1 == 9 OR r1c2 == 5 and r1c3 == 5", 3),
        ("(r1c1 == 9 or r1c2 == 5) and (r1c3) == 5", 3),
        ("sum(r3c3:r2c2, 3) == 0", 20),
        ("max(r1c1:r3c1) - min(r1c1:r1c3, abs(-5)) == 0", 7),
        ("distinct(r1c1:r1c3, 2, r2c3 + 1, r2c2)", 2),
        ("1 == 3", 2),
        ("not r1c1 == 2", 1),
        ("not r1c1 != 5", 3),
        ("not r1c1 < r1c2", 5),
        ("not r1c1 <= r1c3 <= r1c2", 2),
        ("not (r1c1 == 2 or r1c2 > 4)", 4),
        ("not distinct(r1c1, r1c2)", 1),
        ("r1c2 > 2 -> r1c1 == 5", 3),
        ("r1c2 > 6 -> r1c1 == 5", 1),
        ("r1c2 in [1, 3..4, r2c1]", 2),
        ("r2c1 in [-4, -2, 0, 2, 4, 6, 13]", 3),
        ("r2c1 in [-4, -2, 0, 2, 4]", 5),
        ("r1c1 not in 1..3", 1),
        ("all(x[i] <= 5 for i in 1..9)", 10),
        ("any(x[1, j] == 9 for j in 1..3)", 2),
        ("any(x[1, j] == 9 for j in 1..0)", 1),
        ("count(x[i] > 3 for i in 1..9) == 0", 6),
        ("10 * (r1c1 < r1c2) == 0", 10),
        ("-r1c1 ^ 2 + -r1c2 // 2 == 0", 8),
    ];
    for (rule, cost) in costs {
        let puzzle = PuzzleOptions::new().rule(rule).open_one("magic:3").unwrap();
        assert_eq!(
            puzzle.check(&LO_SHU, Energy::Missing).unwrap().q(),
            f64::from(cost),
            "{rule}"
        );
    }
}

#[test]
fn a_rule_stands_once_at_each_place_where_it_fits() {
    // In a grid of 3 rows and 4 columns.
    let places = [
        ("r1c1 != r1c2", 17),
        ("abs(r8c8 - r8c9) != 1", 17),
        ("r1c1 == 2 * r1c2 or r1c2 == 2 * r1c1", 17),
        ("r1c1 <= 2 * r1c2", 34),
        ("r1c1 != r2c3", 14),
        ("sum(r1c1:r2c2) > 3", 6),
        ("distinct(r1c1:r4c1)", 3),
        ("r2c2 > 0", 12),
    ];
    for (rule, count) in places {
        let puzzle =
            Puzzle::from_toml("", &format!("size = '3x4'\neverywhere = '{rule}'")).unwrap();
        assert_eq!(puzzle.structure.rules.len(), count, "{rule}");
    }
    let too_long = PuzzleOptions::new()
        .everywhere("r1c1 < r1c5")
        .open_one("magic:4");
    assert!(too_long.unwrap_err().to_string().contains("fits nowhere"));
    let too_large = PuzzleOptions::new()
        .everywhere("sum(r1c1:r999999999c999999999) == 1")
        .open_one("magic:4");
    assert!(
        too_large
            .unwrap_err()
            .to_string()
            .contains("limit of 100000")
    );
}

#[test]
fn a_refusal_names_the_place_and_the_cause() {
    let cases = [
        ("r1c1 <", "at its end: expected a number"),
        ("r1c1 + 2", "at its end: expected a comparison"),
        (
            "r1c1 ≤ r5c1",
            "at character 8, \"r5c1\": r5c1 lies outside the 4x4 grid",
        ),
        ("r0c1 == 1", "counted from 1"),
        ("sqrt(r1c1) == 2", "at character 1,"),
        (
            "r1c1 % 0 == 1",
            "at character 8, \"0 == 1\": expected a positive whole number",
        ),
        ("r1c1 % r1c2 == 1", "expected a positive whole number"),
        ("r1c1 == 1.5", "whole numbers only"),
        ("r1c1 / 2 == 1", "no division but //"),
        ("r1c1:r1c2 == 1", "at character 5"),
        ("(r1c1 == 1", "at its end"),
        (
            "r1c1 == 99999999999999999999",
            "at character 9, \"99999999999999999999\": this could overflow",
        ),
        (
            "sum(r1c1:r999999999c999999999) == 1",
            "outside the 4x4 grid",
        ),
    ];
    for (rule, wanted) in cases {
        let error = refusal(rule);
        assert!(
            error.contains("rule \"") && error.contains(wanted),
            "{error}"
        );
    }
    let on_a_line = Puzzle::from_toml("", "base = 'magic:4'\nrules = [\n'r1c1 > 1',\n'r1c1 >',\n]");
    assert!(on_a_line.unwrap_err().to_string().contains("on line 4"));
}

#[test]
fn a_rule_beyond_a_limit_is_refused() {
    let cases = [
        (["r1c1"; 15].join(" * ") + " == 1", "overflow"),
        (
            "(".repeat(9000) + "r1c1" + &")".repeat(9000) + " == 1",
            "deeper",
        ),
        ("r1c1".to_owned() + &" % 7".repeat(9000) + " == 1", "deeper"),
        ("r1c1 + ".repeat(100_000) + "1 == 1", "more numbers"),
    ];
    for (rule, wanted) in cases {
        assert!(refusal(&rule).contains(wanted), "{wanted}");
    }
    let deepest = "abs(1 + ".repeat(50) + "r1c1" + &")".repeat(50) + " > 0";
    let puzzle = PuzzleOptions::new()
        .rule(&deepest)
        .open_one("magic:3")
        .unwrap();
    assert!(puzzle.check(&LO_SHU, Energy::Missing).unwrap().solved());
}

#[test]
fn rules_tell_puzzles_apart_and_survive_a_pickle() {
    let options = [
        PuzzleOptions::new(),
        PuzzleOptions::new().rule("r1c1 != r2c2"),
        PuzzleOptions::new().rule("r1c1 != r2c3"),
        PuzzleOptions::new().everywhere("r1c1 != r2c2"),
        PuzzleOptions::new()
            .rule("r1c1 != d[2]")
            .data("d", &[[1, 2]]),
        PuzzleOptions::new()
            .rule("r1c1 != d[2]")
            .data("d", &[[1, 3]]),
        PuzzleOptions::new().rule(&("1 + ".repeat(99) + "r1c1 > 1")),
        PuzzleOptions::new().rule(&("1 + ".repeat(99) + "r1c1 > 2")),
    ];
    let puzzles = options.map(|options| options.open_one("samurai").unwrap());
    for (index, puzzle) in puzzles.iter().enumerate() {
        let restored = crate::puzzle::restore(&crate::puzzle::save(puzzle).unwrap()).unwrap();
        assert_eq!(restored.fingerprint(), puzzle.fingerprint());
        for other in &puzzles[..index] {
            assert!(other.name() != puzzle.name() && other.fingerprint() != puzzle.fingerprint());
        }
    }
}
