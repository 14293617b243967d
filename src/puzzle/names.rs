//! Puzzles by name: the paper's presets, and families with a side.

use super::family::Family;
use super::spec::Spec;
use super::{Pools, RuleFamily, Sense, Shape, StatedObjective, overlapping};
use crate::base::choice::{Choice, Listed};
use crate::base::error::{Error, ErrorKind, Result, fail, quoted};
use crate::base::limits;

/// One of the paper's puzzles.
pub struct Preset {
    pub name: &'static str,
    pub about: &'static str,
    pub family: Family,
    pub side: usize,
    pub blocks: Option<Shape>,
    /// Whether the middle block of half the side has its share too.
    pub middle: bool,
    /// One character a cell.
    pub givens: &'static str,
}

const SQUARE: Preset = Preset {
    name: "",
    about: "",
    family: Family::Magic,
    side: 8,
    blocks: None,
    middle: true,
    givens: "",
};

pub const PRESETS: [Preset; 4] = [
    Preset {
        name: "sudoku",
        about: "The paper's sudoku, with 30 givens",
        family: Family::Sudoku,
        side: 9,
        middle: false,
        givens: "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79",
        ..SQUARE
    },
    Preset {
        name: "magic8",
        about: "A magic 8x8 square whose middle 4x4 block sums to 520",
        ..SQUARE
    },
    Preset {
        name: "magic8-blocks",
        about: "As magic8, and the four corner 4x4 blocks sum to 520",
        blocks: Some(Shape::new(4, 4)),
        ..SQUARE
    },
    Preset {
        name: "magic10",
        about: "A magic 10x10 square whose ten 2x5 blocks sum to 505",
        side: 10,
        blocks: Some(Shape::new(2, 5)),
        middle: false,
        ..SQUARE
    },
];

/// The one name that is neither a preset nor a family, with its line of help.
pub const SAMURAI: Listed = (
    "samurai",
    "Five 9x9 sudoku, of which the middle one shares a corner box with each other",
);

/// The name of a grid that asks nothing but the user's rules, with its line of help.
pub const BARE_GRID: Listed = ("grid", "A bare grid, for rules of your own");

/// The family that is only pools and an objective, with its line of help.
pub const HYPERCUBE: Listed = (
    "hypercube",
    "N points in K dimensions: each column holds 1 to N, and the least distance between two rows is maximised",
);

/// The least squared distance between two rows. Hit-time files hold a hash of this text, so it must stay as it is.
const MAXIMIN: &str =
    "min(sum((x[i, k] - x[j, k])^2 for k in 1..columns) for i in 1..rows for j in i+1..rows)";

/// A preset, `samurai`, `FAMILY:N`, `FAMILY:RxC` or `magicN`; `None` for any other word.
pub fn spec(name: &str) -> Result<Option<Spec>> {
    if name == SAMURAI.0 {
        return Spec::of_sudokus(&overlapping::SAMURAI).map(Some);
    }
    if let Some(preset) = PRESETS.iter().find(|preset| preset.name == name) {
        let mut spec = Spec::of_family(preset.family, preset.side)?;
        spec.blocks = preset.blocks;
        spec.middle = preset.middle;
        for (given, symbol) in spec.givens.iter_mut().zip(preset.givens.chars()) {
            *given = symbol.to_digit(10).map(i64::from);
        }
        return Ok(Some(spec));
    }
    let short = name.strip_prefix("magic").filter(|side| is_number(side));
    let Some((family, size)) = short.map(|side| ("magic", side)).or(name.split_once(':')) else {
        return Ok(None);
    };
    if family.eq_ignore_ascii_case(BARE_GRID.0) {
        return Spec::new(None, size.parse()?).map(Some);
    }
    if family.eq_ignore_ascii_case(HYPERCUBE.0) {
        return hypercube(size).map(Some);
    }
    if let Ok(family) = family.parse::<RuleFamily>() {
        if !is_number(size) {
            fail!(
                "{} is not a size; write a whole number, as in {family}:8",
                quoted(size)
            );
        }
        return family.spec(size.parse().unwrap_or(usize::MAX)).map(Some);
    }
    let Ok(family) = family.parse::<Family>() else {
        return Ok(None);
    };
    let spec = match size.parse::<Shape>() {
        Ok(shape) if matches!(family, Family::Latin | Family::Youden) => {
            Spec::of_rectangle(family, shape)
        }
        _ if family == Family::Youden => fail!(
            "{} is not a shape; write ROWSxCOLUMNS, as in youden:3x7",
            quoted(size)
        ),
        Ok(shape) if shape.is_square() && family.shape(3).is_square() => {
            Spec::of_family(family, shape.rows)
        }
        Ok(shape) if matches!(family, Family::Magic | Family::Semimagic) => {
            Spec::new(Some(family), shape)
        }
        _ if is_number(size) => Spec::of_family(family, size.parse().unwrap_or(usize::MAX)),
        _ if family == Family::Latin => fail!(
            "{} is neither a side nor a shape; write latin:8 or latin:3x8",
            quoted(size)
        ),
        _ => fail!(
            "{} is not a side; write a whole number, as in {family}:8",
            quoted(size)
        ),
    };
    spec.map(Some)
}

