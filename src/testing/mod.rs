//! Small puzzles for tests: drawn at random, and enumerated.

mod rules;

use std::ops::Range;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::Solver;
use crate::kernel::{Engine, Purpose, Simd};
use crate::math::seed::Generator;
use crate::plan::Moves;
use crate::presolve;
use crate::problem::{Problem, State};
use crate::puzzle::{Energy, Puzzle, Shape, verify};
pub use rules::{DATA, random_condition, random_number};

pub fn puzzle(toml: &str) -> Puzzle {
    Puzzle::from_toml("test", toml).unwrap_or_else(|error| panic!("{error}\n{toml}"))
}

pub fn back_ends() -> Vec<Simd> {
    [Simd::Portable, Simd::Avx2, Simd::Avx512]
        .into_iter()
        .filter(|simd| simd.level().is_ok())
        .collect()
}

pub fn solvers() -> [Solver; 2] {
    [Moves::Tuned, Moves::Uniform].map(|moves| Solver::new().moves(moves).threads(1))
}

/// One solution, found by a search.
pub fn solution(puzzle: &Puzzle, seed: u64) -> Vec<i64> {
    let solver = Solver::new().threads(1).seed(seed);
    solver.solve(puzzle).unwrap().grid.unwrap()
}

/// Whether each pool of a state holds its own ranks.
pub fn keeps_pools(problem: &Problem, state: &[u32]) -> bool {
    let held = |pool: &Range<usize>| state[pool.clone()].iter().sorted();
    problem.pools.iter().flat_map(held).eq(&problem.ascending)
}

pub fn engine(problem: Problem, moves: Moves, simd: Simd, purpose: Purpose) -> Engine {
    let solver = Solver::new().moves(moves).simd(simd);
    crate::search::engine(&solver, problem, purpose).unwrap()
}

/// Every state, each once.
pub fn states(problem: &Problem) -> Vec<State> {
    if problem.is_folded() {
        let pairs = problem.pairs().collect_vec();
        let ways = |order: Vec<&[u32; 2]>| {
            let flips = order.into_iter().map(|&[a, b]| [[a, b], [b, a]]);
            flips.multi_cartesian_product().map(|pairs| pairs.concat())
        };
        let orders = pairs.iter().permutations(pairs.len());
        return orders.flat_map(ways).unique().collect();
    }
    let orders = |pool: &Range<usize>| {
        let ranks = problem.ascending[pool.clone()].iter().copied();
        ranks.permutations(pool.len()).unique().collect_vec()
    };
    let all = problem.pools.iter().map(orders).multi_cartesian_product();
    all.map(|pools| pools.concat()).collect()
}

/// Every solution, found by the verifier among all grids.
pub fn solutions(puzzle: &Puzzle) -> Vec<Vec<i64>> {
    let mut grids = grids(puzzle);
    grids.retain(|grid| verify(puzzle, grid, Energy::Missing).solved());
    grids
}

/// Every grid that keeps the givens and deals out the pools' values, each once.
pub fn grids(puzzle: &Puzzle) -> Vec<Vec<i64>> {
    let fillings = puzzle.structure.pools.iter().map(|pool| {
        let mut left = pool.values.clone();
        for given in pool.cells.iter().filter_map(|&cell| puzzle.givens[cell]) {
            let Some(at) = left.iter().position(|&value| value == given) else {
                return Vec::new();
            };
            left.remove(at);
        }
        let mut free = pool.cells.clone();
        free.retain(|&cell| puzzle.givens[cell].is_none());
        let orders = left.into_iter().permutations(free.len()).unique();
        orders
            .map(|values| free.iter().copied().zip(values).collect_vec())
            .collect_vec()
    });
    let grid = |filling: Vec<Vec<(usize, i64)>>| {
        let givens = puzzle.givens.iter();
        let mut grid = givens.map(|given| given.unwrap_or(0)).collect_vec();
        for (cell, value) in filling.concat().into_iter() {
            grid[cell] = value;
        }
        grid
    };
    fillings.multi_cartesian_product().map(grid).collect()
}

pub fn problem(puzzle: &Puzzle, energy: Energy, deduce: bool) -> Option<Problem> {
    presolve::reduce(puzzle, energy, deduce)
        .ok()
        .filter(|problem| !problem.pools.is_empty())
}

/// The implied fold, or else all chosen ones.
pub fn folds(puzzle: &Puzzle) -> Vec<Problem> {
    let Some(problem) = problem(puzzle, Energy::Missing, true) else {
        return Vec::new();
    };
    match presolve::implied_fold(&problem) {
        Some(folded) => vec![folded],
        None => presolve::chosen_folds(&problem, puzzle.structure.shape, usize::MAX, &mut || true),
    }
}

