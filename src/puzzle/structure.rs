//! The structure that follows from a [`Spec`]: its pools of values, and its terms.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use crate::math::gcd;
use itertools::Itertools;

use super::family::{Family, Property};
use super::labels::Labels;
use super::objective::Objective;
use super::rule::{self, Quantity, Rule};
use super::spec::{Spec, Values};
use super::{Constraint, Energy, FULL_WEIGHT, FixedSum, Group, Pool, SameSum, Shape, Term, groups};
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;
use crate::base::message::option::WEIGHTS;
use crate::base::message::{Message, OptionName};
use crate::deduction::Network;
use crate::formula::Range;

/// Everything about a puzzle but its name and its givens.
#[derive(Debug, Clone)]
pub struct Structure {
    /// What it was made from.
    pub spec: Spec,
    pub shape: Shape,
    /// The boxes of a sudoku, or the blocks of a square.
    pub blocks: Option<Shape>,
    /// Whether it is a sudoku or design, whose rows each hold all its values. Those are called digits, whatever they are.
    pub digits: bool,
    /// With [`Values::Any`], the values here are placeholders until presolve has chosen some.
    pub pools: Vec<Pool>,
    pub terms: Vec<Term>,
    /// For the verifier. Their terms are among the others.
    pub rules: Vec<Rule>,
    /// Its soft terms and rules are not among the others.
    pub objective: Option<Arc<Objective>>,
    /// The greatest measure of the objective that meets the goal. For a formula, the last term then asks for that.
    pub bound: Option<i64>,
    /// Each rule or table that has no effect, which its user should know.
    pub notes: Vec<Message>,
    /// [`Spec::outside`].
    outside: Vec<bool>,
    /// The groups whose sums are not known, and which other groups must match. [`SameSum`] refers to them.
    pub target_groups: Vec<Group>,
    /// Every value that a pool holds, ascending and once each. A value's index here is its *rank*.
    pub alphabet: Vec<i64>,
    pub labels: Labels,
    /// The greatest magnitude of a value. The rules cannot overflow within it.
    pub largest_value: i64,
    /// Weights are whole multiples of 1 / `unit`, so that the search adds integers.
    pub unit: i64,
    /// A known reason why there is no solution.
    pub impossible: Option<String>,
    /// It is made when first asked for. All puzzles of a file share it.
    pub(super) network: OnceLock<Arc<Network>>,
}

/// A puzzle with any values is offered at least those up to this, or up to a power of it.
const SMALL_VALUES: i64 = 1000;

/// A numerator and a denominator.
type Fraction = (i128, i128);

impl Structure {
    pub fn new(spec: Spec) -> Result<Self> {
        spec.check_options()?;
        let blocks = spec.checked_blocks()?;
        let groups = all_groups(&spec, blocks);
        let mut structure = Self {
            shape: spec.shape,
            blocks,
            digits: spec.has_digits(),
            pools: Vec::new(),
            terms: Vec::new(),
            rules: Vec::new(),
            objective: None,
            bound: None,
            notes: Vec::new(),
            largest_value: limits::VALUE,
            outside: spec.outside(),
            target_groups: spec.target_groups.clone(),
            alphabet: Vec::new(),
            labels: Labels::new(&spec)?,
            unit: FULL_WEIGHT,
            impossible: None,
            network: OnceLock::new(),
            spec,
        };
        if structure.digits {
            structure.ask_for_digits(groups);
        } else {
            structure.ask_for_sums(groups)?;
        }
        structure.terms.extend(structure.spec.terms.iter().cloned());
        structure.alphabet = structure.pools[0].values.iter().copied().dedup().collect();
        structure.check_terms_are_inside()?;
        let objective = structure.add_rules()?;
        structure.weigh_kinds()?;
        structure.reduce_weights();
        let softens_family = structure.softens_family();
        structure.add_objective(objective)?;
        let known = structure.spec.known_impossible(&structure.pools[0].values);
        structure.impossible = known
            .filter(|_| !softens_family)
            .or_else(|| structure.wrong_total_of_cages());
        let is_odd_franklin =
            structure.spec.family == Some(Family::Franklin) && structure.shape.rows % 2 == 1;
        if is_odd_franklin && structure.impossible.is_none() {
            fail!("a Franklin square has half rows, and so needs an even side");
        }
        Ok(structure)
    }

