use std::collections::HashSet;
use std::ops::Range;

use itertools::Itertools;
use rand::{Rng, RngExt};

use super::choices::{Choice, Choices};
use super::grid::Grid;
use super::mend::{Context, Mender};
use super::progress::Progress;
use super::restarts::Restarts;
use super::subset_sum::SubsetSum;
use super::tables::Tables;
use crate::Solver;
use crate::kernel::{KernelName, Purpose};
use crate::math::seed::stream;
use crate::problem::{Problem, score};
use crate::puzzle::{Energy, Puzzle, verify};
use crate::tempering::{MOST_STEPS, Pack as _, Target, Watch};
use crate::testing::{folds, keeps_pools, problem, puzzle, small_puzzle, small_ruled_puzzle};

/// Groups of the same size, whose keys are below `range` before they are multiplied by `factor`.
fn random_groups(
    count: usize,
    size: usize,
    range: u64,
    factor: u64,
    seed: u64,
) -> (Vec<u64>, Vec<Range<usize>>) {
    let rng = &mut stream(seed, 0);
    let key = |index: usize| match index % size {
        0 => 0,
        _ => rng.random_range(1..range).wrapping_mul(factor),
    };
    let groups = (0..count).map(|group| group * size..(group + 1) * size);
    ((0..count * size).map(key).collect(), groups.collect())
}

fn total(keys: &[u64], picks: &[usize]) -> u64 {
    picks
        .iter()
        .fold(0, |sum, &pick| sum.wrapping_add(keys[pick]))
}

#[test]
fn subset_sum_finds_most_solutions_and_nothing_else() {
    let search = &mut SubsetSum::default();
    let rng = &mut stream(1, 0);
    // One group; one pass; several passes; keys whose lowest bits are all 0.
    for (count, size, range, zeros) in [
        (1, 9, 1 << 30, 0),
        (9, 3, 1 << 16, 0),
        (18, 2, 1 << 18, 0),
        (7, 6, 1 << 18, 7),
    ] {
        let (mut found, mut all) = (0, 0);
        for seed in 0..60 {
            let (keys, groups) =
                random_groups(count, size, range, (rng.next_u64() | 1) << zeros, seed);
            let planted = Vec::from_iter(groups.iter().map(|own| rng.random_range(own.clone())));
            let target = total(&keys, &planted);
            let sums = groups.iter().fold(vec![0u64], |sums, group| {
                let pairs = sums.iter().cartesian_product(&keys[group.clone()]);
                pairs.map(|(sum, key)| sum.wrapping_add(*key)).collect()
            });
            all += sums.iter().filter(|&&sum| sum == target).count();
            let mut seen = HashSet::new();
            search.search(&keys, &groups, target, u64::MAX, rng, &mut |picks| {
                assert!(
                    groups
                        .iter()
                        .zip(picks)
                        .all(|(own, pick)| own.contains(pick))
                );
                assert_eq!(total(&keys, picks), target);
                seen.insert(picks.to_vec());
                false
            });
            found += seen.len();
        }
        assert!(
            found <= all && 10 * found >= 8 * all,
            "{count}: {found} of {all}"
        );
    }
}

#[test]
fn subset_sum_keeps_to_its_steps_whatever_the_keys() {
    let (mut keys, groups) = random_groups(70, 2, 1 << 30, 1 << 20, 2);
    // One odd key leaves nearly all sums the same remainder.
    keys[1] = 1;
    let rng = &mut stream(2, 0);
    let steps = SubsetSum::default().search(&keys, &groups, 2, 1 << 20, rng, &mut |_| {
        panic!("a solution")
    });
    assert!(steps <= 1 << 21, "{steps}");
}

/// The range is the number of ways over the number of those that mend the line.
#[test]
fn the_odds_of_a_move_agree_with_enumeration() {
    let problem = problem(
        &puzzle("base = 'magic:8'\nwith = 'bimagic'"),
        Energy::Missing,
        true,
    )
    .unwrap();
    let tables = Tables::new(&problem).unwrap();
    let addends = tables.lines.addends_of(0);
    let rng = &mut stream(3, 0);
    let (mut expected, mut counted) = (0.0, 0);
    for _ in 0..20 {
        let grid = Grid::new(&problem, &tables, problem.random_state(rng));
        let of_cell = |cell: usize| addends.of_rank[grid.ranks[cell] as usize];
        let mut choices = Choices::default();
        let mut sums = vec![grid.excess_of(0).key];
        for cell in 0..8 {
            let changes =
                Vec::from_iter((0..6).map(|row| of_cell(8 * row + cell).minus(of_cell(cell))));
            choices.start_group();
            for &change in &changes[1..] {
                choices.push(Choice {
                    change,
                    ..Choice::default()
                });
            }
            let pairs = sums.iter().cartesian_product(&changes);
            sums = pairs
                .map(|(sum, change)| sum.wrapping_add(change.key))
                .collect();
        }
        counted += sums.iter().filter(|&&sum| sum == 0).count();
        let odds = choices.odds(grid.excess_of(0), addends.spacing);
        // A sum of squares has the parity of the sum, which the odds do not know.
        expected += 2.0 * odds.solutions();
    }
    assert!(
        counted > 200 && (counted as f64 / expected - 1.0).abs() < 0.2,
        "{counted} for {expected}"
    );
}

