//! How options are spelled in a puzzle's name. Hit-time files store that name, so the spelling must stay as it is.

use itertools::Itertools;

use crate::base::choice::Choice;
use crate::math::seed::Hash;
use crate::puzzle::{ObjectiveFunction, StatedObjective, StatedRule};

const MOST_RULE_BYTES_IN_NAME: usize = 200;

pub fn in_name(option: &str, value: &str) -> String {
    format!(" --{option} {value}")
}

pub fn weights_in_name(weights: &[(String, f64)]) -> String {
    if weights.is_empty() {
        return String::new();
    }
    let stated = |(kind, weight): &(String, f64)| format!("{kind}={weight}");
    in_name("weights", &weights.iter().map(stated).sorted().join(","))
}

pub fn rules_in_name(rules: &[StatedRule]) -> String {
    let stated = |(option, is_everywhere): (&str, bool)| {
        let own = rules
            .iter()
            .filter(|own| own.is_everywhere == is_everywhere);
        let texts = own.map(|rule| in_quotes(&rule.text));
        texts.map(|text| in_name(option, &text)).join("")
    };
    let all = [("rule", false), ("everywhere", true)].map(stated).concat();
    or_hash(all, "rule", "rules")
}

pub fn objective_in_name(objective: &StatedObjective) -> String {
    let option = objective.sense.name();
    or_hash(
        in_name(option, &in_quotes(&objective.text)),
        option,
        "objective",
    )
}

pub fn function_in_name(function: &ObjectiveFunction) -> String {
    let option = function.sense.name();
    let part = in_name(option, &format!("function:{}", function.name));
    or_hash(part, option, "function")
}

fn in_quotes(text: &str) -> String {
    format!("'{}'", text.split_whitespace().join(" "))
}

/// A part of a name that is too long is stood for by a hash, as the value of `option`.
fn or_hash(part: String, option: &str, prefix: &str) -> String {
    if part.len() <= MOST_RULE_BYTES_IN_NAME {
        return part;
    }
    let mut hash = Hash::default();
    hash.list(part.bytes().map(u64::from));
    in_name(option, &format!("{prefix}-{:08x}", hash.finish() as u32))
}
