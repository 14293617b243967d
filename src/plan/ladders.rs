//! The initial ladder, from a problem's structure. The tuner corrects it.

use std::ops::{Range, RangeInclusive};

use super::costs::CostScheme;
use super::plateaus::has_plateaus;
use super::scale::{cost_scale, counts_clashes, mean_weight, sets_scale};
use super::tuning::Tuning;
use crate::kernel::{Kernel, KernelName, LadderDefaults, candidates_per_cell};
use crate::problem::{FreeTerm, Problem};
use crate::tempering::{Hints, Ladder};

/// The steps between exchanges. Shorter rounds spend more time exchanging than they save.
const ROUND: u64 = 2048;
/// Rules take long steps, and so can have rounds as short as this.
const SHORTEST_ROUND: u64 = 256;
/// The steps of a partial grid are so quick that a shorter round would not pay for handing it to another thread.
const PARTIAL_ROUND: u64 = 16_384;
/// A whole-line move takes thousands of steps.
const LINES_ROUND: u64 = 65_536;
/// Random swaps get enough rungs to span the initial ladder with frequent exchanges, even if that takes two packs.
pub const LEAST_REPLICAS: usize = 16;
const SUDOKU_CELLS: f64 = 81.0;

pub fn ladder(
    name: KernelName,
    kernel: &dyn Kernel,
    scheme: CostScheme,
    problem: &Problem,
    tuning: &Tuning,
) -> LadderDefaults {
    match name {
        KernelName::Focused if problem.has_plain_sums() => focused_on_sums(problem, tuning),
        KernelName::Focused => focused_on_rules(problem, tuning),
        KernelName::Lines => lines(tuning),
        KernelName::Partial => partial(problem, tuning),
        KernelName::PartialRules => partial_with_rules(problem, tuning),
        _ => of_random_swaps(name, kernel, scheme, problem, tuning),
    }
}

/// For kernels whose swaps are chosen without a look at the state.
fn of_random_swaps(
    name: KernelName,
    kernel: &dyn Kernel,
    scheme: CostScheme,
    problem: &Problem,
    tuning: &Tuning,
) -> LadderDefaults {
    let is_group = |term: &FreeTerm| counts_clashes(problem, term);
    let is_of_groups = problem.terms.iter().all(is_group)
        || problem.terms.iter().any(is_group) && problem.pools.len() > 1;
    let has_logarithms = scheme == CostScheme::Logarithms && kernel.has_search_cost();
    let has_plateaus = !has_logarithms && has_plateaus(problem, tuning);
    let initial = if has_logarithms {
        for_logarithms(problem, tuning)
    } else if has_plateaus {
        for_plateaus(problem, tuning)
    } else if is_of_groups {
        for_groups(problem, tuning)
    } else {
        for_sums(problem, tuning)
    };
    let gathers =
        !has_plateaus && (name == KernelName::Rules || name == KernelName::Sums && !is_of_groups);
    // Activity tells whether a replica is trapped only if a round tries most swaps about once.
    let of_swaps = (swaps(problem) as u64 / 2)
        .next_power_of_two()
        .clamp(SHORTEST_ROUND, ROUND);
    LadderDefaults {
        replicas: kernel.lanes().max(LEAST_REPLICAS),
        round: if scheme == CostScheme::Stated {
            ROUND
        } else {
            of_swaps
        },
        hints: Hints {
            best_activity: gathers.then_some(tuning.least_activity..=tuning.most_activity),
            ..Hints::new(initial)
        },
    }
}

/// The number of swaps that change a cell of the grid.
pub fn swaps(problem: &Problem) -> usize {
    let pairs = |cells: Range<usize>| cells.len() * cells.len().saturating_sub(1) / 2;
    let of_pool = |pool: &Range<usize>| pairs(pool.clone()) - pairs(problem.hidden_in(pool));
    problem.pools.iter().map(of_pool).sum()
}

/// For a kernel whose run is mostly the descent from its start, which every further replica would repeat.
fn two_rungs(hints: Hints) -> LadderDefaults {
    LadderDefaults {
        replicas: 2,
        round: ROUND,
        hints,
    }
}

/// A ladder that the tuner may not cool.
fn capped(initial: Ladder) -> Hints {
    Hints {
        coldest: Some(initial.at(1.0)),
        ..Hints::new(initial)
    }
}

fn for_groups(problem: &Problem, tuning: &Tuning) -> Ladder {
    let lambda = tuning.group_lambda * libm::log(swaps(problem) as f64).max(tuning.least_log_swaps);
    let terms_per_cell = problem.mean_terms_per_cell().max(1.0);
    Ladder::around(
        lambda * terms_per_cell.sqrt() / cost_scale(problem),
        tuning.group_spread,
    )
}

