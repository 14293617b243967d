//! The samplers against distributions that are enumerated.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::prepare::engine;
use crate::Solver;
use crate::kernel::{Engine, Purpose};
use crate::math::seed::stream;
use crate::problem::{Problem, score};
use crate::puzzle::Energy;
use crate::tempering::{Sampler, Setup, Target, Watch};
use crate::testing::{folds, problem, puzzle, small_ruled_puzzle, solvers, states};

const SUDOKU: &str = "base = 'sudoku:4'\ngivens = '1... ..2. .... ...3'";

/// Has doubles, which need several swaps that change the same sums.
const ROWS: &str = "size = '2x4'\nsum = [{ cells = 'r1c1:r1c4', equals = 15 }, { cells = 'r1c1:r2c2', equals = 18 }]";

/// Has coefficients, and swaps that change a sum twice over.
const UNKNOWN_SUM: &str = "base = 'magic:2x3'\nvalues = '1..7'";

/// The share of each Q at λ.
fn exact(engine: &Engine, lambda: f64) -> BTreeMap<i64, f64> {
    let problem = &engine.problem;
    let counts = states(problem)
        .iter()
        .map(|state| score::parts(problem, state).iter().sum::<i64>())
        .counts();
    let weight =
        |(q, count): (i64, usize)| (q, count as f64 * (-lambda * q as f64 / problem.unit).exp());
    let weights: BTreeMap<i64, f64> = counts.into_iter().map(weight).collect();
    let total: f64 = weights.values().sum();
    weights
        .into_iter()
        .map(|(q, weight)| (q, weight / total))
        .collect()
}

fn sampler<'a>(solver: &Solver, engine: &'a Engine) -> Sampler<'a, Engine> {
    let options = &solver.tempering;
    let setup = Setup::new(options, engine).unwrap();
    Sampler::new(options, engine, setup, None, stream(1, 0), Watch::Nothing)
}

/// Takes the steps of one round, and leaves its exchanges.
fn take_round(sampler: &mut Sampler<Engine>) {
    let _ = sampler.run(
        u64::MAX,
        &|| 1,
        &mut |_, _| std::ops::ControlFlow::Break(()),
    );
    if !sampler.is_exchange_due {
        take_round(sampler);
    }
}

fn assert_samples_exactly(solver: &Solver, toml: &str, energy: Energy, deduce: bool, kernel: &str) {
    let problem = problem(&puzzle(toml), energy, deduce).unwrap();
    assert_samples(solver, problem, toml, kernel);
}

/// Compares the distribution function of Q on each rung with the exact one. An error of 5% in λ fails it.
fn assert_samples(solver: &Solver, problem: Problem, toml: &str, kernel: &str) {
    const SAMPLES: usize = 60_000;
    let engine = engine(solver, problem, Purpose::Sample).unwrap();
    assert_eq!(engine.profile().kernel, kernel);
    let mut sampler = sampler(solver, &engine);
    let mut seen = vec![Vec::new(); sampler.ensemble.rungs()];
    for _ in 0..SAMPLES {
        take_round(&mut sampler);
        for (rung, seen) in seen.iter_mut().enumerate() {
            seen.push((sampler.ensemble.q(rung) * engine.problem.unit).round() as i64);
        }
        sampler.end_round();
    }
    for (seen, &lambda) in seen.into_iter().zip(sampler.ensemble.lambdas()) {
        let counts = seen.into_iter().counts();
        let mut gap = 0.0;
        for (q, share) in exact(&engine, lambda) {
            gap += *counts.get(&q).unwrap_or(&0) as f64 / SAMPLES as f64 - share;
            assert!(
                gap.abs() < 0.012,
                "{kernel} at λ = {lambda}, Q = {q}: off by {gap}\n{toml}"
            );
        }
    }
}

