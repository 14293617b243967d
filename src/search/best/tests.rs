//! Searches for the best grid, against enumeration.

use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;

use crate::math::seed::stream;
use crate::puzzle::{Energy, Puzzle, verify};
use crate::testing::{back_ends, grids, puzzle, random_number, small_ruled_puzzle, solutions};
use crate::{Method, Outcome, PuzzleOptions, Solver, Status};

fn solver() -> Solver {
    Solver::new().seed(1).threads(1)
}

fn objective(outcome: &Outcome) -> Option<i64> {
    outcome.objective()?.as_i64()
}

/// A puzzle file, an objective for it, and the objective of each solution. `sign` × that is to be minimised.
struct Case {
    toml: String,
    sign: i64,
    values: Vec<(Vec<i64>, i64)>,
}

/// The objectives are in turn small, negative, and too large for a float to hold.
fn cases(count: usize) -> Vec<Case> {
    let rng = &mut stream(1, 0);
    let scales = [(1, 0), (-3, -1000), (1_000_000_007, 1 << 55)];
    let case = |turn: usize| {
        let rules = small_ruled_puzzle(rng);
        let plain = puzzle(&rules);
        let parts = [0; 2].map(|_| random_number(rng, plain.structure.shape, 2));
        let (by, offset) = scales[turn % 3];
        let (sense, sign) = [("minimize", 1), ("maximize", -1)][turn % 2];
        let text = format!("({} + {}) * {by} + {offset}", parts[0].text, parts[1].text);
        let toml = format!("{sense} = '{text}'\n{rules}");
        // Some could overflow.
        Puzzle::from_toml("test", &toml).ok()?;
        let with_value = |grid: Vec<i64>| {
            let value = (parts[0].on(&grid) + parts[1].on(&grid)) * by + offset;
            (grid, value)
        };
        let values = solutions(&plain).into_iter().map(with_value).collect();
        Some(Case { toml, sign, values })
    };
    (0..).filter_map(case).take(count).collect()
}

impl Case {
    fn best(&self) -> Option<i64> {
        let values = self.values.iter().map(|own| own.1);
        values.min_by_key(|value| self.sign * value)
    }

    fn assert_has_best(&self, outcome: &Outcome) {
        assert_eq!(objective(outcome), self.best(), "{}", self.toml);
        if let Some(found) = outcome.grid.clone().zip(self.best()) {
            assert!(self.values.contains(&found), "{}", self.toml);
        }
    }

    fn with_goal(&self, goal: i64) -> Puzzle {
        puzzle(&format!("goal = {goal}\n{}", self.toml))
    }
}

#[test]
fn tempering_and_backtracking_both_find_the_optimum() {
    let cases = cases(240);
    assert!(cases.iter().filter(|case| case.values.len() > 5).count() > 80);
    for case in cases {
        let puzzle = puzzle(&case.toml);
        case.assert_has_best(&solver().max_steps(400_000).solve(&puzzle).unwrap());
        let exact = solver().method(Method::Exact).solve(&puzzle).unwrap();
        case.assert_has_best(&exact);
        assert_eq!(exact.is_optimal(), case.best().is_some(), "{}", case.toml);
    }
}

#[test]
fn a_short_run_is_called_optimal_only_if_it_is() {
    let mut claims = Vec::new();
    for (case, method) in iproduct!(&cases(240), [Method::Tempering, Method::Exact]) {
        let solver = solver().method(method).max_steps(6);
        let outcome = solver.solve(&puzzle(&case.toml)).unwrap();
        if outcome.is_optimal() || outcome.status == Status::Impossible {
            case.assert_has_best(&outcome);
        }
        claims.push((outcome.is_optimal(), objective(&outcome) == case.best()));
    }
    assert!(claims.contains(&(true, true)) && claims.contains(&(false, false)));
}

#[test]
fn a_goal_is_met_exactly_if_it_is_no_better_than_the_optimum() {
    for (case, method) in iproduct!(&cases(120), [Method::Tempering, Method::Exact]) {
        let Some(best) = case.best() else { continue };
        let solver = solver().method(method).max_steps(400_000);
        case.assert_has_best(&solver.solve(&case.with_goal(best)).unwrap());
        let beyond = solver.solve(&case.with_goal(best - case.sign)).unwrap();
        assert_eq!(beyond.grid, None, "{}", case.toml);
        let is_proved = beyond.status == Status::Impossible;
        assert!(is_proved || method != Method::Exact, "{}", case.toml);
    }
}

