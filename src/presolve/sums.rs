//! Deductions from sums: targets that cannot be met, and the last free cell of a term.

use itertools::Itertools;

use super::board::{Board, Refutable};
use super::free_rules;
use crate::formula::Equation;
use crate::puzzle::{Constraint, FixedSum, SameSum, Term};

/// What the free cells of a sum must add up to.
pub fn remainder(board: &Board, term: &Term, sum: FixedSum) -> i128 {
    let filled = term.cells.iter().filter_map(|&cell| board.grid[cell]);
    let so_far: i128 = filled.map(|value| i128::from(value).pow(sum.power)).sum();
    sum.total / sum.parts - so_far
}

/// The equation among the free cells that makes a term's sum match that of its target group.
pub fn free_equation(board: &Board, term: &Term, same: SameSum) -> Equation {
    let mut equation = same.equation(&term.cells, &board.structure.target_groups);
    for &(cell, coefficient) in &equation.cells {
        equation.total -= i128::from(coefficient) * i128::from(board.grid[cell].unwrap_or(0));
    }
    equation
        .cells
        .retain(|&(cell, _)| board.grid[cell].is_none());
    equation
}

/// Proves a puzzle impossible if no values make a sum match that of its target group.
fn check_same_sum(board: &Board, term: &Term, same: SameSum) -> Refutable {
    let equation = free_equation(board, term, same);
    let alphabet = &board.structure.alphabet;
    let ends = [alphabet[0], alphabet[alphabet.len() - 1]];
    let mut least = 0;
    let mut most = 0;
    for (_, coefficient) in equation.cells {
        let [a, b] = ends.map(|value| i128::from(coefficient) * i128::from(value));
        least += a.min(b);
        most += a.max(b);
    }
    if (least..=most).contains(&equation.total) {
        return Ok(());
    }
    Err(format!(
        "{} cannot match the sum of {}",
        term.name, board.structure.target_groups[same.target].name
    ))
}

/// Proves a puzzle impossible if a sum is fractional or out of reach, or a rule cannot hold.
pub fn check(board: &Board) -> Refutable {
    let mut running_totals = [None, None];
    let alphabet = &board.structure.alphabet;
    let gap = alphabet
        .iter()
        .fold(0, |gap, value| crate::math::gcd(gap, value - alphabet[0]));
    for term in &board.structure.terms {
        let sum = match term.constraint {
            Constraint::Sum(sum) => sum,
            Constraint::SameSum(same) => {
                check_same_sum(board, term, same)?;
                continue;
            }
            Constraint::Rule(ref cost) => {
                free_rules::check(board, term, cost)?;
                continue;
            }
            // `Board::check_distinct` checks these.
            Constraint::Distinct => continue,
        };
        let FixedSum {
            power,
            total,
            parts,
        } = sum;
        if parts != 1 {
            return Err(format!(
                "{} must sum to {total}/{parts}, which is not a whole number",
                term.name
            ));
        }
        let running = running_totals[power as usize - 1]
            .get_or_insert_with(|| running_totals_of(board, power));
        let mut least = total - remainder(board, term, sum);
        let mut most = least;
        for (count, pool) in board
            .free(&term.cells)
            .map(|cell| board.pool_of[cell])
            .sorted()
            .dedup_with_count()
        {
            let running = &running[pool];
            let all = running.len() - 1;
            least += running[count];
            most += running[all] - running[all - count];
        }
        let can = if least == most && total != least {
            format!("has no move left and sums to {least}")
        } else if total < least || total > most {
            format!("can only reach {least} to {most}")
        } else if gap > 1 && (total - least) % i128::from(gap) != 0 {
            format!("goes from {least} in steps of {gap}")
        } else {
            continue;
        };
        return Err(format!("{} must sum to {total}, but {can}", term.name));
    }
    Ok(())
}

/// For each pool, the totals of its 0, 1, 2, ... smallest remaining values.
fn running_totals_of(board: &Board, power: u32) -> Vec<Vec<i128>> {
    let totals = |pool| {
        let powers = board
            .left(pool)
            .map(|rank| i128::from(board.structure.alphabet[rank as usize]).pow(power));
        let mut totals = vec![0];
        for value in powers.sorted() {
            totals.push(totals[totals.len() - 1] + value);
        }
        totals
    };
    (0..board.structure.pools.len()).map(totals).collect()
}

/// Fills every cell that is the last free one of a sum, until none is left.
pub fn deduce(board: &mut Board) -> Refutable {
    let terms = &board.structure.terms;
    let is_plain_sum = |term: &Term| term.linear_sum().is_some();
    let count_free = |term: &Term| {
        term.linear_sum()
            .map_or(0, |_| board.free(&term.cells).count())
    };
    let mut free: Vec<usize> = terms.iter().map(count_free).collect();
    let mut ready: Vec<usize> = free.iter().positions(|&count| count == 1).collect();
    if ready.is_empty() {
        return Ok(());
    }
    let mut terms_of = vec![Vec::new(); board.grid.len()];
    for index in terms.iter().positions(is_plain_sum) {
        for &cell in &terms[index].cells {
            terms_of[cell].push(index);
        }
    }
    while let Some(term) = ready.pop().map(|index| &terms[index]) {
        let (Some(cell), Some(sum)) = (board.free(&term.cells).next(), term.linear_sum()) else {
            continue;
        };
        let value = remainder(board, term, sum).clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        board
            .place(cell, value)
            .map_err(|clash| format!("to complete {}, {clash}", term.name))?;
        for &index in &terms_of[cell] {
            free[index] -= 1;
            if free[index] == 1 {
                ready.push(index);
            }
        }
    }
    Ok(())
}
