use itertools::Itertools;

use super::reduce;
use crate::math::seed::stream;
use crate::problem::score::parts;
use crate::puzzle::Energy;
use crate::testing::{keeps_pools, puzzle, small_puzzle, solution, solutions, solvers, states};
use crate::{Puzzle, Status};

#[test]
fn presolve_keeps_every_solution_and_the_search_finds_one() {
    let rng = &mut stream(5, 0);
    let mut statuses = Vec::new();
    for text in (0..400).map(|_| small_puzzle(rng)) {
        let puzzle = puzzle(&text);
        let all = solutions(&puzzle).into_iter().sorted().collect_vec();
        let kept = reduce(&puzzle, Energy::Missing, true).map_or(Vec::new(), |problem| {
            let hits = states(&problem)
                .into_iter()
                .filter(|state| parts(&problem, state).iter().all(|&part| part == 0));
            hits.map(|state| problem.grid(&state))
                .sorted()
                .dedup()
                .collect()
        });
        assert_eq!(kept, all, "{text}");
        for (solver, presolve) in solvers().into_iter().cartesian_product([true, false]) {
            let budget = if all.is_empty() { 20_000 } else { 200_000_000 };
            let solver = solver.presolve(presolve).seed(1).max_steps(budget);
            let outcome = solver.solve(&puzzle).unwrap();
            let is_right = |grid: &[i64]| all.contains(&grid.to_vec());
            assert_eq!(
                outcome.grid().is_some_and(is_right),
                !all.is_empty(),
                "{text}"
            );
            statuses.push(outcome.status());
        }
    }
    for status in [Status::Solved, Status::Unsolved, Status::Impossible] {
        assert!(statuses.contains(&status));
    }
}

/// Solved grids, thinned at random, exercise the techniques that 4x4 grids never need.
#[test]
fn presolve_never_rules_out_a_planted_solution() {
    use rand::RngExt;
    let rng = &mut stream(6, 0);
    let bases = [
        "'sudoku:9'",
        "'sudoku:9'\nwith = 'diagonal'",
        "'latin:7'",
        "'sudoku:12'",
    ];
    for (seed, base) in (0..300).zip(bases.iter().cycle()) {
        let empty = puzzle(&format!("base = {base}"));
        let solution = solution(&empty, seed);
        let givens = solution
            .iter()
            .map(|&value| rng.random_bool(0.38).then_some(value))
            .collect();
        let problem = reduce(&Puzzle { givens, ..empty }, Energy::Missing, true).unwrap();
        let state = problem.state_of(&solution);
        assert_eq!(problem.grid(&state), solution);
        assert!(parts(&problem, &state).iter().all(|&part| part == 0));
        assert!(keeps_pools(&problem, &state));
    }
}

#[test]
fn the_papers_sudoku_has_the_number_of_states_that_it_prints() {
    let problem = reduce(&"sudoku".parse().unwrap(), Energy::Sorted, false).unwrap();
    assert_eq!(
        problem.pools.iter().map(|pool| pool.len()).collect_vec(),
        [4, 5, 8, 6, 5, 6, 8, 5, 4]
    );
    assert!((problem.log_states().exp() / 8.388e23 - 1.0).abs() < 1e-4);
}

#[test]
fn each_proof_of_impossibility_gives_its_reason() {
    let cases = [
        (
            "base = 'sudoku:4'\ngivens = '1..1 .... .... ....'",
            "r1c1 and r1c4 clash in row 1",
        ),
        (
            "base = 'magic:3'\ngivens = '5.. ... ..5'",
            "r1c1 and r3c3 clash",
        ),
        (
            "base = 'sudoku:4'\ngivens = '12.. .... ..3. ..4.'",
            "r1c3 has no candidate",
        ),
        (
            "base = 'magic:3'\nvalues = '1..8,10'",
            "46/3, which is not a whole number",
        ),
        (
            "base = 'magic:4'\nvalues = '1..20'\nsum = 200",
            "can only reach 10 to 74",
        ),
        (
            "base = 'magic:3'\nvalues = '1,3,5,7,9,11,13,15,17,19'\nsum = 28",
            "in steps of 2",
        ),
        (
            "base = 'magic:3'\ngivens = '123 456 789'",
            "has no move left",
        ),
        ("base = 'magic:4'\nsum = 35", "not 4 rows of 35"),
        ("base = 'franklin:12'", "no franklin square of order 12"),
        (
            "base = 'magic:7'\nwith = 'bimagic'",
            "no bimagic square of order 7",
        ),
        (
            "base = 'magic:6'\nwith = 'most-perfect'",
            "no most-perfect square of order 6",
        ),
    ];
    for (text, reason) in cases {
        let proof = reduce(&puzzle(text), Energy::Missing, true)
            .err()
            .unwrap_or_default();
        assert!(proof.contains(reason), "{text}: {proof}");
    }
}

#[test]
fn the_impossible_orders_are_not_claimed_for_other_values() {
    for text in [
        "base = 'magic:2'\nvalues = '3,3,3,3'",
        "base = 'magic:6'\nwith = 'pandiagonal'\nvalues = '1..99'\nsum = 300",
    ] {
        assert!(
            reduce(&puzzle(text), Energy::Missing, true).is_ok(),
            "{text}"
        );
    }
}

#[test]
fn a_proof_for_any_values_needs_no_list() {
    let cases = [
        ("base = 'magic:3'\nsum = 25", "no whole numbers"),
        (
            "base = 'magic:4'\nwith = 'pandiagonal'\nsum = 101",
            "no whole numbers",
        ),
        (
            "base = 'magic:3'\nsum = 24\ngivens = '... .7. ...'",
            "no whole numbers",
        ),
        ("base = 'magic:2'", "only givens may repeat"),
        (
            "base = 'magic:3'\ngivens = '5.. .5. ...'",
            "only givens may repeat",
        ),
    ];
    for (text, reason) in cases {
        let proof = super::restrictions(&puzzle(&format!("values = 'any'\n{text}"))).unwrap_err();
        assert!(proof.contains(reason), "{text}: {proof}");
    }
}

/// Takes a solved square, moves it to other numbers, and keeps some of them as givens.
#[test]
fn any_values_find_what_was_planted() {
    use rand::RngExt;
    let rng = &mut stream(7, 0);
    for seed in 0..60 {
        let base = ["magic:3", "magic:4", "magic:5", "magic:3x5", "hexagon:3"][seed as usize % 5];
        let solver = solvers()[0].clone().seed(seed);
        let square = solver.solve(&base.parse().unwrap()).unwrap().grid.unwrap();
        let scale = [1, 3, 1000, 1_000_000_007][rng.random_range(0..4)];
        let offset = if base.starts_with("magic") {
            rng.random_range(-50..50)
        } else {
            0
        };
        let given = |value: &i64| rng.random_bool(0.25).then_some(scale * value + offset);
        let givens = square.iter().map(given).collect_vec();
        let options = crate::PuzzleOptions::new().values("any").givens(&givens);
        let puzzle = options.open_one(base).unwrap();
        let outcome = solver.max_steps(20_000_000_000).solve(&puzzle).unwrap();
        assert_eq!(outcome.status(), Status::Solved, "{base} {givens:?}");
    }
}
