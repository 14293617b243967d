//! The choices of one move, and which of them are worth a search.
//!
//! They come in groups, which share no cell. A move takes one choice of each group, so their changes add up. The first choice of
//! a group is its *base*.

use std::f64::consts::TAU;
use std::ops::Range;

use super::addends::{Change, Point};
use super::subset_sum::{BUCKET, MOST_KEYS};

/// Two cells that exchange their values. In a fold their partners do too.
pub type Swap = [u32; 2];

/// A swap of a cell with itself changes nothing.
pub const NO_SWAP: Swap = [0, 0];

/// The solutions that a search should be able to expect.
const SOLUTIONS: f64 = 4.0;
/// About the ways in four lists of full length.
const MOST_WAYS: f64 = 1e18;
/// Narrowing pays if there are this many times the ways that a search needs.
const SPARE: f64 = 16.0;
/// At this [distance](Odds::distance), solutions are 400 times rarer than at 0.
const FAR: f64 = 12.0;
/// The nearest choices are sorted in batches that double from this size. Most moves need one.
const FIRST_BATCH: usize = 64;

#[derive(Clone, Copy, Default)]
pub struct Choice {
    pub change: Change,
    pub swaps: [Swap; 2],
}

#[derive(Default)]
pub struct Choices {
    all: Vec<Choice>,
    /// Ranges of `all`. They leave out the choices that have been dropped.
    groups: Vec<Range<usize>>,
    /// The same before any were dropped.
    whole_groups: Vec<Range<usize>>,
    /// The distance of each choice from its base in the high 32 bits, and its group in the low ones.
    by_distance: Vec<u64>,
    /// For each group, how many choices it keeps.
    kept: Vec<f64>,
}

/// What a search can expect, by the normal approximation to the sum of random choices.
pub struct Odds {
    /// The ways to take one choice of each group.
    ways: f64,
    /// One way in this many would mend the line, if its mean excess were 0.
    range: f64,
    mean_excess: Point,
    /// The square of the Mahalanobis length of that.
    distance: f64,
}

impl Odds {
    /// Whether a search would be a waste of time.
    pub fn is_far(&self) -> bool {
        self.distance > FAR
    }

    pub fn has_ways_to_spare(&self) -> bool {
        // The first test saves a root in the many short moves.
        self.ways > SPARE * self.range.min(MOST_WAYS) && self.ways > SPARE * best_ways(self.range)
    }

    /// The expected number of ways that mend the line.
    pub fn solutions(&self) -> f64 {
        self.ways / self.range * libm::exp(-self.distance / 2.0)
    }

    /// The steps after which a search should have found [`SOLUTIONS`].
    pub fn steps(&self) -> f64 {
        let keys = self.ways.sqrt().sqrt();
        let one_pass = 2.0 * BUCKET as f64 * keys;
        let for_one = 2.0 * keys * keys / self.solutions();
        SOLUTIONS * (for_one + 2.0 * one_pass)
    }
}

/// The length of its lists at which a search is quickest. One pass of it then finds a solution about every other time.
pub fn best_keys(range: f64) -> f64 {
    libm::cbrt(range / (2 * BUCKET) as f64).min(MOST_KEYS as f64 / 2.0)
}

/// The ways that give such lists, and hold some solutions.
pub fn best_ways(range: f64) -> f64 {
    let keys = best_keys(range);
    (keys * keys * keys * keys).max(SOLUTIONS * range.min(MOST_WAYS))
}

impl Choices {
    pub fn clear(&mut self) {
        self.all.clear();
        self.groups.clear();
    }

    /// Its first choice swaps nothing.
    #[inline]
    pub fn start_group(&mut self) {
        self.groups.push(self.all.len()..self.all.len() + 1);
        self.all.push(Choice::default());
    }

    #[inline]
    pub fn push(&mut self, choice: Choice) {
        self.all.push(choice);
        if let Some(group) = self.groups.last_mut() {
            group.end += 1;
        }
    }

    /// Dropped choices count too.
    pub fn len(&self) -> u64 {
        self.all.len() as u64
    }

    pub fn groups(&self) -> &[Range<usize>] {
        &self.groups
    }

