//! What a value adds to the sums of a line: exactly, as one key, and as a point.
//!
//! The *key* is a linear hash of all the sums, so one comparison tells whether they are all met. The *point* says how
//! far they are from that. Its two coordinates are uncorrelated and have a variance of 1 over the values.

use std::f64::consts::TAU;

use itertools::Itertools;
use rand::Rng;

use crate::formula::Formula;
use crate::kernel::interface::{Unfit, require};
use crate::math::{gcd, seed};
use crate::problem::Problem;

/// A sum follows from the earlier ones if they explain all but this share of its standard deviation.
const DEPENDENT: f64 = 1e-11;

pub type Point = [f64; 2];

/// In a fold, whose values a sum takes: those of the line's cells, of their partners, or of both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Own,
    Partner,
    Both,
}

/// The value itself sorts before any other function.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Addend {
    /// Of cell 0.
    pub function: Formula,
    pub side: Side,
}

/// A change in all the sums of a line, or their excess over the targets.
#[derive(Clone, Copy, Default)]
pub struct Change {
    pub key: u64,
    pub point: Point,
}

impl Change {
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self {
            key: self.key.wrapping_add(other.key),
            point: [
                self.point[0] + other.point[0],
                self.point[1] + other.point[1],
            ],
        }
    }

    #[inline]
    pub fn minus(self, other: Self) -> Self {
        Self {
            key: self.key.wrapping_sub(other.key),
            point: [
                self.point[0] - other.point[0],
                self.point[1] - other.point[1],
            ],
        }
    }

    /// The squared length of its point.
    #[inline]
    pub fn size(self) -> f64 {
        self.point[0] * self.point[0] + self.point[1] * self.point[1]
    }
}

/// One addend, for each rank.
pub struct Table {
    pub of_rank: Vec<i64>,
    /// The addend of one free value. All others differ from it by multiples of `step`.
    first: i64,
    step: i64,
    /// What 1 more in this sum changes.
    unit: Change,
}

impl Table {
    fn new(problem: &Problem, addend: &Addend) -> Self {
        let of_value = |value: i64| addend.function.value(&|_| value);
        let of_partner = |value: i64| {
            let complement = problem.pair_sum.map(|sum| sum - value);
            let is_value = |own: &i64| problem.alphabet.binary_search(own).is_ok();
            complement.filter(is_value).map_or(0, of_value)
        };
        let of_rank = problem.alphabet.iter().map(|&value| match addend.side {
            Side::Own => of_value(value),
            Side::Partner => of_partner(value),
            Side::Both => of_value(value) + of_partner(value),
        });
        let of_rank = of_rank.collect_vec();
        let first = of_rank[problem.ascending[0] as usize];
        let free = problem.ascending.iter().map(|&rank| of_rank[rank as usize]);
        Self {
            step: free.fold(0, |step, own| gcd(own - first, step)),
            of_rank,
            first,
            unit: Change::default(),
        }
    }

    /// Whether a sum of `count` addends leaves the same remainder as `target`.
    pub fn may_add_up(&self, count: usize, target: i64) -> bool {
        let rest = target.wrapping_sub(self.first.wrapping_mul(count as i64));
        rest.checked_rem(self.step).unwrap_or(rest) == 0
    }

    fn change(&self, amount: i64) -> Change {
        Change {
            key: self.unit.key.wrapping_mul(amount as u64),
            point: self.unit.point.map(|unit| unit * amount as f64),
        }
    }
}

pub struct Addends {
    /// One for each sum.
    pub tables: Vec<Table>,
    /// For each rank, what it adds beyond the first free value.
    pub of_rank: Vec<Change>,
    /// The distance between neighbouring sums on each axis. It is 1 on an axis that no sum needs.
    pub spacing: Point,
    /// The axes that the sums need.
    axes: usize,
    /// Whether the two cells of a pair may exchange their values without a change in any sum.
    pub ignores_flips: bool,
}

impl Addends {
    /// The axes come from the Gram–Schmidt process, on the addends of the free values.
    pub fn new(problem: &Problem, list: &[Addend]) -> Result<Self, Unfit> {
        let mut tables = list
            .iter()
            .map(|own| Table::new(problem, own))
            .collect_vec();
        let mut axes: Vec<Vec<f64>> = Vec::new();
        let mut spacing = [1.0; 2];
        let mut multipliers = seed::stream(0, 0);
        for table in &mut tables {
            table.unit.key = multipliers.next_u64() | 1;
        }
        for index in 0..tables.len() {
            let mut column = centred(&tables[index], problem);
            let spread = mean_product(&column, &column).sqrt();
            let mut along = [0.0; 2];
            for (axis, along) in axes.iter().zip(&mut along) {
                *along = mean_product(&column, axis);
                (column.iter_mut().zip(axis)).for_each(|(own, other)| *own -= *along * other);
            }
            let rest = mean_product(&column, &column).sqrt();
            if rest <= DEPENDENT * spread {
                continue;
            }
            let axis = axes.len();
            require(axis < 2, "a line has over two independent sums")?;
            for earlier in &mut tables[..index] {
                earlier.unit.point[axis] = -along[0] * earlier.unit.point[0] / rest;
            }
            tables[index].unit.point[axis] = 1.0 / rest;
            spacing[axis] = tables[index].step as f64 / rest;
            axes.push(column.iter().map(|own| own / rest).collect());
        }
        let of_rank = |rank: usize| {
            let changes = (tables.iter()).map(|own| own.change(own.of_rank[rank] - own.first));
            changes.fold(Change::default(), Change::plus)
        };
        Ok(Self {
            of_rank: (0..problem.alphabet.len()).map(of_rank).collect(),
            tables,
            spacing,
            axes: axes.len(),
            ignores_flips: list.iter().all(|addend| addend.side == Side::Both),
        })
    }

    /// The change in all sums together, from that in each.
    pub fn change(&self, amounts: impl Iterator<Item = i64>) -> Change {
        let changes = (self.tables.iter().zip(amounts)).map(|(table, own)| table.change(own));
        changes.fold(Change::default(), Change::plus)
    }

    /// The *range* of a line: about one in this many random fillings of its cells meets a central target.
    pub fn range(&self, cells: usize) -> f64 {
        let width = (TAU * cells as f64).sqrt();
        let of_axes = self.spacing[..self.axes].iter();
        of_axes.map(|spacing| width / spacing).product()
    }
}

/// The addends of the free values, less their mean.
fn centred(table: &Table, problem: &Problem) -> Vec<f64> {
    let of_rank = |&rank: &u32| (table.of_rank[rank as usize] - table.first) as f64;
    let mut column = problem.ascending.iter().map(of_rank).collect_vec();
    let mean = column.iter().sum::<f64>() / column.len() as f64;
    column.iter_mut().for_each(|own| *own -= mean);
    column
}

fn mean_product(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / a.len() as f64
}
