//! The grammar of rules.

use itertools::Itertools;

use super::syntax::{Comparison, Condition, Factor, Flaw, Form, Number, Place};
use crate::base::limits;

pub fn parse(text: &str) -> Result<Condition, Flaw> {
    check_brackets(text)?;
    grammar::whole(text).map_err(|error| {
        let at = error.location.offset;
        let wanted = error.expected.tokens().join(", or ");
        let remedy = match text[at..].chars().next() {
            Some('.') => "; rules take whole numbers only",
            Some('/' | '÷') => "; there is no division, so multiply the other side",
            Some('^') => "; write a power as a product",
            _ => "",
        };
        Flaw::new(at, format!("expected {wanted}{remedy}"))
    })
}

/// The parser calls itself for each bracket, so their depth is checked first.
fn check_brackets(text: &str) -> Result<(), Flaw> {
    let mut depth = 0usize;
    for (at, bracket) in text.match_indices(['(', ')']) {
        depth = if bracket == "(" {
            depth + 1
        } else {
            depth.saturating_sub(1)
        };
        if depth > limits::RULE_DEPTH {
            return Err(super::check::too_deep(at));
        }
    }
    Ok(())
}

/// The only item of a list, or else the list made into one.
fn joined<T>(mut items: Vec<T>, join: fn(Vec<T>) -> T) -> T {
    if items.len() == 1 {
        items.remove(0)
    } else {
        join(items)
    }
}

fn with_sign(sign: i64, number: Number) -> Number {
    if sign == 1 {
        return number;
    }
    Number {
        at: number.at,
        form: Form::Sum(vec![(sign, number)]),
    }
}

fn added(numbers: Vec<Number>) -> Form {
    Form::Sum(numbers.into_iter().map(|number| (1, number)).collect())
}

// Each token takes the spaces after it. `quiet!` and `expected!` choose the words of an error.
peg::parser! {
    grammar grammar() for str {
        pub rule whole() -> Condition
            = _ condition:either() (quiet!{![_]} / expected!("the end")) { condition }

        rule either() -> Condition
            = parts:both() ++ junction("or") { joined(parts, Condition::Or) }

        rule both() -> Condition
            = parts:condition() ++ junction("and") { joined(parts, Condition::And) }

        rule condition() -> Condition
            = keyword("distinct") numbers:arguments() { Condition::AtMost(1, numbers) }
            / first:sum() links:(comparison:comparison() next:sum() { (comparison, next) })+ {
                Condition::Compare(first, links)
            }
            / quiet!{"("} _ condition:either() ")" _ { condition }

        rule comparison() -> Comparison
            = comparison:quiet!{
                ("==" / "=") { Comparison::Equal }
                / ("!=" / "≠") { Comparison::Unequal }
                / ("<=" / "≤") { Comparison::AtMost }
                / (">=" / "≥") { Comparison::AtLeast }
                / "<" { Comparison::Less }
                / ">" { Comparison::Greater }
            } _ { comparison }
            / expected!("a comparison")

        rule sum() -> Number
            = first:product() others:(sign:operator(<sign()>) next:product() { (sign, next) })* {
                if others.is_empty() {
                    return first;
                }
                Number { at: first.at, form: Form::Sum([(1, first)].into_iter().chain(others).collect()) }
            }

        rule product() -> Number
            = first:signed() factors:factor()* {
                if factors.is_empty() {
                    return first;
                }
                Number { at: first.at, form: Form::Product(Box::new(first), factors) }
            }

        rule factor() -> Factor
            = operator(<['*' | '×']>) next:signed() { Factor::Times(next) }
            / operator(<"%">) divisor:divisor() { Factor::Remainder(divisor) }

        rule divisor() -> i64
            = quiet!{ "0"* &['1'..='9'] divisor:integer() { divisor } }
            / expected!("a positive whole number")

        rule signed() -> Number
            = signs:(sign:quiet!{sign()} _ { sign })* number:number() {
                with_sign(signs.into_iter().product(), number)
            }

        rule number() -> Number
            = at:position!() form:form() { Number { at, form } }
            / quiet!{"("} _ inner:sum() ")" _ { inner }
            / expected!("a number, a cell such as r1c2, or a function (abs, min, max, sum)")

        rule form() -> Form
            = value:integer() { Form::Constant(value) }
            / place:place() { Form::Block(place, place) }
            / keyword("abs") "(" _ inner:sum() ")" _ { Form::Abs(Box::new(inner)) }
            / keyword("min") numbers:arguments() { Form::Min(numbers) }
            / keyword("max") numbers:arguments() { Form::Max(numbers) }
            / keyword("sum") numbers:arguments() { added(numbers) }

        rule arguments() -> Vec<Number>
            = "(" _ numbers:(block() / sum()) ++ ("," _) ")" _ { numbers }

        rule block() -> Number
            = at:position!() from:place() quiet!{":"} _ to:(place() / expected!("a cell")) {
                Number { at, form: Form::Block(from, to) }
            }

        // Row 0 wraps around to the largest, which is then refused.
        rule place() -> Place
            = quiet!{ ['r' | 'R'] row:digits() ['c' | 'C'] column:digits() _ {
                ((row as usize).wrapping_sub(1), (column as usize).wrapping_sub(1))
            } }

        rule integer() -> i64
            = value:digits() _ { value }

        // A number that is too long becomes the largest, which is then refused.
        rule digits() -> i64
            = text:quiet!{$(['0'..='9']+)} { text.parse().unwrap_or(i64::MAX) }

        rule sign() -> i64
            = "+" { 1 } / ['-' | '−'] { -1 }

        rule operator<T>(symbol: rule<T>) -> T
            = found:quiet!{symbol()} _ { found } / expected!("an operator")

        rule junction(word: &str)
            = keyword(word) / expected!("\"and\", or \"or\"")

        rule keyword(word: &str)
            = quiet!{ found:$(['a'..='z' | 'A'..='Z']+) _ {?
                found.eq_ignore_ascii_case(word).then_some(()).ok_or("")
            } }

        rule _ = quiet!{[c if c.is_whitespace()]*}
    }
}
