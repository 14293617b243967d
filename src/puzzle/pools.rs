//! How a grid that is no sudoku or design shares out its values.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::spec::{Spec, Values};
use super::{Pool, Shape, groups};
use crate::base::choice::choices;
use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::base::message::option::{POOLS, VALUES};

choices! {
    /// Which cells of a bare grid share out the values among themselves.
    #[derive(Default, Serialize, Deserialize)]
    pub enum Pools {
        /// The values are shared out over the whole grid
        #[default]
        Grid = "grid",
        /// Each row holds the values
        Rows = "rows",
        /// Each column holds the values
        Columns = "columns",
        /// Each cell takes any of the values
        Cells = "cells",
    }
}

impl Pools {
    /// What one pool is called.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Grid => "grid",
            Self::Rows => "row",
            Self::Columns => "column",
            Self::Cells => "cell",
        }
    }

    /// The cells in each pool.
    fn size(self, shape: Shape) -> usize {
        match self {
            Self::Grid => shape.cells(),
            Self::Rows => shape.columns,
            Self::Columns => shape.rows,
            Self::Cells => 1,
        }
    }

    fn cells(self, shape: Shape) -> Vec<Vec<usize>> {
        let lines = match self {
            Self::Grid => return vec![(0..shape.cells()).collect()],
            Self::Cells => return (0..shape.cells()).map(|cell| vec![cell]).collect(),
            Self::Rows => groups::rows(shape),
            Self::Columns => groups::columns(shape),
        };
        lines.into_iter().map(|line| line.cells).collect()
    }
}

impl Spec {
    pub fn pools(&self) -> Pools {
        self.pools.unwrap_or_default()
    }

    /// The number of pools, in a grid that is no sudoku or design.
    pub fn pool_count(&self) -> usize {
        self.shape.cells() / self.pools().size(self.shape)
    }

    /// The usual values are 1 up to this.
    pub(super) fn usual_values(&self) -> usize {
        match self.pools() {
            _ if self.has_digits() => self.family_shape().columns,
            Pools::Cells if self.labels.is_empty() => self.shape.cells(),
            Pools::Cells => self.labels.len(),
            pools => pools.size(self.shape),
        }
    }

    pub(super) fn check_pools(&self) -> Result<()> {
        let Some(pools) = self.pools else {
            return Ok(());
        };
        if let Some(family) = self.family {
            fail!(
                "{POOLS} is for a bare grid, such as grid:{}; the family {family} has its own",
                self.shape
            );
        }
        match &self.values {
            Values::Any if pools != Pools::Grid => {
                fail!("{POOLS} {pools} needs a list of {VALUES}")
            }
            Values::List(list) if pools == Pools::Cells && !list.iter().all_unique() => fail!(
                "with {POOLS} cells a value may stand any number of times, so list each of the {VALUES} once; \
                 to fix how often it stands, leave out {POOLS}"
            ),
            _ => Ok(()),
        }
    }

    /// The pools, each of which has these values. Fails if those are too few, or too many.
    pub(super) fn pools_of(&self, values: &[i64]) -> Result<Vec<Pool>> {
        let pools = self.pools();
        let size = pools.size(self.shape);
        if values.len() < size {
            let remedy = match pools {
                Pools::Grid if self.family.is_none() => {
                    format!(", or let cells repeat them with {POOLS} cells")
                }
                _ => String::new(),
            };
            fail!(
                "{} values cannot fill {size} cells; give at least {size}{remedy}",
                values.len()
            );
        }
        let count = self.pool_count();
        if count.saturating_mul(values.len()) > limits::VALUES {
            fail!(
                "{count} {pools} with {} {VALUES} each pass the limit of {} in all",
                values.len(),
                limits::VALUES
            );
        }
        let pool = |cells| Pool {
            cells,
            values: values.to_vec(),
        };
        Ok(pools.cells(self.shape).into_iter().map(pool).collect())
    }
}
