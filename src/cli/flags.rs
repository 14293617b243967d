//! Makes flags of the options that a command declares, and reads their values back.

use std::marker::PhantomData;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, value_parser};

use crate::base::error::{Error, Result, fail};
use crate::commands::{Arity, Builder, Command, Declaration, OptionGroup, Reader, Setter};

pub const PUZZLE_HELP: &str = "A preset (magic10), a family (magic:7), a bare grid (grid:3x5), a .toml puzzle file, a file of sudoku, - for standard input, or a sudoku as one word";

/// The flags of the command `C`, to be flattened into its arguments.
pub struct Flags<C>(ArgMatches, PhantomData<C>);

impl<C: Command> Flags<C> {
    pub fn read(&self) -> Result<C> {
        C::read(&mut Typed(&self.0))
    }

    /// Whether an option that takes a value was typed.
    pub fn is_given(&self, name: &str) -> bool {
        self.0.contains_id(name)
    }
}

impl<C: Command> clap::Args for Flags<C> {
    fn augment_args(command: clap::Command) -> clap::Command {
        let mut declared = Declared(Vec::new());
        C::read(&mut declared).expect("the defaults are valid");
        command.args(declared.0)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl<C> clap::FromArgMatches for Flags<C> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(matches.clone(), PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = matches.clone();
        Ok(())
    }
}

/// A reader that changes nothing, and lists the options that it is asked for.
struct Declared(Vec<Arg>);

impl Reader for Declared {
    type Error = Error;

    fn read<T: Builder>(&mut self, builder: T, group: &OptionGroup<T>) -> Result<T> {
        for option in group.options {
            self.0
                .push(flag(option, &builder).help_heading(group.heading));
        }
        Ok(builder)
    }
}

fn flag<T: Builder>(option: &'static Declaration<T>, defaults: &T) -> Arg {
    let mut flag = Arg::new(option.name)
        .long(option.name.replace('_', "-"))
        .alias(option.alias)
        .help(option.help)
        .required(option.arity == Arity::Required)
        .conflicts_with_all(option.excludes);
    if let Setter::Switch(_) = option.setter {
        return flag.action(ArgAction::SetTrue);
    }
    flag = flag.value_name(option.placeholder);
    if let Setter::Text(_) = option.setter {
        let action = if option.arity == Arity::List {
            ArgAction::Append
        } else {
            ArgAction::Set
        };
        return flag.action(action).allow_hyphen_values(true);
    }
    if matches!(option.arity, Arity::List | Arity::ListInBench) {
        // Commas part the numbers of one table.
        let delimiter = (!matches!(option.setter, Setter::Data(..))).then_some(',');
        flag = flag.action(ArgAction::Append).value_delimiter(delimiter);
    }
    // Setting the value on the defaults first lets clap report a bad value, with its flag.
    let defaults = defaults.clone();
    let setter = &option.setter;
    let try_out = move |text: &str| setter.set_typed(defaults.clone(), text.as_ref()).map(drop);
    match option.setter {
        Setter::Choice(list, _) => {
            let word = |(name, about)| PossibleValue::new(name).help(about);
            let words = PossibleValuesParser::new(list().into_iter().map(word));
            flag.value_parser(words).ignore_case(true)
        }
        Setter::File(_) | Setter::Table(_) | Setter::Regions(..) => {
            flag.value_parser(value_parser!(PathBuf))
        }
        // The text of a grid may start with a negative number, or with a dash for a blank.
        Setter::Givens(..) => flag
            .value_parser(value_parser!(PathBuf))
            .allow_hyphen_values(true),
        // These start with a dash in more ways than a number does, as in `-3..12`.
        Setter::Number(_)
        | Setter::Goal(_)
        | Setter::Ladder(_)
        | Setter::Values(_)
        | Setter::Names(_) => flag.value_parser(try_out).allow_hyphen_values(true),
        _ => flag.value_parser(try_out).allow_negative_numbers(true),
    }
}

/// A reader of the flags that were typed.
struct Typed<'a>(&'a ArgMatches);

impl Reader for Typed<'_> {
    type Error = Error;

    fn read<T: Builder>(&mut self, mut builder: T, group: &OptionGroup<T>) -> Result<T> {
        for option in group.options {
            let name = option.name;
            let is_off = matches!(option.setter, Setter::Switch(_)) && !self.0.get_flag(name);
            let Some(values) = self.0.get_raw(name).filter(|_| !is_off) else {
                continue;
            };
            if values.len() > 1 && option.arity == Arity::ListInBench {
                let flag = name.replace('_', "-");
                fail!("--{flag} takes one value here; `pt-solve bench` runs a list");
            }
            for value in values {
                builder = option.setter.set_typed(builder, value)?;
            }
        }
        Ok(builder)
    }
}
