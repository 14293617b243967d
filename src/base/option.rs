//! How an option is declared. The command's flags and Python's keywords are both made from these declarations.
//!
//! Each builder has a table of them in its own file, as `search/solver.rs` has for `Solver`.

use std::path::PathBuf;
use std::time::Duration;

use crate::base::choice::Listed;
use crate::base::error::Error;
use crate::base::objective_value::ObjectiveValue;

/// Options that change a `T`. They are applied in this order.
pub struct OptionGroup<T: 'static> {
    /// Their heading in the help, unless they are a command's own.
    pub heading: Option<&'static str>,
    pub options: &'static [Declaration<T>],
}

/// One option of a `T`.
pub struct Declaration<T> {
    /// With `_` between its words.
    pub name: &'static str,
    /// What stands for its value in the help, such as `FILE`.
    pub placeholder: &'static str,
    pub help: &'static str,
    pub setter: Setter<T>,
    pub arity: Arity,
    /// Options that cannot be given with it.
    pub excludes: &'static [&'static str],
    /// Another spelling of its name.
    pub alias: Option<&'static str>,
}

/// How many values an option takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Arity {
    Optional,
    Required,
    /// At most one here, though `bench` takes a list.
    ListInBench,
    /// Any number. The setter is called for each.
    List,
}

/// The type of an option's value, with the function that sets it. A front end knows how to read each type.
#[derive(Clone, Copy)]
pub enum Setter<T> {
    Switch(fn(T) -> T),
    /// From 0 up.
    Whole(fn(T, u64) -> T),
    Positive(fn(T, u64) -> T),
    /// From 1 up, or `None` for a word such as `all`.
    NumberOr(&'static str, fn(T, Option<u64>) -> T),
    /// A number from 0 up, or else a share from 0 to 1, which is typed as a percentage.
    CountOrShare(fn(T, u64) -> T, fn(T, f64) -> T),
    Size(fn(T, usize) -> T),
    Integer(fn(T, i64) -> T),
    Number(fn(T, f64) -> T),
    /// A number that is exact if it is whole.
    Goal(fn(T, ObjectiveValue) -> T),
    Seconds(fn(T, Duration) -> T),
    /// One of the listed words.
    Choice(fn() -> Vec<Listed>, fn(T, &str) -> Result<T, Error>),
    /// Values of λ, or `None` for `auto`.
    Ladder(fn(T, Option<&[f64]>) -> T),
    /// Rows and columns.
    Blocks(fn(T, usize, usize) -> T),
    /// The i-th of n.
    Shard(fn(T, u64, u64) -> T),
    /// A kind of term, and a number.
    Weight(fn(T, &str, f64) -> T),
    /// Any text. Unlike other lists, it is not split at commas.
    Text(fn(T, &str) -> T),
    /// Names, which are typed as a line of CSV.
    Names(fn(T, &[String]) -> T),
    /// Numbers and ranges, such as `1..9,12`.
    Values(fn(T, &str) -> T),
    File(fn(T, PathBuf) -> T),
    /// A file for a table, or `None` to have the table without one.
    Table(fn(T, Option<PathBuf>) -> T),
    /// A file, or else rows of numbers.
    Givens(fn(T, PathBuf) -> T, fn(T, &Rows) -> T),
    /// A name, with a file or else with rows of numbers.
    Data(fn(T, &str, PathBuf) -> T, fn(T, &str, Vec<Vec<i64>>) -> T),
    /// A file, or else the text of a map.
    Regions(fn(T, PathBuf) -> T, fn(T, &str) -> T),
}

/// A grid in which `None` is a blank.
type Rows = [Vec<Option<i64>>];

/// A front end's source of options: the flags that were typed, or the keywords of a call.
pub trait Reader {
    type Error: From<Error>;

    /// Applies to `builder` those options of the group that were given.
    fn read<T: Builder>(&mut self, builder: T, group: &OptionGroup<T>) -> Result<T, Self::Error>;
}

/// What options can change.
pub trait Builder: Clone + Send + Sync + 'static {}
impl<T: Clone + Send + Sync + 'static> Builder for T {}

/// Declares an option that may be left out.
pub const fn option<T>(
    name: &'static str,
    placeholder: &'static str,
    setter: Setter<T>,
) -> Declaration<T> {
    Declaration {
        name,
        placeholder,
        help: "",
        setter,
        arity: Arity::Optional,
        excludes: &[],
        alias: None,
    }
}

/// Declares an option that takes no value.
pub const fn switch<T>(name: &'static str, set: fn(T) -> T) -> Declaration<T> {
    option(name, "", Setter::Switch(set))
}

impl<T> Declaration<T> {
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn arity(self, arity: Arity) -> Self {
        Self { arity, ..self }
    }

    pub const fn excludes(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }

    pub const fn alias(self, alias: &'static str) -> Self {
        Self {
            alias: Some(alias),
            ..self
        }
    }

    /// The same option as a list, whose values go to another builder.
    pub const fn as_list<U>(&self, setter: Setter<U>) -> Declaration<U> {
        option(self.name, self.placeholder, setter)
            .help(self.help)
            .arity(Arity::List)
    }
}

/// The setter of an option whose value is a variant of `$choice`.
macro_rules! one_of {
    ($choice:ty, $set:expr) => {
        $crate::base::option::Setter::Choice(
            $crate::base::choice::list::<$choice>,
            |builder, word| Ok($set(builder, word.parse::<$choice>()?)),
        )
    };
}
pub(crate) use one_of;

/// A setter that assigns one field: `set!(|path| csv = Some(path))`, or `set!(resume = true)` for a switch.
macro_rules! set {
    ($(|$($value:ident),+|)? $field:ident = $new:expr) => {
        |builder $($(, $value)+)?| Self { $field: $new, ..builder }
    };
}
pub(crate) use set;
