//! Numbers as they are typed.

use std::time::Duration;

use crate::error::{Result, fail, quoted};
use crate::puzzle::values::scaling;

/// A whole number, also as `2e9` or `1_000`.
pub fn whole(text: &str) -> Result<u64> {
    let text = text.replace('_', "");
    if let Ok(number) = text.parse() {
        return Ok(number);
    }
    match text.parse::<f64>() {
        Ok(x) if x.fract() == 0.0 && (0.0..=1e19).contains(&x) => Ok(x as u64),
        _ => fail!("write a whole number from 0 to 1e19, such as 500000 or 2e9"),
    }
}

pub fn positive(text: &str) -> Result<u64> {
    match whole(text) {
        Ok(number @ 1..) => Ok(number),
        _ => fail!("write a whole number from 1 to 1e19, such as 100 or 2e9"),
    }
}

pub fn seconds(text: &str) -> Result<Duration> {
    match text.parse::<f64>() {
        Ok(seconds) if (1e-9..=1e9).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => fail!(
            "{} is not a time; write seconds above 0 and up to 1e9, such as 2.5",
            quoted(text)
        ),
    }
}

pub fn sum(text: &str) -> Result<i64> {
    match text.parse() {
        Ok(sum) => Ok(sum),
        Err(_) => fail!("write a whole number{}", scaling(text)),
    }
}
