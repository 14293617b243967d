//! Text for users that names options without knowing how they are typed.

use std::fmt;

use serde::{Deserialize, Serialize};

/// In the stored text, these two marks enclose the name of an option. Unicode reserves them for such internal use.
const OPEN: char = '\u{fdd0}';
const CLOSE: char = '\u{fdd1}';

/// The text of an error, a note or a piece of advice.
///
/// It displays an option by its bare name, such as `time_limit`. A front end can spell it otherwise:
///
/// ```
/// use pt_solve::Solver;
///
/// let error = Solver::new().threads(0).solve(&"magic8".parse()?).unwrap_err();
/// assert_eq!(error.to_string(), "threads must be from 1 to 1024");
///
/// let as_flag = error.message().spelled(|option| format!("--{option}"));
/// assert_eq!(as_flag, "--threads must be from 1 to 1024");
/// # Ok::<(), pt_solve::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Message(String);

/// Formats a [`Message`]. Write an option as one of the constants in [`option`].
macro_rules! message {
    ($($text:tt)*) => { $crate::base::message::Message::new(format!($($text)*)) };
}
pub(crate) use message;

impl Message {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    /// The text, with each option's name replaced by `spell(name)`.
    pub fn spelled(&self, spell: impl Fn(&str) -> String) -> String {
        let mut text = String::new();
        for piece in self.0.split(OPEN) {
            match piece.split_once(CLOSE) {
                Some((option, rest)) => text += &(spell(option) + rest),
                None => text += piece,
            }
        }
        text
    }

    /// The text with its options still marked, to be part of another message.
    pub(crate) fn marked(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(str::to_owned))
    }
}

/// Displays as the name of an option, between the two marks.
pub(crate) struct OptionName(pub &'static str);

impl fmt::Display for OptionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{OPEN}{}{CLOSE}", self.0.to_lowercase())
    }
}

/// The options that messages name.
pub(crate) mod option {
    use super::OptionName;

    macro_rules! names {
        ($($name:ident)*) => { $(pub const $name: OptionName = OptionName(stringify!($name));)* };
    }

    names! {
        ACROSS_PUZZLES AMBIGUOUS BLOCKS BURN_IN BY_KIND CLUES COPIES CORES CSV DATA DENSITY DIAGNOSTICS_CSV DIFFICULTY DRAWS
        ENERGY EVERY EXACT EXCHANGE_EVERY FIGURES GIVENS GOAL HTML IGNORE_UNUSED KERNEL LABELS LADDER LAMBDA MAXIMIZE
        MAX_STEPS METHOD MINIMIZE MOVES NO_PRESOLVE PAPER PLOT POOLS PUZZLES REGIONS REPLICAS RESUME RUNS SEED SHARD SIMD
        SOFT SOLUTIONS START STEPS SUM SYMMETRY THREADS TIME_LIMIT VALUES WEIGHTS WITH
    }
}