    /// Whether a cell lies between overlapping sudoku. It is in no pool and no term, and holds 0 in a grid.
    #[inline]
    pub fn is_outside(&self, cell: usize) -> bool {
        self.outside.get(cell) == Some(&true)
    }

    /// The grid that has a rank in each cell.
    pub fn grid_of(&self, ranks: impl Iterator<Item = usize>) -> Vec<i64> {
        let value = |(cell, rank): (usize, usize)| {
            if self.is_outside(cell) {
                0
            } else {
                self.alphabet[rank]
            }
        };
        ranks.enumerate().map(value).collect()
    }

    pub fn rank(&self, value: i64) -> Option<usize> {
        // Most alphabets have no gaps.
        let if_consecutive = value.wrapping_sub(self.alphabet[0]) as usize;
        if self.alphabet.get(if_consecutive) == Some(&value) {
            Some(if_consecutive)
        } else {
            self.alphabet.binary_search(&value).ok()
        }
    }

    pub fn is_all_distinct(&self) -> bool {
        self.terms.iter().all(Term::is_distinct)
    }

    pub fn takes_any_values(&self) -> bool {
        self.spec.values == Values::Any
    }

    /// Whether the family's groups must agree on a sum that nothing settles.
    pub fn has_unknown_magic_sum(&self) -> bool {
        self.target_groups.len() > self.spec.target_groups.len()
    }

    /// Whether `term` is scored by the paper's sorted distance: only a full set of digits has one.
    pub fn is_sorted_term(&self, term: &Term, energy: Energy) -> bool {
        energy == Energy::Sorted
            && self.digits
            && !term.is_of_rule
            && term.cells.len() == self.alphabet.len()
    }

    /// Whether a soft term is one of the family or of a property, which the known proofs rest on.
    fn softens_family(&self) -> bool {
        let is_users = |term: &Term| term.has_users_kind() || term.is_of_rule && !term.is_of_design;
        let is_soft = |term: &&Term| self.spec.soft.iter().any(|kind| kind == term.kind);
        !self.terms.iter().filter(is_soft).all(is_users)
    }

    fn check_terms_are_inside(&self) -> Result<()> {
        let terms = self.spec.terms.iter().map(|term| (&term.name, &term.cells));
        let targets = self
            .spec
            .target_groups
            .iter()
            .map(|group| (&group.name, &group.cells));
        for (name, cells) in terms.chain(targets) {
            if let Some(&cell) = cells.iter().find(|&&cell| self.is_outside(cell)) {
                fail!(
                    "{name} holds {}, which lies in none of the sudoku",
                    self.shape.name(cell)
                );
            }
        }
        Ok(())
    }

    /// Returns the number that the objective states.
    fn add_rules(&mut self) -> Result<Option<Quantity>> {
        let expand = |values| rule::of_spec(&self.spec, &self.labels, values);
        let within = |largest: i64| Range::new(-largest, largest);
        let mut values = self.value_range();
        if self.takes_any_values() {
            // A product of any values could overflow, so smaller ones are offered.
            expand(within(SMALL_VALUES))?;
            values = within(limits::VALUE);
        }
        let expanded = loop {
            match expand(values) {
                Err(_) if self.takes_any_values() => values = within(values.most / SMALL_VALUES),
                expanded => break expanded?,
            }
        };
        self.rules = expanded.rules;
        self.notes = expanded.notes;
        self.largest_value = values.magnitude();
        for rule in &self.rules {
            self.terms.extend(rule.terms(self.shape));
        }
        Ok(expanded.objective)
    }

