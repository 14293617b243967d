//! A rule as it was written, with its loops and its names.
//!
//! Numbers and conditions share one type here. They are told apart when the rule is expanded.

use crate::base::choice::choices;
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;

/// A cell's row and column, counted from 0.
pub type Place = (usize, usize);

/// The name of the grid, as in `x[i, j]`.
pub const GRID: &str = "x";
pub const ROWS: &str = "rows";
pub const COLUMNS: &str = "columns";
pub const KEYWORDS: [&str; 6] = ["and", "or", "not", "in", "for", "if"];

#[derive(Debug)]
pub struct Expression {
    /// Where it starts in the rule's text, in bytes.
    pub at: usize,
    /// Where the text after it starts.
    pub end: usize,
    pub syntax: Syntax,
}

impl Expression {
    /// Its name, if it is a name without an index.
    pub fn bare_name(&self) -> Option<&str> {
        match &self.syntax {
            Syntax::Name(name, indices) if indices.is_empty() => Some(name),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub enum Syntax {
    Integer(i64),
    Label(String),
    /// As in `r1c2`. Both numbers count from 1.
    Cell(i64, i64),
    /// A loop variable, a table, the grid or one of its sides. Each index is in square brackets.
    Name(Box<str>, Box<[Expression]>),
    /// Each addend with its sign.
    Sum(Vec<(i64, Expression)>),
    /// A number, and what is done to it from left to right.
    Product(Box<Expression>, Vec<(Operator, Expression)>),
    Power(Box<Expression>, Box<Expression>),
    Call(Function, Vec<Item>),
    /// A chain such as `a < b <= c`.
    Compare(Box<Expression>, Vec<(Comparison, Expression)>),
    In(Box<Expression>, Vec<Item>),
    Not(Box<Expression>),
    And(Vec<Expression>),
    Or(Vec<Expression>),
    /// The last part must hold if all the others do.
    Implies(Vec<Expression>),
}

#[derive(Debug, Clone, Copy)]
pub enum Operator {
    Times,
    Remainder,
    Quotient,
}

#[derive(Debug, Clone, Copy)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

choices! {
    pub enum Function {
        /// A number without its sign
        Abs = "abs",
        /// The least of some numbers
        Min = "min",
        /// The greatest
        Max = "max",
        /// Their sum
        Sum = "sum",
        /// Their product
        Prod = "prod",
        /// Whether they all differ
        Distinct = "distinct",
        /// How many of some conditions hold
        Count = "count",
        /// Whether all of them do
        All = "all",
        /// Whether any does
        Any = "any",
        /// The entries of a list, or the rows of a matrix
        Len = "len",
    }
}

/// One item of a list or of a function's arguments. With clauses it is a *generator*, and stands once for each turn
/// of its loops.
#[derive(Debug)]
pub struct Item {
    pub first: Expression,
    /// The other end of a range or a block.
    pub last: Option<(Span, Box<Expression>)>,
    pub clauses: Box<[Clause]>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Span {
    /// As in `1..9`.
    Range,
    /// As in `r1c1:r2c3`.
    Block,
}

#[derive(Debug)]
pub enum Clause {
    For(Loop),
    If(Expression),
}

#[derive(Debug)]
pub struct Loop {
    /// Where its variable starts in the rule's text.
    pub at: usize,
    pub variable: String,
    pub values: Vec<Item>,
    /// Whether they stand in square brackets.
    pub is_list: bool,
}

/// Why a rule is refused.
pub struct Flaw {
    /// The place in its text, in bytes.
    pub at: usize,
    pub cause: String,
    /// The values of the loop variables, as in ` where i = 2`. It is empty outside a loop.
    pub turn: String,
}

impl Flaw {
    pub fn new(at: usize, cause: impl Into<String>) -> Self {
        Self {
            at,
            cause: cause.into(),
            turn: String::new(),
        }
    }

    /// `what` names the things that nest.
    pub fn too_deep(at: usize, what: &str) -> Self {
        Self::new(
            at,
            format!(
                "{what} nest deeper than the limit of {}",
                limits::RULE_DEPTH
            ),
        )
    }
}

pub fn starts_a_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_a_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Fails unless a table or a loop variable can have this name.
pub fn check_name(name: &str) -> Result<()> {
    if !name.starts_with(starts_a_name) || !name.chars().all(continues_a_name) {
        fail!(
            "{} cannot be a name; use letters, digits and _, and start with a letter",
            quoted(name)
        );
    }
    let mut taken = KEYWORDS.iter().chain(&[GRID, ROWS, COLUMNS]);
    if taken.any(|word| word.eq_ignore_ascii_case(name)) || starts_as_a_cell(name) {
        fail!(
            "{} cannot be a name, as rules give it another meaning",
            quoted(name)
        );
    }
    Ok(())
}

fn starts_as_a_cell(name: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let after_number = |text: &str, letters: [char; 2]| {
        let number = text
            .strip_prefix(letters)
            .filter(|rest| rest.starts_with(is_digit))?;
        Some(text.len() - number.trim_start_matches(is_digit).len())
    };
    after_number(name, ['r', 'R'])
        .is_some_and(|end| after_number(&name[end..], ['c', 'C']).is_some())
}