    pub fn bases(&self) -> impl Iterator<Item = usize> + '_ {
        self.groups.iter().map(|group| group.start)
    }

    /// The excess of the line after all bases.
    pub fn after_bases(&self, excess: Change) -> Change {
        let changes = self.bases().map(|base| self.all[base].change);
        changes.fold(excess, Change::plus)
    }

    /// Writes the key of each choice that is kept, less that of its base.
    pub fn write_keys(&self, keys: &mut Vec<u64>) {
        keys.resize(self.all.len(), 0);
        for group in &self.groups {
            let base = self.all[group.start].change;
            for index in group.clone() {
                keys[index] = self.all[index].change.minus(base).key;
            }
        }
    }

    /// Replaces `swaps` by those of some choices.
    pub fn swaps_of(&self, picks: impl Iterator<Item = usize>, swaps: &mut Vec<Swap>) {
        let all = picks.flat_map(|pick| self.all[pick].swaps);
        swaps.clear();
        swaps.extend(all.filter(|[a, b]| a != b));
    }

    pub fn odds(&self, excess: Change, spacing: Point) -> Odds {
        let mut ways = 1.0;
        let [mut x, mut y] = excess.point;
        // The lattice adds to the covariance, so that the range is never below 1.
        let [mut xx, mut yy] = spacing.map(|own| own * own / TAU);
        let mut xy = 0.0;
        for group in &self.groups {
            let base = self.all[group.start].change;
            x += base.point[0];
            y += base.point[1];
            if group.len() == 1 {
                continue;
            }
            let share = 1.0 / group.len() as f64;
            let [mut mean_x, mut mean_y] = [0.0; 2];
            for choice in &self.all[group.start + 1..group.end] {
                let [own_x, own_y] = choice.change.minus(base).point;
                mean_x += share * own_x;
                mean_y += share * own_y;
                xx += share * own_x * own_x;
                xy += share * own_x * own_y;
                yy += share * own_y * own_y;
            }
            xx -= mean_x * mean_x;
            xy -= mean_x * mean_y;
            yy -= mean_y * mean_y;
            x += mean_x;
            y += mean_y;
            ways *= group.len() as f64;
        }
        let determinant = (xx * yy - xy * xy).max(f64::MIN_POSITIVE);
        Odds {
            ways,
            mean_excess: [x, y],
            range: TAU * determinant.sqrt() / (spacing[0] * spacing[1]),
            distance: (yy * x * x - 2.0 * xy * x * y + xx * y * y) / determinant,
        }
    }

    /// Makes the bases bring the line near its targets. Then keeps only the choices that are nearest to their bases, as those
    /// have a far smaller range. Takes the odds of all choices, and returns those of what is left.
    pub fn narrow(&mut self, excess: Change, spacing: Point, mut odds: Odds) -> Odds {
        self.whole_groups.clone_from(&self.groups);
        let mut rest = excess;
        for group in &self.groups {
            rebase(&mut self.all[group.clone()], &mut rest);
        }
        // The smaller range of the first round needs fewer ways.
        for _ in 0..2 {
            self.keep_nearest(best_ways(odds.range));
            odds = self.odds(excess, spacing);
        }
        // The groups that keep nothing but a base can offset the mean of the others.
        rest.point = odds.mean_excess;
        for (kept, whole) in self.groups.iter().zip(&self.whole_groups) {
            if kept.len() == 1 {
                rebase(&mut self.all[whole.clone()], &mut rest);
            }
        }
        self.odds(excess, spacing)
    }

    /// Drops all choices but the nearest to their bases, which must leave `wanted_ways`.
    fn keep_nearest(&mut self, wanted_ways: f64) {
        let Self {
            all,
            groups,
            by_distance,
            kept,
            ..
        } = self;
        // The bits of a positive number sort as the number does.
        let distance =
            |choice: &Choice, base: Change| (choice.change.minus(base).size() as f32).to_bits();
        by_distance.clear();
        for (group, number) in groups.iter().zip(0..) {
            let base = all[group.start].change;
            let others = all[group.start + 1..group.end].iter();
            by_distance.extend(others.map(|own| u64::from(distance(own, base)) << 32 | number));
        }
        kept.clear();
        kept.resize(groups.len(), 1.0);
        let mut ways = 1.0;
        let mut rest = &mut by_distance[..];
        let mut batch = FIRST_BATCH;
        let farthest = 'nearest: loop {
            if rest.is_empty() {
                return;
            }
            let count = batch.min(rest.len());
            rest.select_nth_unstable(count - 1);
            let nearest = rest.split_off_mut(..count).unwrap_or_default();
            nearest.sort_unstable();
            for &mut packed in nearest {
                let kept = &mut kept[packed as u32 as usize];
                ways *= 1.0 + 1.0 / *kept;
                *kept += 1.0;
                if ways >= wanted_ways {
                    break 'nearest packed;
                }
            }
            batch *= 2;
        };
        for (group, number) in groups.iter_mut().zip(0..) {
            let base = all[group.start].change;
            let others = std::mem::replace(group, group.start..group.start + 1).skip(1);
            for index in others {
                if u64::from(distance(&all[index], base)) << 32 | number <= farthest {
                    all.swap(group.end, index);
                    group.end += 1;
                }
            }
        }
    }
}

/// Makes that choice the base of a group which leaves the least `excess`. That includes the base, before and after.
fn rebase(group: &mut [Choice], excess: &mut Change) {
    let without = excess.minus(group[0].change);
    let mut best = (f64::MAX, 0);
    for (index, choice) in group.iter().enumerate() {
        let size = without.plus(choice.change).size();
        if size < best.0 {
            best = (size, index);
        }
    }
    group.swap(0, best.1);
    *excess = without.plus(group[0].change);
}
