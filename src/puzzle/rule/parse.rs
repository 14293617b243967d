//! The grammar of rules.

use itertools::Itertools;

use super::syntax::{
    Clause, Comparison, Expression, Flaw, Function, Item, KEYWORDS, Loop, Operator, Span, Syntax,
    continues_a_name, starts_a_name,
};
use crate::base::choice::Choice;
use crate::base::limits;

pub fn parse(text: &str) -> Result<Expression, Flaw> {
    check_brackets(text)?;
    grammar::whole(text).map_err(|error| {
        let at = error.location.offset;
        let wanted = error.expected.tokens().join(", or ");
        Flaw::new(at, format!("expected {wanted}{}", remedy(&text[at..])))
    })
}

/// For the slips that habits from other languages lead to. `rest` is the text that could not be read.
fn remedy(rest: &str) -> String {
    let word = rest
        .split(|c| !continues_a_name(c))
        .next()
        .unwrap_or_default();
    let advice = match rest.chars().next() {
        _ if rest.starts_with("..") => "a range stands after \"in\", or in a list",
        Some('.') => "rules take whole numbers only",
        Some('/' | '÷') => "there is no division but //, which rounds down",
        Some('^') => "put a power of a power in brackets",
        Some('!' | '&' | '|') => "write not, and, or as words",
        Some('[') => "write two indices as x[i, j]",
        Some('"' | '\'') => "a label stands between two straight quotes",
        Some('“' | '”' | '‘' | '’') => "a label needs straight quotes",
        _ if word.eq_ignore_ascii_case("for") => {
            "a loop stands in a function, as in all(x[i] != i for i in 1..9)"
        }
        _ if !word.is_empty() && rest[word.len()..].trim_start().starts_with('(') => {
            return format!("; the functions are {}", Function::ALL.iter().join(", "));
        }
        _ => return String::new(),
    };
    format!("; {advice}")
}

