//! Prunes by the least and greatest values of the cells. That is weak, but suits a sum or a rule of any size.

use std::sync::Arc;

use super::domains::Domains;
use crate::formula::{Equation, Formula, Function, Range};
use crate::math::set::Set;

/// A rule with more open cells is only tested as a whole, as a test of each rank would cost more than it saves.
const MOST_OPEN_CELLS: usize = 12;

#[derive(Clone)]
pub struct Rule {
    pub cells: Vec<usize>,
    /// Over indices into the cells.
    pub cost: Arc<Formula>,
}

/// Removes a rank if the ranges of the other cells cannot satisfy a rule with it.
#[inline(never)]
pub fn of_rule<const W: usize>(rule: &Rule, domains: &mut Domains<W>) -> Option<()> {
    let mut ranges = ranges_of(rule, domains);
    let result = match &*rule.cost {
        Formula::Call(Function::DISTINCT, arguments) => {
            of_distinct(rule, arguments, &mut ranges, domains)
        }
        _ => of_any_rule(rule, 0, &mut ranges, domains),
    };
    domains.scratch.ranges = ranges;
    result
}

/// The same for an objective, whose "cost" may be any number up to `bound`.
pub fn of_objective<const W: usize>(
    objective: &Rule,
    bound: i64,
    domains: &mut Domains<W>,
) -> Option<()> {
    let mut ranges = ranges_of(objective, domains);
    let result = of_any_rule(objective, bound, &mut ranges, domains);
    domains.scratch.ranges = ranges;
    result
}

/// The range of each of its cells, in the room that the domains have for that.
fn ranges_of<const W: usize>(rule: &Rule, domains: &mut Domains<W>) -> Vec<Range> {
    let values = &domains.groups.values;
    let mut ranges = std::mem::take(&mut domains.scratch.ranges);
    ranges.clear();
    let sets = rule.cells.iter().map(|&cell| domains.sets()[cell]);
    ranges.extend(sets.map(|set| Range::new(values[set.first()], values[set.last()])));
    ranges
}

fn of_any_rule<const W: usize>(
    rule: &Rule,
    bound: i64,
    ranges: &mut [Range],
    domains: &mut Domains<W>,
) -> Option<()> {
    let whole = rule.cost.range_within(ranges);
    (whole.least <= bound).then_some(())?;
    let open = ranges.iter().filter(|range| range.span() > 0).count();
    if whole.most > bound && open <= MOST_OPEN_CELLS {
        let may_hold = |ranges: &[Range]| rule.cost.range_within(ranges).least <= bound;
        for index in 0..ranges.len() {
            keep_if(rule, index, ranges, domains, &may_hold)?;
        }
    }
    Some(())
}

/// For `distinct` of expressions, as in the queens' diagonals. An argument with one open cell must avoid the values of
/// those with none.
fn of_distinct<const W: usize>(
    rule: &Rule,
    arguments: &[Formula],
    ranges: &mut [Range],
    domains: &mut Domains<W>,
) -> Option<()> {
    let mut taken = Vec::new();
    let mut nearly_known = Vec::new();
    for argument in arguments {
        let mut open = None;
        let mut has_several = false;
        argument.for_each_mention(&mut |index| {
            if ranges[index].span() > 0 {
                has_several |= *open.get_or_insert(index) != index;
            }
        });
        match open {
            None => taken.push(argument.range_within(ranges).least),
            Some(index) if !has_several => nearly_known.push((argument, index)),
            Some(_) => {}
        }
    }
    taken.sort_unstable();
    taken.is_sorted_by(|a, b| a < b).then_some(())?;
    for (argument, index) in nearly_known {
        let is_new = |ranges: &[Range]| {
            taken
                .binary_search(&argument.range_within(ranges).least)
                .is_err()
        };
        keep_if(rule, index, ranges, domains, &is_new)?;
    }
    Some(())
}

/// Keeps those ranks of one of the rule's cells that pass a test on the ranges.
fn keep_if<const W: usize>(
    rule: &Rule,
    index: usize,
    ranges: &mut [Range],
    domains: &mut Domains<W>,
    test: &dyn Fn(&[Range]) -> bool,
) -> Option<()> {
    let values = &domains.groups.values;
    let cell = rule.cells[index];
    let range = ranges[index];
    if range.span() == 0 {
        return Some(());
    }
    let passes = |&rank: &usize| {
        ranges[index] = Range::only(values[rank]);
        test(ranges)
    };
    let allowed = Set::of(domains.sets()[cell].members().filter(passes));
    ranges[index] = range;
    domains.keep(cell, allowed)
}

/// Removes a rank if the other cells of a sum cannot make up the rest.
#[inline(never)]
pub fn of_sum<const W: usize>(equation: &Equation, domains: &mut Domains<W>) -> Option<()> {
    let values = &domains.groups.values;
    let addend = |rank: usize, by: i64| equation.addend(values[rank], by);
    let range = |set: Set<W>, by: i64| {
        let ends = [addend(set.first(), by), addend(set.last(), by)];
        // A square may be least between the ends.
        let dips = equation.power == 2 && values[set.first()] < 0 && !set.is_single();
        let least = if dips { 0 } else { ends[0].min(ends[1]) };
        (least, ends[0].max(ends[1]))
    };
    // How far the total lies above the least sum, and below the greatest.
    let mut above = equation.total;
    let mut below = -equation.total;
    for &(cell, by) in &equation.cells {
        let (low, high) = range(domains.sets()[cell], by);
        above -= low;
        below += high;
    }
    (above >= 0 && below >= 0).then_some(())?;
    for &(cell, by) in &equation.cells {
        let set = domains.sets()[cell];
        let (low, high) = range(set, by);
        if high - low <= above.min(below) {
            continue;
        }
        let least = high - below;
        let most = low + above;
        let allowed = if equation.power == 1 && by == 1 {
            let start = values.partition_point(|&value| i128::from(value) < least);
            let end = values.partition_point(|&value| i128::from(value) <= most);
            Set::below(end) - Set::below(start)
        } else {
            let fits = |&rank: &usize| (least..=most).contains(&addend(rank, by));
            Set::of(set.members().filter(fits))
        };
        domains.keep(cell, allowed)?;
    }
    Some(())
}
