//! Folds against enumeration.

use itertools::Itertools;

use super::implied_fold;
use crate::problem::{Problem, score};
use crate::puzzle::{Energy, Puzzle, verify};
use crate::testing::{folds, problem, puzzle, solutions, states};

/// Checks Q in every state, and the number of states. Returns the grids at Q = 0.
fn hits(puzzle: &Puzzle, folded: &Problem) -> Vec<Vec<i64>> {
    let states = states(folded);
    assert_eq!(folded.log_states().exp().round(), states.len() as f64);
    let mut hits = Vec::new();
    for state in states {
        let q = score::parts(folded, &state).iter().sum::<i64>() as f64 / folded.unit;
        let grid = folded.grid(&state);
        assert_eq!(q, verify(puzzle, &grid, Energy::Missing).q(), "{grid:?}");
        if q == 0.0 {
            hits.push(grid);
        }
    }
    hits.into_iter().sorted().dedup().collect()
}

#[test]
fn an_implied_fold_keeps_q_and_every_solution() {
    for text in [
        "base = 'magic:3'",
        "base = 'magic:2x4'\nvalues = '1,1,1,1,4,4,4,4'",
        "base = 'magic:3'\nvalues = '-1,-1,-1,0,0,0,1,1,1'",
        "base = 'magic:3'\ngivens = '2 . . . . . . . .'",
        "base = 'magic:3'\nvalues = '1..10'\ngivens = '. 9 . . . . . . .'\nmagic_sum = 15",
        "base = 'magic:3'\nsum = [{ cells = 'r1c1 r1c2 r3c3', equals = 17, weight = 0.3 }]",
    ] {
        let puzzle = puzzle(&format!("with = 'associative'\n{text}"));
        let folded = implied_fold(&problem(&puzzle, Energy::Missing, true).unwrap()).expect(text);
        let all = solutions(&puzzle).into_iter().sorted().collect_vec();
        assert!(!all.is_empty(), "{text}");
        assert_eq!(hits(&puzzle, &folded), all, "{text}");
    }
}

#[test]
fn a_fold_keeps_the_q_of_sums_of_squares() {
    let text = "base = 'semimagic:3'\nwith = 'bimagic'\nvalues = '-2,-2,-2,1,1,1,4,4,4'";
    let all = solutions(&puzzle(text));
    for text in [text.into(), text.replace("bimagic", "bimagic,associative")] {
        let puzzle = puzzle(&text);
        let found = hits(&puzzle, &folds(&puzzle)[0]);
        assert!(!found.is_empty() && found.iter().all(|grid| all.contains(grid)));
    }
}

#[test]
fn pairs_that_leave_a_cell_out_imply_no_fold() {
    let text = "size = '1x6'\nsum = [{ cells = 'r1c1 r1c2', equals = 7 }, \
        { cells = 'r1c2 r1c3', equals = 7 }, { cells = 'r1c4 r1c5', equals = 7 }]";
    assert!(implied_fold(&problem(&puzzle(text), Energy::Missing, true).unwrap()).is_none());
}

#[test]
fn a_chosen_fold_keeps_q_and_some_solutions() {
    for text in [
        "base = 'magic:3'",
        "base = 'magic:2x4'",
        "base = 'magic:2x4'\nvalues = '100000000000001..100000000000008'",
        "base = 'magic:3'\ngivens = '2 . . . . . . . .'",
        "base = 'magic:3'\nvalues = '0..10'\nsum = 15",
        "base = 'magic:3x5'\ngivens = '14 10 . . . . . . . . . . . . .'",
    ] {
        let puzzle = puzzle(text);
        let found = folds(&puzzle)
            .iter()
            .flat_map(|folded| hits(&puzzle, folded))
            .collect_vec();
        assert!(!found.is_empty(), "{text}");
        assert!(
            found
                .iter()
                .all(|grid| verify(&puzzle, grid, Energy::Missing).solved())
        );
    }
}

#[test]
fn the_fold_with_the_fewest_terms_comes_first() {
    let terms = |text| Vec::from_iter(folds(&puzzle(text)).iter().map(|fold| fold.terms.len()));
    // Only half the rows and half the columns are left, of 48 lines.
    assert_eq!(terms("base = 'magic:12'\nwith = 'pandiagonal'")[0], 12);
    assert_eq!(terms("base = 'magic:9'\nwith = 'pandiagonal'"), [16]);
    assert_eq!(
        terms("base = 'magic:5'\nvalues = '1..24,30'"),
        [] as [usize; 0]
    );
}
