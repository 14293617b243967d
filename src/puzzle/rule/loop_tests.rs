//! Loops, names and tables: against brute force, against rules that are written out, and on random text.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Source, StatedRule};
use crate::math::seed::stream;
use crate::puzzle::{Energy, Shape, verify};
use crate::testing::{DATA, grids, puzzle, random_condition, random_rule};
use crate::{Puzzle, PuzzleOptions};

fn options() -> PuzzleOptions {
    let tables = PuzzleOptions::new()
        .data("d", &[[1, 2, 3], [4, 5, 6]])
        .data("n", &[[4]]);
    tables.labels(&["a", "b", "it's", "(("])
}

#[test]
fn random_rules_mean_what_they_say_and_their_terms_have_the_verifiers_cost() {
    let rng = &mut stream(1, 0);
    let head = "size = '2x2'\npools = 'cells'\nvalues = '-2,0,1,5'";
    let all = grids(&puzzle(head));
    let mut mixed = 0;
    for depth in [1, 2, 2, 3].into_iter().cycle().take(1500) {
        let rule = random_condition(rng, Shape::square(2), depth);
        let puzzle =
            match Puzzle::from_toml("", &format!("{head}\n{DATA}\nrules = '{}'", rule.text)) {
                Err(error) if error.to_string().contains("overflow") => continue,
                puzzle => puzzle.unwrap(),
            };
        let problem = crate::presolve::stated(&puzzle, Energy::Missing);
        for grid in &all {
            let verdict = verify(&puzzle, grid, Energy::Missing);
            assert_eq!(verdict.solved(), rule.on(grid), "{} on {grid:?}", rule.text);
            let Ok(problem) = &problem else {
                assert!(!verdict.solved(), "{}", rule.text);
                continue;
            };
            let parts = crate::problem::score::parts(problem, &problem.state_of(grid));
            assert_eq!(
                parts.iter().sum::<i64>() as f64,
                verdict.q(),
                "{} on {grid:?}",
                rule.text
            );
        }
        mixed += usize::from(!all.iter().map(|grid| rule.on(grid)).all_equal());
    }
    assert!(mixed > 700, "{mixed}");
}

#[test]
fn a_rule_with_loops_has_the_terms_of_one_that_is_written_out() {
    let cases = [
        ("sum(x[1, j] for j in 1..columns) == n", "r1c1 + r1c2 == 4"),
        ("distinct(x)", "distinct(r1c1:r2c2)"),
        (
            "all(i < j -> x[i] != x[j] for i in 1..3 for j in 1..3)",
            "r1c1 != r1c2 != r2c1 != r1c1",
        ),
        (
            "all(i == 1 or x[i - 1] < x[i] for i in 1..3)",
            "r1c1 < r1c2 < r2c1",
        ),
        (
            "not any(x[i] == x[i + 2] for i in [1, 2])",
            "r1c1 != r2c1 and r1c2 != r2c2",
        ),
        (
            "sum(d[2, j] * x[j] ^ 2 for j in 1..len(d)) > 9",
            "4 * r1c1 * r1c1 + 5 * r1c2 * r1c2 > 9",
        ),
        (
            "x[1] not in [] and X[2] == 'it''s' + \"((\" - 'a' - 2 ** 2",
            "r1c2 == 2",
        ),
        (
            "prod(x[i] for i in 1..4 if i % 2 == 1) >= sum(d, 1..3) // -5",
            "r1c1 * r2c1 >= -6",
        ),
    ];
    for (looped, written) in cases {
        let terms = |rule: &str| {
            let puzzle = options().rule(rule).open_one("grid:2x2").unwrap();
            let terms = puzzle.structure.terms.iter();
            terms
                .map(|term| format!("{:?} {:?}", term.cells, term.constraint))
                .sorted()
                .collect_vec()
        };
        assert_eq!(terms(looped), terms(written), "{looped}");
    }
}

#[test]
fn a_broken_instance_goes_by_its_loop_variables() {
    let names = |options: PuzzleOptions| {
        let verdict = options
            .open_one("grid:2x2")
            .unwrap()
            .check(&[1, 4, 3, 2], Energy::Missing)
            .unwrap();
        let after_text = |name: &str| name.rsplit(['"', '.']).next().unwrap().to_owned();
        verdict
            .broken()
            .iter()
            .map(|fault| after_text(fault.name()))
            .collect_vec()
    };
    let rule = |text| names(PuzzleOptions::new().rule(text));
    assert_eq!(
        rule("all(all(x[i] < x[j] for j in i + 1..4) for i in 1..4 if i != 3)"),
        [" where i = 2, j = 3", " where i = 2, j = 4"]
    );
    assert_eq!(
        rule("x[1] == 2 and all(x[k] != k for k in [4, 3])"),
        ["", " where k = 3"]
    );
    assert_eq!(
        names(PuzzleOptions::new().everywhere("all(x[1, 1] + x[1, 2] != s for s in [6, 9])")),
        [" at r1c2 r2c2 where s = 6"]
    );
}