/// The parser calls itself for each bracket, so their depth is checked first. Those in a label do not count.
fn check_brackets(text: &str) -> Result<(), Flaw> {
    let mut depth = 0usize;
    let mut open_quote = None;
    for (at, c) in text.char_indices() {
        match (open_quote, c) {
            (Some(quote), _) if c == quote => open_quote = None,
            (None, '"' | '\'') => open_quote = Some(c),
            (None, '(' | '[') => depth += 1,
            (None, ')' | ']') => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::RULE_DEPTH {
            return Err(Flaw::too_deep(at, "brackets"));
        }
    }
    Ok(())
}

/// The only one of some parts, or else their junction.
fn joined(mut parts: Vec<Expression>, join: fn(Vec<Expression>) -> Syntax) -> Expression {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    Expression {
        at: parts[0].at,
        end: parts[parts.len() - 1].end,
        syntax: join(parts),
    }
}

/// Something that starts with `first`, and ends at `end`.
fn extended(
    first: Expression,
    end: usize,
    extend: impl FnOnce(Expression) -> Syntax,
) -> Expression {
    Expression {
        at: first.at,
        end,
        syntax: extend(first),
    }
}

fn with_sign(sign: i64, number: Expression) -> Expression {
    match sign {
        1 => number,
        _ => Expression {
            at: number.at,
            end: number.end,
            syntax: Syntax::Sum(vec![(sign, number)]),
        },
    }
}

fn negated(times: usize, condition: Expression) -> Expression {
    match times % 2 {
        0 => condition,
        _ => Expression {
            at: condition.at,
            end: condition.end,
            syntax: Syntax::Not(condition.into()),
        },
    }
}

/// What follows the first number of a condition.
enum Relation {
    Links(Vec<(Comparison, Expression)>),
    In { nots: usize, members: Vec<Item> },
}

// Each token takes the spaces after it. `quiet!` and `expected!` choose the words of an error. No two alternatives
// start with the same expression, as to parse that twice would double the time with each bracket.
peg::parser! {
    grammar grammar() for str {
        pub rule whole() -> Expression
            = _ whole:expression() (quiet!{![_]} / expected!("the end")) { whole }

        rule expression() -> Expression
            = parts:either() ++ (quiet!{"->" / "→"} _) { joined(parts, Syntax::Implies) }

        rule either() -> Expression
            = parts:both() ++ junction("or") { joined(parts, Syntax::Or) }

        rule both() -> Expression
            = parts:negation() ++ junction("and") { joined(parts, Syntax::And) }

        rule negation() -> Expression
            = nots:not()* condition:relation() { negated(nots.len(), condition) }

        rule relation() -> Expression
            = first:sum() rest:(links() / membership())? end:position!() {
                match rest {
                    None => first,
                    Some(Relation::Links(links)) => extended(first, end, |first| Syntax::Compare(first.into(), links)),
                    Some(Relation::In { nots, members }) => {
                        negated(nots, extended(first, end, |first| Syntax::In(first.into(), members)))
                    }
                }
            }

        rule links() -> Relation
            = links:(comparison:comparison() next:sum() { (comparison, next) })+ { Relation::Links(links) }

        rule membership() -> Relation
            = nots:not()*<,1> keyword("in") members:collection() { Relation::In { nots: nots.len(), members: members.0 } }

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

        rule sum() -> Expression
            = first:product() others:(sign:operator(<sign()>) next:product() { (sign, next) })* end:position!() {
                if others.is_empty() {
                    return first;
                }
                extended(first, end, |first| Syntax::Sum([(1, first)].into_iter().chain(others).collect()))
            }

        rule product() -> Expression
            = first:signed() factors:(by:operator(<times()>) next:signed() { (by, next) })* end:position!() {
                if factors.is_empty() {
                    return first;
                }
                extended(first, end, |first| Syntax::Product(first.into(), factors))
            }

        rule times() -> Operator
            = ['*' | '×'] { Operator::Times } / "%" { Operator::Remainder } / "//" { Operator::Quotient }

        rule signed() -> Expression
            = sign:signs() base:operand() exponent:exponent()? end:position!() {
                let power = match exponent {
                    Some(exponent) => extended(base, end, |base| Syntax::Power(base.into(), exponent.into())),
                    None => base,
                };
                with_sign(sign, power)
            }

        rule exponent() -> Expression
            = operator(<"^" / "**">) sign:signs() exponent:operand() { with_sign(sign, exponent) }

        rule signs() -> i64
            = signs:(sign:quiet!{sign()} _ { sign })* { signs.into_iter().product() }

        rule operand() -> Expression
            = at:position!() syntax:atom() end:position!() { Expression { at, end, syntax } }
            / quiet!{"("} _ inner:expression() ")" _ { inner }
            / expected!("a number, a cell such as r1c2 or x[1, 2], or a function such as sum")

        rule atom() -> Syntax
            = value:digits() _ { Syntax::Integer(value) }
            / quiet!{ ['r' | 'R'] row:digits() ['c' | 'C'] column:digits() _ { Syntax::Cell(row, column) } }
            / label:quiet!{label('"') / label('\'')} _ { Syntax::Label(label) }
            / function:function() items:items() ")" _ { Syntax::Call(function, items) }
            / name:name() !"(" indices:indices()? { Syntax::Name(name.into(), indices.unwrap_or_default().into()) }

        // A quote within a label is doubled.
        rule label(quote: char) -> String
            = parts:([c if c == quote] part:$([c if c != quote]*) [c if c == quote] { part })+ {
                parts.join(&quote.to_string())
            }

        rule function() -> Function
            = quiet!{ word:word() "(" _ {?
                let is_named = |function: &&Function| function.name().eq_ignore_ascii_case(word);
                Function::ALL.iter().find(is_named).copied().ok_or("")
            } }

        rule indices() -> Vec<Expression>
            = quiet!{"["} _ indices:sum() ++ ("," _) "]" _ { indices }

        rule items() -> Vec<Item>
            = item() ++ ("," _)

        rule item() -> Item
            = first:expression() last:last()? clauses:clauses()? {
                Item { first, last, clauses: clauses.unwrap_or_default().into() }
            }

        rule last() -> (Span, Box<Expression>)
            = span:quiet!{".." { Span::Range } / ":" { Span::Block }} _ last:sum() { (span, last.into()) }

        rule clauses() -> Vec<Clause>
            = first:for_clause() others:(for_clause() / keyword("if") filter:expression() { Clause::If(filter) })* {
                [first].into_iter().chain(others).collect()
            }

        rule for_clause() -> Clause
            = keyword("for") at:position!() variable:(word() / expected!("a name"))
              (keyword("in") / expected!("\"in\"")) values:collection() {
                let (values, is_list) = values;
                Clause::For(Loop { at, variable: variable.into(), values, is_list })
            }

        // With whether it stands in square brackets.
        rule collection() -> (Vec<Item>, bool)
            = "[" _ items:items()? "]" _ { (items.unwrap_or_default(), true) }
            / first:sum() last:last()? { (vec![Item { first, last, clauses: [].into() }], false) }

        // A number that is too long becomes the largest, which is then refused.
        rule digits() -> i64
            = text:quiet!{$(['0'..='9']+)} { text.parse().unwrap_or(i64::MAX) }

        rule sign() -> i64
            = "+" { 1 } / ['-' | '−'] !">" { -1 }

        rule operator<T>(symbol: rule<T>) -> T
            = found:quiet!{symbol()} _ { found } / expected!("an operator")

        rule junction(word: &str)
            = keyword(word) / expected!("\"and\", or \"or\"")

        // A digit may follow it without a space.
        rule keyword(word: &str)
            = quiet!{ found:$(['a'..='z' | 'A'..='Z']+) _ {?
                found.eq_ignore_ascii_case(word).then_some(()).ok_or("")
            } }

        rule not() -> ()
            = quiet!{ word:word() {? word.eq_ignore_ascii_case("not").then_some(()).ok_or("") } }

        rule name() -> &'input str
            = quiet!{ word:word() {?
                let is_keyword = KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word));
                (!is_keyword).then_some(word).ok_or("")
            } }

        rule word() -> &'input str
            = quiet!{ word:$([c if starts_a_name(c)] [c if continues_a_name(c)]*) _ { word } }

        rule _ = quiet!{[c if c.is_whitespace()]*}
    }
}
