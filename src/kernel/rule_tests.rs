//! The kernels for rules: their lanes at the edge of overflow, their search costs, and the choice between them.

use itertools::{Itertools, iproduct};

use super::pack::Pack;
use super::search_cost::logarithm;
use super::*;
use crate::base::choice::Choice;
use crate::math::seed::stream;
use crate::plan::Moves;
use crate::problem::{State, score};
use crate::puzzle::{Energy, Shape};
use crate::tempering::{Pack as _, Target, Watch};
use crate::testing::{DATA, back_ends, engine, problem, puzzle, random_rule};

fn engine_of(toml: &str, simd: Simd, purpose: Purpose) -> Option<Engine> {
    let problem = problem(&puzzle(toml), Energy::Missing, true)?;
    Some(engine(problem, Moves::Tuned, simd, purpose))
}

fn pack_at(engine: &Engine, lambda: f64) -> Pack<'_> {
    let rng = &mut stream(2, 0);
    let states = (0..engine.kernel.lanes()).map(|_| engine.problem.random_state(rng));
    let mut pack = engine.pack(&states.collect_vec(), stream(3, 0), Watch::EveryHit);
    for lane in &mut pack.monitor.lanes {
        lane.lambda = lambda;
    }
    pack.monitor.lambda_changed = true;
    pack
}

fn states(pack: &Pack) -> Vec<State> {
    (0..pack.monitor.lanes.len())
        .map(|lane| pack.state(lane))
        .collect()
}

/// After each step, Q is that of the state, the search cost is that of a fresh start there,
/// and the best Q is the least so far.
fn assert_keeps_count(engine: &Engine, lambda: f64, toml: &str) -> Vec<State> {
    let mut pack = pack_at(engine, lambda);
    let mut least = pack.monitor.best;
    for _ in 0..60 {
        pack.advance(1);
        for (lane, state) in pack.monitor.lanes.iter().zip(states(&pack)) {
            let q: i64 = score::parts(&engine.problem, &state).iter().sum();
            assert_eq!(lane.q, q, "{toml}");
            least = least.min(q);
        }
        assert_eq!(pack.monitor.best, least, "{toml}");
    }
    pack.advance(500);
    let fresh = engine.pack(&states(&pack), stream(4, 0), Watch::Nothing);
    let costs = |pack: &Pack| {
        pack.monitor
            .lanes
            .iter()
            .map(|lane| (lane.q, lane.surplus))
            .collect_vec()
    };
    assert_eq!(costs(&pack), costs(&fresh), "{toml}");
    states(&pack)
}

#[test]
fn random_rules_keep_their_q_and_search_cost_on_every_back_end() {
    let rng = &mut stream(1, 0);
    let heads = [
        ("size = '3x3'", 3),
        ("size = '3x3'\nvalues = '-200..-195,90..99'", 3),
        ("size = '3x3'\nvalues = '1..5,100001..100005'", 3),
        ("size = '3x3'\nvalues = '1..5,30001..30005'", 3),
        ("size = '5x5'", 5),
        ("size = '5x5'\nvalues = '-3..9,1..12'", 5),
        ("size = '5x5'\npools = 'rows'", 5),
        ("size = '5x5'\npools = 'cells'\nvalues = '-2..3'", 5),
        ("base = 'magic:5'", 5),
        ("base = 'magic:11'", 11),
    ];
    let mut kernels = Vec::new();
    for ((head, side), _) in iproduct!(heads, 0..12) {
        let rules = [0; 4].map(|_| random_rule(rng, Shape::square(side), 2));
        let toml = format!("{head}\n{DATA}\nrules = {rules:?}");
        // Some could overflow.
        if crate::Puzzle::from_toml("test", &toml).is_err() {
            continue;
        }
        let on = |simd| {
            let engine = engine_of(&toml, simd, Purpose::Search)?;
            kernels.push((
                engine.name.name(),
                engine.kernel.lanes(),
                engine.profile.samples,
            ));
            Some([0.0, 0.05].map(|lambda| assert_keeps_count(&engine, lambda, &toml)))
        };
        assert!(back_ends().into_iter().map(on).all_equal(), "{toml}");
    }
    for kernel in [("focused", 1), ("rules", 8), ("rules", 16), ("rules", 32)] {
        assert!(kernels.contains(&(kernel.0, kernel.1, false)), "{kernel:?}");
    }
}

