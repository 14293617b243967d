//! The enumerator and presolve against brute force and the naive enumerator, and estimates against the enumerator.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{Enumeration, Enumerator, Limits, Rank, naive};
use crate::math::seed::{Generator, stream};
use crate::presolve::reduce;
use crate::puzzle::{Shape, verify};
use crate::testing::{
    DATA, puzzle, random_rule, small_puzzle, small_ruled_puzzle, solution, solutions,
};
use crate::{Energy, Puzzle, Quiet, Solver, Status};

/// The naive enumerator gives up after this many nodes, and another puzzle is drawn.
const MOST_NODES: u64 = 3000;

fn count(puzzle: &Puzzle) -> u64 {
    let count = Solver::new()
        .max_steps(u64::MAX)
        .count_exact(puzzle, &Quiet);
    count.unwrap().enumerated().unwrap()
}

/// The solutions in the order in which they come, each after its steps, and the totals.
fn listed(
    enumerator: &mut Enumerator,
    steps: u64,
    threads: usize,
) -> (Vec<(u64, Vec<Rank>)>, Enumeration) {
    let limits = Limits {
        steps,
        solutions: Some(u64::MAX),
        threads: &|| threads,
        keep_going: &mut |_| true,
    };
    let mut all = Vec::new();
    let found = enumerator.all(limits, &mut |ranks, found| {
        all.push((found.steps, ranks.to_vec()));
        true
    });
    (all, found)
}

