//! The enumerator against brute force, and then as the oracle for presolve and for estimates.

use itertools::Itertools;
use rand::RngExt;

use super::enumerate;
use crate::presolve::reduce;
use crate::seed::{Generator, stream};
use crate::testing::{puzzle, small_puzzle, solution, solutions};
use crate::{Energy, Puzzle, Quiet, Solver};

fn count(puzzle: &Puzzle) -> u64 {
    enumerate(puzzle, &mut |_| true, None).unwrap().solutions
}

#[test]
fn it_finds_as_many_solutions_as_the_verifier_does_among_all_grids() {
    let rng = &mut stream(11, 0);
    for text in (0..500).map(|_| small_puzzle(rng)) {
        let puzzle = puzzle(&text);
        assert_eq!(count(&puzzle), solutions(&puzzle).len() as u64, "{text}");
    }
}

#[test]
fn it_agrees_with_published_counts() {
    let cases = [
        ("base = 'magic:4'", 7040),
        ("base = 'magic:4'\nwith = 'pandiagonal'", 384),
        (
            "base = 'magic:4'\nvalues = '1..10,10,11,13,14,14,15'\nblocks = '2x2'",
            1152,
        ),
        ("base = 'latin:5'", 161_280),
        ("base = 'hexagon:3'", 12),
        ("base = 'cube:3'", 4 * 48),
    ];
    for (text, truth) in cases {
        assert_eq!(count(&puzzle(text)), truth, "{text}");
    }
}

#[test]
fn it_holds_sets_of_any_width_and_squares_of_either_sign() {
    for top in [64, 65, 128, 129, 1024] {
        let pair = format!(
            "size = '1x2'\nvalues = '1..{top}'\n[[sum]]\ncells = 'r1c1:r1c2'\nequals = {}",
            top + 1
        );
        assert_eq!(count(&puzzle(&pair)), top - top % 2);
    }
    let bimagic = puzzle("base = 'semimagic:3'\nwith = 'bimagic'\nvalues = '-2,-2,-2,0,0,0,1,1,1'");
    assert_eq!(count(&bimagic), 12);
}

/// Part of a solution, in which one given may be changed, and which is quick to enumerate.
fn thinned(base: &str, share: f64, rng: &mut Generator) -> Puzzle {
    let empty = puzzle(base);
    loop {
        let grid = solution(&empty, rng.random());
        let mut givens = grid
            .iter()
            .map(|&value| rng.random_bool(share).then_some(value))
            .collect_vec();
        if rng.random() {
            let cell = rng.random_range(0..givens.len());
            givens[cell] = Some(grid[rng.random_range(0..grid.len())]);
        }
        let puzzle = Puzzle {
            givens,
            ..empty.clone()
        };
        if enumerate(&puzzle, &mut |found| found.steps < 3000, None)
            .unwrap()
            .is_complete
        {
            return puzzle;
        }
    }
}

const BASES: [(&str, f64); 6] = [
    ("base = 'sudoku:9'", 0.42),
    ("base = 'sudoku:9'\nwith = 'diagonal'", 0.32),
    ("base = 'sudoku:6'", 0.25),
    ("base = 'latin:7'", 0.45),
    ("base = 'magic:4'", 0.15),
    ("base = 'magic:4'\nvalues = '1..19'", 0.3),
];

#[test]
fn presolve_proves_only_what_is_so_and_loses_no_solution() {
    let rng = &mut stream(12, 0);
    let mut proofs = 0;
    for (base, share) in BASES.into_iter().cycle().take(600) {
        let puzzle = thinned(base, share, rng);
        let kept = match reduce(&puzzle, Energy::Missing, true) {
            Ok(problem) => {
                let marks = problem.candidates.as_ref().map(|sets| {
                    let mut marks = vec![u64::MAX; puzzle.givens.len()];
                    for (place, &set) in problem.places.iter().zip(sets) {
                        marks[place.unwrap()] = set as u64;
                    }
                    marks
                });
                count(&Puzzle {
                    givens: problem.fixed,
                    marks,
                    ..puzzle.clone()
                })
            }
            Err(_) => {
                proofs += 1;
                0
            }
        };
        assert_eq!(kept, count(&puzzle), "{base} {:?}", puzzle.givens);
    }
    assert!((100..400).contains(&proofs), "{proofs}");
}

#[test]
fn estimates_lie_within_their_errors_of_the_exact_count() {
    let rng = &mut stream(13, 0);
    let mut scores = Vec::new();
    for ((base, share), seed) in BASES.into_iter().cycle().zip(0..48) {
        let puzzle = thinned(base, share, rng);
        let solver = Solver::new().seed(seed).max_steps(60_000_000);
        let estimate = solver.count(&puzzle, &Quiet).unwrap();
        if let (Some(log10), Some(se), true) = (
            estimate.log10(),
            estimate.log10_se(),
            estimate.is_reliable(),
        ) {
            scores.push((log10 - (count(&puzzle) as f64).log10()) / se.max(1e-9));
        }
    }
    assert!(
        scores.len() >= 15 && scores.iter().all(|score| score.abs() < 4.0),
        "{scores:?}"
    );
}
