//! The kinds of term that users name: for their own rules, and to weigh a part of Q.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

use super::FULL_WEIGHT;
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;
use crate::base::message::option::WEIGHTS;

/// These name other columns of a trace, and the whole of Q in a fit.
const TAKEN: [&str; 5] = ["step", "lambda", "q", "candidates", "all"];

/// Fails unless a user's kind can stand in a list of weights and at the head of a column.
pub fn check_kind(name: &str) -> Result<()> {
    let is_word = name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c));
    if !is_word || name.chars().count() > limits::KIND_LENGTH {
        fail!(
            "{} cannot be a kind; use up to {} letters, digits and the signs _ - . and start with a letter",
            quoted(name),
            limits::KIND_LENGTH
        );
    }
    if TAKEN.contains(&name.to_lowercase().as_str()) {
        fail!(
            "{} cannot be a kind, as results use that name; those are {}",
            quoted(name),
            TAKEN.join(", ")
        );
    }
    Ok(())
}

/// Results hand out names as `&'static str`. So each that is made at run time is kept, once, until the process ends.
pub fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = names.get(name) {
        return known;
    }
    let kept = String::leak(name.to_owned());
    names.insert(kept);
    kept
}

/// A weight in thousandths, if it is within the limit and has at most three decimals. It may be negative.
pub fn whole_weight(weight: f64) -> Option<i64> {
    let exact = weight * FULL_WEIGHT as f64;
    let fits = weight.abs() <= limits::WEIGHT && (exact - exact.round()).abs() <= 1e-6;
    fits.then_some(exact.round() as i64)
}

/// The same for a weight that must be above 0.
pub fn positive_weight(weight: f64) -> Result<i64> {
    match whole_weight(weight) {
        Some(whole) if whole > 0 => Ok(whole),
        _ => fail!(
            "a weight must be from 0.001 to {:e}, with at most three decimals",
            limits::WEIGHT
        ),
    }
}

/// Fails if some weights name a kind twice.
pub fn check_named_once<T>(weights: &[(String, T)]) -> Result<()> {
    match weights.iter().map(|(kind, _)| kind).duplicates().next() {
        Some(kind) => fail!("{WEIGHTS} names {} twice", quoted(kind)),
        None => Ok(()),
    }
}
