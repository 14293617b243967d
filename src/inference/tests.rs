//! Draws, densities and fits against enumeration.

use std::collections::HashMap;
use std::hash::Hash;

use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;

use crate::math::seed::stream;
use crate::testing::{grids, puzzle, small_puzzle, solutions};
use crate::{DrawPlan, Energy, ErrorKind, Moves, Puzzle, Quiet, Solver};

/// Its grids differ in how many states show them.
const SPARES_AND_REPEATS: &str = "base = 'semimagic:2'\nvalues = '1,1,1,1,2,2,2,2,3,3,4'\nsum = 4";
/// The same, in several pools.
const ROW_POOLS: &str = "size = '2x2'\npools = 'rows'\nvalues = '1x2,2,3'\nrules = 'r1c1 <= r2c1'";
const RECTANGLE: &str = "base = 'magic:2x4'\ngivens = '1 . . . . . . .'";
const SUDOKU: &str = "base = 'sudoku:4'\ngivens = '12.. ..1. .... 4..1'";

fn q(puzzle: &Puzzle, grid: &[i64]) -> f64 {
    puzzle.check(grid, Energy::Missing).unwrap().q()
}

/// What the rows add to Q, and what the columns do.
fn parts(puzzle: &Puzzle, grid: &[i64], energy: Energy) -> [i64; 2] {
    let verdict = puzzle.check(grid, energy).unwrap();
    ["row", "column"].map(|kind| {
        let faults = verdict
            .broken()
            .iter()
            .filter(|fault| fault.name().starts_with(kind));
        faults.map(|fault| fault.by() as i64).sum()
    })
}

fn dot(lambdas: [f64; 2], parts: [i64; 2]) -> f64 {
    lambdas[0] * parts[0] as f64 + lambdas[1] * parts[1] as f64
}

fn draws(solver: &Solver, puzzle: &Puzzle, plan: &DrawPlan) -> Vec<Vec<i64>> {
    let mut all = Vec::new();
    let sample = solver.sample(puzzle, plan, &Quiet, |draw| {
        all.push(draw.grid().to_vec());
        Ok(())
    });
    assert_eq!(sample.unwrap().doubt(), None);
    all
}

/// Pearson's test at about 1 in 10,000, with the rare classes as one.
fn assert_fits<K: Hash + Eq>(
    seen: impl Iterator<Item = K>,
    weights: impl Iterator<Item = (K, f64)>,
    what: &str,
) {
    let seen = seen.counts();
    let weights = weights.into_grouping_map().sum();
    assert!(seen.keys().all(|key| weights.contains_key(key)), "{what}");
    let scale = seen.values().sum::<usize>() as f64 / weights.values().sum::<f64>();
    let class = |(key, weight): (&K, &f64)| (*seen.get(key).unwrap_or(&0) as f64, weight * scale);
    let (mut classes, rare): (Vec<_>, Vec<_>) =
        weights.iter().map(class).partition(|class| class.1 >= 8.0);
    classes.push(rare.iter().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1)));
    let terms = classes
        .iter()
        .map(|(seen, expected)| (seen - expected).powi(2) / expected.max(4.0));
    let freedom = classes.len() as f64;
    let z = (terms.sum::<f64>() - freedom) / (2.0 * freedom).sqrt();
    assert!(z < 4.5, "{what}: {z}");
}

#[test]
fn all_solutions_are_drawn_equally_often() {
    for (text, each) in [
        ("base = 'sudoku:4'", 20),
        ("base = 'latin:1'", 3),
        ("base = 'latin:2'", 500),
        ("base = 'latin:3'", 100),
        ("base = 'latin:4'", 40),
        (
            "base = 'magic:4'\ngivens = '1 . . . . . . . . . . . . . . .'",
            15,
        ),
        ("base = 'magic:4'\nwith = 'associative'", 20),
        (SPARES_AND_REPEATS, 300),
        (ROW_POOLS, 100),
        ("size = '1x8'\npools = 'cells'\nvalues = '0,1'", 20),
        (
            "size = '2x3'\npools = 'cells'\nvalues = '1..3'\neverywhere = 'r1c1 != r1c2'",
            50,
        ),
    ] {
        let puzzle = puzzle(text);
        let count = Solver::new().count_exact(&puzzle, &Quiet).unwrap();
        let count = count.enumerated().unwrap();
        let drawn = draws(
            &Solver::new().seed(1),
            &puzzle,
            &DrawPlan::new(count * each),
        );
        let all = drawn.iter().unique().collect_vec();
        assert_eq!(all.len() as u64, count, "{text}");
        assert_fits(drawn.iter(), all.into_iter().map(|grid| (grid, 1.0)), text);
    }
}

