//! The keywords of one call. Each is taken once, and any that is left is an error.

use std::str::FromStr;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Error, Result, at, bad_value};
use crate::value::{Object, Value, items};

/// Of a bad value, a message shows this many characters.
const MOST_SHOWN: usize = 60;

#[derive(FromPyObject)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    /// `None` in Python is the same as leaving a keyword out.
    pub fn object(&self, name: &str) -> Result<Option<Object<'py>>> {
        let object = self.0.call_method1("pop", (name, self.0.py().None()))?;
        Ok((!object.is_none()).then_some(object))
    }

    pub fn take<T: Value>(&self, name: &str) -> Result<Option<T>> {
        let read = |object| T::read(&object).ok_or_else(|| refusal(name, T::WANTED, &object));
        self.object(name)?.map(read).transpose()
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.take(name)?.unwrap_or(false))
    }

    /// One value or several.
    pub fn list<T: Value>(&self, name: &str) -> Result<Vec<T>> {
        let Some(object) = self.object(name)? else {
            return Ok(Vec::new());
        };
        let list = items(&object).or_else(|| Some(vec![T::read(&object)?]));
        list.ok_or_else(|| refusal(name, &format!("{}, or a list of such", T::WANTED), &object))
    }

    pub fn choice<T: FromStr<Err = pt_solve::Error>>(&self, name: &str) -> Result<Option<T>> {
        let word: Option<String> = self.take(name)?;
        word.map(|word| parse(name, &word)).transpose()
    }

    /// A list, or a string with commas between.
    pub fn choices<T: FromStr<Err = pt_solve::Error>>(&self, name: &str) -> Result<Vec<T>> {
        let words = self.list::<String>(name)?;
        let words = words.iter().flat_map(|words| words.split(','));
        words.map(|word| parse(name, word)).collect()
    }

    /// The number of keywords that are not yet taken.
    pub fn left(&self) -> usize {
        self.0
            .values()
            .iter()
            .filter(|value| !value.is_none())
            .count()
    }

    pub fn finish(self, call: &str) -> Result<()> {
        match self.0.iter().find(|(_, value)| !value.is_none()) {
            Some((name, _)) => Err(PyTypeError::new_err(format!(
                "{call} got an unexpected keyword argument '{name}'"
            ))
            .into()),
            None => Ok(()),
        }
    }
}

/// Calls a builder's method, if its keyword was given.
pub fn set<B, T>(builder: B, option: Option<T>, method: impl FnMut(B, T) -> B) -> B {
    option.into_iter().fold(builder, method)
}

fn parse<T: FromStr<Err = pt_solve::Error>>(name: &str, word: &str) -> Result<T> {
    word.trim().parse().map_err(at(format_args!("`{name}`")))
}

fn refusal(name: &str, wanted: &str, object: &Object) -> Error {
    let shown = object
        .repr()
        .map(|text| text.to_string())
        .unwrap_or_default();
    let more = if shown.chars().count() > MOST_SHOWN {
        "..."
    } else {
        ""
    };
    bad_value(format!(
        "`{name}` must be {wanted}, not {shown:.MOST_SHOWN$}{more}"
    ))
}
