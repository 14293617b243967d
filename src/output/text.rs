//! Grids, tables and results as text for people.

use itertools::Itertools;

use crate::puzzle::{Puzzle, Rule, Rules};
use crate::search::outcome::{Outcome, Status};
use crate::words::{duration, grouped, rounded};

/// Aligned columns, with a gap between blocks.
pub fn grid(rules: &Rules, grid: &[i64]) -> String {
    let width = grid.iter().map(|value| value.to_string().len()).max().unwrap_or(0);
    let blocks = rules.blocks.filter(|blocks| blocks.rows > 1 && blocks.columns > 1).unwrap_or(rules.shape);
    let part = |values: &[i64]| values.iter().map(|value| format!("{value:width$}")).join(" ");
    let row = |row: &[i64]| format!("  {}\n", row.chunks(blocks.columns).map(part).join("   "));
    let band = |band: &[i64]| band.chunks(rules.shape.columns).map(row).collect::<String>();
    grid.chunks(blocks.rows * rules.shape.columns).map(band).join("\n")
}

/// One character a cell for a small sudoku, otherwise numbers with spaces between.
pub fn line(rules: &Rules, grid: &[i64]) -> String {
    if rules.digits && rules.shape.columns <= 9 {
        grid.iter().map(|&digit| char::from(b'0' + digit as u8)).collect()
    } else {
        grid.iter().join(" ")
    }
}

pub fn comma_separated(rules: &Rules, grid: &[i64]) -> String {
    grid.chunks(rules.shape.columns).map(|row| row.iter().join(",") + "\n").collect()
}

/// What a solution satisfies: `rows (10), columns (10) sum to 505`.
fn constraints(rules: &Rules) -> String {
    let demand = |kind: &str, rule: Rule| match rule {
        Rule::Distinct => "have no repeats".into(),
        Rule::Sum { .. } if kind == "sums" => "have their totals".into(),
        Rule::Sum { total, .. } => format!("sum to {total}"),
    };
    let groups = rules.terms.iter().map(|term| (term.kind, term.rule)).dedup_with_count();
    let groups = groups.map(|(count, (kind, rule))| (demand(kind, rule), kind, count));
    let merged = groups
        .coalesce(|a, b| if (&a.0, a.1) == (&b.0, b.1) { Ok((a.0, a.1, a.2 + b.2)) } else { Err((a, b)) });
    let name = |(_, kind, count): (String, &str, usize)| {
        format!("{} ({count})", kind.replace('_', " ").replace("distinct", "groups"))
    };
    let all = merged.chunk_by(|group| group.0.clone());
    let all = all
        .into_iter()
        .map(|(demand, groups)| format!("{} {demand}", groups.map(name).join(", ")))
        .join("; ");
    if all.is_empty() { "the values are the puzzle's".into() } else { all }
}

/// The first line of a result: the puzzle and how its run ended.
pub fn headline(puzzle: &Puzzle, outcome: &Outcome) -> String {
    let best = outcome.best_q.unwrap_or(f64::NAN);
    let ending = match outcome.status {
        Status::Solved if outcome.search.is_none() => "solved by presolve alone".into(),
        Status::Solved => "solved".into(),
        Status::Impossible => format!("impossible: {}", outcome.reason().unwrap_or_default()),
        Status::Unsolved if outcome.interrupted() => format!("interrupted; the best Q was {best}"),
        Status::Unsolved => format!("unsolved: not found within the budget; the best Q was {best}"),
    };
    format!("{}: {ending}", puzzle.name())
}

pub fn outcome(puzzle: &Puzzle, outcome: &Outcome) -> String {
    let mut text = headline(puzzle, outcome) + "\n";
    if let Some(solution) = outcome.grid() {
        text += &format!("\n{}\nverified: {}\n", grid(&puzzle.rules, solution), constraints(&puzzle.rules));
    }
    if outcome.status != Status::Impossible {
        text += &format!(
            "seed {}, {} steps, {}",
            outcome.seed,
            grouped(outcome.steps),
            duration(outcome.seconds)
        );
        text.extend(outcome.lambda.map(|lambda| format!(", hit at λ = {}", rounded(lambda, 4))));
        if let Some(search) = outcome.search.as_ref().filter(|_| outcome.layout.replicas > 1) {
            let (low, high) = search.lambda_range;
            text += &format!(
                " ({} replicas, λ {} to {})",
                outcome.layout.replicas,
                rounded(low, 3),
                rounded(high, 3)
            );
        }
        text.push('\n');
    }
    text
}

/// Rows under a header. The first `left` columns are aligned left, the others right.
pub fn table(rows: &[Vec<String>], left: usize) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = (0..rows[0].len()).map(width).collect_vec();
    let cell = |(column, (cell, width)): (usize, (&String, &usize))| {
        if column < left { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
    };
    rows.iter()
        .map(|row| row.iter().zip(&widths).enumerate().map(cell).join("  ").trim_end().to_owned() + "\n")
        .collect()
}

/// A number that may be unknown.
pub fn optional(x: Option<f64>, digits: usize) -> String {
    x.map_or("-".into(), |x| rounded(x, digits))
}

/// eˣ with an exponent that may be far beyond a float's.
pub fn from_log(log: f64, digits: usize) -> String {
    let log10 = log / std::f64::consts::LN_10;
    if log10.abs() < 100.0 {
        return rounded(log.exp(), digits);
    }
    // Rounding may carry the mantissa up to 10.
    let text = format!("{:.*e}", digits - 1, 10f64.powf(log10 - log10.floor()));
    format!("{}e{}", &text[..text.len() - 2], log10.floor() + f64::from(text.ends_with('1')))
}

#[cfg(test)]
mod tests {
    use super::from_log;
    use std::f64::consts::LN_10;

    #[test]
    fn huge_and_tiny_counts_are_written_from_their_logs() {
        let logs = [7040f64.ln(), 2000.0 * LN_10 + 2.5f64.ln(), 2000.0 * LN_10 - 1e-6, -300.5 * LN_10];
        assert_eq!(logs.map(|log| from_log(log, 3)), ["7040", "2.50e2000", "1.00e2000", "3.16e-301"]);
    }
}
