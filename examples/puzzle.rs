//! Solves a puzzle, and then compares the hit times of two ladders on it.
//!
//! `cargo run --release --example puzzle`

use pt_solve::{Bench, Error, HitTimes, Puzzle, Quiet, Solver, Sweep};

fn main() -> Result<(), Error> {
    let puzzle = Puzzle::from_toml("rising", "base = 'magic:6'\nrules = ['r1c1 < r1c2 < r1c3']")?;
    let solver = Solver::new().seed(1);
    let outcome = solver.solve(&puzzle)?;
    println!("{} after {} steps", outcome.status(), outcome.steps());
    for row in outcome.grid().unwrap_or_default().chunks(puzzle.columns()) {
        println!("{row:2?}");
    }

    let mut bench = Bench::new(Sweep::new().replicas([8, 32]).solvers(&solver)?, 100)?;
    bench.add(puzzle)?;
    let mut times = HitTimes::new();
    bench.run(&Quiet, |run| {
        times.add(run);
        Ok(())
    })?;
    let report = times.report(&Quiet)?;
    println!("\n{}", report.text());
    assert!(
        report
            .summaries()
            .iter()
            .all(|summary| summary.solved() == 100)
    );
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
