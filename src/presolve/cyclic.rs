//! Cyclic folds: the designs that a shift leaves alone. Each cell of such a design settles all of its *orbit*, which is
//! the cells that repeated shifts take it to. So only one cell of each orbit is searched.
//!
//! A fold holds ranks, and knows only the family and the shape. It may have no solution.

use itertools::Itertools;

use super::free_rules::free_term;
use crate::formula::{Formula, Function};
use crate::problem::{FreeTerm, Problem};
use crate::puzzle::design::{self, Balance};
use crate::puzzle::{Family, Shape};

/// How many rows a shift of a Graeco-Latin square may fix, the best first. They meet the fixed columns in a Graeco-Latin
/// square of their own, so 2 and 6 cannot do. Set by `hit/graeco:14` and `hit/graeco:18` in `benches/hits/`.
const FIXED_LINES: [usize; 5] = [5, 4, 3, 1, 0];
const MOST_FOLDS: usize = 3;
/// The most orbits of columns in a fold of a Youden rectangle. That of 6x16 needs two.
const MOST_ORBITS: usize = 3;

/// A permutation of the numbers below any count, with cycles of one length. The last few, which fill no cycle, are fixed.
#[derive(Clone, Copy)]
pub struct Shift {
    /// The length of a cycle.
    pub order: usize,
}

impl Shift {
    fn image(self, number: usize, count: usize) -> usize {
        let cycles = count / self.order;
        match self.is_fixed(number, count) {
            true => number,
            false => (number + cycles) % (cycles * self.order),
        }
    }

    pub fn is_fixed(self, number: usize, count: usize) -> bool {
        number >= count - count % self.order
    }

    /// It shifts both numbers of a pair (x, y) below n, which is coded as x n + y.
    fn image_of_pair(self, pair: usize, n: usize) -> usize {
        self.image(pair / n, n) * n + self.image(pair % n, n)
    }

    /// For each such pair the number of its orbit, and for each orbit its first pair.
    pub fn orbits_of_pairs(self, n: usize) -> (Vec<usize>, Vec<usize>) {
        let mut orbits = vec![usize::MAX; n * n];
        let mut firsts = Vec::new();
        for first in 0..n * n {
            if orbits[first] != usize::MAX {
                continue;
            }
            let mut pair = first;
            for _ in 0..self.order {
                orbits[pair] = firsts.len();
                pair = self.image_of_pair(pair, n);
            }
            firsts.push(first);
        }
        (orbits, firsts)
    }
}

pub struct CyclicFold {
    pub family: Family,
    pub shape: Shape,
    pub shift: Shift,
    /// In a Graeco-Latin square it has no terms, and its values are the codes of pairs. Its kernel keeps the orbits apart.
    pub problem: Problem,
}

pub fn has_cyclic_folds(family: Family) -> bool {
    matches!(family, Family::Graeco | Family::Williams | Family::Youden)
}

/// Those of a design, the best first.
pub fn cyclic_folds(family: Family, shape: Shape) -> Vec<CyclicFold> {
    let n = shape.columns;
    let balances = design::balances(family, shape, &[]);
    let orders = match family {
        _ if balances.is_empty() => Vec::new(),
        Family::Graeco => graeco_orders(n),
        Family::Youden => (1..=MOST_ORBITS)
            .filter(|&orbits| n.is_multiple_of(orbits))
            .map(|orbits| n / orbits)
            .collect(),
        // The longest shift has a Williams design of every order.
        _ => vec![n],
    };
    let fold = |order: usize| {
        let shift = Shift { order };
        let problem = match family {
            Family::Graeco => {
                let (_, firsts) = shift.orbits_of_pairs(n);
                Problem::of_places(n * n, n * n, firsts.into_iter().map(Some).collect())
            }
            _ => of_first_lines(family, shape, n / order, &balances),
        };
        CyclicFold {
            family,
            shape,
            shift,
            problem,
        }
    };
    orders.into_iter().map(fold).collect()
}

fn graeco_orders(n: usize) -> Vec<usize> {
    // A subsquare has at most a third of the side. If nothing is fixed, an even order has no solution (Euler).
    let may_do = |&fixed: &usize| 3 * fixed <= n && (fixed > 0 || n % 2 == 1);
    FIXED_LINES
        .into_iter()
        .filter(may_do)
        .take(MOST_FOLDS)
        .map(|fixed| n - fixed)
        .collect()
}