/// The cells in which two grids agree.
fn agreements(a: &[i64], b: &[i64]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a == b).count()
}

/// In all these puzzles each cell is about equally likely to hold any of the n values. So two independent draws agree in
/// one cell in n, and the count of such cells has a variance close to its mean.
#[test]
fn draws_are_independent_where_solutions_are_common() {
    for (text, solver, plan) in [
        ("base = 'latin:2x12'", Solver::new(), DrawPlan::new(1000)),
        ("base = 'latin:1x20'", Solver::new(), DrawPlan::new(1000)),
        (
            "size = '1x30'\nrules = ['r1c1 < r1c2']",
            Solver::new(),
            DrawPlan::new(1000),
        ),
        (
            "base = 'magic:6'",
            Solver::new(),
            DrawPlan::new(1000).lambda(0.0),
        ),
        (
            "base = 'magic:6'",
            Solver::new(),
            DrawPlan::new(1000).lambda(1e-4),
        ),
        (
            "base = 'sudoku:9'",
            Solver::new(),
            DrawPlan::new(1000).lambda(0.0),
        ),
        (
            "size = '1x40'\npools = 'cells'\nvalues = '0,1'",
            Solver::new(),
            DrawPlan::new(1000),
        ),
        (
            "size = '1x40'\npools = 'cells'\nvalues = '0,1'\neverywhere = 'r1c1 != r1c2'",
            Solver::new(),
            DrawPlan::new(1000).lambda(0.01),
        ),
        // A round of one step is far too short to shuffle a grid.
        (
            "base = 'magic:9'",
            Solver::new().moves(Moves::Uniform).exchange_every(1),
            DrawPlan::new(1000).lambda(0.0),
        ),
    ] {
        let puzzle = puzzle(text);
        let drawn = draws(&solver.seed(1), &puzzle, &plan);
        assert_eq!(drawn.iter().unique().count(), 1000, "{text}");
        let mean = drawn[0].len() as f64 / puzzle.structure.alphabet.len() as f64;
        for lag in 1..=64 {
            let pairs = drawn.iter().zip(&drawn[lag..]);
            let total: usize = pairs.map(|(a, b)| agreements(a, b)).sum();
            let expected = mean * (1000 - lag) as f64;
            let z = (total as f64 - expected) / expected.sqrt();
            assert!(z.abs() < 4.5, "{text} {plan:?}, {lag} apart: {z}");
        }
    }
}

/// Pairs of draws in a row are as uniform as single ones.
#[test]
fn each_solution_follows_each_other_equally_often() {
    for text in [
        "base = 'latin:2x3'",
        "size = '1x4'\nrules = ['r1c1 < r1c2']",
        "base = 'magic:3'",
    ] {
        let puzzle = puzzle(text);
        let all = solutions(&puzzle);
        let drawn = draws(&Solver::new().seed(1), &puzzle, &DrawPlan::new(8000));
        let pairs = drawn.chunks(2).map(|pair| (&pair[0], &pair[1]));
        assert_fits(pairs, iproduct!(&all, &all).map(|pair| (pair, 1.0)), text);
    }
}

/// 12! times the derangements of 12. With 32 segments, 94% of the intervals of 1.96 errors should cover it.
#[test]
fn the_error_bar_of_a_count_is_right_where_solutions_are_common() {
    let puzzle = puzzle("base = 'latin:2x12'");
    let exact = (479_001_600f64 * 176_214_841f64).log10();
    let score = |seed| {
        let solver = Solver::new().seed(seed).threads(1).max_steps(80_000_000);
        let count = solver.count(&puzzle, &Quiet).unwrap();
        assert!(count.is_reliable(), "{:?}", count.doubt());
        // Independent samples would give 0.0008, and lanes that stay equal six times that.
        assert!(count.log10_se().unwrap() < 0.002);
        (count.log10().unwrap() - exact) / count.log10_se().unwrap()
    };
    let scores = (0..300).map(score).collect_vec();
    let covered = scores.iter().filter(|score| score.abs() < 1.96).count();
    let mean_square = scores.iter().map(|score| score * score).sum::<f64>() / 300.0;
    assert!(
        covered >= 274 && (0.8..1.3).contains(&mean_square),
        "{covered} {mean_square}"
    );
}

