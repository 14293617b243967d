//! How likely an unused text is to state a rule.

use itertools::Itertools;

use super::{Finding, Findings, Form, Meaning, Unused};
use crate::base::error::quoted;
use crate::input::text::keys::{self, Role};
use crate::input::text::rule_words::{self, Means, has_cell_name, is_among};

/// The words of keys for free text.
const TEXT_KEYS: &str = "title name comment description message note remark caption";
const CLASSIC: &str = "classic standard normal regular usual plain traditional";
const COMMENT_SIGNS: [char; 3] = ['#', '%', '/'];

pub fn classify(all: &[Unused]) -> Findings {
    let mut findings = Findings::default();
    for unused in all {
        let text = unused
            .text
            .trim_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        let meanings = meanings(text, &unused.form);
        for &meaning in &meanings {
            let name = match &unused.form {
                Form::Known(_) => text.into(),
                Form::Field(value) if !meanings.contains(&Meaning::Data) => {
                    quoted(&format!("{text}: {value}"))
                }
                _ => quoted(text),
            };
            let line = unused.line;
            findings.push(&Finding {
                line,
                name,
                meaning,
            });
        }
    }
    findings
}

fn meanings(text: &str, form: &Form) -> Vec<Meaning> {
    let and =
        |meanings: Vec<Meaning>, more: Option<Meaning>| meanings.into_iter().chain(more).collect();
    match form {
        &Form::Known(meaning) => vec![meaning],
        Form::Field(value) if is_among(text, keys::HARMLESS) && keys::is_id_or_rating(value) => {
            Vec::new()
        }
        Form::Field(value) => and(of_field(text, value, Meaning::Data), of_value(text, value)),
        Form::Drawing => Vec::from_iter((!is_border(text)).then_some(Meaning::Data)),
        _ if keys::is_id_or_rating(text) => Vec::new(),
        Form::Title => and(of_line(text), of_title(text)),
        Form::Aside => and(of_line(text), of_aside(text)),
        Form::Prose => of_line(text),
        Form::Key => named_rules(text),
    }
}

fn is_border(text: &str) -> bool {
    let is_stroke =
        |c: char| c.is_whitespace() || "+-=_|~*.:,;/\\#%".contains(c) || ('─'..='╿').contains(&c);
    let shades_cells = text.contains('#') && text.contains('.');
    text.chars().all(is_stroke) && !shades_cells
}

fn named_rules(text: &str) -> Vec<Meaning> {
    let rules = rule_words::rules(&rule_words::words(text));
    rules.into_iter().map(Meaning::NamesRule).collect()
}

/// How many whole numbers stand alone in a text. The parts of a date or a rating do not.
fn numbers(text: &str) -> usize {
    let words = text.split(|c: char| c.is_whitespace() || ",;|()[]{}\"'".contains(c));
    words.filter(|word| word.parse::<u16>().is_ok()).count()
}

fn holds_grid(text: &str) -> bool {
    let mut runs = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    runs.any(|run| run.len() > keys::LONGEST_ID && run.contains(|c: char| c.is_ascii_digit()))
}

/// What free text or a `key: value` means for a puzzle with several solutions.
fn of_line(text: &str) -> Vec<Meaning> {
    let field = keys::key_and_value(text.trim_start_matches(COMMENT_SIGNS));
    match field.filter(|_| !rule_words::lists_cage_sums(text)) {
        // An unknown key may be the first word of a title.
        Some((key, value)) if numbers(value) < 2 && !keys::is_on(value) => {
            of_field(key, value, Meaning::Text)
        }
        Some((key, value)) => of_field(key, value, Meaning::Data),
        None => of_free_text(text),
    }
}

fn of_free_text(text: &str) -> Vec<Meaning> {
    if keys::is_id_or_rating(text) {
        return Vec::new();
    }
    let without_hashes = keys::pieces(text)
        .filter(|piece| !keys::is_hash(piece))
        .join(" ");
    let words = rule_words::words(&without_hashes);
    let long_words = words.iter().filter(|word| word.len() > 1).count();
    let is_list = numbers(text) >= keys::LEAST_NUMBERS_IN_A_LIST.max(2 * long_words);
    if is_list
        || holds_grid(text)
        || rule_words::points_at_cells(text)
        || rule_words::lists_cage_sums(text)
    {
        return vec![Meaning::Data];
    }
    // The X of `Sudoku X` is no harmless word.
    let is_harmless =
        |word: &String| word.len() == 1 && word != "x" || is_among(word, keys::ID_WORDS);
    if words.iter().all(is_harmless) {
        return Vec::new();
    }
    [named_rules(&without_hashes), vec![Meaning::Text]].concat()
}

