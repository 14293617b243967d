use itertools::Itertools;
use rand::RngExt;

use super::grade::with_clues;
use super::passes;
use super::symmetry::cells_of_orbits;
use super::{Difficulty, GeneratePlan, Made, Symmetry};
use crate::enumeration::{Prover, Rank};
use crate::math::seed;
use crate::{Puzzle, Quiet, Solver};

/// One for each kind of proof: on bit planes, with sums, with spare or repeated values, and with rules.
const KINDS: [&str; 9] = [
    "base = 'sudoku:6'",
    "base = 'latin:5'",
    "base = 'sudoku:4'\nwith = 'diagonal'",
    "base = 'sudoku:6'\nwith = 'anti-knight'",
    "base = 'magic:4'",
    "base = 'magic:3'\nvalues = '1..12'",
    "base = 'magic:4'\nvalues = '1..10,10,11,13,14,14,15'",
    "base = 'latin:4'\nrules = ['r1c1 < r1c2', 'r3c3 * r4c4 == 6']",
    "size = '2x3'\nrules = ['r1c1 + r2c2 > 6 or r1c3 % 2 == 0']",
];

fn puzzle(text: &str) -> Puzzle {
    Puzzle::from_toml("test", text).unwrap()
}

fn make(puzzle: &Puzzle, plan: GeneratePlan) -> Vec<Made> {
    let mut all = Vec::new();
    let keep = |made: &Made| {
        all.push(made.clone());
        Ok(())
    };
    Solver::new()
        .seed(1)
        .generate(puzzle, &plan, &Quiet, keep)
        .unwrap();
    assert_eq!(all.len() as u64, plan.puzzles);
    all
}

fn clues(puzzle: &Puzzle, givens: &[Option<i64>]) -> Vec<Option<Rank>> {
    let rank = |given: &Option<i64>| Some(puzzle.structure.rank((*given)?)? as Rank);
    givens.iter().map(rank).collect()
}

fn solutions(puzzle: &Puzzle, clues: &[Option<Rank>]) -> u64 {
    let count = Solver::new()
        .count_exact(&with_clues(puzzle, clues), &Quiet)
        .unwrap();
    assert!(count.is_exact());
    count.enumerated().unwrap()
}

#[test]
fn the_prover_agrees_with_a_full_count() {
    let mut rng = seed::stream(1, 0);
    for text in KINDS {
        let puzzle = puzzle(text);
        let mut prover = Prover::new(&puzzle);
        let mut answers = Vec::new();
        for made in make(&puzzle, GeneratePlan::new(30)) {
            // Near a minimal puzzle, there may be no solution, one or several.
            let mut clues = clues(&puzzle, made.givens());
            let cell = rng.random_range(0..clues.len());
            let rank = rng.random_range(0..puzzle.structure.alphabet.len()) as Rank;
            clues[cell] = rng.random_bool(0.5).then_some(rank);
            let is_unique = solutions(&puzzle, &clues) == 1;
            assert_eq!(
                prover.is_unique(&clues),
                Some(is_unique),
                "{text}: {clues:?}"
            );
            answers.push(is_unique);
        }
        assert!(!answers.iter().all_equal(), "{text}");
    }
}

#[test]
fn a_puzzle_has_one_solution_and_needs_every_clue() {
    for text in KINDS {
        let puzzle = puzzle(text);
        for made in make(&puzzle, GeneratePlan::new(5)) {
            let clues = clues(&puzzle, made.givens());
            assert!(made.is_unique() && made.is_minimal(), "{text}");
            assert_eq!(solutions(&puzzle, &clues), 1, "{text}");
            for cell in clues.iter().positions(Option::is_some) {
                assert_eq!(made.givens()[cell], Some(made.grid()[cell]));
                let mut fewer = clues.clone();
                fewer[cell] = None;
                assert!(solutions(&puzzle, &fewer) > 1, "{text}: cell {cell}");
            }
        }
    }
}

#[test]
fn wishes_are_met_together() {
    let puzzle = puzzle("base = 'sudoku:9'");
    type Image = fn(usize, usize) -> (usize, usize);
    let images: [(Symmetry, Image); 4] = [
        (Symmetry::HalfTurn, |row, column| (8 - row, 8 - column)),
        (Symmetry::QuarterTurn, |row, column| (column, 8 - row)),
        (Symmetry::Mirror, |row, column| (row, 8 - column)),
        (Symmetry::Diagonal, |row, column| (column, row)),
    ];
    let levels = [
        Difficulty::Easy,
        Difficulty::Medium,
        Difficulty::Hard,
        Difficulty::Expert,
    ];
    for ((symmetry, image), level) in images.into_iter().zip(levels) {
        let plan = GeneratePlan::new(3)
            .symmetry(symmetry)
            .difficulty(level)
            .clues(29);
        for made in make(&puzzle, plan) {
            let givens = made.givens();
            for cell in 0..81 {
                let (row, column) = image(cell / 9, cell % 9);
                assert_eq!(givens[cell].is_some(), givens[9 * row + column].is_some());
            }
            let grade = Solver::new()
                .grade(&with_clues(&puzzle, &clues(&puzzle, givens)), &Quiet)
                .unwrap();
            assert_eq!((made.clues(), made.difficulty()), (29, Some(level)));
            assert_eq!(
                (grade.difficulty(), grade.score()),
                (Some(level), made.score())
            );
        }
    }
}

#[test]
fn orbits_are_chosen_to_make_a_count_exactly() {
    let orbits = [vec![0], vec![1, 2, 3, 4], vec![5, 6], vec![7, 8, 9, 10]];
    assert_eq!(cells_of_orbits(&orbits, 6), Some(vec![1, 2, 3, 4, 5, 6]));
    assert_eq!(cells_of_orbits(&orbits, 3), Some(vec![0, 5, 6]));
    assert_eq!(cells_of_orbits(&orbits[1..], 5), None);
}

#[test]
fn few_clues_still_have_the_solution_that_is_shown() {
    let puzzle = puzzle("base = 'sudoku:9'");
    for made in make(&puzzle, GeneratePlan::new(3).clues(21)) {
        let clues = clues(&puzzle, made.givens());
        let outcome = Solver::new()
            .seed(1)
            .solve(&with_clues(&puzzle, &clues))
            .unwrap();
        assert_eq!((made.clues(), solutions(&puzzle, &clues)), (21, 1));
        assert_eq!(outcome.grid(), Some(made.grid()));
    }
}

#[test]
fn a_pass_places_only_the_singles_seen_at_its_start() {
    let passes = |text: &str| {
        let puzzle = puzzle(text);
        let found = passes::solve(&puzzle, &clues(&puzzle, &puzzle.givens));
        (found.passes, found.blanks)
    };
    assert_eq!(passes("base = 'latin:3'\ngivens = '123 231 312'"), (0, 0));
    assert_eq!(passes("base = 'latin:3'\ngivens = '.23 2.1 31.'"), (1, 0));
    // Each cell follows from the one before it.
    assert_eq!(
        passes(
            "size = '1x4'\ngivens = '1 . . .'\nvalues = '1..9'\nrules = ['r1c2 == r1c1 + 1', 'r1c3 == r1c2 + 2', 'r1c4 == r1c3 + 1']"
        ),
        (3, 0)
    );
    assert_eq!(passes("base = 'latin:3'\ngivens = '1.. ... ...'"), (0, 8));
}