    /// Fails unless the `kind` that an option names is that of a term or a rule.
    pub(super) fn check_has_kind(&self, kind: &str, option: &OptionName) -> Result<()> {
        let of_terms = self.terms.iter().map(|term| term.kind);
        let kinds = of_terms.chain(self.rules.iter().map(|rule| rule.kind));
        if kinds.clone().any(|own| own == kind) {
            return Ok(());
        }
        let known = match kinds.unique().join(", ") {
            none if none.is_empty() => "it has none".into(),
            list => format!("those are {list}"),
        };
        fail!(
            "{option}: {} is no kind of term in this puzzle; {known}",
            quoted(kind)
        );
    }

    /// Multiplies the weights by the factors of their kinds.
    fn weigh_kinds(&mut self) -> Result<()> {
        let factors = &self.spec.weights;
        if factors.is_empty() {
            return Ok(());
        }
        for (kind, _) in factors {
            self.check_has_kind(kind, &WEIGHTS)?;
        }
        let factor = |kind: &str| {
            let named = factors.iter().find(|(own, _)| own == kind);
            named.map_or(FULL_WEIGHT, |&(_, factor)| factor)
        };
        for term in &mut self.terms {
            term.weight *= factor(term.kind);
        }
        for rule in &mut self.rules {
            rule.weight *= factor(rule.kind);
        }
        self.unit *= FULL_WEIGHT;
        Ok(())
    }

    /// Divides the unit and all weights by their common factor.
    fn reduce_weights(&mut self) {
        let of_terms = self.terms.iter_mut().map(|term| &mut term.weight);
        let of_rules = self.rules.iter_mut().map(|rule| &mut rule.weight);
        let weights = of_terms
            .chain(of_rules)
            .chain([&mut self.unit])
            .collect_vec();
        let common_factor = weights.iter().map(|weight| **weight).fold(0, gcd);
        for weight in weights {
            *weight /= common_factor;
        }
    }

    /// A pool is a region, a box or, in a Latin square, a row.
    fn ask_for_digits(&mut self, groups: Vec<Group>) {
        let shape = self.spec.family_shape();
        let mut pools = boxes(&self.spec, self.blocks);
        if pools.is_empty() {
            pools = groups::rows(shape);
        }
        for Group { cells, .. } in self.spec.in_each_sudoku(pools) {
            self.pools.push(Pool {
                cells,
                values: self.spec.listed_values().unwrap_or_default(),
            });
        }
        for group in groups {
            self.terms.push(Term {
                is_of_design: matches!(group.kind, "rows" | "columns"),
                ..Term::new(group, Constraint::Distinct, FULL_WEIGHT)
            });
        }
    }

    fn ask_for_sums(&mut self, groups: Vec<Group>) -> Result<()> {
        let cells = self.shape.cells();
        let placeholders = || (1..=cells as i64).collect();
        let values = self.spec.listed_values().unwrap_or_else(placeholders);
        self.pools = self.spec.pools_of(&values)?;
        if groups.is_empty() && self.spec.sum.is_some() {
            fail!("a bare grid has no magic sum; state its sums as [[sum]] tables");
        }
        let values = values.repeat(self.pools.len());
        match self.total(&values, &groups) {
            Some(total) => self.ask_for_shares(groups, 1, total),
            None => self.ask_for_equal_shares(groups),
        }
        if self.spec.with.contains(&Property::Bimagic) {
            self.ask_for_squares(&values)?;
        }
        Ok(())
    }

    fn add_term(&mut self, group: Group, constraint: Constraint) {
        self.terms.push(Term::new(group, constraint, FULL_WEIGHT));
    }

    /// The part of the total that a group must hold. All lines of a hexagon hold the same.
    fn share(&self, group: &Group) -> Fraction {
        if self.spec.family == Some(Family::Hexagon) {
            (1, self.spec.lines() as i128)
        } else {
            (group.cells.len() as i128, self.shape.cells() as i128)
        }
    }

    /// `values` are those of all pools together.
    fn uses_all(&self, values: &[i64]) -> bool {
        values.len() == self.shape.cells() && !self.takes_any_values()
    }

