//! The grids that are fitted, and the parts of Q that the parameters multiply.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::importance::{ImportanceSample, Moments};
use crate::base::error::{At, Result, fail};
use crate::base::message::option::BY_KIND;
use crate::math::linear::{Matrix, Vector};
use crate::math::seed::Generator;
use crate::math::statistics::LogSum;
use crate::problem::{Problem, State, score};
use crate::puzzle::Puzzle;

/// The name of the one λ for all terms.
pub const ALL: &str = "all";
/// This many of the grids are kept for chains to start from. They fill the widest pack.
const STARTS: usize = 32;
/// Random grids show whether the parts vary at all. There are `RANDOM_GRIDS` of them, or fewer if they would have
/// more than `RANDOM_CELLS` cells together.
const RANDOM_GRIDS: usize = 1 << 13;
const RANDOM_CELLS: usize = 1 << 23;
const LEAST_RANDOM_GRIDS: usize = 32;
/// A variance below this share of a mean square is only rounding. So is an entry of an eigenvector below
/// `NO_PART`.
const NO_VARIANCE: f64 = 1e-11;
const NO_PART: f64 = 1e-4;

/// How often each point was seen: its parts, and the Q that the kernel had.
pub type Points = BTreeMap<(Vec<i64>, i64), LogSum>;

pub struct Data {
    pub problem: Problem,
    /// The name of each parameter.
    pub terms: Vec<&'static str>,
    /// For each term of the problem, its parameter.
    parameters: Vec<usize>,
    pub grids: usize,
    /// Of each part, over the grids.
    pub mean: Vector,
    pub starts: Vec<State>,
}

impl Data {
    pub fn new(puzzle: &Puzzle, problem: Problem, grids: &[&[i64]], by_kind: bool) -> Result<Self> {
        if grids.is_empty() {
            fail!("there is no grid to fit");
        }
        for (grid, number) in grids.iter().zip(1..) {
            puzzle.check_state(grid).at(format_args!("grid {number}"))?;
        }
        if problem.terms.is_empty() {
            fail!(
                "{}: Q is the same in every grid, so there is no λ to fit",
                puzzle.name()
            );
        }
        let terms = if by_kind { problem.kinds() } else { vec![ALL] };
        let start = |index| problem.state_of(grids[index * grids.len() / STARTS]);
        let mut data = Self {
            parameters: Vec::new(),
            starts: (0..STARTS).map(start).collect(),
            mean: Vector::zeros(terms.len()),
            grids: grids.len(),
            terms,
            problem,
        };
        let kinds = data.problem.terms.iter().map(|term| term.kind);
        data.parameters = kinds.map(|kind| data.parameter(kind)).collect();
        let mut totals = vec![0.0; data.terms.len()];
        for grid in grids {
            let parts = data.parts(&data.problem.state_of(grid));
            for (total, part) in totals.iter_mut().zip(parts) {
                *total += part as f64;
            }
        }
        data.mean = totals
            .iter()
            .map(|total| total / grids.len() as f64 / data.problem.unit)
            .collect();
        Ok(data)
    }

    /// The parameter that multiplies a kind of term.
    pub fn parameter(&self, kind: &str) -> usize {
        self.terms
            .iter()
            .position(|&term| term == kind)
            .unwrap_or(0)
    }

    /// In the problem's unit.
    pub fn parts(&self, state: &[u32]) -> Vec<i64> {
        let mut parts = vec![0; self.terms.len()];
        let costs = score::parts(&self.problem, state);
        for (&parameter, cost) in self.parameters.iter().zip(costs) {
            parts[parameter] += cost;
        }
        parts
    }

    /// The points in the form of an [`ImportanceSample`]. `log_expected` tells how often the sampler is expected
    /// to see one state with a given Q.
    pub fn weighted(&self, points: &Points, log_expected: impl Fn(i64) -> f64) -> Vec<f64> {
        let mut all = Vec::new();
        for ((parts, level), times) in points {
            all.push(times.log() - log_expected(*level));
            let centred = |(&part, mean): (&i64, &f64)| part as f64 / self.problem.unit - mean;
            all.extend(parts.iter().zip(self.mean.iter()).map(centred));
        }
        all
    }

    /// The moments at λ = 0, where no chain is needed.
    pub fn of_random_grids(&self, mut rng: Generator) -> Moments {
        let count = (RANDOM_CELLS / self.problem.cells()).clamp(LEAST_RANDOM_GRIDS, RANDOM_GRIDS);
        let mut points = Points::new();
        for _ in 0..count {
            let parts = self.parts(&self.problem.random_state(&mut rng));
            points.entry((parts, 0)).or_default().add(0.0);
        }
        let mut sample = ImportanceSample::new(Vector::zeros(self.terms.len()));
        sample.add(self.weighted(&points, |_| 0.0), 1.0);
        sample.at(&sample.centre)
    }

    /// Refuses parameters that no data could tell apart.
    pub fn check_told_apart(&self, random: &Moments) -> Result<()> {
        let covariance = random.covariance();
        let size = self.terms.len();
        let is_constant = |&index: &usize| {
            covariance[index][index] <= NO_VARIANCE * random.products[index][index]
        };
        match (0..size).find(is_constant).map(|index| self.terms[index]) {
            Some(ALL) => fail!("Q is the same in every random grid, so there is no λ to fit"),
            Some(kind) => fail!(
                "the {kind} add the same to Q in every random grid, so their λ cannot be told; leave out {BY_KIND}"
            ),
            None => {}
        }
        let correlation =
            |i: usize, j: usize| covariance[i][j] / (covariance[i][i] * covariance[j][j]).sqrt();
        // Each part is regressed on those before it.
        for last in 1..size {
            let with_earlier = Vector::from_iter((0..last).map(|index| correlation(index, last)));
            let Some(inverse) = Matrix::from_fn(last, correlation).inverse() else {
                break;
            };
            let slopes = inverse.times(&with_earlier);
            if 1.0 - slopes.dot(&with_earlier) < NO_PART * NO_PART {
                let tied = (0..last).filter(|&index| slopes[index].abs() > NO_PART);
                let kinds = tied
                    .chain([last])
                    .map(|index| self.terms[index])
                    .join(" and the ");
                fail!(
                    "the {kinds} cannot be told apart, as one part of Q follows from the rest; leave out {BY_KIND}"
                );
            }
        }
        Ok(())
    }
}
