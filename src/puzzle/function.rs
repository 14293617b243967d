//! An objective that is a function in the user's program.
//!
//! Its *cost* is its value, negated if it is maximised. A grid that it forbids costs infinity.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use itertools::Itertools;

use super::parts::Shape;
use super::scale::{Sense, float_measure};
use crate::base::error::{Result, fail, quoted};
use crate::base::words::printable;

/// Of a grid whose value is NaN, the error shows this many cells.
const MOST_SHOWN: usize = 100;
/// A call for a stack should have this many grids, so that its overhead matters little, and at most this many cells.
const STACK_GRIDS: usize = 64;
const STACK_CELLS: usize = 1 << 20;

type OfGrid = dyn Fn(&[i64]) -> f64 + Send + Sync;
/// From the cells of some grids, and their rows and columns, to a value for each grid.
type OfStack = dyn Fn(&[i64], (usize, usize)) -> Result<Vec<f64>> + Send + Sync;

enum Body {
    OfGrid(Box<OfGrid>),
    OfStack(Box<OfStack>),
}

/// Clones share the function.
#[derive(Clone)]
pub struct ObjectiveFunction {
    pub(crate) sense: Sense,
    /// All that results and files keep of it.
    pub(crate) name: String,
    /// Programs may rely on a `Puzzle` being unwind safe.
    body: Arc<AssertUnwindSafe<Body>>,
}

impl ObjectiveFunction {
    pub(crate) fn of_grid(
        sense: Sense,
        name: &str,
        value: impl Fn(&[i64]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        Self::new(sense, name, Body::OfGrid(Box::new(value)))
    }

    /// For a function that is slow to call, and so takes many grids at once. It can cancel a run with
    /// [`Error::interruption`](crate::Error::interruption).
    pub fn of_stack(
        sense: Sense,
        name: &str,
        values: impl Fn(&[i64], (usize, usize)) -> Result<Vec<f64>> + Send + Sync + 'static,
    ) -> Self {
        Self::new(sense, name, Body::OfStack(Box::new(values)))
    }

    fn new(sense: Sense, name: &str, body: Body) -> Self {
        Self {
            sense,
            name: printable(name),
            body: Arc::new(AssertUnwindSafe(body)),
        }
    }

    pub(crate) fn takes_stacks(&self) -> bool {
        matches!(self.body.0, Body::OfStack(_))
    }

    /// How many grids a call may have.
    pub(crate) fn most_grids(&self, shape: Shape) -> usize {
        match self.takes_stacks() {
            true => (STACK_CELLS / shape.cells()).max(1),
            false => 1,
        }
    }

    /// How many it should have.
    pub(crate) fn grids_per_call(&self, shape: Shape) -> usize {
        self.most_grids(shape).min(STACK_GRIDS)
    }

    /// Replaces `costs` by those of some grids, which stand one after the other.
    /// Fails if the function does, or gives NaN or another number of values.
    pub(crate) fn costs(&self, grids: &[i64], shape: Shape, costs: &mut Vec<f64>) -> Result<()> {
        let each = grids.chunks_exact(shape.cells());
        costs.clear();
        match &self.body.0 {
            _ if grids.is_empty() => {}
            Body::OfGrid(value) => costs.extend(each.clone().map(value)),
            Body::OfStack(values) => *costs = values(grids, (shape.rows, shape.columns))?,
        }
        if costs.len() != each.len() {
            fail!(
                "the function {} must return one number for each grid, but returned {} for {}",
                quoted(&self.name),
                costs.len(),
                each.len()
            );
        }
        for (cost, grid) in costs.iter_mut().zip(each) {
            if cost.is_nan() {
                fail!(
                    "the function {} returned NaN for the grid {}; to forbid a grid, return infinity",
                    quoted(&self.name),
                    in_one_line(grid, shape)
                );
            }
            *cost = match cost.is_finite() {
                true => *cost * self.sense.sign() as f64,
                false => f64::INFINITY,
            };
        }
        Ok(())
    }

    /// The measure of each of some grids, or `None` if it is forbidden. Fails as [`Self::costs`].
    pub(crate) fn measures(&self, grids: &[i64], shape: Shape) -> Result<Vec<Option<i64>>> {
        let mut costs = Vec::new();
        self.costs(grids, shape, &mut costs)?;
        let measure = |cost: f64| cost.is_finite().then(|| float_measure(cost));
        Ok(costs.into_iter().map(measure).collect())
    }
}

/// Such as `1 2 / 3 4`.
fn in_one_line(grid: &[i64], shape: Shape) -> String {
    let shown = &grid[..grid.len().min(MOST_SHOWN)];
    let mut rows = shown.chunks(shape.columns).map(|row| row.iter().join(" "));
    rows.join(" / ") + if shown.len() < grid.len() { " ..." } else { "" }
}

impl PartialEq for ObjectiveFunction {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.body, &other.body)
    }
}

impl fmt::Debug for ObjectiveFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.sense, self.name)
    }
}
