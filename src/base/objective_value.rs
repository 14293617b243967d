//! The value of an objective, as users state and read it.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::error::{Error, Result, fail, quoted};
use super::record::Field;

/// The value of an objective, or a goal for one. A whole number is exact, however large it is. Only soft terms with
/// weights or sums that are not whole give any other.
///
/// ```
/// use pt_solve::ObjectiveValue;
///
/// assert_eq!(ObjectiveValue::from(10i64.pow(18) - 1).as_i64(), Some(999_999_999_999_999_999));
/// assert_eq!(ObjectiveValue::from(2.0), ObjectiveValue::from(2));
/// assert_eq!(ObjectiveValue::from(2.5).as_i64(), None);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct ObjectiveValue(Number);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Number {
    Whole(i64),
    Other(f64),
}

impl ObjectiveValue {
    /// The value, if it is whole.
    pub fn as_i64(self) -> Option<i64> {
        match self.0 {
            Number::Whole(value) => Some(value),
            Number::Other(_) => None,
        }
    }

    /// The nearest float.
    pub fn as_f64(self) -> f64 {
        match self.0 {
            Number::Whole(value) => value as f64,
            Number::Other(value) => value,
        }
    }

    /// Exact for two whole numbers, even if they are one float.
    pub(crate) fn order(self, other: Self) -> Ordering {
        match self.as_i64().zip(other.as_i64()) {
            Some((own, other)) => own.cmp(&other),
            None => self.as_f64().total_cmp(&other.as_f64()),
        }
    }

    pub(crate) fn of_fraction(numerator: i128, denominator: i64) -> Self {
        let denominator = i128::from(denominator);
        match i64::try_from(numerator / denominator) {
            Ok(whole) if numerator % denominator == 0 => whole.into(),
            _ => Self(Number::Other(numerator as f64 / denominator as f64)),
        }
    }
}

impl From<i64> for ObjectiveValue {
    fn from(value: i64) -> Self {
        Self(Number::Whole(value))
    }
}

impl From<i32> for ObjectiveValue {
    fn from(value: i32) -> Self {
        i64::from(value).into()
    }
}

impl From<f64> for ObjectiveValue {
    fn from(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < i64::MAX as f64 {
            (value as i64).into()
        } else {
            Self(Number::Other(value))
        }
    }
}

impl From<ObjectiveValue> for Field {
    fn from(value: ObjectiveValue) -> Self {
        match value.0 {
            Number::Whole(value) => Self::Integer(value),
            Number::Other(value) => Self::Number(value),
        }
    }
}

impl fmt::Display for ObjectiveValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Number::Whole(value) => value.fmt(f),
            Number::Other(value) => value.fmt(f),
        }
    }
}

impl FromStr for ObjectiveValue {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let plain = text.trim().replace('_', "");
        match (plain.parse::<i64>(), plain.parse::<f64>()) {
            (Ok(whole), _) => Ok(whole.into()),
            (_, Ok(other)) if other.is_finite() => Ok(other.into()),
            _ => fail!("{} is not a number such as 210 or -2.5", quoted(text)),
        }
    }
}
