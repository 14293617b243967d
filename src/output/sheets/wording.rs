//! A puzzle's rules in words, for people who solve it on paper.

use itertools::Itertools;

use super::cages::{Cage, is_connected};
use crate::puzzle::{
    Constraint, Family, Pool, Pools, Property, Puzzle, Sense, Shape, Source, Structure, Symbols,
    Table, Term, Values, in_words,
};

/// The kinds of sum that the first sentence lists. Those of a property have that property's own sentence.
const FAMILY_KINDS: [&str; 9] = [
    "rows",
    "columns",
    "pillars",
    "diagonals",
    "blocks",
    "half_rows",
    "half_columns",
    "bent_diagonals",
    "windows",
];

pub struct Wording {
    pub sentences: Vec<String>,
    /// Whether they name cells by their rows and columns.
    pub names_cells: bool,
}

/// The `cages` are drawn, and so need one sentence in all.
pub fn rules(puzzle: &Puzzle, cages: &[Cage]) -> Wording {
    let structure = &puzzle.structure;
    let spec = &structure.spec;
    let symbols = puzzle.origin.symbols;
    let is_hexagon = spec.family == Some(Family::Hexagon);
    let mut first = vec![of_family(structure, symbols)];
    first.extend(
        spec.with
            .iter()
            .sorted()
            .dedup()
            .map(|&property| of_property(property, structure).to_owned()),
    );
    if !cages.is_empty() {
        first.push(
            "The numbers in a dashed cage differ, and add up to the small number in its corner."
                .into(),
        );
    }

    let is_drawn = |name: &str| cages.iter().any(|cage| cage.name == name);
    let terms = spec.terms.iter().filter(|term| !is_drawn(&term.name));
    let mut own = of_layout(structure);
    own.extend(terms.filter_map(|term| of_term(term, structure)));
    for rule in spec
        .rules
        .iter()
        .filter(|rule| rule.is_everywhere || !is_drawn(&rule.name()))
    {
        let start = match &rule.source {
            _ if rule.is_everywhere && is_hexagon => {
                "Wherever it fits along the reading order, forwards or backwards: ".into()
            }
            _ if rule.is_everywhere => "Wherever it fits, also turned and mirrored: ".to_owned(),
            Source::Named(name) => format!("The {name}: "),
            _ => String::new(),
        };
        own.push(format!("{start}{}.", in_words(&rule.text)));
    }
    if let Some((objective, goal)) = spec.objective.as_ref().zip(spec.goal) {
        let side = match objective.sense {
            Sense::Minimize => "most",
            Sense::Maximize => "least",
        };
        own.push(format!(
            "{} is at {side} {goal}.",
            in_words(&objective.text)
        ));
    }
    own.extend(spec.data.iter().map(|(name, table)| of_table(name, table)));
    for (cell, &marks) in puzzle.marks.iter().flatten().enumerate() {
        if (marks.count_ones() as usize) < structure.alphabet.len() && puzzle.givens[cell].is_none()
        {
            let digits = crate::math::bits::members(marks)
                .map(|rank| puzzle.show(cell, structure.alphabet[rank]))
                .join(", ");
            own.push(format!(
                "{} is one of {digits}.",
                structure.shape.name(cell)
            ));
        }
    }
    let has_arithmetic = structure
        .terms
        .iter()
        .any(|term| !term.is_distinct() && !term.is_of_design);
    if has_arithmetic && !structure.labels.is_empty() {
        let meanings = structure
            .labels
            .of_cell(0)
            .map(|(label, value)| format!("{label} as {value}"));
        first.push(format!("Count {}.", in_a_row(&meanings.collect_vec())));
    } else if let Some((a, number)) = symbols.letters.filter(|_| has_arithmetic) {
        first.push(format!(
            "The letter {a} counts as {number}, the next as {}, and so on.",
            number + 1
        ));
    }
    let names_cells = !own.is_empty();
    if names_cells {
        first.push(match spec.family {
            Some(Family::Hexagon) => "Below, r1c5 is the fifth cell in reading order.".into(),
            _ => "Below, r2c3 is the number in row 2 and column 3.".into(),
        });
    }
    Wording {
        sentences: [vec![first.join(" ")], own].concat(),
        names_cells,
    }
}

/// What the drawing alone does not tell: where sudoku overlap, and which pieces make one region.
fn of_layout(structure: &Structure) -> Vec<String> {
    let shape = structure.shape;
    let spec = &structure.spec;
    if spec.is_overlapping() {
        let name = |&(row, column): &(usize, usize)| shape.name(row * shape.columns + column);
        let corners = in_a_row(&spec.sudokus.iter().map(name).collect_vec());
        return vec![format!(
            "The top left cells of the 9x9 grids are {corners}."
        )];
    }
    let regions = structure.pools.iter().filter(|_| spec.regions.is_some());
    let sentence = |cells: &[usize]| {
        let names = cells.iter().map(|&cell| shape.name(cell)).collect_vec();
        format!(
            "One region is in pieces, and has the cells {}.",
            in_a_row(&names)
        )
    };
    regions
        .filter(|region| !is_connected(&region.cells, shape))
        .map(|region| sentence(&region.cells))
        .collect()
}

