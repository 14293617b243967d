//! Objectives that are closures, held to enumeration.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use itertools::{Itertools, iproduct};
use pt_solve::*;

/// It has no symmetry, and takes values of both signs.
fn rough(grid: &[i64]) -> f64 {
    let part = |(value, cell): (&i64, i64)| ((value * (cell + 3) + cell * cell) as f64).sin();
    grid.iter().zip(0..).map(part).sum()
}

fn solutions(puzzle: Puzzle) -> Vec<Vec<i64>> {
    let mut all = Vec::new();
    let listed = Solver::new().solve_all(vec![puzzle].into(), &Quiet, |run| {
        all.extend(run.unwrap().outcome().grid().map(Vec::from));
        Ok(())
    });
    assert!(listed.unwrap());
    all
}

fn value(outcome: &Outcome) -> f64 {
    outcome.objective().unwrap().as_f64()
}

/// One of each sort of pool and of term.
fn puzzles() -> Vec<(PuzzleOptions, &'static str)> {
    let new = PuzzleOptions::new;
    vec![
        (new(), "grid:2x3"),
        (new().values("1,1,2,5,5,9,12"), "grid:1x5"),
        (new().pools(Pools::Cells).values("-1,0,4"), "grid:2x3"),
        (new().pools(Pools::Columns).rule("r1c1 < r1c2"), "grid:4x2"),
        (new().givens(&[None, Some(3), None, None]), "grid:2x2"),
        (
            new().rule("r1c1 * r2c3 == 6").weight("rules", 0.5),
            "grid:2x3",
        ),
        (new().rule("r1c1 == 1"), "magic:4"),
        (new().with(Property::Associative), "magic:4"),
        (new(), "sudoku:4"),
        (new(), "graeco:3"),
    ]
}

#[test]
fn the_chains_and_enumeration_reach_the_optimum_in_any_unit() {
    for (options, name) in puzzles() {
        let plain = options.open_one(name).unwrap();
        let values = solutions(plain.clone())
            .iter()
            .map(|grid| rough(grid))
            .collect_vec();
        let (least, most) = values.into_iter().minmax().into_option().unwrap();
        let cases = [
            (
                options
                    .clone()
                    .minimize_with("f", |grid| 1e-9 * rough(grid)),
                1e-9,
                least,
            ),
            (
                options.maximize_with("f", |grid| 1e9 * rough(grid)),
                1e9,
                most,
            ),
        ];
        for ((options, unit, best), method) in iproduct!(cases, [Method::Tempering, Method::Exact])
        {
            let is_exact = method == Method::Exact;
            let options = if is_exact {
                options
            } else {
                options.goal(unit * best)
            };
            let solver = Solver::new().method(method).seed(1).max_steps(20_000_000);
            let outcome = solver.solve(&options.open_one(name).unwrap()).unwrap();
            let grid = outcome.grid().expect(name);
            assert!(plain.check(grid, Energy::default()).unwrap().solved());
            assert_eq!(
                (value(&outcome), rough(grid)),
                (unit * best, best),
                "{name}"
            );
            assert_eq!(outcome.is_optimal(), is_exact);
        }
    }
}

#[test]
fn the_result_is_the_best_solution_that_the_function_has_seen() {
    for (options, name) in puzzles() {
        let plain = options.open_one(name).unwrap();
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = seen.clone();
        let puzzle = options.clone().minimize_with("f", move |grid| {
            log.lock().unwrap().push(grid.to_vec());
            rough(grid)
        });
        let solver = Solver::new().seed(2).max_steps(3000);
        let outcome = solver.solve(&puzzle.open_one(name).unwrap()).unwrap();
        // The first eight only find the scale.
        let seen = seen.lock().unwrap().split_off(8);
        assert!(seen.len() as u64 <= outcome.steps() + 1 && outcome.steps() <= 3000);
        let mut best = f64::INFINITY;
        for grid in seen.iter().unique() {
            // A start must keep the givens and the pools.
            options.clone().start(grid).open_one(name).unwrap();
            if plain.check(grid, Energy::default()).unwrap().solved() {
                best = best.min(rough(grid));
            }
        }
        assert_eq!(
            (value(&outcome), rough(outcome.grid().unwrap())),
            (best, best),
            "{name}"
        );
    }
}

#[test]
fn a_seed_gives_one_result_on_any_threads_and_at_any_pace() {
    // With a coarse function, many grids tie for the best.
    let on = |goal: Option<f64>, threads, pause_every: u64| {
        let calls = AtomicU64::new(0);
        let mut options = PuzzleOptions::new().minimize_with("f", move |grid| {
            if calls.fetch_add(1, Relaxed) % pause_every == pause_every - 1 {
                std::thread::sleep(Duration::from_millis(30));
            }
            rough(grid).round()
        });
        if let Some(goal) = goal {
            options = options.goal(goal);
        }
        let solver = Solver::new().seed(3).threads(threads).max_steps(600_000);
        let outcome = solver.solve(&options.open_one("magic:5").unwrap()).unwrap();
        (outcome.grid().unwrap().to_vec(), outcome.steps())
    };
    for goal in [None, Some(-9.0)] {
        assert_eq!(on(goal, 1, u64::MAX), on(goal, 4, 20_000));
    }
}