#[test]
fn a_result_is_never_worse_than_its_start() {
    let rng = &mut stream(2, 0);
    let methods = [Method::Tempering, Method::Anneal, Method::Exact];
    for (case, method) in iproduct!(&cases(90), methods) {
        let Some((start, value)) = case.values.choose(rng) else {
            continue;
        };
        let columns = puzzle(&case.toml).structure.shape.columns;
        let rows = start.chunks(columns).map(|row| row.iter().join(" "));
        let started = puzzle(&format!("start = {:?}\n{}", rows.collect_vec(), case.toml));
        let outcome = solver().method(method).max_steps(1).solve(&started);
        let found = objective(&outcome.unwrap()).expect(&case.toml);
        assert!(case.sign * found <= case.sign * value, "{}", case.toml);
    }
}

#[test]
fn soft_terms_come_as_low_as_their_q_in_any_grid() {
    let cases = [
        ("base = 'magic:2'", "['rows', 'columns', 'diagonals']"),
        (
            "base = 'latin:3'\nwith = 'diagonal'",
            "['columns', 'diagonals']",
        ),
        (
            "size = '2x3'\nsum = [{ cells = 'r1c1:r1c3', equals = 16, weight = 0.25 }, { cells = 'r1c1:r2c1', equals = 3 }]",
            "'sums'",
        ),
        (
            "size = '1x6'\nrules = 'all(x[i] > x[i % 6 + 1] for i in 1..6)'",
            "'rules'",
        ),
    ];
    for ((toml, kinds), method) in iproduct!(cases, [Method::Tempering, Method::Exact]) {
        let hard = puzzle(toml);
        let qs = grids(&hard).into_iter();
        let qs = qs.map(|grid| verify(&hard, &grid, Energy::Missing).q());
        let least = qs.fold(f64::MAX, f64::min);
        let soft = puzzle(&format!("soft = {kinds}\n{toml}"));
        let solver = solver().method(method).max_steps(400_000);
        let found = solver.solve(&soft).unwrap().objective().unwrap();
        assert!(least > 0.0 && found.as_f64() == least, "{toml}: {found}");
    }
}

#[test]
fn a_seed_gives_one_result_on_any_threads_and_back_end() {
    let smooth = "sum(abs(x[i] - x[i + 1]) for i in 1..35)";
    let puzzles = [
        PuzzleOptions::new().open_one("hypercube:24x4"),
        PuzzleOptions::new().minimize(smooth).open_one("magic:6"),
    ];
    for puzzle in puzzles.map(Result::unwrap) {
        let run = |(threads, simd)| {
            let solver = solver().threads(threads).simd(simd).max_steps(10_000_000);
            let outcome = solver.solve(&puzzle).unwrap();
            (outcome.grid.unwrap(), outcome.steps)
        };
        let ways = iproduct!([1, 3], back_ends());
        assert!(ways.map(run).all_equal(), "{}", puzzle.name());
    }
}

#[test]
fn the_penalty_finds_the_rules_on_a_ladder_that_cannot_move() {
    let options = PuzzleOptions::new().maximize("r1c1 * r1c2");
    let puzzle = options.open_one("magic:4").unwrap();
    let solvers = [
        solver().method(Method::Anneal),
        solver().method(Method::Chain).lambda(1.0),
        solver().ladder(&[5.0, 50.0]).replicas(2),
    ];
    for (solver, seed) in iproduct!(solvers, 1..=3) {
        let outcome = solver.seed(seed).max_steps(3_000_000).solve(&puzzle);
        assert_eq!(outcome.unwrap().status, Status::Solved);
    }
}

#[test]
fn a_run_that_fails_has_the_grid_of_lowest_q() {
    let rng = &mut stream(3, 0);
    // On a fixed ladder, λ multiplies Q itself and no search cost.
    let solver = solver().presolve(false).ladder(&[0.0, 2.0]);
    let solver = solver.max_steps(1_000_000);
    let mut failed = 0;
    for toml in (0..300).map(|_| small_ruled_puzzle(rng)) {
        let puzzle = puzzle(&toml);
        let outcome = solver.solve(&puzzle).unwrap();
        if outcome.status == Status::Unsolved {
            let q = |grid: &[i64]| verify(&puzzle, grid, Energy::Missing).q();
            let least = grids(&puzzle).iter().map(|grid| q(grid)).reduce(f64::min);
            assert_eq!(outcome.nearest().map(q), least, "{toml}");
            assert_eq!(outcome.nearest_verdict().map(|own| own.q()), least);
            failed += 1;
        }
    }
    assert!(failed >= 10, "{failed}");
}
