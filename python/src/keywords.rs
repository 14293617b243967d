//! Reads the options that a command declares from the keywords of a call.

use pt_solve::commands::{Arity, Builder, Command, Declaration, OptionGroup, Reader, Setter};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Error, Result, at, bad_value, keyword};
use crate::value::{
    Blocks, FileOr, Ladder, NumberOrWord, Object, Rows, Shard, Table, Value, Values, Weights, items,
};

/// Of a bad value, a message shows this many characters.
const MOST_SHOWN: usize = 60;

/// The options of `C`. A keyword that is none of them is an error, which names the `call`.
pub fn read<C: Command>(keywords: Bound<PyDict>, call: &str) -> Result<C> {
    let mut reader = Keywords {
        left: keywords,
        call: format!("{call}()"),
        excluded: &[],
    };
    let command = C::read(&mut reader)?;
    let Some((name, _)) = reader.left.iter().find(|(_, value)| !value.is_none()) else {
        return Ok(command);
    };
    let text = format!(
        "{} got an unexpected keyword argument '{name}'",
        reader.call
    );
    Err(PyTypeError::new_err(text).into())
}

struct Keywords<'py> {
    /// Those that no option has taken yet. `None` is the same as leaving one out.
    left: Bound<'py, PyDict>,
    call: String,
    /// The options that a switch has ruled out.
    excluded: &'static [&'static str],
}

impl Reader for Keywords<'_> {
    type Error = Error;

    fn read<T: Builder>(&mut self, mut builder: T, group: &OptionGroup<T>) -> Result<T> {
        for option in group.options {
            let mut name = keyword(option.name);
            if let Some(alias) = option.alias
                && self.left.get_item(name)?.is_none_or(|own| own.is_none())
            {
                name = alias;
            }
            let Some(object) = self.left.get_item(name)? else {
                continue;
            };
            if object.is_none() || self.excluded.contains(&option.name) {
                continue;
            }
            self.left.del_item(name)?;
            let given = Given {
                name,
                object,
                is_list: option.arity == Arity::List,
            };
            if !option.excludes.is_empty() && given.one()? {
                self.excluded = option.excludes;
                self.call = self.call.replace("()", &format!("({name}=True)"));
            }
            builder = given.apply(option, builder)?;
        }
        Ok(builder)
    }
}

/// One keyword with its value.
struct Given<'py> {
    name: &'static str,
    object: Object<'py>,
    is_list: bool,
}

impl Given<'_> {
    fn apply<T>(&self, option: &Declaration<T>, mut builder: T) -> Result<T> {
        Ok(match option.setter {
            Setter::Switch(set) if self.one()? => set(builder),
            Setter::Switch(_) => builder,
            Setter::Whole(set) | Setter::Positive(set) => self.each(builder, set)?,
            Setter::NumberOr(word, set) => self.numbers_or(word)?.into_iter().fold(builder, set),
            Setter::CountOrShare(of_count, _) => match self.one::<String>() {
                Ok(text) => option
                    .setter
                    .set_typed(builder, text.as_ref())
                    .map_err(at(format_args!("`{}`", self.name)))?,
                Err(_) => self.each(builder, of_count)?,
            },
            Setter::Size(set) => self.each(builder, set)?,
            Setter::Integer(set) => self.each(builder, set)?,
            Setter::Number(set) => self.each(builder, set)?,
            Setter::Goal(set) => self.each(builder, set)?,
            Setter::Seconds(set) => self.each(builder, set)?,
            Setter::File(set) => self.each(builder, set)?,
            Setter::Ladder(set) => {
                self.each(builder, |own, Ladder(rungs)| set(own, rungs.as_deref()))?
            }
            Setter::Blocks(set) => self.each(builder, |own, Blocks(r, c)| set(own, r, c))?,
            Setter::Shard(set) => self.each(builder, |own, Shard(i, n)| set(own, i, n))?,
            Setter::Values(set) => self.each(builder, |own, Values(list)| set(own, &list))?,
            Setter::Text(set) => self.each(builder, |own, text: String| set(own, &text))?,
            Setter::Names(set) => match self.one::<String>() {
                Ok(text) => option.setter.set_typed(builder, text.as_ref())?,
                Err(_) => {
                    let names =
                        items(&self.object).ok_or_else(|| self.refusal("a list of strings"))?;
                    set(builder, &names)
                }
            },
            Setter::Choice(_, set) => {
                // A list may also be one string, with commas between its words.
                for words in self.all::<String>()? {
                    for word in words.split(|c| self.is_list && c == ',') {
                        builder = set(builder, word.trim())
                            .map_err(at(format_args!("`{}`", self.name)))?;
                    }
                }
                builder
            }
            Setter::Weight(set) => {
                for (kind, weight) in self.one::<Weights>()?.0 {
                    builder = set(builder, &kind, weight);
                }
                builder
            }
            Setter::Table(set) => match self.one()? {
                Table::Unwanted => builder,
                Table::Wanted(file) => set(builder, file),
            },
            Setter::Givens(of_file, of_rows) => match self.object.extract::<FileOr<Rows>>()? {
                FileOr::File(path) => of_file(builder, path),
                FileOr::Data(rows) => of_rows(builder, &rows),
            },
            Setter::Data(of_file, of_rows) => {
                for (name, table) in self
                    .object
                    .extract::<Vec<(String, FileOr<Vec<Vec<i64>>>)>>()?
                {
                    builder = match table {
                        FileOr::File(path) => of_file(builder, &name, path),
                        FileOr::Data(rows) => of_rows(builder, &name, rows),
                    };
                }
                builder
            }
            Setter::Regions(of_file, of_text) => {
                match self.object.extract::<FileOr<Vec<String>>>()? {
                    FileOr::File(path) => of_file(builder, path),
                    FileOr::Data(lines) => of_text(builder, &lines.join("\n")),
                }
            }
        })
    }

    fn each<T, V: Value>(&self, builder: T, set: impl FnMut(T, V) -> T) -> Result<T> {
        Ok(self.all()?.into_iter().fold(builder, set))
    }

    fn one<V: Value>(&self) -> Result<V> {
        V::read(&self.object).ok_or_else(|| self.refusal(V::WANTED))
    }

    /// Its one value or, for an option that takes a list, any number.
    fn all<V: Value>(&self) -> Result<Vec<V>> {
        if !self.is_list {
            return Ok(vec![self.one()?]);
        }
        let list = items(&self.object).or_else(|| Some(vec![V::read(&self.object)?]));
        list.ok_or_else(|| self.refusal(&format!("{}, or a list of such", V::WANTED)))
    }

    /// Its numbers, with `None` for the word.
    fn numbers_or(&self, word: &str) -> Result<Vec<Option<u64>>> {
        let refusal = || self.refusal(&format!("a whole number from 1 up, or '{word}'"));
        let number = |value| match value {
            NumberOrWord::Number(number) => Ok(Some(number)),
            NumberOrWord::Word(own) if own == word => Ok(None),
            NumberOrWord::Word(_) => Err(refusal()),
        };
        self.all()
            .map_err(|_| refusal())?
            .into_iter()
            .map(number)
            .collect()
    }

    fn refusal(&self, wanted: &str) -> Error {
        let shown = self
            .object
            .repr()
            .map_or(String::new(), |text| text.to_string());
        let is_cut = shown.chars().count() > MOST_SHOWN;
        let more = if is_cut { "..." } else { "" };
        let name = self.name;
        bad_value(format!(
            "`{name}` must be {wanted}, not {shown:.MOST_SHOWN$}{more}"
        ))
    }
}