/// Each of the 56 reduced squares of order 5 stands for equally many squares.
#[test]
fn latin_squares_of_order_5_are_drawn_equally_often() {
    let reduced = |grid: &Vec<i64>| {
        let name = |value: &i64| grid.iter().position(|own| own == value).unwrap() as i64 + 1;
        let rows = grid.chunks(5).map(|row| row.iter().map(name).collect_vec());
        rows.sorted().concat()
    };
    let all = solutions(&puzzle(
        "base = 'latin:5'\ngivens = '12345 2.... 3.... 4.... 5....'",
    ));
    assert_eq!(all.len(), 56);
    let drawn = draws(
        &Solver::new().seed(1),
        &puzzle("base = 'latin:5'"),
        &DrawPlan::new(20_000),
    );
    assert_fits(
        drawn.iter().map(reduced),
        all.into_iter().map(|grid| (grid, 1.0)),
        "order 5",
    );
}

/// A fair square has about n(n − 1)/4 subsquares of order 2. The chain starts with none at an odd order.
#[test]
fn large_latin_squares_forget_their_start() {
    for side in [13, 32] {
        let drawn = draws(
            &Solver::new().seed(1),
            &puzzle(&format!("base = 'latin:{side}'")),
            &DrawPlan::new(300),
        );
        let subsquares = |grid: &Vec<i64>| {
            let corners = iproduct!(
                grid.chunks(side).array_combinations(),
                (0..side).array_combinations()
            );
            corners
                .filter(|&([a, b], [i, j])| a[i] == b[j] && a[j] == b[i])
                .count()
        };
        let mean = drawn.iter().map(subsquares).sum::<usize>() as f64 / 300.0;
        assert!(
            (4.0 * mean / (side * (side - 1)) as f64 - 1.0).abs() < 0.03,
            "{side}: {mean}"
        );
    }
}

#[test]
fn latin_draws_keep_to_a_budget_of_steps_on_any_threads() {
    let puzzle = puzzle("base = 'latin:9'");
    let solver = Solver::new().seed(1).max_steps(100_000);
    let on = |threads| {
        draws(
            &solver.clone().threads(threads),
            &puzzle,
            &DrawPlan::new(10_000),
        )
    };
    assert!((30..70).contains(&on(1).len()));
    assert_eq!(on(1), on(3));
}

#[test]
fn draws_have_the_exact_distribution_at_any_lambda_and_weights() {
    let solvers = [
        Solver::new(),
        Solver::new().energy(Energy::Sorted),
        Solver::new().moves(Moves::Uniform),
    ];
    let models = [
        (0.7, 1.0),
        (-0.4, 1.0),
        (0.0, 1.0),
        (0.5, -0.75),
        (-0.3, 0.0),
    ];
    for (text, solver, (lambda, weight)) in
        iproduct!([RECTANGLE, SUDOKU, SPARES_AND_REPEATS], &solvers, models)
    {
        let puzzle = puzzle(text);
        let plan = DrawPlan::new(1500).lambda(lambda).weight("columns", weight);
        let parts = |grid: &Vec<i64>| parts(&puzzle, grid, solver.energy);
        let weighted = |parts| (parts, (-dot([lambda, lambda * weight], parts)).exp());
        assert_fits(
            draws(&solver.clone().seed(2), &puzzle, &plan)
                .iter()
                .map(parts),
            grids(&puzzle).iter().map(parts).map(weighted),
            &format!("{text} {plan:?} {solver:?}"),
        );
    }
}

#[test]
fn a_density_has_every_level_within_its_error() {
    let rng = &mut stream(15, 0);
    let stated = [RECTANGLE, SUDOKU, SPARES_AND_REPEATS, "base = 'magic:2'"].map(String::from);
    let mut texts = Vec::from(stated);
    texts.extend((0..40).map(|_| small_puzzle(rng)));
    texts.push(
        "size = '3x3'\npools = 'cells'\nvalues = '1..3'\neverywhere = 'count(r1c1 != r1c2) == 0'"
            .into(),
    );
    texts.push(ROW_POOLS.into());
    let mut scores = Vec::new();
    for text in texts {
        let puzzle = puzzle(&text);
        let density = match Solver::new()
            .seed(1)
            .max_steps(30_000_000)
            .density(&puzzle, &Quiet)
        {
            Err(error)
                if error.kind() == ErrorKind::Impossible && solutions(&puzzle).is_empty() =>
            {
                continue;
            }
            density => density.unwrap(),
        };
        let exact: HashMap<u64, usize> = grids(&puzzle)
            .iter()
            .map(|grid| q(&puzzle, grid).to_bits())
            .counts();
        assert_eq!(density.levels().len(), exact.len(), "{text}");
        for level in density.levels() {
            let miss = level.log10() - (exact[&level.q().to_bits()] as f64).log10();
            assert!(
                miss.abs() < 5.0 * level.log10_se().unwrap() + 1e-9,
                "{text} {level:?}"
            );
            scores.extend(level.log10_se().filter(|&se| se > 1e-9).map(|se| miss / se));
        }
    }
    let spread =
        (scores.iter().map(|score| score * score).sum::<f64>() / scores.len() as f64).sqrt();
    assert!(
        scores.len() > 100 && (0.75..1.3).contains(&spread),
        "{spread}"
    );
}

