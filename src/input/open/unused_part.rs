//! Picks, of all that a file left unused, the part most likely to be a rule that the puzzle lacks.

use std::fmt::Display;

use itertools::chain;

use crate::base::message::option::{REGIONS, SUM, WITH};
use crate::base::message::{Message, message};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::text::rule_words::{Means, RuleWord};
use crate::input::unused::{Finding, HOW_TO_STATE, Meaning};
use crate::puzzle::Property::{AntiKing, AntiKnight, Diagonal, Disjoint, MostPerfect, Pandiagonal};
use crate::puzzle::{Family, Puzzle, Source, StatedRule, Structure, Term, UnusedPart};

/// Records what a grid's file left unused, unless another file of the puzzle has left a rule.
/// `has_other_grid` says whether a filled grid beside it is no solution.
pub fn record(puzzle: &mut Puzzle, parsed: &ParsedGrid, has_other_grid: bool) {
    let structure = &puzzle.structure;
    let part = |name: &dyn Display, remedy| {
        let name = match &parsed.source {
            Some(source) => format!("{name} of {source}"),
            None => name.to_string(),
        };
        UnusedPart { name, remedy }
    };
    let data = |name: &dyn Display| part(name, Some(message!("{HOW_TO_STATE}")));
    let of_finding = |finding: &Finding| match finding.meaning {
        Meaning::Data => Some(data(finding)),
        Meaning::NamesRule(rule) if !is_stated(rule, &finding.name, structure) => {
            let name = format!("the word {:?} in {finding}", rule.word);
            Some(part(&name, Some(remedy(rule.means, structure))))
        }
        Meaning::NamesRule(_) | Meaning::Text => Some(part(finding, None)),
        _ => None,
    };
    let blanks = || data(&"the difference between its kinds of blank");
    let all = chain!(
        puzzle.origin.unused_part.take(),
        parsed.has_mixed_blanks.then(blanks),
        parsed.findings.iter().filter_map(of_finding),
        has_other_grid.then(|| data(&"the filled grid beside it")),
    );
    puzzle.origin.unused_part = all.min_by_key(|part| part.remedy.is_none());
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
        Means::Property(AntiKnight | AntiKing | Disjoint) if has_groups => true,
        Means::Property(Diagonal) if !structure.digits => spec.family != Some(Family::Semimagic),
        Means::Property(Pandiagonal) => has(Pandiagonal) || has(MostPerfect),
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