#[test]
fn every_part_of_a_rule_fits_a_lane_that_is_only_just_wide_enough() {
    let cases = [
        // The product is the largest number, as the cost is a parity.
        ("0,1,2,181", "r1c1 * r1c2 % 2 == 1", 32),
        ("0,1,2,182", "r1c1 * r1c2 % 2 == 1", 16),
        ("-181,1,2,181", "r1c1 * r1c1 % 2 == 1", 32),
        ("0,1,2,46340", "r1c1 * r1c2 % 2 == 1", 16),
        ("0,1,2,46341", "r1c1 * r1c2 % 2 == 1", 8),
        // A multiple of the divisor is added, to keep the dividend from going below 0.
        ("-16380,1,2,16387", "r1c1 % 7 == 1", 32),
        ("-16381,1,2,16386", "r1c1 % 7 == 1", 16),
        ("-2,-1,2,3", "r1c1 % 32749 != 32748", 32),
        ("1,2,3,4", "r1c1 % 40000 != 1", 16),
        ("-16380,1,2,16387", "r1c1 // 7 % 2 == 1", 32),
        ("-16381,1,2,16386", "r1c1 // 7 % 2 == 1", 16),
        ("-31,1,2,31", "r1c1 ^ 3 % 2 == 1", 32),
        ("-31,1,2,32", "r1c1 ^ 3 % 2 == 1", 16),
        ("1,2,3,4", "big[r1c1] % 2 == 1", 32),
        ("1,2,3,5", "big[r1c1] % 2 == 1", 16),
        // Arguments are compared as bytes while they span at most 254.
        (
            "0,1,253,254",
            "distinct(r1c1, r1c2 + r1c3 % 2 * 0, 254 - r1c3)",
            32,
        ),
        ("0,1,254,255", "distinct(r1c1, r1c2, 255 - r1c3)", 32),
        ("0,1,255,256", "distinct(r1c1, r1c2, 256 - r1c3)", 32),
        ("0,1,32766,32767", "distinct(r1c1, r1c2, 32767 - r1c3)", 32),
        // Only differences need to fit.
        (
            "100000001..100000004",
            "abs(r1c1 - r1c2) * abs(r1c3 - r1c4) == 4",
            32,
        ),
        (
            "0,1,2,16383",
            "max(r1c1 + r1c2, r1c3) - min(r1c1, r1c4) > 2",
            32,
        ),
        (
            "0,1,2,16384",
            "max(r1c1 + r1c2, r1c3) - min(r1c1, r1c4) > 2",
            16,
        ),
    ];
    for ((values, rule, lanes), simd) in iproduct!(cases, back_ends()) {
        let toml = format!(
            "size = '1x4'\nvalues = '{values}'\nrules = '{rule}'\ndata.big = [-32767, 0, 5, 32767, 32768]"
        );
        let engine = engine_of(&toml, simd, Purpose::Sample).expect(&toml);
        assert_eq!(
            (engine.name.name(), engine.kernel.lanes()),
            ("rules", lanes),
            "{toml}"
        );
        assert_keeps_count(&engine, 0.0, &toml);
    }
}

#[test]
fn the_logarithm_is_zero_only_at_zero_and_within_a_step_of_the_true_one() {
    for fineness in [0, 1, 3] {
        assert_eq!(logarithm(0, fineness), 0);
        for cost in (1..300).chain((9..62).map(|bits| 3 << (bits - 1))) {
            let steps = f64::from(1 << fineness);
            let exact = (cost as f64 + 1.0).log2() * steps;
            let ours = logarithm(cost, fineness) as f64;
            // A straight line between powers of two is at most 0.087 below the logarithm.
            assert!(
                ours >= 1.0 && (-0.087 * steps..=1.0).contains(&(ours - exact)),
                "{cost}: {ours}"
            );
        }
    }
}