#[test]
fn restarts_follow_the_sequence_of_luby() {
    let mut restarts = Restarts::new();
    let mut wait = || {
        restarts.count(10);
        restarts.begin_stage();
        let is_due = |_: &u64| {
            let is_due = restarts.is_due();
            restarts.count(u64::from(!is_due));
            is_due
        };
        (0..).find(is_due).unwrap() - 1
    };
    let waits = [0; 15].map(|_| wait());
    assert_eq!(
        waits.map(|own| own / waits[0]),
        [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
    );
}

/// A puzzle's problem, and its folds.
fn problems(puzzle: &Puzzle) -> impl Iterator<Item = Problem> {
    problem(puzzle, Energy::Missing, true)
        .into_iter()
        .chain(folds(puzzle))
}

#[test]
fn the_lines_with_the_most_fillings_come_last() {
    for (text, kinds) in [
        ("base = 'magic:12'", "diagonals rows columns"),
        ("base = 'magic:5x21'", "columns rows"),
        (
            "base = 'semimagic:20'\nblocks = '10x2'",
            "columns blocks rows",
        ),
    ] {
        let problem = problem(&puzzle(text), Energy::Missing, true).unwrap();
        let tables = Tables::new(&problem).unwrap();
        let kind = |line: usize| problem.terms[tables.lines.lines[line].sums[0].term].kind;
        let mut order = tables.stages.iter().map(|stage| kind(stage.lines[0]));
        assert_eq!(order.join(" "), kinds);
    }
}

/// The folds of these have flips, twins, and lines of whole pairs.
#[test]
fn a_move_mends_its_line_and_keeps_the_held_lines_and_the_rules() {
    let rng = &mut stream(4, 0);
    for text in [
        "base = 'magic:16'\nwith = 'bimagic'",
        "base = 'magic:15'\nwith = 'bimagic'\nrules = ['r1c1 == 7', 'r1c3 == 200']",
        "base = 'magic:16'\nblocks = '4x4'\nvalues = '1..300'\nsum = 2408",
        "base = 'magic:16'\nwith = 'bimagic'\nrules = ['r1c1 < r1c2 < r2c1', 'r3c3 * r4c5 % 2 == 1']",
    ] {
        for problem in problems(&puzzle(text)) {
            let tables = &Tables::new(&problem).unwrap();
            let grid = &mut Grid::new(&problem, tables, problem.random_state(rng));
            while let Some(rule) = grid.broken_rule(rng) {
                grid.step_on_rule(rule, 2.5, rng);
            }
            let mut held = Vec::new();
            let mender = &mut Mender::default();
            for (number, stage) in tables.stages.iter().enumerate() {
                let mut progress = Progress::new(tables, number, grid, rng);
                for _ in 0..200 {
                    let Some(line) = progress.untried.pop() else {
                        break;
                    };
                    let donors = &mut progress.donors;
                    mender.seek(
                        line,
                        &[],
                        &mut Context {
                            tables,
                            grid,
                            donors,
                            rng,
                        },
                    );
                    mender.swaps.drain(..).for_each(|swap| grid.swap(swap));
                    let parts = score::parts(&problem, &grid.ranks);
                    assert_eq!(grid.q, parts.iter().sum::<i64>(), "{text}");
                    assert!(
                        tables.lines.rules.iter().all(|&rule| parts[rule] == 0),
                        "{text}"
                    );
                    assert!(held.iter().all(|&line| grid.is_exact(line)), "{text}");
                    if grid.is_exact(line) {
                        progress.hold_exact_lines(grid, rng);
                        held.push(line);
                    }
                }
                let mended = stage.lines.len() - progress.open.len();
                assert!(
                    2 * mended >= stage.lines.len(),
                    "{text}: {mended} in stage {number}"
                );
            }
        }
    }
}

#[test]
fn its_q_is_the_verifiers_on_random_puzzles_and_their_folds() {
    let rng = &mut stream(5, 0);
    let solver = Solver::new().kernel(KernelName::Lines);
    let mut texts = Vec::from_iter((0..300).map(|_| small_puzzle(rng)));
    texts.extend((0..300).map(|_| small_ruled_puzzle(rng)));
    let (mut runs, mut hits) = (0, 0);
    for text in texts {
        let puzzle = puzzle(&text);
        let with_engine = |own| crate::search::engine(&solver, own, Purpose::Search).ok();
        for engine in problems(&puzzle).filter_map(with_engine) {
            let problem = &engine.problem;
            let mut pack = engine.pack(&[problem.random_state(rng)], stream(6, 0), Watch::EveryHit);
            pack.set_lambda(0, 1.0);
            for _ in 0..10 {
                hits += usize::from(pack.advance(MOST_STEPS).is_some());
                let state = pack.state(0);
                assert!(keeps_pools(problem, &state), "{text}");
                let q = verify(&puzzle, &problem.grid(&state), Energy::Missing).q();
                assert_eq!(pack.reading(0).q, q, "{text}");
            }
            runs += 1;
        }
    }
    assert!(runs > 50 && hits > 50, "{runs} runs, {hits} hits");
}
