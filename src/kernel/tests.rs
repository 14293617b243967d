use itertools::{Itertools, iproduct};

use super::*;
use crate::Solver;
use crate::base::choice::Choice;
use crate::math::seed::stream;
use crate::plan::Moves;
use crate::problem::{State, score};
use crate::puzzle::{Energy, Puzzle, Shape, verify};
use crate::tempering::{MOST_STEPS, Pack as _, Target, Watch};
use crate::testing::{
    DATA, back_ends, engine, folds, keeps_pools, problem, puzzle, random_rule, small_puzzle,
    small_ruled_puzzle, solutions,
};

/// Between them these reach every kernel, lane width and special case.
fn puzzles() -> Vec<Puzzle> {
    let large = [
        "base = 'magic10'",
        "base = 'magic:13'",
        "base = 'magic:14'\nwith = 'associative'",
        "base = 'magic:20'\nblocks = '4x5'",
        "base = 'franklin:8'",
        "base = 'magic:8'\nwith = 'bimagic'",
        "base = 'magic:4'\nvalues = '1..600,700..2000'\nsum = 2000",
        include_str!("../../tests/fixtures/0.1.0-puzzle.toml"),
        "base = 'magic:5'\nvalues = '-20..20'\nwith = 'associative'",
        "base = 'magic:9'\nvalues = '1..99'",
        "base = 'magic:4'\nvalues = '1..8,900000001..900000008'\nrules = 'r1c1 * r1c2 > r2c2'",
        "base = 'sudoku'",
        "base = 'sudoku:16'\nwith = ['diagonal', 'windoku']",
        "base = 'sudoku:25'",
        "base = 'latin:33'",
        "base = 'latin:65'",
        include_str!("../../docs/examples/killer.toml"),
        include_str!("../../docs/examples/jigsaw.toml"),
    ];
    let rng = &mut stream(1, 0);
    let mut small = (0..120).map(|_| small_puzzle(rng)).collect_vec();
    small.extend((0..120).map(|_| small_ruled_puzzle(rng)));
    for _ in 0..30 {
        let rules = [0; 3].map(|_| random_rule(rng, Shape::square(6), 2));
        small.push(format!("base = 'magic:6'\n{DATA}\nrules = {rules:?}"));
    }
    large
        .into_iter()
        .chain(small.iter().map(String::as_str))
        .map(puzzle)
        .collect()
}

/// Each lane's Q and state after a few rounds, from λ = 0 up.
fn walk(engine: &Engine) -> Vec<(i64, State)> {
    let rng = &mut stream(2, 0);
    let states = (0..engine.kernel.lanes().min(29))
        .map(|_| engine.problem.random_state(rng))
        .collect_vec();
    let mut pack = engine.pack(&states, stream(3, 0), Watch::EveryHit);
    for steps in [1, 7, 300] {
        for (lane, status) in pack.monitor.lanes.iter_mut().enumerate() {
            status.lambda = ((lane + steps) % 5) as f64 * 0.3;
        }
        pack.monitor.lambda_changed = true;
        pack.advance(steps as u32);
    }
    let lanes = pack.monitor.lanes.iter().enumerate();
    lanes.map(|(at, lane)| (lane.q, pack.state(at))).collect()
}

