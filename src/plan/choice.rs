//! Which kernel should find a hit soonest.

use super::tuning::Tuning;
use crate::kernel::KernelName::{self, *};
use crate::problem::{Form, FreeTerm, Problem};

/// The kernels that suit a problem, the fastest first. Some of them may be unable to run it.
pub fn ranked<'a>(
    problem: &'a Problem,
    tuning: &'a Tuning,
) -> impl Iterator<Item = KernelName> + 'a {
    let suits = |kernel: &KernelName| match kernel {
        PartialRules => suits_weighted_items(problem, tuning),
        Partial => problem.alphabet.len() as f64 >= tuning.partial_values,
        Focused if problem.pools.len() > 1 => false,
        Focused if problem.has_plain_sums() => suits_focus_on_sums(problem, tuning),
        Focused => has_small_rules(problem, tuning),
        Rules => !problem.terms.iter().any(|term| {
            let outline = problem.outline(term);
            outline.form == Form::Clashes
                && (outline.mentions / outline.width.max(1)) as f64 > tuning.lane_arguments
        }),
        Auto | Sums | Digits | Reference => true,
    };
    [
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

fn suits_weighted_items(problem: &Problem, tuning: &Tuning) -> bool {
    let mut terms = problem.terms.iter();
    problem.candidates.is_some()
        && !terms.clone().any(|term| spans_the_grid(problem, term))
        && (!terms.all(FreeTerm::is_distinct) || problem.depth() as f64 >= tuning.weighted_depth)
}

/// Whether a term is a `distinct` of expressions on most cells, as that of a Williams design is. A partial grid would work
/// it out again for each candidate, so lanes are a hundred times faster. Set by `hit/williams`.
fn spans_the_grid(problem: &Problem, term: &FreeTerm) -> bool {
    let cells = term.cells.len();
    let is_large = cells > problem.alphabet.len() && 2 * cells > problem.cells();
    is_large && term.formula().is_some() && problem.outline(term).form == Form::Clashes
}

fn suits_focus_on_sums(problem: &Problem, tuning: &Tuning) -> bool {
    let cells = problem.cells() as f64;
    let in_sums = problem.memberships_of(FreeTerm::is_plain_sum);
    let in_rules = problem.memberships_of(|term| term.formula().is_some());
    let terms = in_sums as f64 / problem.independent_cells() as f64;
    let has_few_terms = cells >= tuning.blocks_cells && terms < tuning.blocks_terms
        || cells >= tuning.plain_cells && terms < tuning.plain_terms;
    let is_large_fold = problem.is_folded() && cells >= tuning.folded_cells;
    let has_many_rules = cells >= tuning.rules_cells && in_rules >= problem.shown_cells();
    let is_rough_and_small = |term: &FreeTerm| {
        let outline = problem.outline(term);
        term.formula().is_some() && outline.is_rough && outline.width as f64 <= tuning.small_width
    };
    let has_rough_rule =
        cells >= tuning.rough_cells && problem.terms.iter().any(is_rough_and_small);
    cells >= tuning.focused_cells
        || has_many_rules
        || has_rough_rule
        || problem.is_evenly_spaced() && (has_few_terms || is_large_fold)
}

/// Whether it has many cells, and rules that one swap can mend without breaking many others.
fn has_small_rules(problem: &Problem, tuning: &Tuning) -> bool {
    let mut small = 0;
    let mut large = 0;
    let mut clashing = 0;
    let mut rough = 0;
    for term in &problem.terms {
        let outline = problem.outline(term);
        match (outline.width as f64 <= tuning.small_width, outline.is_rough) {
            (false, true) => return false,
            (false, false) => large += outline.mentions,
            (true, true) => rough += outline.mentions,
            (true, false) => small += outline.mentions,
        }
        if outline.form == Form::Clashes && outline.mentions as f64 > tuning.small_width {
            clashing += outline.mentions;
        }
    }
    let cells = problem.shown_cells();
    // Spare values make an equation rarer to meet by chance, but a `distinct` easier.
    let choices = if clashing > 0 { cells } else { problem.cells() };
    choices as f64 >= tuning.rules_cells
        && small + rough > large
        && clashing as f64 <= tuning.clashing_mentions * cells as f64
        && rough as f64 <= tuning.rough_mentions * cells as f64
}
