use std::collections::HashSet;

use itertools::{Itertools, iproduct};

use super::randomised;
use crate::kernel::Purpose;
use crate::math::seed::stream;
use crate::plan::Origin;
use crate::puzzle::{Energy, Puzzle, verify};
use crate::search::{Prepared, Solver};
use crate::tempering::{MOST_STEPS, Pack, Target, Watch};
use crate::testing::{puzzle, solution};

fn is_solution(puzzle: &Puzzle, grid: &[i64]) -> bool {
    verify(puzzle, grid, Energy::Missing).solved()
}

#[test]
fn a_solution_of_a_fold_unfolds_to_a_design() {
    // The orders of Graeco-Latin squares have folds with each number of fixed rows.
    let cases = [
        ("graeco:5", 2),
        ("graeco:9", 2),
        ("graeco:15", 2),
        ("williams:8", 1),
        ("williams:7", 1),
        ("youden:5x11", 1),
        ("youden:6x16", 1),
        ("youden:7x15", 1),
    ];
    for (name, least) in cases {
        let puzzle: Puzzle = name.parse().unwrap();
        let mut solved = 0;
        let solver = Solver::new();
        let Ok(Prepared::Search(plan)) = Prepared::new(&solver, &puzzle, Purpose::Search) else {
            panic!("{name} needs no search")
        };
        for arm in plan.later(&mut || true) {
            let (Origin::CyclicFold(fold), engine) = (&arm.origin, &arm.engine) else {
                continue;
            };
            let rng = &mut stream(1, 0);
            let lanes = 0..engine.profile().lanes;
            let states = lanes
                .clone()
                .map(|_| engine.random_state(rng))
                .collect_vec();
            let mut pack = engine.pack(&states, stream(1, 1), Watch::FirstHit);
            lanes.for_each(|lane| pack.set_lambda(lane, engine.hints().initial.at(0.5)));
            if let Some(hit) = (0..100).find_map(|_| pack.advance(MOST_STEPS)) {
                let grid = puzzle
                    .structure
                    .grid_of(fold.design(&hit.state).into_iter());
                assert!(is_solution(&puzzle, &grid), "{name}");
                solved += 1;
            }
        }
        assert!(solved >= least, "{name}: {solved}");
    }
}

/// Each grid that the permutations reach must come equally often, and be a solution.
#[test]
fn randomising_is_uniform_on_the_grids_that_keep_the_rules() {
    let cases = [
        ("base = 'latin:3'", 12),
        ("base = 'latin:2x4'\ngivens = '1 2 3 4'", 1),
        ("base = 'latin:3x4'\ngivens = '1 2 3 4'", 2),
        ("base = 'graeco:3'", 72),
        // 4! orders of rows, times 4! of values, less the 4 shifts that change nothing.
        ("base = 'williams:4'", 144),
        ("base = 'latin:4'\nwith = 'diagonal'", 24),
        // Two rows and two columns are free.
        ("base = 'latin:4'\nrules = 'r1c1 + 1 == r2c2'", 4),
    ];
    for (toml, reached) in cases {
        let puzzle = puzzle(toml);
        let grid = solution(&puzzle, 1);
        let each = 200;
        let seeds = 0..each * reached as u64;
        let counts = seeds
            .map(|seed| randomised(&puzzle, grid.clone(), seed))
            .counts();
        assert_eq!(counts.len(), reached, "{toml}");
        assert!(
            counts.keys().all(|grid| is_solution(&puzzle, grid)),
            "{toml}"
        );
        let deviation = |&count: &usize| (count as f64 - each as f64).powi(2) / each as f64;
        let chi_squared: f64 = counts.values().map(deviation).sum();
        let freedom = reached as f64 - 1.0;
        assert!(
            chi_squared <= freedom + 4.0 * (2.0 * freedom).sqrt(),
            "{toml}: {chi_squared}"
        );
    }
}

/// The two classes of order 4 that `docs/designs.md` names.
#[test]
fn permutations_reach_only_a_part_of_all_latin_squares() {
    let puzzle = puzzle("base = 'latin:4'");
    let reached = |grid: Vec<i64>| {
        let all: HashSet<_> = (0..10_000)
            .map(|seed| randomised(&puzzle, grid.clone(), seed))
            .collect();
        all.len()
    };
    let table = |entry: fn(i64, i64) -> i64| {
        iproduct!(0..4, 0..4)
            .map(|(a, b)| 1 + entry(a, b))
            .collect()
    };
    assert_eq!(reached(table(|a, b| a ^ b)), 144);
    assert_eq!(reached(table(|a, b| (a + b) % 4)), 432);
}
