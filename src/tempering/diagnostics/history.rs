//! The rounds since a ladder last moved, in a few segments. The early ones can then be dropped as burn-in, and the
//! spread of the others shows whether a rung has settled.

use super::totals::Totals;

/// When there are this many whole segments, neighbours are merged, and the later ones are twice as long.
const MOST_SEGMENTS: usize = 16;
/// The rounds in each of the first segments.
const FIRST_LENGTH: u64 = 4;
/// One segment in this many is burn-in.
const SEGMENTS_PER_BURN_IN: usize = 4;

#[derive(Clone)]
pub struct History {
    /// Each has `length` rounds.
    whole: Vec<Totals>,
    length: u64,
    pub current: Totals,
}

impl History {
    pub fn new(lambdas: Vec<f64>) -> Self {
        Self {
            whole: Vec::new(),
            length: FIRST_LENGTH,
            current: Totals::new(lambdas),
        }
    }

    pub fn end_round(&mut self) {
        if self.current.rounds < self.length {
            return;
        }
        let next = Totals::new(self.current.lambdas.clone());
        self.whole.push(std::mem::replace(&mut self.current, next));
        if self.whole.len() == MOST_SEGMENTS {
            let merged = |pair| Totals::pooled(&self.current.lambdas, pair);
            self.whole = self.whole.chunks(2).map(merged).collect();
            self.length *= 2;
        }
    }

    /// The segments after the burn-in. The last may be shorter than the others.
    pub fn after_burn_in(&self) -> Vec<&Totals> {
        let burn_in = self.whole.len().div_ceil(SEGMENTS_PER_BURN_IN);
        let kept = self.whole[burn_in..].iter().chain([&self.current]);
        kept.filter(|segment| segment.rounds > 0).collect()
    }
}