fn for_sums(problem: &Problem, tuning: &Tuning) -> Ladder {
    let cells = problem.independent_cells() as f64;
    let by_freedom = tuning.sum_lambda * problem.freedom();
    let lambda = by_freedom.min(tuning.loose_sum_lambda * libm::log(cells).max(1.0));
    Ladder::around(per_least_cost(lambda, problem), tuning.sum_spread)
}

fn for_plateaus(problem: &Problem, tuning: &Tuning) -> Ladder {
    Ladder::around(
        per_least_cost(tuning.plateau_lambda, problem),
        tuning.plateau_spread,
    )
}

/// Divides λ by the least cost of an average term.
fn per_least_cost(lambda: f64, problem: &Problem) -> f64 {
    let terms_per_cell =
        problem.memberships_of(sets_scale(problem)) as f64 / problem.independent_cells() as f64;
    lambda * terms_per_cell / cost_scale(problem)
}

fn for_logarithms(problem: &Problem, tuning: &Tuning) -> Ladder {
    let scale = mean_weight(problem) * problem.mean_terms_per_cell().max(1.0).sqrt();
    Ladder::around(tuning.rough_lambda / scale, tuning.sum_spread)
}

pub fn focused_on_sums(problem: &Problem, tuning: &Tuning) -> LadderDefaults {
    let is_tight = problem.is_folded()
        && problem.freedom() < tuning.tight_freedom
        && problem.is_evenly_spaced();
    let around = |lambda: f64, spread| Ladder::around(lambda / cost_scale(problem), spread);
    two_rungs(if is_tight {
        let lambda = tuning.tight_lambda * libm::pow(problem.freedom(), tuning.tight_power);
        capped(around(lambda, tuning.tight_spread))
    } else {
        let lambda = tuning.focused_lambda * libm::log(problem.shown_cells() as f64).max(1.0);
        Hints::new(around(lambda, tuning.focused_spread))
    })
}

/// The outline of rules does not tell whether they leave few solutions or many. So a third rung spans both cases.
fn focused_on_rules(problem: &Problem, tuning: &Tuning) -> LadderDefaults {
    let clash = tuning.focused_clash * mean_weight(problem);
    let hottest = tuning.hot_clash_lambda;
    let coldest = libm::log(problem.cells() as f64).max(hottest * tuning.focused_spread);
    LadderDefaults {
        replicas: 3,
        ..two_rungs(Hints::new(Ladder(vec![hottest / clash, coldest / clash])))
    }
}

/// Its λ weighs an open line. Q stands still during a long move, which the tuner would take for cold.
fn lines(tuning: &Tuning) -> LadderDefaults {
    let initial = Ladder::around(tuning.line_lambda, tuning.line_spread);
    LadderDefaults {
        round: LINES_ROUND,
        ..two_rungs(Hints {
            is_fixed: true,
            ..Hints::new(initial)
        })
    }
}

fn partial(problem: &Problem, tuning: &Tuning) -> LadderDefaults {
    // A cell of a Latin square has its pool and one term.
    let (added, least, most) = if problem.mean_terms_per_cell().round() < 2.0 {
        (
            tuning.added_for_latin,
            tuning.least_latin_variance,
            tuning.most_latin_variance,
        )
    } else {
        (
            tuning.added_for_sudoku,
            tuning.least_sudoku_variance,
            tuning.most_sudoku_variance,
        )
    };
    let lambda = tuning.partial_lambda * libm::log(candidates_per_cell(problem)) + added;
    let scale = (problem.cells() as f64).min(tuning.variance_cells).sqrt();
    partial_around(lambda, Some(scale * least..=scale * most), tuning)
}

pub fn of_graeco_fold(side: usize, tuning: &Tuning) -> LadderDefaults {
    partial_around(tuning.graeco_lambda * libm::log(side as f64), None, tuning)
}

fn partial_around(
    lambda: f64,
    best_variance: Option<RangeInclusive<f64>>,
    tuning: &Tuning,
) -> LadderDefaults {
    let initial = Ladder::around(lambda, 1.0 + tuning.partial_reach / lambda);
    let hints = match best_variance {
        Some(_) => Hints {
            best_variance,
            ..Hints::new(initial)
        },
        None => capped(initial),
    };
    LadderDefaults {
        round: PARTIAL_ROUND,
        ..two_rungs(hints)
    }
}

/// The weights of its items keep Q changing at any λ, which the tuner would take for heat.
fn partial_with_rules(problem: &Problem, tuning: &Tuning) -> LadderDefaults {
    let more = libm::log(problem.cells() as f64 / SUDOKU_CELLS).max(0.0);
    let lambda = tuning.weighted_lambda + tuning.weighted_growth * more;
    two_rungs(capped(Ladder::around(lambda, tuning.weighted_spread)))
}
