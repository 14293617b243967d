//! One way to write all numbers that a reader will compare, such as those of a column.

use crate::base::words::PLAIN_SIZES;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Plain,
    Exponent,
}

impl Notation {
    /// If one of the numbers needs an exponent, all get one.
    pub fn of(numbers: impl IntoIterator<Item = f64>) -> Self {
        let needs_exponent = |x: f64| x.is_normal() && !PLAIN_SIZES.contains(&x.abs());
        if numbers.into_iter().any(needs_exponent) {
            Self::Exponent
        } else {
            Self::Plain
        }
    }

    /// A number to `digits` significant digits, or a dash if it is unknown.
    pub fn show(self, x: Option<f64>, digits: usize) -> String {
        let Some(x) = x.filter(|x| !x.is_nan()) else {
            return "-".into();
        };
        if x.is_infinite() {
            return if x > 0.0 { "∞" } else { "-∞" }.into();
        }
        let with_exponent = format!("{x:.*e}", digits - 1);
        if self == Self::Exponent && x != 0.0 {
            return with_exponent;
        }
        let rounded: f64 = with_exponent.parse().unwrap_or(x);
        let exponent = with_exponent.rsplit('e').next().map_or(Ok(0), str::parse);
        let decimals = digits as i32 - 1 - exponent.unwrap_or(0);
        let decimals = if x.fract() == 0.0 { 0 } else { decimals.max(0) };
        format!("{:.*}", decimals as usize, rounded + 0.0)
    }
}

/// Rows of numbers as text. Each column has one notation, and its own number of significant `digits`.
pub fn in_columns<const N: usize>(
    rows: &[[Option<f64>; N]],
    digits: [usize; N],
) -> Vec<[String; N]> {
    let of_column = |column: usize| Notation::of(rows.iter().filter_map(|row| row[column]));
    let notations: [Notation; N] = std::array::from_fn(of_column);
    let show = |row: &[Option<f64>; N]| {
        std::array::from_fn(|column| notations[column].show(row[column], digits[column]))
    };
    rows.iter().map(show).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_has_one_notation() {
        let rows = [
            [Some(66_712.0), Some(0.18), Some(66_712.0)],
            [Some(179_049.0), Some(0.099_99), Some(3.0)],
            [Some(0.0), Some(f64::INFINITY), None],
        ];
        let shown = [
            ["6.67e4", "0.180", "66700"],
            ["1.79e5", "0.100", "3"],
            ["0", "∞", "-"],
        ];
        assert_eq!(in_columns(&rows, [3; 3]), shown);
    }
}