#[test]
fn incremental_q_equals_the_verifiers_after_random_moves() {
    let mut kernels = Vec::new();
    let options = iproduct!(
        [Energy::Missing, Energy::Sorted],
        [false, true],
        [
            (Moves::Uniform, Purpose::Sample),
            (Moves::Tuned, Purpose::Sample),
            (Moves::Tuned, Purpose::Search)
        ]
    );
    for (puzzle, (energy, deduce, (moves, purpose))) in iproduct!(&puzzles(), options) {
        let Some(problem) = problem(puzzle, energy, deduce) else {
            continue;
        };
        let engine = engine(problem, moves, Simd::Auto, purpose);
        let problem = &engine.problem;
        kernels.push((engine.name.name(), engine.kernel.lanes()));
        // Its Q is another, and it has tests of its own.
        if engine.name.name().starts_with("partial") {
            continue;
        }
        for (q, state) in walk(&engine) {
            let parts = score::parts(problem, &state);
            assert_eq!(q, parts.iter().sum::<i64>(), "{puzzle:?}");
            let without_penalty = (q - parts[parts.len() - 1]) as f64 / problem.unit;
            assert_eq!(
                without_penalty,
                verify(puzzle, &problem.grid(&state), energy).q(),
                "{puzzle:?}"
            );
            assert!(keeps_pools(problem, &state));
        }
    }
    let reached = kernels.into_iter().sorted().dedup().collect_vec();
    let lanes = |name| [(name, 8), (name, 16), (name, 32)];
    assert_eq!(
        reached,
        [
            &lanes("digits")[..],
            &[
                ("focused", 1),
                ("partial", 1),
                ("partial-rules", 1),
                ("reference", 1)
            ],
            &lanes("rules"),
            &lanes("sums")
        ]
        .concat()
    );
}

/// A kernel that is stated takes every step, so each of them meets all forms of rule and all pools.
#[test]
fn each_kernel_keeps_its_q_on_random_rules_and_finds_their_solutions() {
    let rng = &mut stream(7, 0);
    let mut runs = Vec::new();
    for toml in (0..400).map(|_| small_ruled_puzzle(rng)) {
        let puzzle = puzzle(&toml);
        let all = solutions(&puzzle);
        let Some(problem) = problem(&puzzle, Energy::Missing, true) else {
            continue;
        };
        for &name in &KernelName::ALL[1..] {
            let solver = Solver::new().kernel(name).threads(1).seed(1);
            let Ok(engine) = crate::search::engine(&solver, problem.clone(), Purpose::Search)
            else {
                continue;
            };
            runs.push(name.name());
            for (q, state) in walk(&engine)
                .into_iter()
                .filter(|_| !name.has_partial_grids())
            {
                assert_eq!(
                    q,
                    score::parts(&problem, &state).iter().sum::<i64>(),
                    "{name}: {toml}"
                );
                assert!(keeps_pools(&problem, &state), "{name}: {toml}");
            }
            let steps = if all.is_empty() { 10_000 } else { 100_000_000 };
            match solver.max_steps(steps).solve(&puzzle).unwrap().grid {
                Some(grid) => assert!(all.contains(&grid), "{name}: {toml}"),
                None => assert!(all.is_empty(), "{name}: {toml}"),
            }
        }
    }
    let runs = runs.into_iter().counts();
    for name in ["rules", "focused", "partial-rules", "reference"] {
        assert!(runs[name] >= 30, "{runs:?}");
    }
}

#[test]
fn a_fold_keeps_its_pairs_and_its_q_on_every_back_end() {
    let mut kernels = Vec::new();
    for text in [
        "base = 'magic:7'\nwith = 'pandiagonal'",
        "base = 'magic:11'\nwith = 'pandiagonal'\nsum = [{ cells = 'r1c1:r2c2', equals = 200 }]",
        "base = 'magic:24'\nwith = 'associative'",
        "base = 'magic:8'\nwith = 'associative'\nrules = ['r1c1 * r8c8 % 7 < r2c3 - r1c2', 'r4c4 == 2 * r3c1']",
        "base = 'magic:9'\nwith = ['pandiagonal', 'non-consecutive']",
        "base = 'magic:12'\nwith = 'most-perfect'",
        "base = 'magic:10'\nvalues = '1..120'\nsum = 605",
        "base = 'magic:10'\nvalues = '1..50,1..50'",
        "base = 'magic:4'\nvalues = '1..8,9000000001..9000000008'",
    ] {
        let puzzle = puzzle(text);
        assert!(!folds(&puzzle).is_empty(), "{text}");
        for purpose in [Purpose::Search, Purpose::Sample] {
            let on = |simd| {
                let engine = engine(folds(&puzzle).remove(0), Moves::Tuned, simd, purpose);
                kernels.push(engine.profile.kernel);
                let problem = &engine.problem;
                let lanes = walk(&engine);
                for (q, state) in &lanes {
                    let verdict = verify(&puzzle, &problem.grid(state), Energy::Missing);
                    assert_eq!(*q as f64 / problem.unit, verdict.q(), "{text}");
                    assert!(state.iter().sorted().eq(&problem.ascending));
                    let total =
                        |pair: &[u32]| Some(problem.value(pair[0]) + problem.value(pair[1]));
                    assert!(state.chunks(2).all(|pair| total(pair) == problem.pair_sum));
                }
                lanes
            };
            assert!(back_ends().into_iter().map(on).all_equal(), "{text}");
        }
    }
    let reached = kernels.into_iter().sorted().dedup().collect_vec();
    assert_eq!(reached, ["focused-folded", "rules-folded", "sums-folded"]);
}

