//! A rule in words, for people who do not know its language.

use itertools::Itertools;

use super::syntax::{Comparison, Condition, Factor, Form, Number, Place};

pub fn condition(whole: &Condition) -> String {
    let part = |part: &Condition| match part {
        Condition::And(_) | Condition::Or(_) => format!("({})", condition(part)),
        Condition::Compare(_, links) if links.len() > 1 => format!("({})", condition(part)),
        _ => condition(part),
    };
    match whole {
        Condition::Compare(first, links) => {
            let link = |(comparison, next): &(Comparison, Number)| {
                format!("{} {}", verb(*comparison), number(next))
            };
            format!(
                "{} {}",
                number(first),
                links.iter().map(link).join(", which ")
            )
        }
        Condition::AtMost(1, numbers) => format!("no two of {} are equal", list(numbers)),
        Condition::AtMost(most, numbers) => {
            format!("at most {most} of {} are equal", list(numbers))
        }
        Condition::And(parts) => parts.iter().map(part).join(", and "),
        Condition::Or(parts) => parts.iter().map(part).join(", or "),
    }
}

fn verb(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "is",
        Comparison::Unequal => "is not",
        Comparison::Less => "is less than",
        Comparison::AtMost => "is at most",
        Comparison::Greater => "is greater than",
        Comparison::AtLeast => "is at least",
    }
}

fn list(numbers: &[Number]) -> String {
    numbers.iter().map(operand).join(", ")
}

/// In brackets, unless it is a single number or cell.
fn operand(own: &Number) -> String {
    match own.form {
        Form::Constant(_) | Form::Block(..) => number(own),
        _ => format!("({})", number(own)),
    }
}

fn number(own: &Number) -> String {
    let cell = |(row, column): Place| format!("r{}c{}", row + 1, column + 1);
    match &own.form {
        Form::Constant(value) => value.to_string(),
        &Form::Block(from, to) if from == to => cell(from),
        &Form::Block(from, to) => format!(
            "[all cells of the block from {} to {}]",
            cell(from),
            cell(to)
        ),
        Form::Sum(addends)
            if addends
                .iter()
                .any(|(_, addend)| matches!(addend.form, Form::Block(from, to) if from != to)) =>
        {
            format!(
                "the sum of {}",
                addends.iter().map(|(_, addend)| operand(addend)).join(", ")
            )
        }
        Form::Sum(addends) => {
            let signed = |(sign, addend): &(i64, Number)| {
                format!("{} {}", if *sign < 0 { '−' } else { '+' }, operand(addend))
            };
            addends
                .iter()
                .map(signed)
                .join(" ")
                .trim_start_matches("+ ")
                .to_owned()
        }
        Form::Product(first, factors) => {
            let apply = |so_far: String, factor: &Factor| match factor {
                Factor::Times(next) => format!("{so_far} × {}", operand(next)),
                Factor::Remainder(divisor) => {
                    format!("(the remainder of {so_far} divided by {divisor})")
                }
            };
            factors.iter().fold(operand(first), apply)
        }
        Form::Abs(inner) => match &inner.form {
            Form::Sum(addends) if addends.len() == 2 && (addends[0].0, addends[1].0) == (1, -1) => {
                format!(
                    "the difference between {} and {}",
                    operand(&addends[0].1),
                    operand(&addends[1].1)
                )
            }
            _ => format!("{} without its sign", operand(inner)),
        },
        Form::Min(numbers) => format!("the least of {}", list(numbers)),
        Form::Max(numbers) => format!("the greatest of {}", list(numbers)),
    }
}