/// The digits 1 to `most` as the grid shows them, such as "0 to 9 and A to F".
fn digits(most: usize, symbols: Symbols) -> String {
    let shown = (1..=most as i64)
        .map(|digit| symbols.show(digit))
        .collect_vec();
    let is_number = |symbol: &String| symbol.starts_with(|c: char| c.is_ascii_digit());
    let range = |run: &[String]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run.concat(),
    };
    in_a_row(
        &shown
            .chunk_by(|a, b| is_number(a) == is_number(b))
            .map(range)
            .collect_vec(),
    )
}

/// What a sudoku or design is filled with, such as "the digits 1 to 9".
fn digits_of(structure: &Structure, symbols: Symbols) -> String {
    let labels = |cell: usize| {
        let labels = structure
            .labels
            .of_cell(cell)
            .map(|(label, _)| label.to_owned());
        in_a_row(&labels.collect_vec())
    };
    if !structure.labels.is_empty() {
        let both = [labels(0), labels(structure.shape.cells() - 1)];
        return both.iter().dedup().join(", and in the second square ");
    }
    if !structure.spec.has_usual_digits() {
        return format!("the numbers {}", listed(&structure.alphabet));
    }
    let noun = if symbols.letters.is_some() {
        "symbols"
    } else {
        "digits"
    };
    format!("the {noun} {}", digits(structure.alphabet.len(), symbols))
}

fn of_family(structure: &Structure, symbols: Symbols) -> String {
    let spec = &structure.spec;
    if structure.digits {
        let groups = match (&spec.regions, structure.blocks) {
            (Some(_), _) => "row, column and outlined region",
            (None, Some(_)) => "row, column and box",
            (None, None) => "row and column",
        };
        let grids = if spec.is_overlapping() {
            " of each 9x9 grid"
        } else {
            ""
        };
        let digits = digits_of(structure, symbols);
        let balance = match spec.family {
            Some(Family::Youden) => " Every two of them share equally many columns.",
            Some(Family::Williams) => {
                " Each comes straight after each other one equally often within the rows."
            }
            Some(Family::Graeco) => " Laid on one another, the two squares show every pair once.",
            _ => "",
        };
        let Shape { rows, columns } = structure.shape;
        let places = match spec.family {
            Some(Family::Graeco) => format!("{groups} of each square"),
            _ if rows == columns || spec.is_overlapping() => format!("{groups}{grids}"),
            _ => {
                let most = if rows < columns {
                    "at most once"
                } else {
                    "twice"
                };
                format!(
                    "{}, and {most} in every column",
                    groups.replace(", column", "").replace(" and column", "")
                )
            }
        };
        return format!("Fill in {digits}, so that each stands once in every {places}.{balance}");
    }
    let Pool { cells, values } = &structure.pools[0];
    let spare = if values.len() > cells.len() {
        "some of "
    } else {
        ""
    };
    let limit = match values.iter().all_unique() {
        true => "with none used twice",
        false => "none more often than it is listed",
    };
    let numbers = listed(values);
    let fill = match spec.pools() {
        _ if spec.values == Values::Any => {
            "Fill in whole numbers that differ from all others in the grid.".to_owned()
        }
        Pools::Grid => format!("Fill in {spare}the numbers {numbers}, {limit}."),
        Pools::Cells => format!("Fill each cell with one of the numbers {numbers}."),
        lines => format!(
            "Fill each {} with {spare}the numbers {numbers}, {limit}.",
            lines.noun()
        ),
    };
    fill + &of_sums(structure)
}

/// The family's groups, by what they add up to.
fn of_sums(structure: &Structure) -> String {
    // The user's own terms come after those of the family.
    let users_first = structure.spec.terms.first();
    let is_of_family = |term: &&Term| users_first.is_none_or(|first| first.name != term.name);
    let own = structure
        .terms
        .iter()
        .filter(|term| !term.is_of_rule)
        .take_while(is_of_family);
    let has_one_sum = own.clone().all(|term| match term.constraint {
        Constraint::SameSum(same) => same.own == same.other || !FAMILY_KINDS.contains(&term.kind),
        Constraint::Sum(_) | Constraint::Distinct | Constraint::Rule(_) => true,
    });
    let kinds = own.map(|term| (term.kind, term.linear_sum().map(|sum| sum.total)));
    let kinds = kinds
        .filter(|(kind, _)| FAMILY_KINDS.contains(kind))
        .unique()
        .collect_vec();
    let sentence = |kinds: &[(&str, Option<i128>)]| {
        let names = kinds
            .iter()
            .map(|&(kind, _)| of_kind(kind, structure))
            .unique()
            .collect_vec();
        let names = in_a_row(&names);
        match kinds[0].1 {
            Some(total) => format!(" The sum is {total} in {names}."),
            None if has_one_sum => format!(" The numbers have the same sum in {names}."),
            None => format!(" The numbers have the same mean in {names}."),
        }
    };
    kinds.chunk_by(|a, b| a.1 == b.1).map(sentence).join("")
}

