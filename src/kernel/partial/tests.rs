use itertools::{Itertools, iproduct};

use super::replica::EMPTY;
use crate::base::choice::Choice;
use crate::kernel::{Engine, Purpose, Simd};
use crate::math::seed::stream;
use crate::plan::Moves;
use crate::problem::Problem;
use crate::puzzle::{Energy, verify};
use crate::tempering::{MOST_STEPS, Pack, Target, Watch};
use crate::testing::{problem, puzzle};

/// Between them these have every width of candidate, and a group that is not full.
const PUZZLES: [&str; 4] = [
    "base = 'latin:25'",
    "base = 'sudoku:25'",
    "base = 'sudoku:25'\nwith = 'diagonal'",
    "base = 'latin:25'\ndistinct = [{ cells = 'r1c1:r4c5' }]",
];

fn engine(toml: &str, deduce: bool, purpose: Purpose) -> Engine {
    let problem = problem(&puzzle(toml), Energy::Missing, deduce).unwrap();
    crate::testing::engine(problem, Moves::Tuned, Simd::Auto, purpose)
}

fn with_givens(toml: &str) -> String {
    let cell = |index: usize| match index {
        0 => "7",
        30 => "9",
        624 => "25",
        _ => ".",
    };
    let rows = (0..25).map(|row| (0..25).map(|column| cell(25 * row + column)).join(" "));
    format!("{toml}\ngivens = \'\'\'\n{}\'\'\'", rows.format("\n"))
}

fn assert_has_no_clash(problem: &Problem, state: &[u32]) {
    let filled = |rank: &&u32| **rank != EMPTY;
    for pool in &problem.pools {
        let mut ranks = state[pool.clone()].iter().filter(filled);
        assert!(ranks.clone().all_unique());
        assert!(ranks.all(|rank| problem.ascending[pool.clone()].contains(rank)));
    }
    for term in &problem.terms {
        let fixed = term.taken_ranks().unwrap();
        let ranks = term.cells.iter().map(|&cell| &state[cell]).filter(filled);
        assert!(ranks.chain(fixed).all_unique());
    }
}

#[test]
fn a_grid_never_clashes_and_q_counts_its_empty_cells() {
    for (toml, deduce) in iproduct!(PUZZLES, [false, true]) {
        let toml = with_givens(toml);
        let engine = engine(&toml, deduce, Purpose::Search);
        assert_eq!(engine.name.name(), "partial");
        let problem = &engine.problem;
        let mut pack = engine.pack(&[Vec::new()], stream(1, 0), Watch::FirstHit);
        let mut hit = None;
        for round in 0..1000 {
            pack.monitor.lanes[0].lambda = f64::from(round).min(8.0);
            hit = pack.advance(MOST_STEPS);
            let state = pack.state(0);
            assert_has_no_clash(problem, &state);
            let empty = state.iter().filter(|&&rank| rank == EMPTY).count();
            assert_eq!(pack.monitor.lanes[0].q, empty as i64);
            if hit.is_some() {
                break;
            }
        }
        let grid = problem.grid(&hit.unwrap().state);
        assert!(verify(&puzzle(&toml), &grid, Energy::Missing).solved());
    }
}

#[test]
fn a_grid_stays_whole_when_the_clock_is_set_back() {
    let engine = engine(PUZZLES[1], true, Purpose::Search);
    let mut pack = engine.pack(&[Vec::new()], stream(1, 0), Watch::FirstHit);
    pack.monitor.lanes[0].lambda = 3.0;
    for _ in 0..super::replica::LAST_STAMP / MOST_STEPS + 20 {
        pack.advance(MOST_STEPS);
    }
    let state = pack.state(0);
    assert_has_no_clash(&engine.problem, &state);
    let empty = state.iter().filter(|&&rank| rank == EMPTY).count();
    assert_eq!(pack.monitor.lanes[0].q, empty as i64);
    assert!(pack.monitor.lanes[0].accepted > 0);
}

#[test]
fn it_never_samples() {
    for toml in PUZZLES {
        assert_eq!(engine(toml, true, Purpose::Sample).name.name(), "digits");
    }
}
