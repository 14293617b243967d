//! Mean time to a hit with default settings on one thread, with a new seed for every run.
//!
//! The comment on a tuned constant names the cases that set it, as `hit/magic10`. To run one:
//! `cargo bench --bench hits -- hit/magic10`.

mod rules;

use criterion::{Criterion, SamplingMode};
use itertools::Itertools;
use pt_solve::{Error, GeneratePlan, Puzzle, PuzzleOptions, Quiet, Solver, Status};

/// Presets and empty grids.
const NAMED: [&str; 28] = [
    "magic8",
    "magic8-blocks",
    "magic10",
    "magic:6",
    "magic:10",
    "magic:20",
    "magic:100",
    "magic:512",
    "franklin:8",
    "franklin:16",
    "hexagon:3",
    "cube:6",
    "sudoku:16",
    "sudoku:25",
    "sudoku:81",
    "latin:17",
    "latin:64",
    "graeco:10",
    "graeco:14",
    "graeco:18",
    "williams:20",
    "youden:6x31",
    "queens:1000",
    "costas:14",
    "costas:16",
    "all-interval:16",
    "all-interval:24",
    "langford:200",
];

/// Puzzle files, each with its name.
const STATED: [(&str, &str); 25] = [
    (
        "graeco-standard",
        "base = 'graeco:10'\ngivens = '1 2 3 4 5 6 7 8 9 10'\nrules = 'r2c1 < r3c1 < r4c1 < r5c1'",
    ),
    (
        "williams-rules",
        "base = 'williams:12'\nrules = ['r1c1 < r2c1 < r3c1', 'r1c2 * r1c3 == 12']",
    ),
    ("most-perfect-8", "base = 'magic:8'\nwith = 'most-perfect'"),
    (
        "most-perfect-12",
        "base = 'magic:12'\nwith = 'most-perfect'",
    ),
    ("hexagon-5", "base = 'hexagon:5'\nvalues = '6..66'"),
    ("pandiagonal-7", "base = 'magic:7'\nwith = 'pandiagonal'"),
    ("pandiagonal-11", "base = 'magic:11'\nwith = 'pandiagonal'"),
    ("pandiagonal-40", "base = 'magic:40'\nwith = 'pandiagonal'"),
    ("associative-9", "base = 'magic:9'\nwith = 'associative'"),
    ("associative-15", "base = 'magic:15'\nwith = 'associative'"),
    ("blocks-12", "base = 'magic:12'\nblocks = '3x4'"),
    ("blocks-20", "base = 'magic:20'\nblocks = '4x5'"),
    ("gaps-32", "base = 'magic:32'\nvalues = '1..512,601..1112'"),
    ("spare-values-13", "base = 'magic:13'\nvalues = '1..200'"),
    (
        "any-values-5",
        "base = 'magic:5'\nvalues = 'any'\nsum = 2027",
    ),
    (
        "magic10-rules",
        "base = 'magic10'\nrules = ['r1c1 * r1c10 % 2 == 1', 'r1c1 < r1c2 < r1c3']",
    ),
    (
        "magic10-products",
        "base = 'magic10'\nrules = ['r1c1 * r1c2 == r2c1 * r2c2 + 7', 'r5c5 * r6c6 == 720']",
    ),
    (
        "non-consecutive-10",
        "base = 'magic:10'\nwith = 'non-consecutive'",
    ),
    (
        "williams",
        include_str!("../../docs/examples/williams.toml"),
    ),
    (
        "antimagic",
        include_str!("../../docs/examples/antimagic.toml"),
    ),
    (
        "miracle",
        "base = 'sudoku:9'\nwith = 'anti-knight,anti-king,non-consecutive'",
    ),
    ("anti-knight-16", "base = 'sudoku:16'\nwith = 'anti-knight'"),
    ("killer", include_str!("../../docs/examples/killer.toml")),
    (
        "birthday",
        include_str!("../../docs/examples/birthday.toml"),
    ),
    // Arto Inkala's sudoku of 2012, in which presolve fills no cell.
    (
        "hard-9",
        "base = 'sudoku:9'\ngivens = '8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..'",
    ),
];

/// Grids in which a random share of a solution is given, each with its name.
const PARTLY_GIVEN: [(&str, &str, f64); 6] = [
    ("given-16", "sudoku:16", 0.45),
    ("given-25", "sudoku:25", 0.45),
    ("given-36", "sudoku:36", 0.45),
    ("given-49", "sudoku:49", 0.40),
    ("given-81", "sudoku:81", 0.40),
    ("given-latin-50", "latin:50", 0.55),
];

/// Puzzle files whose sums have a wide range, each with its name.
fn wide_sums() -> [(&'static str, String); 10] {
    let bimagic = |order: usize| format!("base = 'magic:{order}'\nwith = 'bimagic'");
    let of_values = |order: usize, values: &mut dyn Iterator<Item = usize>| {
        format!("base = 'magic:{order}'\nvalues = '{}'", values.format(","))
    };
    let powers = |order: usize, power| {
        of_values(
            order,
            &mut (1..=order * order).map(|value| value.pow(power)),
        )
    };
    // The spare primes leave the magic sum open.
    let primes = |order: usize| {
        let is_prime = |number: &usize| (2..=number.isqrt()).all(|by| !number.is_multiple_of(by));
        of_values(
            order,
            &mut (3..).filter(is_prime).take(order * order + order),
        )
    };
    [
        ("bimagic-12", bimagic(12)),
        ("bimagic-14", bimagic(14)),
        ("bimagic-18", bimagic(18)),
        ("bimagic-25", bimagic(25)),
        ("bimagic-100", bimagic(100)),
        ("bimagic-256", bimagic(256)),
        ("squares-9", powers(9, 2)),
        ("cubes-24", powers(24, 3)),
        ("primes-7", primes(7)),
        ("primes-100", primes(100)),
    ]
}

fn partly_given(base: &str, share: f64) -> Result<Puzzle, Error> {
    let plan = GeneratePlan::new(1).share_of_clues(share).ambiguous();
    let mut givens = Vec::new();
    Solver::new()
        .seed(1)
        .generate(&base.parse()?, &plan, &Quiet, |made| {
            givens = made.givens().to_vec();
            Ok(())
        })?;
    PuzzleOptions::new().givens(&givens).open_one(base)
}

fn main() -> Result<(), Error> {
    let mut cases: Vec<(&str, Puzzle)> = Vec::new();
    for name in NAMED {
        cases.push((name, name.parse()?));
    }
    for (name, text) in STATED {
        cases.push((name, Puzzle::from_toml(name, text)?));
    }
    for (name, text) in rules::puzzle_files().into_iter().chain(wide_sums()) {
        cases.push((name, Puzzle::from_toml(name, &text)?));
    }
    for (name, base, share) in PARTLY_GIVEN {
        cases.push((name, partly_given(base, share)?));
    }

    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let mut group = criterion.benchmark_group("hit");
    group.sampling_mode(SamplingMode::Flat);
    for (name, puzzle) in cases {
        let mut seed = 0;
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                seed += 1;
                let outcome = Solver::new().threads(1).seed(seed).solve(&puzzle);
                assert_eq!(outcome.expect("a valid puzzle").status(), Status::Solved);
            });
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