/// `unknown` is the meaning of a field whose key says nothing.
fn of_field(key: &str, value: &str, unknown: Meaning) -> Vec<Meaning> {
    if keys::is_off(value) {
        return Vec::new();
    }
    let has_word = |text, list| {
        rule_words::words(text)
            .iter()
            .any(|word| is_among(word, list))
    };
    let named = named_rules(key);
    let mut meanings = of_free_text(value);
    match keys::role(key) {
        _ if !named.is_empty() => meanings = [named, meanings, vec![Meaning::Text]].concat(),
        Role::Solution => meanings.clear(),
        _ if has_word(key, TEXT_KEYS) => {}
        Role::LineType if meanings == [Meaning::Text] && !has_word(value, CLASSIC) => {
            meanings = vec![Meaning::Data]
        }
        Role::LineType => {}
        _ if keys::is_harmless(key) => meanings.retain(|&meaning| meaning != Meaning::Text),
        _ => meanings.push(unknown),
    }
    meanings
}

/// The note or refusal that a title calls for, whatever the solutions are.
fn of_title(text: &str) -> Option<Meaning> {
    let heading = keys::heading(text).map(|key| (key, ""));
    let Some((key, value)) = heading.or(keys::key_and_value(text)) else {
        return of_aside(text);
    };
    let stated = |role: Role| match role {
        Role::Rule(property) => Meaning::StatesRule(property),
        _ => Meaning::MayReplaceBoxes,
    };
    match keys::role(key) {
        Role::Rule(_) | Role::Regions if !value.is_empty() && keys::is_off(value) => None,
        Role::Regions if value.is_empty() => Some(Meaning::StatesRegions),
        role @ (Role::Rule(_) | Role::Regions) => Some(stated(role)),
        Role::LineType => keys::variant(value).map(stated),
        _ => of_aside(text).or(of_value(key, value)),
    }
}

/// The same for a field. The parser has used or refused a variant under a key such as `type`.
fn of_value(key: &str, value: &str) -> Option<Meaning> {
    match keys::role(key) {
        Role::LineType => None,
        Role::Unknown if !keys::is_off(value) && !keys::is_harmless(key) => {
            of_aside(value).or(Some(Meaning::MayNameRule))
        }
        _ => of_aside(value),
    }
}

/// The same for any other text. A comment gets no more than a note.
fn of_aside(text: &str) -> Option<Meaning> {
    let is_comment = text.starts_with(COMMENT_SIGNS);
    let variant = keys::variant(text);
    let places_rule = matches!(variant, Some(Role::Rule(_))) && has_cell_name(text);
    let stated = switched_on(text).or(places_rule.then_some(Meaning::StatesRule(None)));
    if stated.is_some() && !is_comment {
        return stated;
    }
    let names_regions =
        || rule_words::variants(&rule_words::letters(text)).contains(&Means::Regions);
    if variant.is_some() && names_regions() || text.split_whitespace().any(looks_like_map) {
        return Some(Meaning::MayReplaceBoxes);
    }
    (variant.is_some() || rule_words::has_link(text) || has_cell_name(text))
        .then_some(Meaning::MayNameRule)
}

/// A rule that a line switches on among other things, as in `diagonal=1` or `"variant": "killer"`.
fn switched_on(text: &str) -> Option<Meaning> {
    let is_gap = |c: char| !c.is_alphanumeric() && !"_-".contains(c);
    let mut neighbours = text.split([':', '=']).tuple_windows();
    neighbours.find_map(|(before, after)| {
        let key = before.rsplit(is_gap).find(|word| !word.is_empty())?;
        let value = after.split(is_gap).find(|word| !word.is_empty())?;
        let stated = match keys::role(key) {
            Role::LineType => keys::variant(value)?,
            role => keys::is_on(value).then_some(role)?,
        };
        match stated {
            Role::Rule(property) => Some(Meaning::StatesRule(property)),
            _ => None,
        }
    })
}

/// Whether a long word has runs of one digit or letter all through.
fn looks_like_map(word: &str) -> bool {
    let is_run = |two: &&[u8]| two[0] == two[1] && two[0].is_ascii_alphanumeric() && two[0] != b'0';
    word.len() >= 16 && 3 * word.as_bytes().windows(2).filter(is_run).count() > word.len()
}
