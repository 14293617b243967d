//! A rule in words, for people who do not know its language.

use itertools::Itertools;

use super::syntax::{
    COLUMNS, Clause, Comparison, Expression, Function, GRID, Item, Operator, ROWS, Span, Syntax,
};

pub fn of(whole: &Expression) -> String {
    match &whole.syntax {
        Syntax::Compare(first, links) => {
            let link = |(comparison, next): &(Comparison, Expression)| {
                format!("{} {}", verb(*comparison), number(next))
            };
            format!(
                "{} {}",
                number(first),
                links.iter().map(link).join(", which ")
            )
        }
        Syntax::In(first, items) => format!("{} is among {}", number(first), list(items, operand)),
        Syntax::Not(inner) => format!("it is false that {}", part(inner)),
        Syntax::And(parts) => parts.iter().map(part).join(", and "),
        Syntax::Or(parts) => parts.iter().map(part).join(", or "),
        Syntax::Implies(parts) => {
            let (conclusion, premises) = parts.split_last().expect("it has parts");
            format!(
                "if {}, then {}",
                premises.iter().map(part).join(" and "),
                part(conclusion)
            )
        }
        Syntax::Call(Function::Distinct, items) => {
            format!("no two of {} are equal", list(items, operand))
        }
        Syntax::Call(Function::All, items) => format!("all of these hold: {}", list(items, part)),
        Syntax::Call(Function::Any, items) => {
            format!("at least one of these holds: {}", list(items, part))
        }
        // A number is an objective, or stands in a part that is never expanded.
        _ => operand(whole),
    }
}

/// A condition within another. It is in brackets, unless it is one comparison or `distinct`.
fn part(own: &Expression) -> String {
    match &own.syntax {
        Syntax::Compare(_, links) if links.len() == 1 => of(own),
        Syntax::Call(Function::Distinct, _) => of(own),
        _ => format!("({})", of(own)),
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

fn list(items: &[Item], single: fn(&Expression) -> String) -> String {
    let item = |Item {
                    first,
                    last,
                    clauses,
                }: &Item| {
        let words = match last {
            None => single(first),
            Some((Span::Range, last)) => {
                format!("the numbers from {} to {}", operand(first), operand(last))
            }
            Some((Span::Block, last)) => {
                format!(
                    "[all cells of the block from {} to {}]",
                    operand(first),
                    operand(last)
                )
            }
        };
        match clauses.is_empty() {
            true => words,
            false => format!("[{words}, {}]", clauses.iter().map(clause).join(", ")),
        }
    };
    match items {
        [] => "nothing".into(),
        _ => items.iter().map(item).join(", "),
    }
}

fn clause(clause: &Clause) -> String {
    match clause {
        Clause::For(own) => format!(
            "for each {} among {}",
            own.variable,
            list(&own.values, operand)
        ),
        Clause::If(filter) => format!("provided that {}", part(filter)),
    }
}

/// In brackets, unless it is a single number, cell or name.
fn operand(own: &Expression) -> String {
    match &own.syntax {
        Syntax::Integer(_) | Syntax::Label(_) | Syntax::Cell(..) => number(own),
        Syntax::Name(_, indices) if indices.is_empty() => number(own),
        _ => format!("({})", number(own)),
    }
}

fn number(own: &Expression) -> String {
    match &own.syntax {
        Syntax::Integer(value) => value.to_string(),
        Syntax::Label(label) => format!("“{label}”"),
        Syntax::Cell(row, column) => format!("r{row}c{column}"),
        Syntax::Name(name, indices) => named(name, indices),
        Syntax::Sum(addends) => {
            let signed = |(sign, addend): &(i64, Expression)| {
                format!("{} {}", if *sign < 0 { '−' } else { '+' }, operand(addend))
            };
            addends
                .iter()
                .map(signed)
                .join(" ")
                .trim_start_matches("+ ")
                .to_owned()
        }
        Syntax::Product(first, factors) => {
            let apply = |so_far: String, (operator, next): &(Operator, Expression)| match operator {
                Operator::Times => format!("{so_far} × {}", operand(next)),
                Operator::Remainder => {
                    format!("(the remainder of {so_far} divided by {})", operand(next))
                }
                Operator::Quotient => {
                    format!("({so_far} divided by {}, rounded down)", operand(next))
                }
            };
            factors.iter().fold(operand(first), apply)
        }
        Syntax::Power(base, exponent) => {
            format!("{} to the power of {}", operand(base), operand(exponent))
        }
        Syntax::Call(Function::Abs, items) => match &items[0].first.syntax {
            Syntax::Sum(addends) if let [(1, a), (-1, b)] = &addends[..] => {
                format!("the difference between {} and {}", operand(a), operand(b))
            }
            _ => format!("{} without its sign", list(items, operand)),
        },
        Syntax::Call(Function::Sum, items) => format!("the sum of {}", list(items, operand)),
        Syntax::Call(Function::Prod, items) => format!("the product of {}", list(items, operand)),
        Syntax::Call(Function::Min, items) => format!("the least of {}", list(items, operand)),
        Syntax::Call(Function::Max, items) => format!("the greatest of {}", list(items, operand)),
        Syntax::Call(Function::Len, items) => format!("the length of {}", list(items, operand)),
        Syntax::Call(Function::Count, items) => {
            format!("the number of times that {}", list(items, part))
        }
        _ => format!("1 if {}, and else 0", part(own)),
    }
}

fn named(name: &str, indices: &[Expression]) -> String {
    let is = |word: &str| name.eq_ignore_ascii_case(word);
    match indices.iter().map(operand).collect_vec().as_slice() {
        [] if is(GRID) => "all cells".into(),
        [] if is(ROWS) || is(COLUMNS) => format!("the number of {}", name.to_lowercase()),
        [] => name.into(),
        [index] if is(GRID) => format!("cell {index} in reading order"),
        [index] => format!("entry {index} of {name}"),
        [row, column, ..] if is(GRID) => format!("the cell in row {row} and column {column}"),
        [row, column, ..] => format!("the entry of {name} in row {row} and column {column}"),
    }
}