#[test]
fn all_back_ends_take_the_same_steps() {
    let options = iproduct!(
        [Energy::Missing, Energy::Sorted],
        [Moves::Tuned, Moves::Uniform]
    );
    let puzzles = puzzles();
    let mut compared = 0;
    for (puzzle, (energy, moves)) in iproduct!(&puzzles, options) {
        // Presolve may solve a puzzle or refute it, and then leaves no problem.
        let reduced = || problem(puzzle, energy, true).or_else(|| problem(puzzle, energy, false));
        if reduced().is_none() {
            continue;
        }
        let on = |simd| walk(&engine(reduced().unwrap(), moves, simd, Purpose::Sample));
        assert!(back_ends().into_iter().map(on).all_equal(), "{puzzle:?}");
        compared += 1;
    }
    assert!(compared >= 2 * puzzles.len(), "{compared}");
}

#[test]
fn the_worst_grid_fits_a_lane_that_is_only_just_wide_enough() {
    for (top, lanes) in [
        (32_767, 32),
        (32_768, 16),
        (2_147_483_647i64, 16),
        (2_147_483_648, 8),
    ] {
        let puzzle = puzzle(&format!(
            "size = '1x3'\nvalues = [0, 1, {top}]\nsum = [{{ cells = 'r1c1', equals = 0 }}]"
        ));
        let problem = problem(&puzzle, Energy::Missing, false).unwrap();
        let engine = engine(problem, Moves::Tuned, Simd::Auto, Purpose::Sample);
        assert_eq!(engine.kernel.lanes(), lanes);
        for (q, state) in walk(&engine) {
            assert_eq!(q, engine.problem.value(state[0]));
        }
    }
}

/// Sixteen random bits could not express this chance.
#[test]
fn a_swap_of_chance_e_to_the_minus_twelve_is_accepted_that_often() {
    let puzzle = puzzle("size = '1x2'\nvalues = '0,4'\nsum = [{ cells = 'r1c1', equals = 0 }]");
    for moves in [Moves::Tuned, Moves::Uniform] {
        let problem = problem(&puzzle, Energy::Missing, false).unwrap();
        let engine = engine(problem, moves, Simd::Auto, Purpose::Search);
        let states = vec![vec![0, 1]; engine.kernel.lanes()];
        let mut pack = engine.pack(&states, stream(4, 0), Watch::Nothing);
        for lane in &mut pack.monitor.lanes {
            lane.lambda = 3.0;
        }
        pack.monitor.lambda_changed = true;
        let steps = 1 << 25;
        let mut accepted = 0;
        for _ in 0..steps / MOST_STEPS / engine.kernel.lanes() as u32 {
            pack.advance(MOST_STEPS);
            for lane in &pack.monitor.lanes {
                accepted += lane.accepted;
            }
        }
        // Every step up is followed by one down.
        let expected = f64::from(steps) * (-12f64).exp();
        assert!(
            (f64::from(accepted) / 2.0 - expected).abs() < 4.0 * expected.sqrt(),
            "{accepted}"
        );
    }
}