    /// The total of a solved grid: from the magic sum, the values, or a group that is all given.
    fn total(&self, values: &[i64], groups: &[Group]) -> Option<Fraction> {
        if let Some(sum) = self.spec.sum {
            return Some((i128::from(sum) * self.spec.lines() as i128, 1));
        }
        if self.uses_all(values) {
            return Some((values.iter().map(|&value| i128::from(value)).sum(), 1));
        }
        groups.iter().find_map(|group| {
            let givens = group
                .cells
                .iter()
                .map(|&cell| self.spec.givens[cell].map(i128::from));
            let (part, whole) = self.share(group);
            Some((givens.sum::<Option<i128>>()? * whole, part))
        })
    }

    fn ask_for_shares(&mut self, groups: Vec<Group>, power: u32, total: Fraction) {
        for group in groups {
            let (part, whole) = self.share(&group);
            let (total, parts) = reduced((total.0 * part, total.1 * whole));
            self.add_term(
                group,
                Constraint::Sum(FixedSum {
                    power,
                    total,
                    parts,
                }),
            );
        }
    }

    /// For an unknown magic sum. The first group with each share of the total is the target of all later ones with
    /// that share. It must itself be in proportion to the first group of all.
    fn ask_for_equal_shares(&mut self, groups: Vec<Group>) {
        let first = self.target_groups.len();
        let mut parts = Vec::new();
        for group in groups {
            let (part, _) = self.share(&group);
            if let Some(index) = parts.iter().position(|&own| own == part) {
                self.add_term(group, Constraint::SameSum(SameSum::equal_to(first + index)));
                continue;
            }
            if let Some(&first_part) = parts.first() {
                let (own, other) = reduced((first_part, part));
                let same = SameSum {
                    target: first,
                    own: own as i64,
                    other: other as i64,
                };
                self.add_term(group.clone(), Constraint::SameSum(same));
            }
            parts.push(part);
            self.target_groups.push(group);
        }
    }

    fn ask_for_squares(&mut self, values: &[i64]) -> Result<()> {
        if !self.uses_all(values) {
            fail!(
                "bimagic needs exactly {} values, as they settle the sum of squares",
                self.shape.cells()
            );
        }
        if values
            .iter()
            .any(|value| value.abs() > limits::SQUARED_VALUE)
        {
            fail!(
                "bimagic takes values up to the limit of ±{:e}",
                limits::SQUARED_VALUE
            );
        }
        let total = values.iter().map(|&value| i128::from(value).pow(2)).sum();
        let family = self.spec.family.filter(|&family| family == Family::Magic);
        let squared = |line: Group| Group {
            kind: "squares",
            name: format!("squared {}", line.name),
            ..line
        };
        let lines = family.unwrap_or(Family::Semimagic).groups(self.shape);
        self.ask_for_shares(lines.into_iter().map(squared).collect(), 2, (total, 1));
        Ok(())
    }
}

/// The regions, boxes or blocks, if there are any.
fn boxes(spec: &Spec, blocks: Option<Shape>) -> Vec<Group> {
    let shape = spec.family_shape();
    let names = if spec.has_digits() {
        ("boxes", "box")
    } else {
        ("blocks", "block")
    };
    match (&spec.regions, blocks) {
        (Some(map), _) => groups::regions(shape, map),
        (None, Some(size)) => groups::tiles(names, shape, size),
        (None, None) => Vec::new(),
    }
}

/// Each group once, however many properties name it.
fn all_groups(spec: &Spec, blocks: Option<Shape>) -> Vec<Group> {
    let shape = spec.family_shape();
    let mut all = spec
        .family
        .map_or(Vec::new(), |family| family.groups(shape));
    if spec.middle {
        all.push(groups::middle_block(shape.rows));
    }
    let boxes = boxes(spec, blocks);
    all.extend(boxes.iter().cloned());
    for property in spec.with.iter().sorted().dedup() {
        all.extend(property.groups(shape, &boxes));
    }
    let mut seen = HashSet::new();
    all.retain(|group| seen.insert(group.cells.clone()));
    spec.in_each_sudoku(all)
}

fn reduced((numerator, denominator): Fraction) -> Fraction {
    let common = gcd(numerator, denominator);
    (numerator / common, denominator / common)
}
