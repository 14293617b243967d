//! Which kernel should find a hit soonest.

use itertools::Itertools;

use super::plateaus::has_plateaus;
use super::tuning::Tuning;
use crate::kernel::KernelName::{self, *};
use crate::kernel::{Engine, Kernel, MOST_PARTIAL_DEPTH, as_sum, candidates_per_cell};
use crate::problem::{Form, FreeTerm, Problem};

/// The kernels that suit a problem, the fastest first. Some of them may be unable to run it.
pub fn ranked<'a>(
    problem: &'a Problem,
    tuning: &'a Tuning,
) -> impl Iterator<Item = KernelName> + 'a {
    let suits = |kernel: &KernelName| match kernel {
        PartialRules => suits_partial_rules(problem, tuning),
        Partial => suits_partial(problem, tuning),
        Focused if problem.has_plain_sums() => suits_focus_on_sums(problem, tuning),
        Focused => Mentions::of(problem, tuning).suit_focus(problem, tuning),
        Rules => !problem
            .terms
            .iter()
            .any(|term| arguments(problem, term) > tuning.lane_arguments),
        Lines => has_wide_sums(problem, tuning),
        Auto | Sums | Digits | Reference | Objective => true,
    };
    [
        Lines,
        PartialRules,
        Partial,
        Digits,
        Focused,
        Rules,
        Sums,
        Reference,
    ]
    .into_iter()
    .filter(suits)
}

/// A second kernel for the problem of `engine`, where its features do not tell which of the two is faster. `Auto` stands
/// for the next in rank.
pub fn rival(engine: &Engine, tuning: &Tuning) -> Option<KernelName> {
    let problem = &engine.problem;
    let is_large = problem.shown_cells() as f64 >= tuning.focused_cells;
    let other = match engine.name {
        Digits if is_large && problem.has_pools_of_one_cell() => Focused,
        Digits => return has_long_sums(problem, tuning).then_some(PartialRules),
        _ if problem.candidates.is_some() => return None,
        Lines => {
            let outlook = engine.kernel.outlook()?;
            let may_do =
                !outlook.rules.is_empty() || outlook.log_range <= libm::log(tuning.swap_range);
            return may_do.then_some(Auto);
        }
        Focused => Rules,
        Rules | Sums => Focused,
        _ => return None,
    };
    let is_close = if !problem.has_plain_sums() {
        let are_mostly_small = Mentions::of(problem, tuning).are_mostly_small();
        match has_plateaus(problem, tuning) {
            true => is_large || engine.costs.adapts() && are_mostly_small,
            false => has_free_choice(problem) && engine.costs.adapts() && are_mostly_small,
        }
    } else if engine.name == Focused {
        (problem.cells() as f64) < tuning.focused_cells && may_trap_focus(problem)
    } else {
        has_lone_equations(problem, tuning)
    };
    is_close.then_some(other)
}

/// Whether most cells lie in sums, and a single swap seldom mends one: the values have uneven gaps, or a long sum adds up
/// their squares or the like.
fn has_wide_sums(problem: &Problem, tuning: &Tuning) -> bool {
    let is_curved = |term: &FreeTerm| {
        term.linear_target().is_none()
            && term.cells.len() as f64 > tuning.small_arity
            && as_sum(term).is_some()
    };
    problem.candidates.is_none()
        && problem.shown_cells() as f64 >= tuning.line_cells
        && (!problem.is_evenly_spaced() || problem.terms.iter().any(is_curved))
        && 2 * problem.memberships_of(|term| term.is_plain_sum() || is_curved(term))
            >= problem.independent_cells()
}

/// Whether a ranked kernel is worth running. Only that for whole lines has to be built to tell: its last lines need enough
/// fillings, and few cells may be *pinned* by rules that nearly any swap would break.
pub fn is_promising(kernel: &dyn Kernel, problem: &Problem, tuning: &Tuning) -> bool {
    let Some(outlook) = kernel.outlook() else {
        return true;
    };
    let pins = |term: &&FreeTerm| {
        let outline = problem.outline(term);
        outline.form == Form::Equation && term.cells.len() > 1
            || outline.arity as f64 > tuning.small_arity
    };
    let rules = outlook.rules.iter().map(|&rule| &problem.terms[rule]);
    let pinned = rules.filter(pins).flat_map(|term| &term.cells).unique();
    outlook.log_fillings >= tuning.line_fillings * outlook.log_range
        && pinned.count() as f64 <= tuning.pinned_share * problem.shown_cells() as f64
}

/// Whether a cell can swap with any other, or takes any value. Within a row, few swaps mend a rule.
fn has_free_choice(problem: &Problem) -> bool {
    problem.pools.len() == 1 || problem.has_pools_of_one_cell()
}

/// Whether it has only distinct groups and sums, and those are long. A partial grid is blind to such a sum until nearly
/// all its cells are filled.
fn has_long_sums(problem: &Problem, tuning: &Tuning) -> bool {
    let sums = problem.terms.iter().filter(|term| term.is_plain_sum());
    let cells = problem.memberships_of(FreeTerm::is_plain_sum);
    !problem.has_rules() && cells as f64 > tuning.long_sum_cells * sums.count() as f64
}

/// Beside sums, a rule on several cells can trap focused moves in every other run, as a long chain of `<` does. But lanes
/// seldom meet a rough rule there.
fn may_trap_focus(problem: &Problem) -> bool {
    let mut rules = problem.terms.iter().filter(|term| term.formula().is_some());
    rules.clone().any(|term| term.cells.len() > 1)
        && rules.all(|term| !problem.outline(term).is_rough)
}