/// Holds presolve, the enumerator and `candidates` to the solutions that a puzzle is known to have.
fn check_against(puzzle: &Puzzle, truth: &[Vec<i64>]) {
    let structure = &puzzle.structure;
    let about = format!(
        "{:?} {:?} {:?}",
        structure.spec.terms, structure.spec.rules, puzzle.givens
    );
    // With rounds of one step, even a small puzzle gets the thorough deductions and many walkers.
    for mut enumerator in [
        Enumerator::new(puzzle),
        Enumerator::new(puzzle).with_tiny_rounds(),
    ] {
        let (all, found) = listed(&mut enumerator, u64::MAX, 1);
        let grid =
            |(_, ranks): (_, Vec<Rank>)| structure.grid_of(ranks.into_iter().map(usize::from));
        assert!(found.is_complete, "{about}");
        assert_eq!(
            all.into_iter().map(grid).sorted().collect_vec(),
            truth,
            "{about}"
        );
    }

    let in_cell = |cell: usize| {
        truth
            .iter()
            .map(|grid| grid[cell])
            .sorted()
            .dedup()
            .collect_vec()
    };
    let values = (0..puzzle.givens.len()).map(in_cell).collect_vec();
    let found = Solver::new().threads(1).candidates(puzzle, &Quiet).unwrap();
    assert_eq!(found.values(), values, "{about}");
    assert_eq!(
        found.status() == Status::Impossible,
        truth.is_empty(),
        "{about}"
    );

    let Ok(problem) = reduce(puzzle, Energy::Missing, true) else {
        return assert!(truth.is_empty(), "{about}");
    };
    for (fixed, values) in problem.fixed.iter().zip(&values) {
        assert!(
            values
                .iter()
                .all(|&value| fixed.is_none_or(|own| own == value)),
            "{about}"
        );
    }
    for (place, set) in problem
        .places
        .iter()
        .zip(problem.candidates.iter().flatten())
    {
        assert!(
            values[place.unwrap()]
                .iter()
                .all(|digit| set >> (digit - 1) & 1 == 1),
            "{about}"
        );
    }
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
        let truth = solutions(&puzzle).into_iter().sorted().collect_vec();
        assert_eq!(
            naive::solutions(&puzzle, u64::MAX).unwrap(),
            truth,
            "{text}"
        );
        assert_eq!(count(&puzzle), truth.len() as u64, "{text}");
        check_against(&puzzle, &truth);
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

/// Part of a solution, in which one given may be changed.
fn thinned(empty: &Puzzle, share: f64, rng: &mut Generator) -> Puzzle {
    let grid = solution(empty, rng.random());
    let mut givens = grid
        .iter()
        .map(|&value| rng.random_bool(share).then_some(value))
        .collect_vec();
    if rng.random() {
        let cell = rng.random_range(0..givens.len());
        givens[cell] = Some(grid[rng.random_range(0..grid.len())]);
    }
    Puzzle {
        givens,
        ..empty.clone()
    }
}

/// Random rules that some solution of `base` satisfies, and a part of that solution. A last rule may be any.
fn with_random_rules(base: &str, share: f64, rng: &mut Generator) -> (Puzzle, Vec<Vec<i64>>) {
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
                &puzzle(&format!("{base}\n{DATA}\nrules = {rule:?}")),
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
            ..puzzle(&format!("{base}\n{DATA}\nrules = {rules:?}"))
        };
        if let Some(truth) = naive::solutions(&puzzle, MOST_NODES) {
            return (puzzle, truth);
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
fn with_random_rules_all_agree_with_the_naive_enumerator() {
    let bases = [
        ("base = 'sudoku:6'", 0.12),
        ("base = 'latin:5'", 0.1),
        ("base = 'sudoku:9'", 0.28),
        ("base = 'sudoku:6'\nwith = 'anti-knight'", 0.05),
        ("base = 'magic:4'", 0.3),
        ("base = 'magic:5'", 0.5),
    ];
    let rng = &mut stream(14, 0);
    let mut searches = 0;
    for ((base, share), seed) in bases.into_iter().cycle().zip(0..300) {
        let (puzzle, truth) = with_random_rules(base, share, rng);
        check_against(&puzzle, &truth);
        let rules = &puzzle.structure.spec.rules;
        let truth = truth.len();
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

/// Cages, arrows and sums with coefficients that a solution satisfies. They cover most of the grid, so that they imply
/// further sums. One total may be wrong.
fn random_killer(base: &str, rng: &mut Generator) -> Puzzle {
    let empty = puzzle(base);
    let shape = empty.structure.shape;
    let grid = solution(&empty, rng.random());
    let mut left = (0..grid.len()).collect_vec();
    let mut rules = Vec::new();
    while left.len() > 2 {
        let first = left[0];
        let distance = |cell: &usize| {
            cell / shape.columns - first / shape.columns
                + (cell % shape.columns).abs_diff(first % shape.columns)
        };
        let mut near = left
            .iter()
            .copied()
            .sorted_by_key(distance)
            .take(5)
            .collect_vec();
        near[1..].shuffle(rng);
        near.truncate(rng.random_range(2..=4));
        left.retain(|cell| !near.contains(cell));
        let coefficients = near
            .iter()
            .map(|_| *[1, 1, 1, 1, 1, 1, 1, 1, -1, 2].choose(rng).unwrap())
            .collect_vec();
        let addends = || near.iter().zip(&coefficients);
        let total: i64 = addends().map(|(&cell, by)| by * grid[cell]).sum();
        let sum = addends()
            .map(|(&cell, by)| format!("({by}) * {}", shape.name(cell)))
            .join(" + ");
        rules.push(format!(
            "{sum} == {}",
            total + i64::from(rng.random_ratio(1, 60))
        ));
        if near.iter().map(|&cell| grid[cell]).all_unique() {
            rules.push(format!(
                "distinct({})",
                near.iter().map(|&cell| shape.name(cell)).join(", ")
            ));
        }
    }
    puzzle(&format!("{base}\nrules = {rules:?}"))
}

#[test]
fn with_random_cages_all_agree_with_the_naive_enumerator() {
    let rng = &mut stream(15, 0);
    let bases = [
        "base = 'sudoku:6'",
        "base = 'latin:5'",
        "base = 'sudoku:4'",
        "base = 'magic:4'",
    ];
    let mut counts = Vec::new();
    for base in bases.iter().cycle().take(200) {
        let puzzle = random_killer(base, rng);
        if let Some(truth) = naive::solutions(&puzzle, 4 * MOST_NODES) {
            check_against(&puzzle, &truth);
            counts.push(truth.len().min(2));
        }
    }
    assert!(
        counts.len() > 150 && counts.iter().unique().count() == 3,
        "{counts:?}"
    );
}

#[test]
fn the_threads_change_neither_the_steps_nor_the_order_of_the_solutions() {
    let puzzle = puzzle("base = 'magic:4'\nrules = ['r1c1 == 1']");
    for steps in [1, 777, 2000, u64::MAX] {
        let on = |threads| {
            let (all, found) = listed(
                &mut Enumerator::new(&puzzle).with_tiny_rounds(),
                steps,
                threads,
            );
            (all, found.steps, found.is_complete)
        };
        let (all, taken, is_complete) = on(1);
        assert!(if steps == u64::MAX {
            is_complete && all.len() == 416
        } else {
            taken == steps
        });
        assert_eq!(on(3), (all, taken, is_complete));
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
    let mut checked = 0;
    let mut proofs = 0;
    for (base, share) in BASES {
        let empty = puzzle(base);
        // The naive enumerator needs more givens in a square.
        let share = if empty.structure.digits {
            share
        } else {
            share + 0.25
        };
        for _ in 0..100 {
            let puzzle = thinned(&empty, share, rng);
            if let Some(truth) = naive::solutions(&puzzle, MOST_NODES / 4) {
                check_against(&puzzle, &truth);
                checked += 1;
                proofs += usize::from(reduce(&puzzle, Energy::Missing, true).is_err());
            }
        }
    }
    assert!(
        checked > 400 && (100..400).contains(&proofs),
        "{checked} {proofs}"
    );
}

#[test]
fn estimates_lie_within_their_errors_of_the_exact_count() {
    let rng = &mut stream(13, 0);
    let mut scores = Vec::new();
    for ((base, share), seed) in BASES.into_iter().cycle().zip(0..48) {
        let puzzle = thinned(&puzzle(base), share, rng);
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