/// The text of a [`random_condition`]. Its puzzle file needs the line [`DATA`].
pub fn random_rule(rng: &mut Generator, shape: Shape, depth: u32) -> String {
    random_condition(rng, shape, depth).text
}

/// A puzzle file with random rules, and a few thousand grids at most.
pub fn small_ruled_puzzle(rng: &mut Generator) -> String {
    let heads = [
        ("size = '2x3'", Shape::new(2, 3)),
        ("size = '2x2'\nvalues = '-3,-1,0,0,2,40'", Shape::square(2)),
        ("base = 'latin:3'", Shape::square(3)),
        ("size = '2x3'\npools = 'rows'", Shape::new(2, 3)),
        (
            "size = '2x2'\npools = 'columns'\nvalues = '0x2,1,4'",
            Shape::square(2),
        ),
        (
            "size = '2x2'\npools = 'cells'\nvalues = '-1,1,2'",
            Shape::square(2),
        ),
        (
            "size = '2x4'\npools = 'cells'\nvalues = '0,1'\ngivens = ['. 1 . .', '. . . 0']",
            Shape::new(2, 4),
        ),
        (
            "base = 'sudoku:4'\ngivens = '1.3.4....2.....1'",
            Shape::square(4),
        ),
        (
            "base = 'latin:4'\ngivens = '1.3...4.3......2'",
            Shape::square(4),
        ),
    ];
    let &(head, shape) = heads.choose(rng).unwrap();
    let rules = (0..rng.random_range(1..3))
        .map(|_| random_rule(rng, shape, 2))
        .collect_vec();
    let key = if rng.random_ratio(1, 6) {
        "everywhere"
    } else {
        "rules"
    };
    format!("{head}\n{DATA}\n{key} = {rules:?}")
}

/// A puzzle file with a few thousand grids at most, most of whose terms a random grid satisfies.
pub fn small_puzzle(rng: &mut Generator) -> String {
    let (head, columns, grid, free) = if rng.random() {
        let mut digits = [1, 2, 3, 4];
        digits.shuffle(rng);
        let grid = [0, 1, 2, 3, 2, 3, 0, 1, 1, 0, 3, 2, 3, 2, 1, 0]
            .map(|digit| digits[digit])
            .to_vec();
        let base = ["'sudoku:4'", "'latin:4'", "'sudoku:4'\nwith = 'diagonal'"]
            .choose(rng)
            .unwrap();
        (format!("base = {base}"), 4, grid, rng.random_range(4..=12))
    } else {
        let scales = [
            (1, 0),
            (1, -3),
            (7, 1_000_000_000_000),
            (40_000, 0),
            (5_000_000_000, -9),
        ];
        let (scale, offset) = *scales.choose(rng).unwrap();
        let mut values = (0..rng.random_range(6..=7))
            .map(|_| offset + scale * rng.random_range(1..12i64))
            .collect_vec();
        let head = format!("size = '2x3'\nvalues = {values:?}");
        values.truncate(6);
        (head, 3, values, rng.random_range(2..=6))
    };
    let cells = (0..grid.len()).collect_vec();
    let blanks = cells.sample(rng, free).copied().collect_vec();
    let shown = |&cell: &usize| {
        if blanks.contains(&cell) {
            ".".into()
        } else {
            grid[cell].to_string()
        }
    };
    let row = |row: &[usize]| row.iter().map(shown).join(" ");
    let rows = cells.chunks(columns).map(row).join("\n");
    let mut text = format!("{head}\ngivens = '''\n{rows}\n'''\n");
    let name = |cell: &usize| format!("r{}c{}", cell / columns + 1, cell % columns + 1);
    let names = |group: &[usize]| group.iter().map(name).join(" ");
    if rng.random_ratio(1, 4) {
        for _ in 0..rng.random_range(2..=3) {
            let group = cells.sample(rng, 2).copied().collect_vec();
            text += &format!("[[sum]]\nsame = 'total'\ncells = '{}'\n", names(&group));
        }
    }
    for _ in 0..rng.random_range(0..4) {
        let size = rng.random_range(2..=4);
        let group = cells.sample(rng, size).copied().collect_vec();
        let total: i64 =
            group.iter().map(|&cell| grid[cell]).sum::<i64>() + i64::from(rng.random_ratio(1, 8));
        text += &match rng.random_range(0..7) {
            0..4 => format!("[[sum]]\nequals = {total}\n"),
            4 => format!("[[cage]]\nequals = {total}\n"),
            _ => "[[distinct]]\n".into(),
        };
        let names = names(&group);
        text += &format!(
            "cells = '{names}'\nweight = {}\n",
            [1.0, 1.0, 1.0, 3.0, 0.25].choose(rng).unwrap()
        );
    }
    text
}
