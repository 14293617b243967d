//! Mean time to make a puzzle on one thread, with a new seed for each.
//!
//! To run one case: `cargo bench --bench making -- make/20-clues`.

use criterion::{Criterion, SamplingMode};
use pt_solve::{Difficulty, Error, GeneratePlan, Puzzle, Quiet, Solver};

fn main() -> Result<(), Error> {
    let one = GeneratePlan::new(1);
    let cases = [
        ("minimal", one),
        ("easy", one.difficulty(Difficulty::Easy)),
        ("expert", one.difficulty(Difficulty::Expert)),
        ("21-clues", one.clues(21)),
        ("20-clues", one.clues(20)),
    ];
    let puzzle: Puzzle = "sudoku:9".parse()?;

    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let mut group = criterion.benchmark_group("make");
    group.sampling_mode(SamplingMode::Flat);
    for (name, plan) in cases {
        let mut seed = 0;
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                seed += 1;
                let generation = Solver::new().threads(1).seed(seed).generate(
                    &puzzle,
                    &plan,
                    &Quiet,
                    |_| Ok(()),
                );
                assert_eq!(generation.expect("a valid plan").made(), 1);
            });
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