#[test]
fn each_rung_samples_its_distribution() {
    let cage =
        format!("{SUDOKU}\nsum = [{{ cells = 'r2c2 r3c2 r3c3', equals = 8, weight = 0.5 }}]");
    let spares = "size = '1x4'\nvalues = '1,1,2,3,5,8'\nsum = [{ cells = 'r1c1:r1c3', equals = 9, weight = 2 }]\ndistinct = [{ cells = 'r1c2:r1c4' }]";
    let ring = |values: &str, sign: &str| {
        let rule = format!("all(x[i] {sign} x[i % 5 + 1] for i in 1..5)");
        format!("size = '1x5'\npools = 'cells'\nvalues = '{values}'\nrules = '{rule}'")
    };
    let cases = [
        (ROWS, Energy::Missing, false, "sums"),
        (spares, Energy::Missing, false, "rules"),
        (UNKNOWN_SUM, Energy::Missing, false, "sums"),
        (SUDOKU, Energy::Sorted, false, "sums"),
        (SUDOKU, Energy::Missing, false, "digits"),
        (
            "base = 'latin:4'\ngivens = '1... .2.. ..3. ....'",
            Energy::Missing,
            true,
            "digits",
        ),
        (&cage, Energy::Missing, false, "digits"),
        (&ring("0,1", "=="), Energy::Missing, false, "sums"),
        (&ring("0,1", "!="), Energy::Missing, false, "digits"),
        (&ring("1..3", "!="), Energy::Missing, false, "digits"),
        (&ring("1..3", "<="), Energy::Missing, false, "rules"),
    ];
    for ((toml, energy, deduce, tuned), (solver, is_tuned)) in
        iproduct!(cases, solvers().into_iter().zip([true, false]))
    {
        let solver = solver
            .ladder(&[0.0, 0.3, 0.7, 1.2])
            .exchange_every(if is_tuned { 120 } else { 30 });
        let kernel = if is_tuned { tuned } else { "reference" };
        assert_samples_exactly(&solver, toml, energy, deduce, kernel);
    }
}

#[test]
fn lanes_sample_the_distribution_of_random_rules() {
    let solver = Solver::new()
        .ladder(&[0.0, 0.2, 0.5, 1.0])
        .exchange_every(40);
    let rng = &mut stream(5, 0);
    let mut tried = 0;
    while tried < 12 {
        let toml = small_ruled_puzzle(rng);
        let deduce = tried % 2 == 0;
        if let Some(problem) =
            problem(&puzzle(&toml), Energy::Missing, deduce).filter(Problem::has_rules)
        {
            assert_samples(&solver, problem, &toml, "rules");
            tried += 1;
        }
    }
}

/// The products need lanes of 32 and of 64 bits.
#[test]
fn wide_lanes_sample_the_distribution_of_rules() {
    let solver = Solver::new()
        .ladder(&[0.0, 0.3, 0.7, 1.2])
        .exchange_every(40);
    for values in ["1,2,3,190,191", "-70000,2,3,50001,50002"] {
        let rules = "['r1c1 * r1c2 % 5 == r1c3 % 3', 'distinct(r1c1 * r1c4, r1c2 * r1c3, 6)']";
        let toml = format!("size = '1x4'\nvalues = '{values}'\nrules = {rules}");
        assert_samples_exactly(&solver, &toml, Energy::Missing, false, "rules");
    }
}

#[test]
fn a_fold_samples_its_distribution() {
    let solver = Solver::new()
        .ladder(&[0.0, 0.1, 0.25, 0.5])
        .exchange_every(120);
    for toml in [
        "base = 'magic:3'\nwith = 'associative'",
        "base = 'magic:3'\nwith = 'associative'\nvalues = '1,1,2,3,3,3,4,5,5'",
        "base = 'magic:2x6'\nwith = 'associative'\nsum = [{ cells = 'r1c1:r1c3', equals = 15 }]",
    ] {
        assert_samples(&solver, folds(&puzzle(toml)).remove(0), toml, "sums-folded");
    }
    let ruled = "base = 'magic:3'\nwith = 'associative'\nrules = 'r1c1 * r3c3 % 4 < r1c2 - r2c3'";
    assert_samples(
        &solver,
        folds(&puzzle(ruled)).remove(0),
        ruled,
        "rules-folded",
    );
}

#[test]
fn a_ladder_over_several_packs_samples_its_distributions() {
    let solver = Solver::new()
        .replicas(35)
        .ladder(&[0.1, 1.0])
        .exchange_every(100);
    assert_samples_exactly(&solver, ROWS, Energy::Missing, false, "sums");
}

/// At λ = 0 an even number of accepted swaps would keep the parity, which here decides Q.
#[test]
fn a_single_chain_samples_its_distribution_at_any_lambda() {
    let two = "size = '1x2'\nsum = [{ cells = 'r1c1', equals = 1 }]";
    let paper = Solver::new()
        .moves(crate::Moves::Uniform)
        .lambda(0.0)
        .exchange_every(100);
    assert_samples_exactly(&paper, two, Energy::Missing, false, "reference");
    for (toml, (lambda, kernel)) in iproduct!(
        [two, ROWS],
        [(-0.4, "reference"), (0.0, "sums"), (0.6, "sums")]
    ) {
        let solver = Solver::new().lambda(lambda).exchange_every(100);
        assert_samples_exactly(&solver, toml, Energy::Missing, false, kernel);
    }
}

