//! The tuned numbers of the plan. A benchmark can override them without a rebuild:
//!
//! ```text
//! PT_SOLVE_TUNING=focused_cells=400,sum_spread=1.4 cargo bench --bench hits
//! ```
//!
//! Each group names the cases of `benches/hits/` that set its numbers.

use std::sync::LazyLock;

use crate::base::error::{Error, Result, quoted};

const VARIABLE: &str = "PT_SOLVE_TUNING";
/// No number is larger. A threshold at this value is never reached.
const MOST: f64 = 1e9;

/// Each entry is `name = default, least;`.
macro_rules! tuning {
    ($($(#[$about:meta])* $name:ident = $default:literal, $least:literal;)*) => {
        pub struct Tuning {
            $($(#[$about])* pub(super) $name: f64,)*
        }

        impl Tuning {
            const DEFAULT: Self = Self { $($name: $default as f64,)* };

            /// The number of this name, and the least that it may be.
            fn entry(&mut self, name: &str) -> Option<(&mut f64, f64)> {
                match name {
                    $(stringify!($name) => Some((&mut self.$name, $least as f64)),)*
                    _ => None,
                }
            }
        }
    };
}

tuning! {
    // The kernel for sums: `hit/magic:10`, `hit/blocks-12`, `hit/gaps-32`, `hit/associative-9` and `hit/pandiagonal-11`.

    /// With evenly spaced values, focused moves beat lanes from this many cells to each sum on, if the sums are full lines.
    focused_freedom = 4.4, 0;
    /// In a fold of such values they do from this many cells on.
    folded_cells = 100, 0;
    /// From this many cells on they do on any sums.
    focused_cells = 400, 0;

    // The kernel for rules: `hit/all-interval:16`, `hit/costas:16`, `hit/products`, `hit/non-consecutive-10` and
    // `hit/magic10-products`.

    /// Up to this many cells, a rule is small: one swap can mend it.
    small_arity = 4, 0;
    /// With small rules on most cells, focused moves beat lanes from this many cells on.
    rules_cells = 16, 0;
    /// Beside sums, only focused moves meet a small product soon. With fewer cells, the sums that they break stay broken.
    rough_cells = 36, 0;
    /// With more mentions of a cell in `distinct`, nearly every cell has a clash until the end, so focus is no help.
    distinct_mentions = 5, 0;
    /// With more mentions of a cell in rough rules, a move that mends one rule breaks the others.
    rough_mentions = 1.5, 0;
    /// With more arguments in a `distinct`, the counts of the reference kernel beat comparing them all in lanes.
    lane_arguments = 512, 0;

    // The kernel for distinct groups: `hit/given-16`, `hit/sudoku:16`, `hit/latin:17` and `hit/williams`; and
    // the problems `TUNING` of `scripts/wishes.py`.

    /// From this many values on, a partial grid beats lanes.
    partial_values = 17, 0;
    /// With fewer values it does if a cell has this many candidates on average, which leaves many solutions.
    loose_candidates = 9.5, 0;
    /// Lanes beat a partial grid if the wide rules of an average cell have more mentions than this.
    wide_mentions = 22, 0;
    /// Lanes often beat a partial grid if the average sum has more cells than this. The cages of a killer sudoku have fewer.
    long_sum_cells = 5, 0;

    // Search costs: `hit/magic10-rules`, `hit/magic10-products`, `hit/langford:200`, `hit/tableau` and `hit/money`.

    /// Sums freeze the cells on the way down, so a rule beside them must be met first, and then stay met.
    beside_sums = 6, 1;
    /// A rough equation beside sums takes many tries to meet again.
    rough_beside_sums = 20, 1;
    /// The search cost of a clash among focused moves.
    focused_clash = 8, 1;
    /// The search cost of a clash beside rough rules in lanes.
    rough_clash = 32, 1;

    // Weights that adapt: the problems `TUNING` of `scripts/wishes.py`, as timed by `scripts/plans.py`.

    /// How often the first epoch counts the faults, and the factor by which each epoch is longer than the last.
    weight_epoch = 2, 0;
    weight_epoch_growth = 1.1, 1;
    /// The weights shift if the worst class has over this many times the faults of the best.
    imbalance = 3, 1;
    /// What a broken equation counts for, where a clash or a broken inequality counts for 1. Nearly any swap breaks one.
    equation_severity = 0.4, 0;
    /// What a sum of a magic square counts for, beside rules that should hold first.
    sum_severity = 0.1, 0;

    // The ladder of distinct groups in lanes: `hit/hard-9`, `hit/killer` and `hit/sudoku:16`.

    /// The more swaps can break a solution, the larger λ must be to keep it. So λ grows by this with their log.
    group_lambda = 0.61, 0.001;
    /// λ falls no further below this log of the swaps, which is about that of an empty 9x9 sudoku.
    least_log_swaps = 5.8, 1;
    /// Hit times of distinct groups rise steeply on both sides of the best λ, so their ladder is short.
    group_spread = 1.12, 1.001;

    // The ladder of sums in lanes: `hit/magic8-blocks`, `hit/magic10`, `hit/pandiagonal-7` and `hit/hexagon:3`.

    /// λ for each free cell that a sum has to itself. With fewer, solutions are rarer, and a smaller λ finds them.
    sum_lambda = 0.68, 0.001;
    /// With many free cells, λ grows only by this with their log.
    loose_sum_lambda = 0.6, 0.001;
    /// The best λ varies this much between puzzles that the features cannot tell apart.
    sum_spread = 1.6, 1.001;
    /// Hits come soonest between these activities: near the first with few solutions, and near the second in a fold.
    least_activity = 0.45, 0;
    most_activity = 0.9, 0;

    // The ladder of rough rules in lanes: `hit/partition-80`, `hit/products` and `hit/equal-products`.

    /// λ, if each cell is in one rule. At 0.087 a replica would spend equal times at all magnitudes of a cost.
    rough_lambda = 0.115, 0.001;

    // Plateaus: the problems `TUNING` of `scripts/loop_wishes.py`, as timed by `scripts/plans.py`.

    /// Q has plateaus if a move changes a term of its cell by at most this on average, where the least change is 1.
    plateau_change = 0.75, 0;
    /// The ladder of lanes on plateaus, for a least cost of 1.
    plateau_lambda = 4.8, 0.001;
    plateau_spread = 1.5, 1.001;

    // The ladder of focused moves: `hit/magic:20`, `hit/magic:100`, `hit/all-interval:24` and `hit/knight-5`.

    /// On sums, λ grows by this with the log of the cells, each of which can break a solution.
    focused_lambda = 0.97, 0.001;
    /// Two rungs must be this close to exchange.
    focused_spread = 1.15, 1.001;
    /// Rules that leave few solutions are met soonest at this λ for each clash, and loose rules in the cold.
    hot_clash_lambda = 2, 0.001;

    // The ladder of a tight fold: `hit/franklin:16`, `hit/pandiagonal-11` and `hit/cube:6`.

    /// A fold with fewer pairs to each equation is *tight*. It hits only in a narrow band of λ, just before it freezes.
    tight_freedom = 4.5, 0;
    /// That λ is `tight_lambda` × (pairs to each equation)^`tight_power`, over the scale of Q.
    tight_lambda = 3.3, 0.001;
    tight_power = 0.4, 0;
    tight_spread = 1.06, 1.001;

    // The ladder of partial grids: `hit/given-25`, `hit/given-36`, `hit/given-81` and `hit/given-latin-50`.

    /// The more candidates a cell has, the more ways there are to empty it. λ grows by this with their log.
    partial_lambda = 2, 0.001;
    /// What is added to that λ. A Latin square freezes later than a sudoku.
    added_for_sudoku = 0.85, 0.2;
    added_for_latin = 2.5, 0.2;
    /// The ladder reaches this far to each side. Hit times rise steeply beyond.
    partial_reach = 0.15, 0.001;
    /// The range of the variance of Q, over the root of the cells. Above it a grid stays disordered, and below it trapped.
    least_sudoku_variance = 0.35, 0;
    most_sudoku_variance = 0.9, 0;
    least_latin_variance = 0.08, 0;
    most_latin_variance = 0.2, 0;
    /// No more cells count for that, as a larger Q would too seldom fall to 0.
    variance_cells = 1200, 1;
    /// In a fold of a Graeco-Latin square, λ grows by this with the log of the side: `hit/graeco:14` and `hit/graeco:18`.
    graeco_lambda = 3, 0.001;

    // The ladder of partial grids with rules: published f-puzzles, searched without path consistency. `hit/miracle` and
    // `hit/anti-knight-16` are quick checks.

    /// λ for up to the 81 cells of a sudoku. It grows by `weighted_growth` with the log of any more.
    weighted_lambda = 3.7, 0.001;
    weighted_growth = 0.45, 0;
    weighted_spread = 1.05, 1.001;

    // Whole-line moves: `hit/bimagic-14`, `hit/squares-9`, `hit/primes-7` and `hit/bimagic-12`.

    /// With fewer cells, the last lines have too few solutions, and swaps in lanes are faster.
    line_cells = 40, 0;
    /// The log of the fillings of a line must be this many times that of its range.
    line_fillings = 1, 0;
    /// Rules may pin this share of the cells.
    pinned_share = 0.25, 0;
    /// Swaps are a rival if the range of a line is at most this.
    swap_range = 500, 0;
    /// The λ of an open line. Hit times change little from 0.5 to 3.
    line_lambda = 1.5, 0.001;
    line_spread = 1.2, 1.001;

    // Warm starts: `hit/magic8`, `hit/magic10` and `hit/langford:200`.

    /// Lanes on sums get one from this many cells on, as a third of their run would be the descent.
    warm_cells = 64, 0;
    /// With fewer cells to each sum, replicas that start from one state get trapped together.
    warm_freedom = 3, 0;
    /// Its steps for each cell.
    warm_steps = 25, 0;
    /// Focused moves on rules start with a descent that is colder than their ladder by this factor.
    cold_start = 1.6, 0.001;
    cold_steps = 60, 0;
    /// A cell that takes any value counts as one cell for each, up to this many. Focused moves aim at the value they need.
    warm_values = 16, 1;

    // Objectives: the problems of `scripts/objectives.py`, and those of `scripts/objective_wishes.py`.

    /// The first ladder runs from the first of these to the second, over the typical change of a swap.
    hot_objective_lambda = 4, 0.001;
    cold_objective_lambda = 40, 0.001;
    /// While each swap is tried once, the hottest rung makes this many moves for each cell, and the coldest this many in all.
    hot_moves = 0.8, 0.0001;
    cold_moves = 3, 0.0001;
    /// Both are multiplied by this if rules cross in most cells. Those hold only in the cold.
    ruled_moves = 0.25, 0.0001;
    /// Where each cell has few swaps, the hottest rung still has no more than this.
    most_mobility = 0.15, 0.0001;
    /// The steps of a round, and those under one ceiling.
    objective_round = 1024, 1;
    objective_ceiling = 16, 1;
    /// The first epoch of the tuner tries each swap this often.
    objective_epoch = 2, 0;

    // Functions: the problems of `scripts/functions.py`, and `examples/water.rs`.

    /// The first ladder, the round, the first epoch and the replicas. A function has far fewer steps, and so needs a quick start.
    function_hot_lambda = 1, 0.001;
    function_cold_lambda = 8, 0.001;
    function_round = 32, 1;
    function_epoch = 0.1, 0;
    function_replicas = 8, 2;
    /// The mobilities of the two ends if rules cross in most cells. They are high, as a step has many swaps to choose from.
    screened_hot_mobility = 0.85, 0.0001;
    screened_cold_mobility = 0.15, 0.0001;
    /// A swap reaches the function if it passes on this share of its penalty.
    screened_share = 0.6, 0;
    /// The penalty falls if the coldest rung has less resistance than this.
    least_resistance = 0.15, 0.0001;
    /// The share of swaps that are between near values, and the same if sums cross in most cells.
    near_share = 0.25, 0;
    summed_near_share = 0.9, 0;

    // Arms: `hit/pandiagonal-7`, `hit/pandiagonal-40`, `hit/most-perfect-12`, `hit/any-values-5`, `hit/spare-values-13`
    // and `hit/graeco:10`. Times are in seconds, as reckoned from steps.

    /// The first arm runs alone for this many steps of a pack, or for its descent if that takes longer.
    opening_steps = 131_072, 0;
    /// The opening of a design is this short, and so is that of most arms that have a rival.
    short_opening = 0.001, 0;
    /// The longest opening of a later arm. A cyclic fold has all of it, as the first nearly always has a design.
    later_opening = 0.015, 0;
    /// A restriction has this many of the usual openings, as its solution is wanted more than one of the next.
    restriction_openings = 32, 0;
    /// The best fold may have no solution, so up to this many are searched.
    most_folds = 3, 0;
    /// Chosen folds together get this many times the time of the first arm.
    fold_share = 2, 0.001;
    /// They get this much beside rules or lone equations, which seldom share the symmetry of a fold.
    ruled_fold_share = 0.75, 0.001;
    /// Cyclic folds get this much, as the first arm finds only small designs.
    cyclic_share = 6, 0.001;
    /// A rival kernel gets this many times the time of the first arm.
    rival_share = 1, 0.001;
    /// A fold first starts afresh if it has come no lower for this long.
    patience = 0.03, 0;
}

impl Tuning {
    /// The defaults, with what the environment overrides. Fails if that cannot be read.
    pub fn get() -> Result<&'static Self> {
        static TUNING: LazyLock<Result<Tuning, String>> = LazyLock::new(|| {
            let text = std::env::var_os(VARIABLE).unwrap_or_default();
            Tuning::parse(&text.to_string_lossy())
        });
        let tuning = TUNING.as_ref();
        tuning.map_err(|cause| Error::new(cause).at(VARIABLE))
    }

    fn parse(overrides: &str) -> Result<Self, String> {
        let mut tuning = Self::DEFAULT;
        for item in overrides.split(',').filter(|item| !item.is_empty()) {
            let (name, value) = item.split_once('=').unwrap_or((item, ""));
            let Some((number, least)) = tuning.entry(name.trim()) else {
                return Err(format!("{} is no tuned number", quoted(name)));
            };
            *number = match value.trim().parse() {
                Ok(value) if (least..=MOST).contains(&value) => value,
                _ => return Err(format!("{name} must be from {least} to {MOST:e}")),
            };
        }
        Ok(tuning)
    }
}
