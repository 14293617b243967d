//! The lanes of the kernel for objectives, against the verifier and against the exact distribution.

use itertools::{Itertools, iproduct};
use rand::RngExt;

use super::tables::{Pairs, Tables};
use crate::Solver;
use crate::kernel::{Engine, Purpose, Simd};
use crate::math::seed::{Generator, stream};
use crate::problem::{FreeObjective, State};
use crate::puzzle::{Energy, Puzzle, Shape, measure, verify};
use crate::search::Prepared;
use crate::tempering::{Aim, Pack as _, Target, Watch};
use crate::testing::{DATA, back_ends, grids, puzzle, random_number, random_rule};

fn engine_of(puzzle: &Puzzle, simd: Simd, purpose: Purpose) -> Option<Engine> {
    let objective = puzzle.structure.objective.as_ref().unwrap();
    let solver = Solver::new().simd(simd);
    match Prepared::of_objective(&solver, puzzle, objective, purpose).unwrap() {
        Prepared::Search(plan) => Some(plan.first.engine),
        Prepared::Deduced(..) | Prepared::Impossible(_) => None,
    }
}

fn measure_of(puzzle: &Puzzle, grid: &[i64]) -> i64 {
    let structure = &puzzle.structure;
    measure(structure, grid).unwrap() as i64
}

/// After each of some calls, the Q and the measure of each lane and of the kept state are the verifier's.
fn assert_keeps_count(puzzle: &Puzzle, engine: &Engine, toml: &str) -> Vec<State> {
    let problem = &engine.problem;
    let rng = &mut stream(2, 0);
    let lanes = engine.kernel.lanes() - 1;
    let states = (0..lanes).map(|_| problem.random_state(rng)).collect_vec();
    let mut pack = engine.pack(&states, stream(3, 0), Watch::EveryHit);
    let hints = engine.hints();
    pack.aim(Aim {
        best: i64::MAX,
        penalty: hints.objective.unwrap().penalty,
    });
    for lane in 0..lanes {
        pack.set_lambda(lane, hints.initial.at(0.0) * (lane % 5) as f64);
    }
    for steps in [1, 7, 300, 1] {
        pack.advance(steps);
        for (lane, status) in pack.monitor.lanes.iter().enumerate() {
            let grid = problem.grid(&pack.state(lane));
            let ours = status.objective.unwrap().measure;
            assert_eq!(ours, measure_of(puzzle, &grid), "{toml}");
            let is_solved = verify(puzzle, &grid, Energy::Missing).solved();
            assert_eq!(status.q == 0, is_solved, "{toml}");
        }
        if let Some((score, state)) = pack.kept().filter(|(score, _)| score.q == 0.0) {
            let theirs = measure_of(puzzle, &problem.grid(state));
            assert_eq!(score.objective, theirs, "{toml}");
        }
    }
    (0..lanes).map(|lane| pack.state(lane)).collect()
}

/// Returns the form of its pairs and its lanes, unless presolve settles it.
fn assert_back_ends_agree(toml: &str) -> Option<(&'static str, usize)> {
    let puzzle = puzzle(toml);
    let engine = engine_of(&puzzle, Simd::Auto, Purpose::Search)?;
    let on = |simd| {
        let engine = engine_of(&puzzle, simd, Purpose::Search).unwrap();
        assert_keeps_count(&puzzle, &engine, toml)
    };
    assert!(back_ends().into_iter().map(on).all_equal(), "{toml}");
    let stated = puzzle.structure.objective.as_ref().unwrap();
    let objective = FreeObjective::new(
        stated.formula().unwrap(),
        stated.scale,
        None,
        &engine.problem,
    );
    let form = match Tables::new(&objective, &engine.problem, true).pairs {
        Pairs::None => "circuit",
        Pairs::Assignment(_) => "assignment",
        Pairs::Distances(_) => "distances",
    };
    Some((form, engine.kernel.lanes()))
}

fn matrix(rng: &mut Generator, least: i64, most: i64, is_symmetric: bool) -> Vec<Vec<i64>> {
    let mut rows = vec![vec![0; 9]; 9];
    for (i, j) in iproduct!(0..9, 0..9) {
        rows[i][j] = match is_symmetric && j < i {
            true => rows[j][i],
            false => rng.random_range(least..=most),
        };
    }
    rows
}

#[test]
fn an_assignment_keeps_its_measure_in_lanes_of_each_width() {
    let rng = &mut stream(1, 0);
    let heads = [
        "",
        "givens = ['. . 4 . . . . 1 .']",
        "values = '1x3,4x2,5..8'",
        "rules = 'x[1] + x[2] < x[9]'",
    ];
    let ranges = [(0, 3), (-99, 99), (0, 4000), (-1_000_000, 1_000_000)];
    let symmetries = [(true, true), (true, false), (false, true), (false, false)];
    let mut forms = Vec::new();
    for (head, (least, most), (of_f, of_d)) in iproduct!(heads, ranges, symmetries) {
        let f = matrix(rng, least, most, of_f);
        let d = matrix(rng, least, most, of_d);
        let total = "sum(f[i, j] * d[x[i], x[j]] for i in 1..9 for j in 1..9)";
        let sense = if of_f { "minimize" } else { "maximize" };
        forms.extend(assert_back_ends_agree(&format!(
            "size = '1x9'\n{head}\n{sense} = '{total}'\ndata = {{ f = {f:?}, d = {d:?} }}"
        )));
    }
    for lanes in [8, 16, 32] {
        assert!(forms.contains(&("assignment", lanes)), "{forms:?}");
    }
}

