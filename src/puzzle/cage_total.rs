//! The proof that cages which cover a grid of digits have another total than its digits, as after a typing error.

use super::Structure;

impl Structure {
    pub(super) fn wrong_total_of_cages(&self) -> Option<String> {
        if !self.digits || self.is_all_distinct() {
            return None;
        }
        let mut is_covered = vec![false; self.shape.cells()];
        let mut total = 0;
        for term in &self.terms {
            if let Some(sum) = term.linear_sum()
                && term.cells.iter().all(|&cell| !is_covered[cell])
            {
                term.cells.iter().for_each(|&cell| is_covered[cell] = true);
                total += sum.total;
            }
        }
        let mut cells = self.pools.iter().flat_map(|pool| &pool.cells);
        let values = self.pools.iter().flat_map(|pool| &pool.values);
        let digits: i128 = values.map(|&value| i128::from(value)).sum();
        (cells.all(|&cell| is_covered[cell]) && total != digits).then(|| {
            format!(
                "its cages cover the grid and add up to {total}, but its digits add up to {digits}"
            )
        })
    }
}
