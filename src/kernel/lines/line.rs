//! Sorts the terms of a problem into *lines* and other rules.
//!
//! A line is a set of cells, with all the sums on exactly those cells. Each sum adds up one function of the values,
//! such as the value itself or its square. In a fold, a sum on the partners of a line's cells belongs to that line too.

use std::collections::HashMap;

use itertools::Itertools;

use super::addends::{Addend, Addends, Side};
use crate::formula::{Formula, Function};
use crate::kernel::interface::Unfit;
use crate::problem::{Cost, FreeTerm, Problem, partner};

/// Each list of addends has tables as long as the list of values. The lines of any further list count as rules.
const MOST_ADDEND_LISTS: usize = 8;

pub struct Line {
    /// In a fold, at most one of each pair.
    pub cells: Vec<usize>,
    pub sums: Vec<Sum>,
    /// An index into [`Lines::addends`]. That has one addend for each sum.
    pub addends: usize,
}

#[derive(Clone, Copy)]
pub struct Sum {
    pub term: usize,
    pub target: i64,
}

pub struct Lines {
    pub lines: Vec<Line>,
    pub addends: Vec<Addends>,
    /// The terms that are in no line.
    pub rules: Vec<usize>,
}

impl Lines {
    pub fn new(problem: &Problem) -> Result<Self, Unfit> {
        let mut rules = Vec::new();
        let mut on_cells: HashMap<Vec<usize>, Vec<(Addend, Sum)>> = HashMap::new();
        for (term, own) in problem.terms.iter().enumerate() {
            match as_sum(own).zip(oriented(problem, &own.cells)) {
                Some(((function, target), (cells, side))) => {
                    let sum = (Addend { function, side }, Sum { term, target });
                    on_cells.entry(cells).or_default().push(sum);
                }
                None => rules.push(term),
            }
        }
        let mut lines = Vec::new();
        let mut lists: Vec<Vec<Addend>> = Vec::new();
        let in_order = on_cells.into_iter().sorted_by_key(|(_, all)| all[0].1.term);
        for (cells, mut all) in in_order {
            all.sort_by(|a, b| a.0.cmp(&b.0));
            let (list, sums): (Vec<_>, Vec<_>) = all.into_iter().unzip();
            let known = lists.iter().position(|own| *own == list);
            let addends = known.unwrap_or(lists.len());
            if addends == MOST_ADDEND_LISTS {
                rules.extend(sums.iter().map(|sum| sum.term));
                continue;
            }
            lists.extend(known.is_none().then_some(list));
            lines.push(Line {
                cells,
                sums,
                addends,
            });
        }
        let addends = lists.iter().map(|list| Addends::new(problem, list));
        Ok(Self {
            lines,
            addends: addends.try_collect()?,
            rules,
        })
    }

    pub fn addends_of(&self, line: usize) -> &Addends {
        &self.addends[self.lines[line].addends]
    }

    /// Whether each target is a whole number of steps away from the sums that the values can make.
    pub fn are_on_lattice(&self) -> bool {
        self.lines.iter().all(|line| {
            let tables = &self.addends[line.addends].tables;
            let mut sums = line.sums.iter().zip(tables);
            sums.all(|(sum, table)| table.may_add_up(line.cells.len(), sum.target))
        })
    }
}

/// The function of cell 0 that a term adds up over several cells, and its target, if it is such a sum.
pub fn as_sum(term: &FreeTerm) -> Option<(Formula, i64)> {
    let value = Formula::Cell(0);
    if term.cells.len() < 2 {
        return None;
    }
    match &term.cost {
        &Cost::Sum { power, target } => {
            let by = term.members().map(|(_, by)| by).all_equal_value().ok()?;
            let power = Formula::call(Function::Power(power), vec![value]);
            Some((Formula::sum([(power, by)]), target))
        }
        Cost::Rule(Formula::Call(Function::Abs, arguments)) => {
            let (constant, parts) = arguments[0].parts();
            let mut of_cells = vec![Vec::new(); term.cells.len()];
            for (part, by) in parts {
                let (cells, function) = part.clone().indexed();
                of_cells[cells.into_iter().exactly_one().ok()?].push((function, by));
            }
            let function = of_cells.into_iter().all_equal_value().ok()?;
            Some((Formula::sum(function), -constant))
        }
        Cost::Rule(_) | Cost::Distinct { .. } | Cost::Sorted { .. } => None,
    }
}

/// The cells of the line that a sum belongs to, and on which side of their pairs the sum lies. `None` if it holds some
/// whole pairs and some halves.
fn oriented(problem: &Problem, cells: &[usize]) -> Option<(Vec<usize>, Side)> {
    let cells = cells.iter().copied().sorted_unstable().collect_vec();
    if !problem.is_folded() {
        return Some((cells, Side::Own));
    }
    let pairs = cells.windows(2).filter(|two| partner(two[0]) == two[1]);
    match pairs.count() {
        0 if cells[0] % 2 == 0 => Some((cells, Side::Own)),
        0 => Some((cells.into_iter().map(partner).collect(), Side::Partner)),
        pairs if 2 * pairs == cells.len() => {
            Some((cells.into_iter().step_by(2).collect(), Side::Both))
        }
        _ => None,
    }
}