/// Whether small sums, such as `a + 1 == b`, stand here and there among the lines. In lanes they tend to freeze unmet.
pub fn has_lone_equations(problem: &Problem, tuning: &Tuning) -> bool {
    let memberships = problem.memberships();
    let is_small_sum = |term: &FreeTerm| {
        let is_below_mean = term.cells.len() * problem.terms.len() < memberships;
        term.is_running_sum() && term.cells.len() as f64 <= tuning.small_arity && is_below_mean
    };
    let terms = problem.terms.iter().zip(problem.lone_terms());
    let lone = terms.filter(|&(term, is_lone)| is_lone && is_small_sum(term));
    // Givens can leave the two diagonals that short.
    lone.count() > 2
}

/// About how many arguments a `distinct` has; 0 for any other term.
fn arguments(problem: &Problem, term: &FreeTerm) -> f64 {
    let outline = problem.outline(term);
    match outline.form {
        Form::Clashes => outline.mentions as f64 / outline.arity as f64,
        Form::Equation | Form::Inequality => 0.0,
    }
}

fn suits_partial(problem: &Problem, tuning: &Tuning) -> bool {
    let values = problem.alphabet.len() as f64;
    values >= tuning.partial_values
        || values >= tuning.loose_candidates
            && candidates_per_cell(problem) >= tuning.loose_candidates
}

/// A partial grid works out each wide rule of a cell again for each candidate.
fn suits_partial_rules(problem: &Problem, tuning: &Tuning) -> bool {
    let suits_lanes = (problem.alphabet.len() as f64) < tuning.partial_values;
    if problem.candidates.is_none() || suits_lanes && has_long_sums(problem, tuning) {
        return false;
    }
    let mut rules = problem
        .terms
        .iter()
        .filter(|term| !term.is_distinct())
        .peekable();
    if rules.peek().is_none() {
        return problem.depth() > MOST_PARTIAL_DEPTH;
    }
    let wide = rules.filter(|term| term.cells.len() as f64 > tuning.small_arity);
    let work: usize = wide
        .map(|term| term.cells.len() * problem.outline(term).mentions)
        .sum();
    work as f64 <= tuning.wide_mentions * problem.cells() as f64
}

fn suits_focus_on_sums(problem: &Problem, tuning: &Tuning) -> bool {
    let cells = problem.cells() as f64;
    let rules = problem.terms.iter().filter(|term| term.formula().is_some());
    let outlines = rules.map(|term| (term.cells.len(), problem.outline(term)));
    let small: Vec<_> = outlines
        .filter(|(_, outline)| outline.arity as f64 <= tuning.small_arity)
        .collect();
    // A rule on one cell costs lanes little.
    let in_small_rules: usize = small
        .iter()
        .map(|&(cells, _)| cells)
        .filter(|&cells| cells > 1)
        .sum();
    let has_many_rules = cells >= tuning.rules_cells && in_small_rules >= problem.shown_cells();
    let has_rough_rule =
        cells >= tuning.rough_cells && small.iter().any(|(_, outline)| outline.is_rough);
    let is_large_fold = problem.is_folded() && cells >= tuning.folded_cells;
    // This is the freedom of a square whose sums are all as long as its side. A short sum counts for less, and spare
    // values loosen the sums as free cells do.
    let sums_per_cell =
        problem.memberships_of(FreeTerm::is_plain_sum) as f64 / problem.independent_cells() as f64;
    let freedom = cells / (problem.shown_cells() as f64).sqrt() / sums_per_cell;
    let is_loose = freedom >= tuning.focused_freedom;
    cells >= tuning.focused_cells
        || has_many_rules
        || has_rough_rule
        || (is_loose || is_large_fold) && problem.is_evenly_spaced()
}

/// How often the terms of each sort name a cell.
#[derive(Default)]
struct Mentions {
    small: usize,
    wide: usize,
    small_and_rough: usize,
    has_wide_rough_rule: bool,
    /// In a `distinct` of many arguments.
    in_distinct: usize,
}

impl Mentions {
    fn of(problem: &Problem, tuning: &Tuning) -> Self {
        let mut all = Self::default();
        for outline in problem.terms.iter().map(|term| problem.outline(term)) {
            if outline.arity as f64 <= tuning.small_arity {
                all.small += outline.mentions;
                all.small_and_rough += outline.mentions * usize::from(outline.is_rough);
            } else {
                all.wide += outline.mentions;
                all.has_wide_rough_rule |= outline.is_rough;
            }
            if outline.form == Form::Clashes && outline.mentions as f64 > tuning.small_arity {
                all.in_distinct += outline.mentions;
            }
        }
        all
    }

    fn are_mostly_small(&self) -> bool {
        self.small > self.wide && !self.has_wide_rough_rule
    }

    /// Whether there are many cells, and rules that one swap can mend without breaking many others. On
    /// plateaus it takes more cells, as cold lanes make many moves there.
    fn suit_focus(&self, problem: &Problem, tuning: &Tuning) -> bool {
        let cells = problem.shown_cells() as f64;
        // Spare values make an equation rarer to meet by chance, but a `distinct` easier.
        let choices = if self.in_distinct > 0 {
            cells
        } else {
            problem.cells() as f64
        };
        // This tries moves, and so comes last.
        let suits_plateaus_and_pools = || match has_plateaus(problem, tuning) {
            true => cells >= tuning.focused_cells || self.small_and_rough > 0,
            false => has_free_choice(problem),
        };
        self.are_mostly_small()
            && choices >= tuning.rules_cells
            && self.in_distinct as f64 <= tuning.distinct_mentions * cells
            && self.small_and_rough as f64 <= tuning.rough_mentions * cells
            && suits_plateaus_and_pools()
    }
}
