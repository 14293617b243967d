//! What an experimental design asks beyond its rows and columns, and which designs are known not to exist.

use itertools::{Itertools, iproduct};

use super::Shape;
use super::family::Family;

/// No value, or ordered pair of values, may stand in more than `most` of some cells or pairs of cells. There are just so
/// many of those that each then stands equally often, unless the balance is soft.
pub struct Balance {
    /// The kind of its term.
    pub kind: &'static str,
    pub name: String,
    /// Each has one cell, or each has two.
    pub tuples: Vec<Vec<usize>>,
    pub most: usize,
    /// How many stand beyond `most` even if all are as even as can be. They cost nothing.
    pub unavoidable: usize,
}

impl Balance {
    fn of_pairs(kind: &'static str, pairs: impl Iterator<Item = [usize; 2]>, most: usize) -> Self {
        Self {
            kind,
            name: format!("the balance of {kind}"),
            tuples: pairs.map(Vec::from).collect(),
            most,
            unavoidable: 0,
        }
    }
}

/// The balances of a family's grid. Only a design has any. `soft` has the kinds that may be broken.
pub fn balances(family: Family, shape: Shape, soft: &[String]) -> Vec<Balance> {
    let Shape { rows, columns } = shape;
    let cell = |row: usize, column: usize| row * columns + column;
    match family {
        Family::Graeco => {
            let square = columns * columns;
            let pairs = (0..square).map(|first| [first, first + square]);
            vec![Balance::of_pairs("pairs", pairs, 1)]
        }
        Family::Williams if columns > 1 => {
            let times = rows / columns;
            let successions = iproduct!(0..rows, 1..columns);
            let pairs = successions.map(|(row, next)| [cell(row, next - 1), cell(row, next)]);
            let of_column = |column: usize| Balance {
                kind: "columns",
                name: format!("the balance of column {}", column + 1),
                tuples: (0..rows).map(|row| vec![cell(row, column)]).collect(),
                most: times,
                unavoidable: 0,
            };
            // The columns of a square are distinct groups.
            let mut all = (0..columns)
                .filter(|_| times > 1)
                .map(of_column)
                .collect_vec();
            all.push(Balance::of_pairs("successions", pairs, times));
            all
        }
        // Any other Latin rectangle is balanced.
        Family::Youden if 1 < rows && rows + 1 < columns => {
            let places = iproduct!(0..columns, 0..rows, 0..rows).filter(|(_, a, b)| a != b);
            let pairs = places.map(|(column, a, b)| [cell(a, column), cell(b, column)]);
            let least = shared_columns(shape);
            let at_most = |most| Balance::of_pairs("pairs", pairs.clone(), most);
            let unavoidable = columns * (rows * (rows - 1) - least * (columns - 1));
            if unavoidable == 0 || !soft.iter().any(|kind| kind == "pairs") {
                return vec![at_most(least)];
            }
            // Each pair should stand `least` times or once more. One that stands less often leaves more to the others.
            vec![
                Balance {
                    unavoidable,
                    ..at_most(least)
                },
                at_most(least + 1),
            ]
        }
        _ => Vec::new(),
    }
}

/// How many columns two values of a Youden rectangle share, rounded down.
fn shared_columns(Shape { rows, columns }: Shape) -> usize {
    rows * (rows - 1) / (columns - 1)
}

/// A reason why a family is known to have no design of this shape.
pub fn known_impossible(family: Family, shape: Shape) -> Option<String> {
    let Shape { rows, columns } = shape;
    if family == Family::Graeco && matches!(columns, 2 | 6) {
        return Some(format!("no Graeco-Latin square of order {columns} exists"));
    }
    if family != Family::Youden || rows == 1 {
        return None;
    }
    let cause = if !(rows * (rows - 1)).is_multiple_of(columns - 1) {
        let (pairs, others) = (rows * (rows - 1), columns - 1);
        format!("two values would share {pairs}/{others} columns, which is no whole number")
    } else if !meets_bruck_ryser_chowla(shape) {
        "the theorem of Bruck, Ryser and Chowla rules it out".into()
    } else if columns == 111 && rows.min(columns - rows) == 11 {
        "there is no projective plane of order 10".into()
    } else {
        return None;
    };
    Some(format!("no {shape} Youden rectangle exists, as {cause}"))
}

/// The columns of a Youden rectangle are a symmetric block design, for which this condition is necessary.
fn meets_bruck_ryser_chowla(shape: Shape) -> bool {
    let shared = shared_columns(shape) as i64;
    let order = shape.rows as i64 - shared;
    let is_square = |x: i64| x >= 0 && x.isqrt().pow(2) == x;
    if shape.columns.is_multiple_of(2) {
        return is_square(order);
    }
    // x² = order × y² ± shared × z² must have a solution other than 0. If so, Cassels (1955) bounds the least one.
    let signed = if shape.columns % 4 == 1 {
        shared
    } else {
        -shared
    };
    let bound = 3 * (1 + order + shared);
    let mut pairs = iproduct!(0..=bound, 0..=bound).skip(1);
    pairs.any(|(y, z)| is_square(order * y * y + signed * z * z))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The table of symmetric designs in the Handbook of Combinatorial Designs, up to 50 values.
    #[test]
    fn only_the_youden_rectangles_that_do_not_exist_are_refused() {
        let is_whole = |&(rows, columns): &(usize, usize)| {
            2 * rows < columns && (rows * (rows - 1)).is_multiple_of(columns - 1)
        };
        let is_refused = |&(rows, columns): &(usize, usize)| {
            let reason = |rows| known_impossible(Family::Youden, Shape::new(rows, columns));
            assert_eq!(reason(rows).is_some(), reason(columns - rows).is_some());
            reason(rows).is_some()
        };
        let shapes = iproduct!(3..25, 7..=50).filter(is_whole);
        let refused = [(7, 22), (7, 43), (8, 29), (10, 46), (12, 34), (15, 43)];
        assert_eq!(shapes.filter(is_refused).collect_vec(), refused);
    }
}
