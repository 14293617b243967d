//! The magic square that retains the most water, with a closure as the objective.
//!
//! Each number is the height of a column. Rain flows between side neighbours and off the border, and the rest stays in ponds.
//!
//! `cargo run --release --example water -- ORDER SECONDS SEED`, where each may be left out from the right.

use std::time::Duration;

use pt_solve::{Error, Puzzle, PuzzleOptions, Solver};

/// The water on a square of `side` rows.
///
/// The water over a cell stands no higher than over its lowest neighbour. So this floods all but the border, and lowers the
/// levels, forwards and then backwards, until none falls.
fn water(heights: &[i64], side: usize) -> i64 {
    let mut levels = heights.to_vec();
    let inner = |row: usize| row * side + 1..(row + 1) * side - 1;
    for row in 1..side - 1 {
        levels[inner(row)].fill(i64::MAX);
    }
    let mut drain = |cell: usize| {
        let beside = levels[cell - 1].min(levels[cell + 1]);
        let outlet = beside.min(levels[cell - side]).min(levels[cell + side]);
        let level = outlet.min(levels[cell]).max(heights[cell]);
        std::mem::replace(&mut levels[cell], level) != level
    };
    let cells = || (1..side - 1).flat_map(inner);
    while cells().fold(false, |fell, cell| drain(cell) | fell)
        && cells().rfold(false, |fell, cell| drain(cell) | fell)
    {}
    levels.iter().sum::<i64>() - heights.iter().sum::<i64>()
}

fn square(options: PuzzleOptions, order: usize) -> Result<Puzzle, Error> {
    let options = options.maximize_with("water", move |grid| water(grid, order) as f64);
    options.open_one(&format!("magic:{order}"))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = |place, default| std::env::args().nth(place).unwrap_or(String::from(default));
    let puzzle = square(PuzzleOptions::new(), argument(1, "5").parse()?)?;
    let solver = Solver::new()
        .time_limit(Duration::try_from_secs_f64(argument(2, "10").parse()?)?)
        .seed(argument(3, "1").parse()?);
    print!("{}", solver.solve(&puzzle)?.text(&puzzle)?);
    Ok(())
}

#[test]
fn a_pond_drains_over_its_lowest_wall_and_round_corners() {
    #[rustfmt::skip]
    let heights = [
        9, 9, 9, 9, 9,
        9, 1, 2, 1, 9,
        9, 1, 8, 1, 9,
        9, 0, 9, 6, 5,
        9, 9, 9, 9, 9,
    ];
    assert_eq!(water(&heights, 5), 5 + 4 + 5 + 5 + 5 + 6);
}

/// The proved maxima are in the OEIS, as A201126.
#[test]
fn it_reaches_the_most_water_at_orders_4_and_5() {
    for (order, most) in [(4, 15), (5, 69)] {
        let puzzle = square(PuzzleOptions::new().goal(most), order).unwrap();
        let outcome = Solver::new().seed(1).max_steps(50_000_000).solve(&puzzle);
        assert_eq!(outcome.unwrap().objective(), Some(most.into()));
    }
}
