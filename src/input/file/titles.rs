//! The lines between grids: which kind each is, and what it leaves unused.

use crate::input::text::line::{Line, LineType};
use crate::input::text::{keys, rule_words};
use crate::input::unused::{Form, Unused};

/// Whether a command prints such a line above or below a grid. It may have more numbers than words.
pub fn is_caption(raw: &str) -> bool {
    let ends = [
        ": solved",
        " by presolve alone",
        " by enumeration",
        " steps of each replica",
    ];
    let has = |start: &str, part: &str| raw.starts_with(start) && raw.contains(part);
    ends.iter().any(|end| raw.ends_with(end))
        || has("verified: ", "")
        || has("seed ", " steps, ")
        || has("draw ", ": Q = ")
}

/// Whether a line between puzzles is surely no mistyped one, as `Difficulty: Easy`, a link or a sentence is not.
pub fn is_remark(text: &str) -> bool {
    let is_sentence = text.trim_end().ends_with('.') && text.split_whitespace().count() >= 4;
    let is_on_rules = keys::variant(text).is_some() || rule_words::has_cell_name(text);
    is_sentence || rule_words::has_link(text) || is_on_rules || keys::key_and_value(text).is_some()
}

/// What a title, a comment or a border holds. A line of LaTeX commands holds nothing.
pub fn unused_line(line: &Line, raw: &str) -> Option<Unused> {
    let (text, form) = match line.kind() {
        LineType::Gap | LineType::Row => return None,
        LineType::Title => (raw, Form::Title),
        LineType::Ignored if !line.is_comment() => (line.text.as_str(), Form::Drawing),
        LineType::Ignored if raw.trim_start().starts_with(['\\', '$']) => return None,
        LineType::Ignored if raw.contains(char::is_alphanumeric) => (raw, Form::Aside),
        LineType::Ignored => (raw, Form::Drawing),
    };
    Some(Unused::new(line.number, text, form))
}

/// The brackets or colours that set some cells of a row apart.
pub fn marked_cells(line: &Line, raw: &str) -> Option<Unused> {
    let is_marked = raw.contains(r"\cellcolor") || line.has_bracketed_cells(raw);
    is_marked.then(|| Unused::data(line.number, "the marking of some cells"))
}
