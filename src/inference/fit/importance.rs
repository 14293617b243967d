//! An importance sample of the parts of Q. It gives the likelihood at any λ near the one that it was drawn for
//! (Geyer and Thompson).

use crate::math::linear::{Matrix, Vector};
use crate::math::statistics::LogSum;

/// Each point holds the parts of Q of one sampled grid, less their means in the data. With that centring, the
/// log-likelihood of one grid of the data is a constant less [`Moments::log_total`]. Its gradient is the mean of
/// the points, and its information is their covariance.
pub struct ImportanceSample {
    /// The λ that it was sampled for.
    pub centre: Vector,
    /// The points of each segment, one after another. Each is its log importance at λ = 0, followed by its parts.
    segments: Vec<Vec<f64>>,
}

/// The moments of the points, each counted by its importance at one λ.
pub struct Moments {
    pub log_total: f64,
    pub mean: Vector,
    /// The mean of the products.
    pub products: Matrix,
}

impl ImportanceSample {
    pub fn new(centre: Vector) -> Self {
        Self {
            centre,
            segments: Vec::new(),
        }
    }

    /// Adds a segment whose importances are known up to a factor. They are scaled so that at the centre they add up
    /// to `share`.
    pub fn add(&mut self, mut points: Vec<f64>, share: f64) {
        if points.is_empty() {
            return;
        }
        let shift = libm::log(share) - Moments::of(&points, &self.centre).log_total;
        for log_importance in points.iter_mut().step_by(1 + self.centre.len()) {
            *log_importance += shift;
        }
        self.segments.push(points);
    }

    pub fn points(&self) -> usize {
        self.segments.iter().map(Vec::len).sum::<usize>() / (1 + self.centre.len())
    }

    pub fn at(&self, lambda: &Vector) -> Moments {
        Moments::pooled(self.each_at(lambda).iter(), lambda.len())
    }

    /// The same without each segment in turn.
    pub fn jackknife(&self, lambda: &Vector) -> Vec<Moments> {
        let each = self.each_at(lambda);
        let without =
            |index| Moments::pooled(each[..index].iter().chain(&each[index + 1..]), lambda.len());
        (0..each.len()).map(without).collect()
    }

    fn each_at(&self, lambda: &Vector) -> Vec<Moments> {
        self.segments
            .iter()
            .map(|points| Moments::of(points, lambda))
            .collect()
    }
}

impl Moments {
    fn of(points: &[f64], lambda: &Vector) -> Self {
        let size = lambda.len();
        let points = points.chunks_exact(1 + size);
        let log_importance = |point: &[f64]| {
            let products = point[1..]
                .iter()
                .zip(lambda.iter())
                .map(|(part, lambda)| part * lambda);
            point[0] - products.sum::<f64>()
        };
        let largest = points.clone().map(log_importance).fold(f64::MIN, f64::max);
        let mut total = 0.0;
        let mut sums = vec![0.0; size];
        let mut products = vec![0.0; size * size];
        for point in points {
            let importance = libm::exp(log_importance(point) - largest);
            let parts = &point[1..];
            total += importance;
            for ((part, sum), row) in parts
                .iter()
                .zip(&mut sums)
                .zip(products.chunks_exact_mut(size))
            {
                *sum += importance * part;
                for (product, other) in row.iter_mut().zip(parts) {
                    *product += importance * part * other;
                }
            }
        }
        Self {
            log_total: largest + libm::log(total),
            mean: sums.iter().map(|sum| sum / total).collect(),
            products: Matrix::from_fn(size, |i, j| products[i * size + j] / total),
        }
    }

    fn pooled<'a>(parts: impl Iterator<Item = &'a Self> + Clone, size: usize) -> Self {
        let mut total = LogSum::default();
        for part in parts.clone() {
            total.add(part.log_total);
        }
        let mut pooled = Self {
            log_total: total.log(),
            mean: Vector::zeros(size),
            products: Matrix::from_fn(size, |_, _| 0.0),
        };
        for part in parts {
            let share = libm::exp(part.log_total - pooled.log_total);
            pooled.mean.add(&part.mean, share);
            pooled.products.add(&part.products, share);
        }
        pooled
    }

    pub fn covariance(&self) -> Matrix {
        Matrix::from_fn(self.mean.len(), |i, j| {
            self.products[i][j] - self.mean[i] * self.mean[j]
        })
    }

    /// The inverse of the covariance, if the points vary in every direction.
    pub fn inverse(&self) -> Option<Matrix> {
        self.covariance().inverse()
    }

    /// Newton's step towards the largest likelihood, and how many standard deviations it moves the parts.
    pub fn newton(&self) -> Option<(Vector, f64)> {
        let step = self.inverse()?.times(&self.mean);
        let length = step.dot(&self.mean).max(0.0).sqrt();
        Some((step, length))
    }
}