fn row_of(cells: usize, rules: impl Iterator<Item = String>) -> String {
    format!("size = '1x{cells}'\nrules = {:?}", rules.collect_vec())
}

#[test]
fn the_kernel_and_lambda_do_not_depend_on_how_a_rule_is_written() {
    let pairs =
        |rule: fn(usize, usize) -> String| row_of(40, (1..=20).map(move |k| rule(k, k + 20)));
    let squares = |square: fn(usize) -> String| (1..=10).map(square).collect_vec();
    let plain = squares(|i| format!("r1c{i} * r1c{i}")).join(" + ");
    let reversed = squares(|i| format!("(r1c{0} + 0) * r1c{0}", 11 - i)).join(" + ");
    let one = |rule: String| row_of(20, [rule].into_iter());
    let families = [
        (
            "focused",
            vec![
                pairs(|a, b| format!("abs(r1c{a} - r1c{b}) == {}", a + 1)),
                pairs(|a, b| format!("{} - abs(r1c{b} - r1c{a}) == 0", a + 1)),
                pairs(|a, b| format!("r1c{a} - r1c{b} == {0} or r1c{b} == r1c{a} + {0}", a + 1)),
                pairs(|a, b| format!("r1c{b} == r1c{a} + {}", a + 1)),
            ],
        ),
        (
            "rules",
            vec![
                one(format!("{plain} == 1435")),
                one(format!("0 == 1435 - ({reversed})")),
            ],
        ),
    ];
    for (kernel, ways) in families {
        let choice = |toml: &String| {
            let engine = engine_of(toml, Simd::Auto, Purpose::Search).unwrap();
            assert_eq!(engine.name.name(), kernel, "{toml}");
            engine.hints().initial.lambdas(2)
        };
        assert!(ways.iter().map(choice).all_equal(), "{kernel}");
    }
}

#[test]
fn a_distinct_of_very_many_arguments_is_left_to_the_counts_of_the_reference_kernel() {
    for (cells, kernel) in [(512, "rules"), (513, "reference")] {
        let arguments = (1..=cells).map(|i| format!("r1c{i} + {i}")).join(", ");
        let toml = row_of(cells, [format!("distinct({arguments})")].into_iter());
        assert_eq!(
            engine_of(&toml, Simd::Auto, Purpose::Sample)
                .unwrap()
                .name
                .name(),
            kernel
        );
    }
}

/// The sums of a square freeze the parities of its cells, until those weigh far more than at first.
#[test]
fn a_class_that_stays_broken_gains_weight_and_q_stays_the_puzzles_own() {
    let parity = |(row, column): (usize, usize)| {
        let is_odd = row.abs_diff(6) + column.abs_diff(6) < 6;
        format!("r{row}c{column} % 2 == {}", u8::from(is_odd))
    };
    let rules = iproduct!(1..=11, 1..=11).map(parity).collect_vec();
    let puzzle = puzzle(&format!("base = 'magic:11'\nrules = {rules:?}"));
    for name in [KernelName::Rules, KernelName::Focused] {
        let problem = problem(&puzzle, Energy::Missing, true).unwrap();
        let solver = crate::Solver::new().kernel(name);
        let engine = crate::search::engine(&solver, problem, Purpose::Search).unwrap();
        let mut pack = pack_at(&engine, 3.0);
        let mut highest = 0;
        for _ in 0..40 {
            pack.advance(2048);
            let weights = pack.weights.clone().unwrap();
            highest = highest.max(weights.factors[1]);
            for (lane, state) in pack.monitor.lanes.iter().zip(states(&pack)) {
                let parts = score::parts(&engine.problem, &state);
                let of_rules = engine.problem.terms.iter().zip(&parts);
                let of_rules = of_rules.filter(|(term, _)| term.formula().is_some());
                let broken: i64 = of_rules.map(|(_, part)| part).sum();
                assert_eq!(lane.q, parts.iter().sum::<i64>());
                assert_eq!(lane.surplus, (weights.factors[1] - 1) * broken);
            }
        }
        assert!(highest > engine.costs.classes[1].factor, "{name}");
    }
}