#[test]
fn stepping_stones_give_the_exact_normalising_constants() {
    let solver = Solver::new().replicas(8).ladder(&[0.0, 1.4]);
    let solver = solver.exchange_every(64).log_z(true);
    let problem = problem(&puzzle(ROWS), Energy::Missing, false).unwrap();
    let engine = engine(&solver, problem, Purpose::Sample).unwrap();
    let mut sampler = sampler(&solver, &engine);
    for _ in 0..100_000 {
        take_round(&mut sampler);
        sampler.end_round();
    }
    let measured = sampler.ensemble.diagnostics();
    for (log_z, &lambda) in measured.totals.log_z().into_iter().zip(measured.lambdas()) {
        let exact = (exact(&engine, 0.0)[&0] / exact(&engine, lambda)[&0]).ln();
        assert!(
            (log_z - exact).abs() < 0.02,
            "λ = {lambda}: {log_z}, not {exact}"
        );
    }
    let ratio = measured.round_trips() as f64 / measured.predicted_round_trips();
    assert!((0.8..1.1).contains(&ratio), "{ratio}");
}

/// Short runs from random grids, on ladders that reach far into the cold, where replicas stay trapped.
#[test]
fn a_figure_from_a_cold_start_is_right_or_left_out() {
    let mut shown = 0;
    let mut left_out = 0;
    for (toml, coldest) in iproduct!([ROWS, "base = 'magic:3'"], [0.5, 6.0]) {
        let solver = Solver::new().replicas(6).ladder(&[0.05, coldest]);
        let solver = solver.exchange_every(64).log_z(true);
        let problem = problem(&puzzle(toml), Energy::Missing, false).unwrap();
        let engine = engine(&solver, problem, Purpose::Sample).unwrap();
        let flat = exact(&engine, 0.0);
        let moment = |lambda: f64, power: i32| -> f64 {
            let term = |(&q, share): (&i64, &f64)| {
                let q = q as f64 / engine.problem.unit;
                share * q.powi(power) * (-lambda * q).exp()
            };
            flat.iter().map(term).sum()
        };
        let mut sampler = sampler(&solver, &engine);
        for rounds in 1..=3000 {
            take_round(&mut sampler);
            sampler.end_round();
            if ![5, 40, 300, 3000].contains(&rounds) {
                continue;
            }
            let diagnostics = sampler.ensemble.diagnostics();
            for [lambda, mean_q, _, _, log_z] in diagnostics.rows() {
                let lambda = lambda.unwrap();
                let z = moment(lambda, 0);
                let mean = moment(lambda, 1) / z;
                let deviation = (moment(lambda, 2) / z - mean * mean).sqrt();
                let place = format!("{toml} at λ = {lambda}, after {rounds} rounds");
                match mean_q {
                    Some(q) => assert!((q - mean).abs() < 0.35 * deviation, "{place}: {q}"),
                    None => left_out += 1,
                }
                if let Some(log_z) = log_z {
                    let exact = (z / moment(0.05, 0)).ln();
                    assert!((log_z - exact).abs() < 0.3, "{place}: {log_z}");
                    shown += usize::from(lambda > 0.05);
                }
            }
        }
    }
    assert!(shown >= 15 && left_out >= 48, "{shown}, {left_out}");
}

/// In equilibrium two rungs hold independent draws, so the rate of their exchanges follows from the distributions.
#[test]
fn the_rates_of_exchange_and_the_barrier_are_exact() {
    let lambdas = [0.0, 0.3, 0.7];
    let solver = Solver::new().ladder(&lambdas).exchange_every(64);
    let problem = problem(&puzzle(ROWS), Energy::Missing, false).unwrap();
    let engine = engine(&solver, problem, Purpose::Sample).unwrap();
    let mut sampler = sampler(&solver, &engine);
    for _ in 0..40_000 {
        take_round(&mut sampler);
        sampler.end_round();
    }
    let rate = |(hot, cold): (f64, f64)| -> f64 {
        let chance = |((hot_q, a), (cold_q, b)): ((i64, f64), (i64, f64))| {
            let gain = (cold_q - hot_q).min(0) as f64 / engine.problem.unit;
            a * b * ((cold - hot) * gain).exp()
        };
        let cold = exact(&engine, cold).into_iter().collect_vec();
        iproduct!(exact(&engine, hot), cold).map(chance).sum()
    };
    let rates = lambdas.into_iter().tuple_windows().map(rate).collect_vec();
    let measured = sampler.ensemble.diagnostics();
    for (measured, rate) in measured.exchange_acceptance().into_iter().zip(&rates) {
        assert!((measured - rate).abs() < 0.01, "{measured}, not {rate}");
    }
    assert!((measured.barrier() - (2.0 - rates[0] - rates[1])).abs() < 0.015);
}