/// The shift moves the rows of a Williams design, or the columns of a Youden rectangle, and splits the values into
/// `orbits` orbits. The first lines are left to find, and each is a pool.
fn of_first_lines(family: Family, shape: Shape, orbits: usize, balances: &[Balance]) -> Problem {
    let n = shape.columns;
    let lines = match family {
        Family::Youden => (0..orbits)
            .map(|column| (column..shape.cells()).step_by(n).collect_vec())
            .collect_vec(),
        _ => (0..shape.rows / n * orbits)
            .map(|row| (row * n..).take(n).collect_vec())
            .collect_vec(),
    };
    let pool = |line: &Vec<usize>| {
        line.iter()
            .copied()
            .map(Some)
            .pad_using(n, |_| None)
            .collect_vec()
    };
    let mut problem = Problem::of_places(shape.cells(), n, lines.iter().flat_map(pool).collect());
    problem.pools = (0..lines.len())
        .map(|line| line * n..(line + 1) * n)
        .collect();
    problem.ascending = (0..n as u32).cycle().take(problem.cells()).collect();

    let mut variables = vec![None; shape.cells()];
    for (number, place) in problem.places.iter().enumerate() {
        if let Some(cell) = *place {
            variables[cell] = Some(Formula::Cell(number));
        }
    }
    let term =
        |kind, tuples: &[Vec<usize>], most| folded_term(kind, tuples, most, &variables, n, orbits);
    let of_balances = balances
        .iter()
        .filter_map(|balance| term(balance.kind, &balance.tuples, balance.most));
    problem.terms.extend(of_balances);
    // A row of a Youden rectangle holds each value if its first cells hold one of each orbit.
    if family == Family::Youden {
        let first_cells = |row: usize| {
            (row * n..)
                .take(orbits)
                .map(|cell| vec![cell])
                .collect_vec()
        };
        problem
            .terms
            .extend((0..shape.rows).filter_map(|row| term("rows", &first_cells(row), 1)));
    }
    problem
}

/// The tuples of the first lines may fall at most `most` times into each orbit of values, or of pairs of values.
fn folded_term(
    kind: &'static str,
    tuples: &[Vec<usize>],
    most: usize,
    variables: &[Option<Formula>],
    n: usize,
    orbits: usize,
) -> Option<FreeTerm> {
    let remainder = |dividend: Formula, divisor: usize| match divisor {
        1 => Formula::constant(0),
        _ => Formula::call(Function::Remainder(divisor as i64), vec![dividend]),
    };
    // The shift adds `orbits` to both values of a pair. That keeps their difference, and the orbit of the first.
    let orbit_of = |cells: &Vec<usize>| {
        let first = variables[cells[0]].clone()?;
        let last = variables[cells[cells.len() - 1]].clone()?;
        let difference = remainder(Formula::sum([(last, 1), (first.clone(), -1)]), n);
        Some(Formula::sum([
            (difference, orbits as i64),
            (remainder(first, orbits), 1),
        ]))
    };
    let arguments = tuples.iter().filter_map(orbit_of).collect();
    free_term(
        kind,
        1,
        Formula::call(Function::Repeats(most as u32), arguments),
    )
}

impl CyclicFold {
    /// The ranks of the whole design that a solution of the fold stands for.
    pub fn design(&self, state: &[u32]) -> Vec<usize> {
        let Shape { rows, columns: n } = self.shape;
        let shift = self.shift;
        let next = |&(cell, rank): &(usize, usize)| {
            let (row, column) = (cell / n, cell % n);
            Some(match self.family {
                Family::Graeco => (shift.image_of_pair(cell, n), shift.image_of_pair(rank, n)),
                Family::Youden => (row * n + shift.image(column, n), shift.image(rank, n)),
                _ => (shift.image(row, rows) * n + column, shift.image(rank, n)),
            })
        };
        let mut ranks = vec![0; self.problem.fixed.len()];
        for (place, &rank) in self.problem.places.iter().zip(state) {
            let first = place.map(|cell| (cell, rank as usize));
            for (cell, rank) in std::iter::successors(first, next).take(shift.order) {
                ranks[cell] = rank;
            }
        }
        if self.family != Family::Graeco {
            return ranks;
        }
        let firsts = ranks.iter().map(|pair| pair / n);
        firsts.chain(ranks.iter().map(|pair| pair % n)).collect()
    }
}
