//! Enums whose variants users pick by name.

use itertools::Itertools;

use crate::base::error::{Result, fail, quoted};

pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];
    /// The word for it in options and files.
    fn name(self) -> &'static str;
    /// One line of help.
    fn about(self) -> &'static str;
}

/// A choice as the help shows it: its name, and a line about it.
pub type Listed = (&'static str, &'static str);

pub fn list<T: Choice>() -> Vec<Listed> {
    T::ALL
        .iter()
        .map(|choice| (choice.name(), choice.about()))
        .collect()
}

/// The choice of this name, in upper or lower case.
pub fn parse<T: Choice>(name: &str) -> Result<T> {
    let all = || T::ALL.iter().copied();
    match all().find(|choice| choice.name().eq_ignore_ascii_case(name)) {
        Some(choice) => Ok(choice),
        None => fail!(
            "{} is not one of {}",
            quoted(name),
            all().map(T::name).join(", ")
        ),
    }
}

/// Defines an enum that is a [`Choice`], and is displayed and parsed by its names. The one line of
/// documentation on each variant is also its help.
macro_rules! choices {
    (
        $(#[$meta:meta])*
        $visibility:vis enum $enum:ident {
            $(#[doc = $about:literal] $(#[$default:ident])? $variant:ident = $name:literal,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        $visibility enum $enum {
            $(#[doc = $about] $(#[$default])? $variant,)*
        }

        impl $crate::base::choice::Choice for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            fn about(self) -> &'static str {
                match self { $(Self::$variant => $about.trim(),)* }
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str($crate::base::choice::Choice::name(*self))
            }
        }

        impl std::str::FromStr for $enum {
            type Err = $crate::base::error::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                $crate::base::choice::parse(name)
            }
        }
    };
}
pub(crate) use choices;