#[test]
fn a_refusal_names_the_character_the_loop_variables_and_the_cause() {
    let cases = [
        (
            "all(x[i] < x[i + 1] for i in 1..4)",
            12,
            "where i = 4: x[5] lies outside the 2x2 grid",
        ),
        (
            "all(x[i, j - 1] > 0 for i in 1..2 for j in 1..2)",
            5,
            "where i = 1, j = 1: x[1, 0] lies outside",
        ),
        (
            "sum(d[i, 1] for i in 1..3) > 0",
            7,
            "where i = 3: d is a 2x3 matrix, so this index must be from 1 to 2, but it is 3",
        ),
        ("d[1, x[1]] > 0", 6, "from 1 to 3, but it could be 1 to 4"),
        ("d[1] > 0", 1, "whose entries are d[i, j]"),
        (
            "all(x[i] != k for i in 2..4)",
            13,
            "where i = 2: \"k\" is an unknown name",
        ),
        ("x[1] == b", 9, "write the label in quotes"),
        ("x[1] == 'c'", 9, "\"c\" is no label; those are a, b"),
        (
            "sum(x[1] ^ i for i in 1..99) > 0",
            5,
            "where i = 30: this could overflow",
        ),
        ("x[x[1]] == 1", 3, "an index of x cannot depend on a cell"),
        (
            "all(x[i] > 1 for i in 1..x[1])",
            26,
            "cannot depend on a cell",
        ),
        (
            "all(x[i] > 1 for i in 1..4 if x[i] < 3)",
            31,
            "write C -> D",
        ),
        ("all(x[i] > 1 for i in n)", 23, "such as 1..n"),
        (
            "all(x[i] > 1 for i in 1:4)",
            23,
            "a range of numbers is 1..9",
        ),
        ("all(x[1] > 1 for x in 1..4)", 18, "cannot be a name"),
        ("x[i] > 1 for i in 1..4", 10, "a loop stands in a function"),
        (
            "count(x[i] for i in 1..4) == 1",
            12,
            "expected a comparison",
        ),
        (
            "min(x[i] for i in 1..0) == 1",
            1,
            "no number to choose from",
        ),
        ("2 ^ x[1] == 4", 5, "depends on no cell"),
        ("x[1] ^ -1 == 4", 9, "not -1"),
        ("x[1] // (n - 4) == 1", 10, "other than 0"),
        ("x[1][2] == 1", 5, "x[i, j]"),
        (
            "sum(x[1] for i in 1..10^9 if i < 0) == 0",
            14,
            "the loops are too long",
        ),
        (
            "sum(x[1] for i in 1..10^6) == 0",
            5,
            "where i = 100001: it has more numbers and cells",
        ),
        ("all(x[1] > 0 for i in 1..10^6)", 5, "limit of 250000 rules"),
    ];
    for (rule, character, wanted) in cases {
        let error = options()
            .rule(rule)
            .open_one("grid:2x2")
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(&format!("at character {character},")) && error.contains(wanted),
            "{error}"
        );
    }
    let loops = " for i in 1..1".repeat(9000);
    for rule in [
        format!("all(x[1] > 0{loops})"),
        "d[1, ".repeat(9000),
        "x[1]".to_owned() + &" // 2".repeat(9000) + " > 0",
    ] {
        let error = options().rule(&rule).open_one("grid:2x2").unwrap_err();
        assert!(error.to_string().contains("nest deeper"), "{error}");
    }
}

#[test]
fn rules_and_tables_without_effect_get_a_note() {
    let notes = |rule| {
        let puzzle = options().rule(rule).open_one("grid:2x2").unwrap();
        puzzle.notes().iter().map(ToString::to_string).collect_vec()
    };
    assert!(notes("x[n] > d[1, 1]").is_empty());
    assert_eq!(notes("x[n] > 1"), ["no rule uses the table d"]);
    assert!(notes("all(x[i] > d[1, 1] for i in n..1)")[0].ends_with("always holds"));
}

/// Each text is a good rule with a few random edits. It must be refused, or else be fit for all later stages.
#[test]
fn no_text_makes_the_language_panic() {
    let pieces = "( ) [ ] , : .. -> - ^ // % ' \" not in for if and x d w i0 rows all( len( count( r1c1 0 1 \
                  999999999999999999 9223372036854775807 é ≤ −";
    let pieces = pieces.split_whitespace().chain([" ", ""]).collect_vec();
    let rng = &mut stream(2, 0);
    let empty = puzzle(&format!("size = '2x3'\n{DATA}"));
    let mut accepted = 0;
    for _ in 0..60_000 {
        let mut text = random_rule(rng, Shape::new(2, 3), 2);
        for _ in 0..rng.random_range(1..3) {
            let start = text.floor_char_boundary(rng.random_range(0..=text.len()));
            let end = text.floor_char_boundary(start + rng.random_range(0..3));
            text.replace_range(start..end, pieces.choose(rng).unwrap());
        }
        let rule = StatedRule::new(text, rng.random_ratio(1, 4), Source::Option);
        assert!(!super::in_words(&rule.text).is_empty());
        let Some(puzzle) = empty.restated(|spec| spec.rules = vec![rule]) else {
            continue;
        };
        accepted += 1;
        let solved = verify(&puzzle, &[3, 1, 6, 2, 5, 4], Energy::Missing).solved();
        assert!(crate::presolve::reduce(&puzzle, Energy::Missing, true).is_ok() || !solved);
        // A grid that is checked may hold any numbers.
        assert!(!verify(&puzzle, &[-1 << 49, 0, 1 << 49, 9, 9, 9], Energy::Missing).solved());
    }
    assert!(accepted > 1000, "{accepted}");
}
