//! A distinct group with as many cells as there are different values holds one of each. So its cells can be a pool of
//! their own, whose swaps never break it.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::problem::Problem;

/// Some cells, and the ranks that they hold in every solution. Both ascend.
struct Pool {
    cells: Vec<usize>,
    ranks: Vec<u32>,
    /// The group that it stands for, unless it is the rest of the grid.
    term: Option<usize>,
}

/// The same solutions among fewer states. `None` if no group can be a pool.
pub fn with_implied_pools(problem: &Problem) -> Option<Problem> {
    let has_spares = problem.shown_cells() < problem.cells();
    if problem.pools.len() > 1 || problem.candidates.is_some() || has_spares {
        return None;
    }
    let groups = problem
        .terms
        .iter()
        .positions(|term| term.is_distinct())
        .collect_vec();
    // Rows and columns cross, so only one of the two can be pools. A diagonal that comes first would keep both out.
    let forwards = pools(problem, groups.iter().copied());
    let backwards = pools(problem, groups.iter().rev().copied());
    let pools = if backwards.len() > forwards.len() {
        backwards
    } else {
        forwards
    };
    (pools.len() > 1).then(|| regrouped(problem, &pools))
}

/// Takes each group that can be a pool beside the earlier ones. The largest go first, as they leave the others fewer values.
fn pools(problem: &Problem, groups: impl Iterator<Item = usize>) -> Vec<Pool> {
    let mut is_pooled = vec![false; problem.cells()];
    let mut left = vec![0; problem.alphabet.len()];
    for &rank in &problem.ascending {
        left[rank as usize] += 1;
    }
    let mut pools = Vec::new();
    let taken = |index: usize| problem.terms[index].taken_ranks().unwrap_or_default();
    for index in groups
        .sorted_by_key(|&index| Reverse(problem.terms[index].cells.len() + taken(index).len()))
    {
        let cells = &problem.terms[index].cells;
        let is_open = |rank: &u32| left[*rank as usize] > 0 && !taken(index).contains(rank);
        let ranks = (0..left.len() as u32)
            .filter(is_open)
            .take(cells.len() + 1)
            .collect_vec();
        if cells.len() < 2
            || ranks.len() != cells.len()
            || cells.iter().any(|&cell| is_pooled[cell])
        {
            continue;
        }
        for (&cell, &rank) in cells.iter().zip(&ranks) {
            is_pooled[cell] = true;
            left[rank as usize] -= 1;
        }
        pools.push(Pool {
            cells: cells.iter().copied().sorted().collect(),
            ranks,
            term: Some(index),
        });
    }
    let mut rest = Pool {
        cells: is_pooled
            .iter()
            .positions(|&is_pooled| !is_pooled)
            .collect(),
        ranks: left
            .iter()
            .zip(0..)
            .flat_map(|(&count, rank)| std::iter::repeat_n(rank, count))
            .collect(),
        term: None,
    };
    if rest.cells.is_empty() {
        return pools;
    }
    // A pool needs two different values. So such a rest joins the last pool, whose group stays a term.
    if rest.ranks.iter().all_equal()
        && let Some(last) = pools.pop()
    {
        rest.cells = rest.cells.into_iter().merge(last.cells).collect();
        rest.ranks = rest.ranks.into_iter().merge(last.ranks).collect();
    }
    pools.push(rest);
    pools
}

fn regrouped(problem: &Problem, pools: &[Pool]) -> Problem {
    let mut pooled = Problem {
        places: Vec::new(),
        pools: Vec::new(),
        ascending: Vec::new(),
        ..problem.clone()
    };
    let mut number = vec![0; problem.cells()];
    let mut is_kept = vec![true; problem.terms.len()];
    for pool in pools {
        pooled
            .pools
            .push(pooled.cells()..pooled.cells() + pool.cells.len());
        pooled.ascending.extend(&pool.ranks);
        for &cell in &pool.cells {
            number[cell] = pooled.cells();
            pooled.places.push(problem.places[cell]);
        }
        if let Some(term) = pool.term {
            is_kept[term] = false;
        }
    }
    let terms = pooled.terms.drain(..).zip(is_kept);
    pooled.terms = terms
        .filter_map(|(term, is_kept)| is_kept.then_some(term))
        .collect();
    for cell in pooled.terms.iter_mut().flat_map(|term| &mut term.cells) {
        *cell = number[*cell];
    }
    pooled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::score;
    use crate::puzzle::Energy;
    use crate::testing::{problem, puzzle, solutions, states};

    #[test]
    fn pools_keep_every_solution_and_add_none() {
        let rows = "'distinct(r1c1:r1c3)', 'distinct(r2c1:r2c3)'";
        let cases = [
            (format!("size = '2x3'\nvalues = '1..3,1..3'\nrules = [{rows}, 'r1c1 < r2c1']"), 2),
            (format!("size = '2x3'\nvalues = '1..3,1..3'\ngivens = ['. 2 .', '. . .']\nrules = [{rows}]"), 2),
            // The rest is a pool with repeats, or has one value and joins a row.
            (format!("size = '3x3'\nvalues = '1..3,1..3,1,1,2'\nrules = [{rows}, 'r3c1 != r1c1']"), 3),
            (format!("size = '3x3'\nvalues = '1..3,1..3,1,1,1'\nrules = [{rows}]"), 2),
            // The second group is full only once the first has taken the 3.
            ("size = '1x5'\nvalues = '1,1,2,2,3'\nrules = ['r1c4 != r1c5', 'distinct(r1c1:r1c3)']".into(), 2),
            (
                format!("size = '3x3'\nvalues = '1..3,1..3,1..3'\nrules = ['distinct(r1c1, r2c2, r3c3)', {rows}]"),
                3,
            ),
            // A row may hold any three of four values.
            (format!("size = '2x3'\nvalues = '1..4,1..2'\nrules = [{rows}]"), 1),
        ];
        for (toml, pools) in cases {
            let puzzle = puzzle(&toml);
            let stated = problem(&puzzle, Energy::Missing, true).unwrap();
            let pooled = with_implied_pools(&stated).unwrap_or(stated);
            assert_eq!(pooled.pools.len(), pools, "{toml}");
            let mut found = states(&pooled);
            found.retain(|state| score::parts(&pooled, state).iter().all(|&part| part == 0));
            let grids = found
                .iter()
                .map(|state| pooled.grid(state))
                .sorted()
                .collect_vec();
            assert!(!grids.is_empty(), "{toml}");
            assert_eq!(
                grids,
                solutions(&puzzle).into_iter().sorted().collect_vec(),
                "{toml}"
            );
        }
    }
}