#[test]
fn a_slow_function_is_called_on_several_threads_and_ends_in_time() {
    let callers = Arc::new(Mutex::new(Vec::new()));
    let log = callers.clone();
    let options = PuzzleOptions::new().minimize_with("f", move |grid| {
        log.lock().unwrap().push(std::thread::current().id());
        std::thread::sleep(Duration::from_millis(5));
        rough(grid)
    });
    let puzzle = options.open_one("grid:3x3").unwrap();
    let calls = |solver: Solver| {
        let outcome = solver.threads(2).solve(&puzzle).unwrap();
        assert_eq!(value(&outcome), rough(outcome.grid().unwrap()));
        std::mem::take(&mut *callers.lock().unwrap())
    };
    let threads: HashSet<_> = calls(Solver::new().max_steps(80))[16..]
        .iter()
        .copied()
        .collect();
    assert_eq!(threads.len(), 2);
    // Two threads have time for 40 calls, and may finish a step of eight replicas.
    assert!(calls(Solver::new().time_limit(Duration::from_millis(100))).len() <= 48);
}

#[test]
fn infinity_of_either_sign_forbids_a_grid() {
    let only_from_5 = |grid: &[i64]| match grid[0] {
        ..3 => f64::NEG_INFINITY,
        3..5 => f64::INFINITY,
        first => first as f64,
    };
    let solver = Solver::new().seed(1).max_steps(100_000);
    let options = PuzzleOptions::new().minimize_with("f", only_from_5);
    let puzzle = options.open_one("magic:3").unwrap();
    assert_eq!(value(&solver.solve(&puzzle).unwrap()), 6.0);
    let verdict = puzzle.check(&[2, 7, 6, 9, 5, 1, 4, 3, 8], Energy::default());
    assert!(verdict.unwrap().broken()[0].message().contains("forbids"));

    let options = options.values("1..4").start(&[1, 2, 3, 4]);
    let puzzle = options.open_one("grid:2x2").unwrap();
    let outcome = solver.solve(&puzzle).unwrap();
    assert_eq!(
        (outcome.status(), outcome.nearest()),
        (Status::Unsolved, None)
    );
    assert!(outcome.advice().unwrap().to_string().contains("forbade"));
    let proved = solver.method(Method::Exact).solve(&puzzle).unwrap();
    assert_eq!(proved.status(), Status::Impossible);
}

#[test]
fn a_missed_goal_gives_the_nearest_grid_and_a_start_is_kept() {
    let half = PuzzleOptions::new().maximize_with("half", |grid| grid[0] as f64 / 2.0);
    let solver = Solver::new().seed(1).max_steps(100_000);
    let too_much = half.clone().goal(4.25);
    let missed = solver
        .solve(&too_much.open_one("magic:3").unwrap())
        .unwrap();
    let verdict = missed.nearest_verdict().unwrap();
    assert_eq!((missed.status(), missed.grid()), (Status::Unsolved, None));
    assert_eq!((verdict.objective(), verdict.q()), (Some(4.into()), 0.25));
    let only = solver
        .solve(&too_much.open_one("magic:1").unwrap())
        .unwrap();
    assert_eq!(only.status(), Status::Impossible);

    let start = (1..=100).rev().collect_vec();
    let puzzle = half.start(&start).open_one("grid:10x10").unwrap();
    assert_eq!(
        solver.max_steps(1).solve(&puzzle).unwrap().grid(),
        Some(&start[..])
    );
}

#[test]
fn nan_at_any_call_is_an_error_that_shows_the_grid() {
    for (bad_call, name) in iproduct!([0, 8, 9, 5000, 200_000], ["grid:2x2", "magic:4"]) {
        let calls = AtomicU64::new(0);
        let options = PuzzleOptions::new().minimize_with("f", move |grid| {
            match calls.fetch_add(1, Relaxed) == bad_call {
                true => f64::NAN,
                false => rough(grid),
            }
        });
        let solver = Solver::new().seed(1).max_steps(u64::MAX);
        let error = solver.solve(&options.open_one(name).unwrap()).unwrap_err();
        let text = error.to_string();
        assert!(text.contains("\"f\" returned NaN for the grid") && text.contains(" / "));
    }
}

#[test]
fn no_work_drops_a_function_in_silence() {
    let options = PuzzleOptions::new().minimize_with("f", rough).goal(0);
    let puzzle = &options.open_one("sudoku:4").unwrap();
    let solver = Solver::new();
    let several = solver.solve_each(vec![puzzle.clone()].into(), 2, &Quiet, |_| Ok(()));
    for error in [
        several.err(),
        solver.count(puzzle, &Quiet).err(),
        solver.count_exact(puzzle, &Quiet).err(),
        solver
            .sample(puzzle, &DrawPlan::new(1), &Quiet, |_| Ok(()))
            .err(),
        solver
            .generate(puzzle, &GeneratePlan::new(1), &Quiet, |_| Ok(()))
            .err(),
        solver.grade(puzzle, &Quiet).err(),
        solver.candidates(puzzle, &Quiet).err(),
        solver.tracer(puzzle, TracePlan::new(9), &Quiet).err(),
        options.clone().soft(&["rows"]).open_one("magic:4").err(),
    ] {
        assert!(error.unwrap().to_string().contains("function"));
    }
    let both = options.maximize("r1c1").open_one("magic:4").unwrap_err();
    assert!(both.to_string().contains("one objective"));
}

#[test]
fn a_puzzle_with_a_closure_crosses_threads_and_panics_and_has_its_name() {
    fn name(
        puzzle: impl Send + Sync + std::panic::UnwindSafe + std::borrow::Borrow<Puzzle>,
    ) -> String {
        puzzle.borrow().name().into()
    }
    let options = PuzzleOptions::new().maximize_with("rough", rough);
    assert_eq!(
        name(options.open_one("magic:4").unwrap()),
        "magic:4 --maximize function:rough"
    );
}
