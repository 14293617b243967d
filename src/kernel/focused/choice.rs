//! Which problems the focused kernel finds a hit in sooner than lanes do.

use itertools::Itertools;

use crate::kernel::search_cost::FEW_CELLS;
use crate::problem::{Form, FreeTerm, Problem};

// These benchmarks of `benches/hits/` set the constants here:
// - sums: `hit/magic:10`, `hit/blocks-12`, `hit/gaps-32` and `hit/associative-9`
// - the warm start: `hit/magic8` and `hit/magic10`
// - rules beside sums: `hit/magic10-rules`, `hit/magic10-products` and `hit/non-consecutive-10`
// - rules alone: `hit/all-interval:16`, `hit/costas:14` and `hit/products`

/// From this many free cells on, it is faster on any sums.
const ALWAYS_CELLS: usize = 1000;
/// With evenly spaced values it is faster from fewer cells on, if each cell has few terms: from order 11 with
/// blocks, and from order 10 without. Each entry is the least number of cells, and the most terms a cell.
const FEW_TERMS: [(usize, f64); 2] = [(121, 3.9), (90, 2.3)];
/// In a fold it is faster from this many cells on, however many terms they have.
const FOLDED_CELLS: usize = 80;
/// A warm start pays from this many cells on, with this many to each sum: a third of a run in lanes would then be
/// the descent. With fewer, replicas that start from one state get trapped together.
const WARM_START_CELLS: usize = 64;
const WARM_START_FREEDOM: f64 = 3.0;

/// With rules on most cells, it is faster from this many cells on.
const RULES_CELLS: usize = 16;
/// Beside sums, only its moves meet a product of a few cells soon. They break sums, which with fewer cells than this
/// are hard to mend.
const ROUGH_CELLS: usize = 36;
/// With more mentions of a cell in `distinct`, nearly every cell has a clash until the end, so focus is no help.
const MOST_CLASHING_MENTIONS: usize = 5;
/// The same for rough rules, of which a move that mends one breaks the others on its cells.
const MOST_ROUGH_MENTIONS: f64 = 1.5;

/// What the kernel's moves are mostly for.
#[derive(Clone, Copy, PartialEq)]
pub enum Focus {
    /// Plain sums are kept in slots, and any other terms in a circuit.
    Sums,
    /// All terms are kept in a circuit.
    Rules,
}

impl Focus {
    /// `None` if another kernel is faster.
    pub fn of(problem: &Problem) -> Option<Self> {
        if problem.pools.len() > 1 || problem.candidates.is_some() {
            None
        } else if has_plain_sums(problem) {
            beats_lanes_on_sums(problem).then_some(Self::Sums)
        } else {
            has_small_rules(problem).then_some(Self::Rules)
        }
    }

    /// Whether a term is kept in the circuit.
    pub fn is_rule(self, term: &FreeTerm) -> bool {
        self == Self::Rules || !term.is_plain_sum()
    }
}

/// Whether the kernel makes a worthwhile warm start for lanes.
pub fn suits_warm_start(problem: &Problem) -> bool {
    problem.pools.len() == 1
        && problem.cells() >= WARM_START_CELLS
        && problem.freedom() >= WARM_START_FREEDOM
        && has_plain_sums(problem)
        && is_evenly_spaced(problem)
}

pub fn is_evenly_spaced(problem: &Problem) -> bool {
    let gaps = &mut problem.alphabet.windows(2).map(|two| two[1] - two[0]);
    gaps.all_equal()
}

/// Whether it has nothing but plain sums, or enough of them to aim at.
fn has_plain_sums(problem: &Problem) -> bool {
    problem.terms.iter().all(FreeTerm::is_plain_sum)
        || problem.is_covered_by(FreeTerm::is_plain_sum)
}

fn beats_lanes_on_sums(problem: &Problem) -> bool {
    let cells = problem.cells();
    let in_sums = problem.memberships_of(FreeTerm::is_plain_sum);
    let in_rules = problem.memberships_of(|term| term.formula().is_some());
    let terms = in_sums as f64 / problem.independent_cells() as f64;
    let has_few_terms = FEW_TERMS
        .iter()
        .any(|&(least, most)| cells >= least && terms < most);
    let is_large_fold = problem.is_folded() && cells >= FOLDED_CELLS;
    let has_many_rules = cells >= RULES_CELLS && in_rules >= problem.shown_cells();
    let is_rough_and_small = |term: &FreeTerm| {
        let outline = problem.outline(term);
        term.formula().is_some() && outline.is_rough && outline.width <= FEW_CELLS
    };
    let has_rough_rule = cells >= ROUGH_CELLS && problem.terms.iter().any(is_rough_and_small);
    cells >= ALWAYS_CELLS
        || has_many_rules
        || has_rough_rule
        || is_evenly_spaced(problem) && (has_few_terms || is_large_fold)
}

/// Whether it has many cells, and rules that one swap can mend without breaking many others.
fn has_small_rules(problem: &Problem) -> bool {
    let mut small = 0;
    let mut large = 0;
    let mut clashing = 0;
    let mut rough = 0;
    for term in &problem.terms {
        let outline = problem.outline(term);
        match (outline.width <= FEW_CELLS, outline.is_rough) {
            (false, true) => return false,
            (false, false) => large += outline.mentions,
            (true, true) => rough += outline.mentions,
            (true, false) => small += outline.mentions,
        }
        if outline.form == Form::Clashes && outline.mentions > FEW_CELLS {
            clashing += outline.mentions;
        }
    }
    let cells = problem.shown_cells();
    // Spare values make an equation rarer to meet by chance, but a `distinct` easier.
    let choices = if clashing > 0 { cells } else { problem.cells() };
    choices >= RULES_CELLS
        && small + rough > large
        && clashing <= MOST_CLASHING_MENTIONS * cells
        && rough as f64 <= MOST_ROUGH_MENTIONS * cells as f64
}