#[test]
fn the_worst_distance_keeps_its_measure_for_each_metric() {
    let heads = [
        "",
        "values = '0,10,30,100,500,501'",
        "givens = ['1 . .', '. . .', '. 2 .', '. . .', '. . .', '. . 6']",
        "rules = 'x[1, 1] < x[2, 2]'",
    ];
    let gaps = [
        "(x[i, k] - x[j, k])^2",
        "abs(x[i, k] - x[j, k])",
        "x[i, k] != x[j, k]",
    ];
    let senses = [("maximize", "min"), ("minimize", "max")];
    let mut forms = Vec::new();
    for (head, gap, (sense, worst)) in iproduct!(heads, gaps, senses) {
        let distances = format!("sum({gap} for k in 1..3) for i in 1..6 for j in i + 1..6");
        forms.extend(assert_back_ends_agree(&format!(
            "size = '6x3'\npools = 'columns'\n{head}\n{sense} = '3 * {worst}({distances}) - 7'"
        )));
    }
    for lanes in [16, 32] {
        assert!(forms.contains(&("distances", lanes)), "{forms:?}");
    }
}

#[test]
fn random_objectives_keep_their_measure_on_every_back_end() {
    let rng = &mut stream(1, 0);
    let heads = [
        "size = '4x4'",
        "size = '4x4'\nvalues = '-200..-190,90..99'",
        "size = '4x4'\nvalues = '1..8,30001..30008'",
        "size = '4x4'\npools = 'cells'\nvalues = '-2..3'",
        "base = 'magic:4'",
        "base = 'magic:4'\nwith = 'associative'",
        "base = 'magic:4'\nsoft = 'diagonals'",
        "base = 'sudoku:4'",
        "base = 'latin:4'\nsoft = 'columns'",
    ];
    let shape = Shape::square(4);
    let mut forms = Vec::new();
    for (head, turn) in iproduct!(heads, 0..12) {
        let parts = [0; 4].map(|_| random_number(rng, shape, 2).text).join(", ");
        let objective = format!("{}({parts})", ["sum", "max", "min"][turn % 3]);
        let sense = ["minimize", "maximize"][turn % 2];
        let rules = Vec::from_iter((turn > 8).then(|| random_rule(rng, shape, 1)));
        let toml = format!("{head}\n{DATA}\nrules = {rules:?}\n{sense} = '{objective}'");
        // Some could overflow.
        if Puzzle::from_toml("test", &toml).is_ok() {
            forms.extend(assert_back_ends_agree(&toml));
        }
    }
    assert!(forms.len() > 80, "{forms:?}");
    for lanes in [8, 16, 32] {
        assert!(forms.contains(&("circuit", lanes)), "{forms:?}");
    }
}

#[test]
fn at_one_lambda_the_mean_objective_is_that_of_the_exact_distribution() {
    let (lambda, penalty) = (0.15, 2.5);
    for rule in ["x[1] > 0", "x[1] > x[2] + 1"] {
        let puzzle = puzzle(&format!(
            "size = '1x6'\nrules = '{rule}'
             minimize = 'sum((i * j % 4) * abs(x[i] - x[j]) for i in 1..6 for j in i + 1..6)'"
        ));
        let engine = engine_of(&puzzle, Simd::Auto, Purpose::Sample).unwrap();
        let problem = &engine.problem;
        let (mut weights, mut weighted) = (0.0, 0.0);
        for grid in grids(&puzzle) {
            let objective = measure_of(&puzzle, &grid) as f64;
            let q = verify(&puzzle, &grid, Energy::Missing).q();
            let weight = (-lambda * (objective + penalty * q)).exp();
            weights += weight;
            weighted += weight * objective;
        }

        let rng = &mut stream(2, 0);
        let lanes = engine.kernel.lanes();
        let states = (0..lanes).map(|_| problem.random_state(rng)).collect_vec();
        let mut pack = engine.pack(&states, stream(3, 0), Watch::Nothing);
        let best = i64::MAX;
        pack.aim(Aim { best, penalty });
        (0..lanes).for_each(|lane| pack.set_lambda(lane, lambda));
        let mut total = 0;
        for _ in 0..2000 {
            pack.advance(200);
            let objectives = pack.monitor.lanes.iter().flat_map(|lane| lane.objective);
            total += objectives.map(|own| own.measure).sum::<i64>();
        }
        // The standard error is about 0.02, and a λ that is 5% off moves the mean by 0.15.
        let error = total as f64 / (2000 * lanes) as f64 - weighted / weights;
        assert!(error.abs() < 0.08, "{rule}: {error}");
    }
}
