//! The enumerator against brute force, and then as the oracle for presolve and for estimates.

use itertools::Itertools;
use rand::RngExt;

use super::enumerate;
use crate::math::seed::{Generator, stream};
use crate::presolve::reduce;
use crate::puzzle::{Shape, verify};
use crate::testing::{puzzle, random_rule, small_puzzle, small_ruled_puzzle, solution, solutions};
use crate::{Energy, Puzzle, Quiet, Solver, Status};

fn count(puzzle: &Puzzle) -> u64 {
    enumerate(puzzle, &mut |_| true, None).unwrap().solutions
}

#[test]
fn it_finds_as_many_solutions_as_the_verifier_does_among_all_grids() {
    let rng = &mut stream(11, 0);
    for text in [small_puzzle, small_ruled_puzzle]
        .iter()
        .cycle()
        .take(1000)
        .map(|draw| draw(rng))
    {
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
        ("base = 'latin:5'\nwith = 'pandiagonal'", 240),
        ("base = 'sudoku:4'\nwith = 'disjoint'", 168),
        (
            "base = 'sudoku:9'\nwith = 'anti-knight,anti-king,non-consecutive'",
            72,
        ),
        (include_str!("../../docs/examples/queens.toml"), 92),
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

/// The puzzle with the cells and the candidates that presolve leaves. `None` if it proves that there is no solution.
fn left_by_presolve(puzzle: &Puzzle) -> Option<Puzzle> {
    let problem = reduce(puzzle, Energy::Missing, true).ok()?;
    let marks = problem.candidates.as_ref().map(|sets| {
        let mut marks = vec![u64::MAX; puzzle.givens.len()];
        for (place, &set) in problem.places.iter().zip(sets) {
            marks[place.unwrap()] = set as u64;
        }
        marks
    });
    Some(Puzzle {
        givens: problem.fixed,
        marks,
        ..puzzle.clone()
    })
}

/// Random rules that some solution of `base` satisfies, and a part of that solution. A last rule may be any.
fn with_random_rules(base: &str, share: f64, rng: &mut Generator) -> Puzzle {
    let empty = puzzle(base);
    let shape = empty.structure.shape;
    loop {
        let grid = solution(&empty, rng.random());
        let mut rules = Vec::new();
        while rules.len() < shape.rows {
            let rule = match rng.random_range(0..3) {
                0 => random_sum(&grid, shape, rng),
                depth => random_rule(rng, shape, depth),
            };
            if verify(
                &puzzle(&format!("{base}\nrules = {rule:?}")),
                &grid,
                Energy::Missing,
            )
            .solved()
            {
                rules.push(rule);
            }
        }
        if rng.random_ratio(1, 3) {
            rules.push(random_rule(rng, shape, 1));
        }
        let puzzle = Puzzle {
            givens: grid
                .iter()
                .map(|&value| rng.random_bool(share).then_some(value))
                .collect(),
            ..puzzle(&format!("{base}\nrules = {rules:?}"))
        };
        if enumerate(&puzzle, &mut |found| found.steps < 3000, None)
            .unwrap()
            .is_complete
        {
            return puzzle;
        }
    }
}

/// The sum of some cells in a row, as a killer sudoku has.
fn random_sum(grid: &[i64], shape: Shape, rng: &mut Generator) -> String {
    let first = rng.random_range(0..grid.len() - 4);
    let cells = first..first + rng.random_range(2..5);
    format!(
        "{} == {}",
        cells.clone().map(|cell| shape.name(cell)).join(" + "),
        grid[cells].iter().sum::<i64>()
    )
}

#[test]
fn with_random_rules_presolve_and_the_chains_agree_with_it() {
    let bases = [
        ("base = 'sudoku:6'", 0.12),
        ("base = 'latin:5'", 0.1),
        ("base = 'sudoku:9'", 0.28),
        ("base = 'sudoku:6'\nwith = 'anti-knight'", 0.05),
        ("base = 'magic:4'", 0.1),
        ("base = 'magic:5'", 0.4),
    ];
    let rng = &mut stream(14, 0);
    let mut searches = 0;
    for ((base, share), seed) in bases.into_iter().cycle().zip(0..300) {
        let puzzle = with_random_rules(base, share, rng);
        let rules = &puzzle.structure.spec.rules;
        let truth = count(&puzzle);
        assert_eq!(
            left_by_presolve(&puzzle).as_ref().map_or(0, count),
            truth,
            "{base} {rules:?}"
        );
        let steps = if truth == 0 { 10_000 } else { 100_000_000 };
        let outcome = Solver::new()
            .threads(1)
            .seed(seed)
            .max_steps(steps)
            .solve(&puzzle)
            .unwrap();
        assert_eq!(
            outcome.status() == Status::Solved,
            truth > 0,
            "{base} {rules:?}"
        );
        searches += usize::from(truth > 0 && outcome.steps() > 0);
    }
    assert!(searches > 100, "{searches}");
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
        let kept = left_by_presolve(&puzzle);
        proofs += usize::from(kept.is_none());
        assert_eq!(
            kept.as_ref().map_or(0, count),
            count(&puzzle),
            "{base} {:?}",
            puzzle.givens
        );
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
