//! The cost of `a in [...]` as a formula: the distance from the nearest member.

use itertools::Itertools;

use crate::formula::{Formula, Function, Lookup};

/// The distance from more ranges than this is looked up, as each range would name the cells of the number again.
const MOST_RANGES: usize = 4;
/// A list of distances to look up has at most this many entries for each range.
const MOST_ENTRIES_PER_RANGE: i64 = 32;

/// The members are some `ranges`, each as its first and its last number, and some `others`.
pub fn distance(number: &Formula, ranges: &[(i64, i64)], others: Vec<Formula>) -> Formula {
    let ranges = merged(ranges);
    let mut distances = match looked_up(number, &ranges) {
        Some(distance) => vec![distance],
        None => ranges
            .iter()
            .map(|&range| from_range(number, range))
            .collect(),
    };
    distances.extend(
        others
            .into_iter()
            .map(|other| of_difference(Function::Abs, number, other, 1)),
    );
    if distances.is_empty() {
        return Formula::constant(1);
    }
    Formula::call(Function::Min, distances)
}

/// The same numbers, in ranges that ascend and do not touch.
fn merged(ranges: &[(i64, i64)]) -> Vec<(i64, i64)> {
    let join = |a: (i64, i64), b: (i64, i64)| match b.0 <= a.1 + 1 {
        true => Ok((a.0, a.1.max(b.1))),
        false => Err((a, b)),
    };
    ranges.iter().copied().sorted().coalesce(join).collect()
}

/// A function of `sign` × (`number` − `other`).
fn of_difference(function: Function, number: &Formula, other: Formula, sign: i64) -> Formula {
    Formula::call(
        function,
        vec![Formula::sum([(number.clone(), sign), (other, -sign)])],
    )
}

fn from_range(number: &Formula, (first, last): (i64, i64)) -> Formula {
    let of = |function, end, sign| of_difference(function, number, Formula::constant(end), sign);
    if first == last {
        return of(Function::Abs, first, 1);
    }
    Formula::sum([
        (of(Function::Excess, first, -1), 1),
        (of(Function::Excess, last, 1), 1),
    ])
}

/// The distance from the hull of the ranges, plus that within the hull. `None` if a lookup does not pay.
fn looked_up(number: &Formula, ranges: &[(i64, i64)]) -> Option<Formula> {
    let (first, last) = (ranges.first()?.0, ranges.last()?.1);
    if ranges.len() <= MOST_RANGES || last - first > MOST_ENTRIES_PER_RANGE * ranges.len() as i64 {
        return None;
    }
    let mut distances = vec![0; (last - first + 1) as usize];
    for [(_, below), (above, _)] in ranges.array_windows() {
        for value in below + 1..*above {
            distances[(value - first) as usize] = (value - below).min(above - value);
        }
    }
    let within = of_difference(
        Function::Lookup(Lookup::new(distances)),
        number,
        Formula::constant(first),
        1,
    );
    Some(Formula::sum([
        (from_range(number, (first, last)), 1),
        (within, 1),
    ]))
}