fn hypercube(size: &str) -> Result<Spec> {
    let Ok(shape @ Shape { rows: 2.., .. }) = size.parse() else {
        fail!(
            "{} is no size of a hypercube; write POINTSxDIMENSIONS with 2 points or more, as in hypercube:20x3",
            quoted(size)
        );
    };
    if shape.cells().saturating_mul(shape.rows - 1) / 2 > limits::HYPERCUBE_TERMS {
        fail!(
            "a {shape} hypercube passes the limit of {} for its pairs of points times its dimensions",
            limits::HYPERCUBE_TERMS
        );
    }
    Ok(Spec {
        pools: Some(Pools::Columns),
        objective: Some(StatedObjective::new(Sense::Maximize, MAXIMIN)),
        ..Spec::new(None, shape)?
    })
}

/// What stands for the size of the family with this name.
pub fn size_form(family: &str) -> &'static str {
    if [Family::Youden.name(), BARE_GRID.0].contains(&family) {
        "RxC"
    } else if family == HYPERCUBE.0 {
        "NxK"
    } else {
        "N"
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The error for a word that is none of `kinds`, with the name that `typed` is nearest to.
pub fn unknown(word: &str, typed: &str, kinds: &str) -> Error {
    let hint = nearest(typed).map_or(String::new(), |name| format!(" (did you mean {name}?)"));
    Error::of_kind(
        ErrorKind::UnknownName,
        format!("{} is no {kinds}{hint}", quoted(word)),
    )
}

/// The name that a user may have meant: `magic10` for `maigc10`, and `magic:10` for `magic 10`.
fn nearest(typed: &str) -> Option<String> {
    let typed = typed.trim().to_lowercase();
    let (word, size) = typed.split_at(
        typed
            .find(|c: char| c.is_ascii_digit())
            .unwrap_or(typed.len()),
    );
    let letters = word.trim_end_matches(|c: char| !c.is_alphabetic());
    let mut names = vec![(
        strsim::osa_distance(&typed, SAMURAI.0),
        SAMURAI.0.to_owned(),
    )];
    for preset in &PRESETS {
        if letters == word && (size.is_empty() || preset.name.contains(&size[..1])) {
            names.push((
                strsim::osa_distance(&typed, preset.name),
                preset.name.to_owned(),
            ));
        }
    }
    let families = Family::ALL.iter().map(|family| family.name());
    for family in families
        .chain([BARE_GRID.0, HYPERCUBE.0])
        .chain(RuleFamily::ALL.iter().map(|family| family.name()))
    {
        let name = format!(
            "{family}:{}",
            if size.is_empty() {
                size_form(family)
            } else {
                size
            }
        );
        if size.is_empty() || is_number(size) || size.parse::<Shape>().is_ok() {
            names.push((strsim::osa_distance(letters, family), name));
        }
    }
    // One slip in three letters at most.
    names.retain(|(slips, _)| 3 * slips <= letters.len());
    names
        .into_iter()
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_slip_of_the_fingers_suggests_the_name() {
        let cases = [
            ("maigc10", Some("magic10")),
            ("maigc12", Some("magic:12")),
            ("magic 10", Some("magic:10")),
            ("Sodoku", Some("sudoku")),
            ("latin5", Some("latin:5")),
            ("hexagone:3", Some("hexagon:3")),
            ("magic8blocks", Some("magic8-blocks")),
            ("franklin", Some("franklin:N")),
            ("queen8", Some("queens:8")),
            ("all_interval:12", Some("all-interval:12")),
            ("puzzles.txt", None),
            ("7", None),
        ];
        for (typed, name) in cases {
            assert_eq!(super::nearest(typed).as_deref(), name, "{typed}");
        }
    }
}