/// The largest value of a concave function.
fn highest(function: impl Fn(f64) -> f64) -> f64 {
    let mut low = -20.0;
    let mut high = 20.0;
    for _ in 0..60 {
        let third = (high - low) / 3.0;
        if function(low + third) < function(high - third) {
            low += third;
        } else {
            high -= third;
        }
    }
    function(low)
}

#[test]
fn a_fit_has_the_exact_maximum_error_and_interval() {
    let rng = &mut stream(16, 0);
    let models = [
        ([0.6, 0.6], 100),
        ([-0.2, -0.2], 100),
        ([0.8, -0.1], 100),
        ([0.4, 0.4], 8),
    ];
    for (text, (lambdas, count), by_kind) in iproduct!(
        [RECTANGLE, SUDOKU, SPARES_AND_REPEATS],
        models,
        [false, true]
    ) {
        let puzzle = puzzle(text);
        let parts = |grid: &Vec<i64>| parts(&puzzle, grid, Energy::Missing);
        let all = grids(&puzzle)
            .into_iter()
            .map(|grid| (parts(&grid), grid))
            .collect_vec();
        let chance = |(parts, _): &([i64; 2], _)| (-dot(lambdas, *parts)).exp();
        let draw = |_| all.choose_weighted(rng, chance).unwrap().1.clone();
        let data = (0..count).map(draw).collect_vec();
        let seen = data
            .iter()
            .map(parts)
            .fold([0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
        let levels = all.iter().map(|(parts, _)| *parts).counts();
        let likelihood = |lambdas| {
            let z: f64 = levels
                .iter()
                .map(|(&parts, &grids)| grids as f64 * (-dot(lambdas, parts)).exp())
                .sum();
            -dot(lambdas, seen) - f64::from(count) * z.ln()
        };

        let solver = Solver::new().seed(3).max_steps(300_000_000);
        let fit = if by_kind {
            solver.fit_by_kind(&puzzle, &data, &Quiet)
        } else {
            solver.fit(&puzzle, &data, &Quiet)
        };
        let fit = fit.unwrap();
        assert_eq!(fit.doubt(), None);
        for own in fit.parameters() {
            let profile = |lambda| match own.term() {
                "all" => likelihood([lambda, lambda]),
                "rows" => highest(|other| likelihood([lambda, other])),
                _ => highest(|other| likelihood([other, lambda])),
            };
            let most = highest(profile);
            let root = |lambda| (2.0 * (most - profile(lambda))).sqrt();
            let step = own.se() / 10.0;
            let bend = 2.0 * profile(own.lambda())
                - profile(own.lambda() - step)
                - profile(own.lambda() + step);
            let misses = [
                root(own.lambda()),
                root(own.low()) - 1.96,
                root(own.high()) - 1.96,
                10.0 * bend.sqrt() - 1.0,
            ];
            assert!(
                misses.iter().all(|miss| miss.abs() < 0.1) && own.mc_se() < 0.04 * own.se(),
                "{text} {lambdas:?} {}: {misses:?}",
                own.term()
            );
        }
    }
}

#[test]
fn solutions_alone_give_the_lambda_at_which_they_have_a_chance_of_5_percent() {
    let puzzle = puzzle(SUDOKU);
    let solution = solutions(&puzzle).remove(0);
    for count in [1, 50] {
        let fit = Solver::new()
            .seed(1)
            .fit_by_kind(&puzzle, &vec![&solution; count], &Quiet)
            .unwrap();
        let [all] = fit.parameters() else {
            panic!("{fit:?}")
        };
        let z: f64 = grids(&puzzle)
            .iter()
            .map(|grid| (-all.low() * q(&puzzle, grid)).exp())
            .sum();
        let chance = (solutions(&puzzle).len() as f64 / z).powi(count as i32);
        assert!(
            fit.is_reliable() && all.lambda() == f64::INFINITY && (chance - 0.05).abs() < 0.005,
            "{chance}"
        );
    }
}