/// As in "a, b and c".
fn in_a_row(names: &[String]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

fn of_kind(kind: &str, structure: &Structure) -> String {
    match (kind, structure.spec.family) {
        (_, Some(Family::Hexagon)) => "every straight line".into(),
        ("pillars", _) => "every pillar through the outlined layers".into(),
        ("columns", Some(Family::Cube)) => "every column of a layer".into(),
        ("diagonals", Some(Family::Cube)) => {
            "the four diagonals between the corners of the cube".into()
        }
        ("diagonals", _) => "both diagonals".into(),
        ("windows", _) => "every 2x2 window (also around the edges)".into(),
        ("bent_diagonals", _) => "every bent diagonal (also around the edges)".into(),
        ("blocks", Some(Family::Cube)) => {
            let blocks = structure.blocks.unwrap_or(structure.shape);
            format!(
                "every block of {} rows and {} columns, counted from the top left",
                blocks.rows, blocks.columns
            )
        }
        ("blocks", _) if structure.spec.middle && structure.blocks.is_some() => {
            "every outlined block, the middle block".into()
        }
        ("blocks", _) if structure.spec.middle => "the middle block of half the side".into(),
        ("blocks", _) => "every outlined block".into(),
        _ => format!("every {}", kind.trim_end_matches('s').replace('_', " ")),
    }
}

/// With each run of three or more consecutive numbers as a range.
fn listed(values: &[i64]) -> String {
    let run = |run: &[i64]| match run {
        [first, _, .., last] => format!("{first} to {last}"),
        _ => run.iter().join(", "),
    };
    values.chunk_by(|a, b| a + 1 == *b).map(run).join(", ")
}

fn of_property(property: Property, structure: &Structure) -> &'static str {
    let family = structure.spec.family;
    match property {
        Property::Pandiagonal if structure.digits => {
            "Each digit stands once on every diagonal, continued around the edges."
        }
        Property::Pandiagonal => {
            "Every diagonal, continued around the edges, has the sum of a row."
        }
        Property::Associative => {
            "All pairs of cells that are opposite through the centre have the same sum."
        }
        Property::MostPerfect => {
            "All pairs of cells that are half a side apart on a diagonal have the same sum."
        }
        Property::Bimagic if family == Some(Family::Magic) && structure.shape.is_square() => {
            "With every number squared, the rows, the columns and both diagonals again have one sum."
        }
        Property::Bimagic => {
            "With every number squared, the rows and the columns again have one mean."
        }
        Property::Diagonal => "Each digit stands once on both marked diagonals.",
        Property::Windoku => "Each digit stands once in every shaded box.",
        Property::AntiKnight => "Cells that are a knight's move apart differ.",
        Property::AntiKing => "Cells that touch, at a side or a corner, differ.",
        Property::NonConsecutive if family == Some(Family::Hexagon) => {
            "Cells that follow each other in reading order never differ by 1."
        }
        Property::NonConsecutive => "Cells that share a side never differ by 1.",
        Property::Disjoint => "Cells at the same place in their boxes differ.",
        Property::Concentric => {
            "Without its border the square is magic again, down to a side of 3 or 4, and with the same mean."
        }
    }
}

fn of_table(name: &str, table: &Table) -> String {
    match table.entries() {
        [only] => format!("The number {name} is {only}."),
        entries if table.is_list() => format!("The list {name} is {}.", entries.iter().join(", ")),
        _ => {
            let rows = table
                .rows()
                .map(|row| format!("({})", row.iter().join(", ")));
            format!("The rows of {name} are {}.", in_a_row(&rows.collect_vec()))
        }
    }
}

fn of_term(term: &Term, structure: &Structure) -> Option<String> {
    let names = |cells: &[usize]| {
        cells
            .iter()
            .map(|&cell| structure.shape.name(cell))
            .join(", ")
    };
    let cells = names(&term.cells);
    match term.constraint {
        Constraint::Sum(sum) => Some(format!("The sum of {cells} is {}.", sum.total)),
        Constraint::SameSum(same) => Some(format!(
            "The sum of {cells} is that of {}.",
            names(&structure.target_groups[same.target].cells)
        )),
        Constraint::Distinct => Some(format!("No two of {cells} are equal.")),
        Constraint::Rule(_) => None,
    }
}
