use itertools::Itertools;

use super::wide::EMPTY;
use crate::base::choice::Choice;
use crate::formula::Range;
use crate::kernel::{Purpose, Simd};
use crate::math::seed::stream;
use crate::plan::Moves;
use crate::puzzle::{Energy, verify};
use crate::tempering::{Pack, Target, Watch};
use crate::testing::{engine, problem, puzzle};

/// Between them these have links, tables, and a sum that is too large for a table.
const PUZZLES: [&str; 3] = [
    "base = 'sudoku:9'\nwith = 'anti-knight,non-consecutive'",
    "base = 'latin:7'\neverywhere = 'r1c1 + r1c2 + r2c1 > 7'",
    "base = 'sudoku:12'\nrules = 'sum(r1c1:r2c6) == 2 * r5c5 + 50'",
];

#[test]
fn a_partial_grid_breaks_no_rule_and_q_counts_its_empty_cells() {
    for toml in PUZZLES {
        let puzzle = puzzle(toml);
        let problem = problem(&puzzle, Energy::Missing, true).unwrap();
        let engine = engine(problem, Moves::Tuned, Simd::Auto, Purpose::Search);
        assert_eq!(engine.name.name(), "partial-rules");
        let problem = &engine.problem;
        let mut pack = engine.pack(&[Vec::new()], stream(1, 0), Watch::FirstHit);
        let mut hit = None;
        for round in 0..20_000 {
            pack.monitor.lanes[0].lambda = f64::from(round).min(3.7);
            hit = pack.advance(100);
            let state = pack.state(0);
            let held = |cell: usize| Some(state[cell]).filter(|&rank| rank != u32::from(EMPTY));
            let range = |cell| {
                held(cell).map_or(problem.value_range(), |rank| {
                    Range::only(problem.value(rank))
                })
            };
            for term in &problem.terms {
                assert!(match term.to_formula() {
                    Some(cost) => cost.may_hold(&|index| range(term.cells[index])),
                    None => term.cells.iter().copied().filter_map(held).all_unique(),
                });
            }
            let empty = (0..state.len()).filter(|&cell| held(cell).is_none());
            assert_eq!(pack.monitor.lanes[0].q, empty.count() as i64);
            if hit.is_some() {
                break;
            }
        }
        let grid = problem.grid(&hit.expect(toml).state);
        assert!(verify(&puzzle, &grid, Energy::Missing).solved());
    }
}
