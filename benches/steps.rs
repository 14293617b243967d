//! Steps a second of each kernel on each back end, on ladders too hot for a hit.

use criterion::{Criterion, Throughput};
use pt_solve::{Moves, Puzzle, Simd, Solver, Status};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let lanes = [Simd::Avx512, Simd::Avx2, Simd::Portable];
    let kernels = [
        ("sums", "magic10", Moves::Tuned, &lanes[..], 200_000_000),
        (
            "sums, 32 bits",
            "franklin:16",
            Moves::Tuned,
            &lanes,
            20_000_000,
        ),
        ("rules", "costas:26", Moves::Tuned, &lanes, 5_000_000),
        ("digits", "sudoku:9", Moves::Tuned, &lanes, 100_000_000),
        (
            "partial",
            "sudoku:25",
            Moves::Tuned,
            &[Simd::Auto],
            2_000_000,
        ),
        (
            "focused",
            "magic:50",
            Moves::Tuned,
            &[Simd::Auto],
            2_000_000,
        ),
        (
            "reference",
            "magic10",
            Moves::Uniform,
            &[Simd::Auto],
            2_000_000,
        ),
    ];
    for (kernel, name, moves, back_ends, steps) in kernels {
        let puzzle: Puzzle = name.parse().expect("a known puzzle");
        let mut group = criterion.benchmark_group(format!("{kernel}/{name}"));
        group.throughput(Throughput::Elements(steps));
        for &simd in back_ends {
            let solver = Solver::new()
                .moves(moves)
                .simd(simd)
                .replicas(32)
                .ladder(&[0.02, 0.1])
                .threads(1)
                .seed(1)
                .max_steps(steps);
            let Ok(outcome) = solver.solve(&puzzle) else {
                continue;
            }; // Not on this processor.
            assert_eq!(outcome.status(), Status::Unsolved);
            group.bench_function(format!("{simd:?}"), |bencher| {
                bencher.iter(|| solver.solve(&puzzle))
            });
        }
    }
    criterion.final_summary();
}
