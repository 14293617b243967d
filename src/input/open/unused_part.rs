//! Picks, of all that a file left unused, the part most likely to be a rule that the puzzle lacks.

use crate::base::message::option::{REGIONS, SUM, WITH};
use crate::base::message::{Message, message};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::text::rule_words::{Means, RuleWord};
use crate::input::unused::{Finding, HOW_TO_STATE, Meaning};
use crate::puzzle::{Family, Property, Puzzle, Source, StatedRule, Structure, Term, UnusedPart};

/// Records what a grid's file left unused, unless another file of the puzzle has left a rule.
/// `has_other_grid` says whether a filled grid beside it is no solution, and `source` names a file that is not the
/// puzzle's own.
pub fn record(
    puzzle: &mut Puzzle,
    parsed: &ParsedGrid,
    has_other_grid: bool,
    source: Option<&str>,
) {
    let known = puzzle.origin.unused_part.take();
    let both = known
        .into_iter()
        .chain(unused_part(puzzle, parsed, has_other_grid, source));
    puzzle.origin.unused_part = both.min_by_key(|unused_part| unused_part.remedy.is_none());
}

fn unused_part(
    puzzle: &Puzzle,
    parsed: &ParsedGrid,
    has_other_grid: bool,
    source: Option<&str>,
) -> Option<UnusedPart> {
    let of_source = source.map_or(String::new(), |source| format!(" of {source}"));
    let data = |name: &str| UnusedPart {
        name: format!("{name}{of_source}"),
        remedy: Some(message!("{HOW_TO_STATE}")),
    };
    if parsed.has_mixed_blanks {
        return Some(data("the difference between its kinds of blank"));
    }
    let of_finding = |finding: &Finding| {
        let name = format!("{} on line {}", finding.name, finding.line);
        match finding.meaning {
            Meaning::Data => Some(data(&name)),
            Meaning::NamesRule(rule) if !is_stated(rule, &finding.name, &puzzle.structure) => {
                Some(UnusedPart {
                    name: format!("the word {:?} in {name}{of_source}", rule.word),
                    remedy: Some(remedy(rule.means, &puzzle.structure)),
                })
            }
            Meaning::NamesRule(_) | Meaning::Text => Some(UnusedPart {
                name: name + &of_source,
                remedy: None,
            }),
            _ => None,
        }
    };

    let all = parsed.findings.iter().filter_map(of_finding);
    all.chain(has_other_grid.then(|| data("the filled grid beside it")))
        .min_by_key(|unused_part| unused_part.remedy.is_none())
}

fn is_stated(rule: RuleWord, text: &str, structure: &Structure) -> bool {
    let spec = &structure.spec;
    let has = |property| spec.with.contains(&property);
    let is_named = |own: &StatedRule| matches!(&own.source, Source::Named(name) if name.to_lowercase().contains(rule.word));
    // No word can be matched to a rule that the user wrote, so that may state any.
    if spec.has_users_rules() || spec.rules.iter().any(is_named) {
        return true;
    }
    let has_groups = spec.terms.iter().any(Term::is_distinct);
    match rule.means {
        Means::Property(Property::AntiKnight | Property::AntiKing | Property::Disjoint)
            if has_groups =>
        {
            true
        }
        Means::Property(Property::Diagonal) if !structure.digits => {
            spec.family != Some(Family::Semimagic)
        }
        Means::Property(Property::Pandiagonal) => {
            has(Property::Pandiagonal) || has(Property::MostPerfect)
        }
        Means::Property(property) => has(property),
        Means::Regions => {
            spec.regions.is_some() || spec.family == Some(Family::Latin) && rule.word == "latin"
        }
        Means::Sums if !structure.digits && rule.word == "sum" => {
            !names_another_sum(text, structure)
        }
        Means::Sums => {
            let is_sum = |term: &Term| term.is_of_rule && term.linear_sum().is_some();
            !spec.terms.iter().all(Term::is_distinct)
                || rule.word == "sum" && structure.terms.iter().any(is_sum)
        }
        Means::Groups => has_groups,
        Means::Family if rule.word == "franklin" => spec.family == Some(Family::Franklin),
        Means::Family => !structure.digits,
        Means::Sudokus => spec.is_overlapping(),
        Means::Rule => false,
    }
}

/// Whether a text has numbers after the word "sum", and none of them is a sum that the puzzle asks for.
fn names_another_sum(text: &str, structure: &Structure) -> bool {
    let text = text.to_lowercase();
    let after = text.split_once("sum").map_or("", |(_, after)| after);
    let words = after.split(|c: char| !c.is_ascii_digit() && c != '-');
    let numbers: Vec<i128> = words.flat_map(str::parse).collect();
    let mut sums = structure.terms.iter().filter_map(Term::linear_sum);
    !numbers.is_empty() && !sums.any(|sum| numbers.contains(&sum.total))
}

fn remedy(means: Means, structure: &Structure) -> Message {
    match means {
        Means::Property(property) if property.suits(structure.digits) => {
            message!("add {WITH} {property}")
        }
        Means::Sudokus => message!("give the top left cell of each as sudokus in a .toml file"),
        Means::Regions if structure.digits => message!("give a jigsaw's map with {REGIONS}"),
        Means::Sums if !structure.digits => message!("give {SUM}, or state sums in a .toml file"),
        _ => message!("{HOW_TO_STATE}"),
    }
}
