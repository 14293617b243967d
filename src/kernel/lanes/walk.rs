//! The loop that the vector kernels share: it accepts or refuses swaps, and reports a low Q.
//!
//! All lanes try the same cells, each with its own state and λ. Acceptance is Metropolis in its slice form: a lane
//! draws a *ceiling*, Q plus a geometric variate of mean about 1/λ, and accepts a swap that ends at or below it.
//! For one step that is min(1, exp(−λΔQ)). Keeping the ceiling for a burst of steps leaves exp(−λQ) exactly
//! invariant too, and spares most of the random draws.

use fearless_simd::{Simd as Token, prelude::*};
use rand::RngExt;

use super::variates::Variates;
use super::vector::Vector;
use crate::kernel::monitor::{Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::State;

/// The most steps under one ceiling when sampling. Q moves by only about 1/λ for each ceiling, so with more the
/// samples would be too alike. Set by the standard error of counts.
const SAMPLING_CEILING: usize = 16;
/// When sampling, one burst in this many swaps a cell with itself. Otherwise a rung near λ = 0, which
/// accepts everything, would have the same parity at the end of every round.
const IDLE_BURSTS: u32 = 16;

/// The cells of a pack, and the swaps on them. The order of swaps never depends on the state.
pub trait Cells<S: Token>: Send {
    type Vector: Vector<S>;
    /// Q, in the lanes that have taken no step from their states.
    fn first_q(&self, simd: S) -> Self::Vector;
    /// The search cost less Q, in the same lanes.
    #[inline(always)]
    fn first_surplus(&self, simd: S) -> Self::Vector {
        Vector::all(simd, 0)
    }
    /// Lines up a burst of swaps of one shape, and returns how many.
    fn next_burst(&mut self, simd: S, rng: &mut Generator) -> usize;
    /// Takes the next `steps` of the burst, or fewer if a Q falls below the threshold, and returns how many.
    fn run(&mut self, simd: S, walk: &mut Walk<Self::Vector>, steps: usize) -> usize;
    fn state(&self, lane: usize) -> State;
    /// A new burst must follow.
    fn set_state(&mut self, simd: S, lane: usize, state: &State);
}

/// What passes from step to step. The *cost* is Q plus the surplus, and the *slack* is the ceiling less the cost.
#[derive(Clone, Copy)]
pub struct Walk<V> {
    ceiling: V,
    slack: V,
    /// The search cost less Q.
    surplus: V,
    /// The monitor's.
    threshold: V,
    /// With more slack than this, Q is below the monitor's threshold.
    threshold_slack: V,
    accepted: V,
    one: V,
}

impl<V> Walk<V> {
    /// Decides a swap that would change the cost by `change`, and returns the lanes that make it.
    #[inline(always)]
    pub fn accept<S: Token>(&mut self, change: V) -> V::Mask
    where
        V: Vector<S>,
    {
        let accept = change.simd_le(self.slack);
        self.slack = accept.select(self.slack - change, self.slack);
        self.accepted = self.accepted.add_in(accept, self.one);
        accept
    }

    #[inline(always)]
    pub fn is_below_threshold<S: Token>(&self) -> bool
    where
        V: Vector<S>,
    {
        self.slack.simd_gt(self.threshold_slack).any_true()
    }

    #[inline(always)]
    pub fn add_surplus<S: Token>(&mut self, change: V)
    where
        V: Vector<S>,
    {
        self.surplus += change;
        self.update_threshold_slack();
    }

    #[inline(always)]
    fn update_threshold_slack<S: Token>(&mut self)
    where
        V: Vector<S>,
    {
        let zero = V::all(self.slack.token(), 0);
        self.threshold_slack = self.ceiling - (self.threshold + self.surplus).max(zero);
    }

    /// Sets a ceiling `allowance` above the cost.
    #[inline(always)]
    fn move_ceiling<S: Token>(&mut self, allowance: V)
    where
        V: Vector<S>,
    {
        let cost = self.ceiling - self.slack;
        self.ceiling = cost.saturating_add(allowance);
        self.slack = self.ceiling - cost;
        self.update_threshold_slack();
    }

    #[inline(always)]
    fn q<S: Token>(&self) -> V
    where
        V: Vector<S>,
    {
        self.ceiling - self.slack - self.surplus
    }
}

pub struct Lanes<S: Token, C: Cells<S>> {
    simd: S,
    cells: C,
    walk: Walk<C::Vector>,
    /// 1/λ for each lane.
    scales: [f32; 32],
    generators: Variates<S>,
    /// The next ceiling's height above Q. It is drawn a burst early, so that no step waits for it.
    allowance: C::Vector,
    rng: Generator,
    /// Whether the samples matter, or only the hit.
    exact: bool,
    burst_left: usize,
    /// The steps left under this ceiling. A burst starts a new one.
    ceiling_left: usize,
}

impl<S: Token, C: Cells<S>> Lanes<S, C> {
    #[inline(always)]
    pub fn new(simd: S, cells: C, exact: bool, mut rng: Generator) -> Self {
        let zero = C::Vector::all(simd, 0);
        let surplus = cells.first_surplus(simd);
        let walk = Walk {
            ceiling: cells.first_q(simd) + surplus,
            slack: zero,
            surplus,
            threshold: zero,
            threshold_slack: zero,
            accepted: zero,
            one: zero,
        };
        let generators = Variates::new(simd, &mut rng);
        Self {
            simd,
            cells,
            walk,
            scales: [0.0; 32],
            generators,
            allowance: zero,
            rng,
            burst_left: 0,
            exact,
            ceiling_left: 0,
        }
    }

    #[inline(always)]
    fn walk(&mut self, steps: usize, monitor: &mut Monitor) {
        let simd = self.simd;
        if monitor.lambda_changed {
            for (scale, lane) in self.scales.iter_mut().zip(&monitor.lanes) {
                *scale = (1.0 / lane.lambda as f32).abs();
            }
            self.burst_left = 0;
            self.allowance = Vector::geometric(simd, &mut self.generators, &self.scales);
        }
        let mut walk = Walk {
            threshold: self.threshold(monitor),
            accepted: Vector::all(simd, 0),
            one: Vector::one(simd),
            ..self.walk
        };
        walk.update_threshold_slack();
        let mut done = 0;
        while done < steps {
            if self.burst_left == 0 && self.exact && self.rng.random_ratio(1, IDLE_BURSTS) {
                walk.accept(Vector::all(simd, 0));
                done += 1;
            } else {
                if self.burst_left == 0 {
                    self.burst_left = self.cells.next_burst(simd, &mut self.rng);
                    self.ceiling_left = 0;
                }
                if self.ceiling_left == 0 {
                    walk.move_ceiling(self.allowance);
                    self.ceiling_left = self.burst_left.min(if self.exact {
                        SAMPLING_CEILING
                    } else {
                        usize::MAX
                    });
                    self.allowance = Vector::geometric(simd, &mut self.generators, &self.scales);
                }
                let taken = self
                    .cells
                    .run(simd, &mut walk, self.ceiling_left.min(steps - done));
                self.burst_left -= taken;
                self.ceiling_left -= taken;
                done += taken;
            }
            if walk.is_below_threshold() {
                if self.report_low_q(walk.q(), done as u32, monitor) {
                    break;
                }
                walk.threshold = self.threshold(monitor);
                walk.update_threshold_slack();
            }
        }
        self.walk = walk;
        let q = walk.q();
        for (lane, status) in monitor.lanes.iter_mut().enumerate() {
            status.q = q.lane(lane);
            status.surplus = self.walk.surplus.lane(lane);
            status.accepted = self.walk.accepted.lane(lane) as u32;
        }
    }

    #[inline(always)]
    fn restart_lane(&mut self, lane: usize, state: &State) {
        self.cells.set_state(self.simd, lane, state);
        let surplus = self.cells.first_surplus(self.simd);
        self.walk.ceiling[lane] = (self.cells.first_q(self.simd) + surplus)[lane];
        self.walk.slack[lane] = C::Vector::truncated(0);
        self.walk.surplus[lane] = surplus[lane];
        self.burst_left = 0;
    }

    /// Each lane's threshold. It is 0 in a lane that holds no replica, so that one never reports.
    #[inline(always)]
    fn threshold(&self, monitor: &Monitor) -> C::Vector {
        let used = <C::Vector as SimdBase<S>>::Mask::from_bitmask(
            self.simd,
            (1 << monitor.lanes.len()) - 1,
        );
        used.select(
            C::Vector::all(self.simd, monitor.threshold()),
            C::Vector::all(self.simd, 0),
        )
    }

    #[inline(never)]
    fn report_low_q(&self, q: C::Vector, step: u32, monitor: &mut Monitor) -> bool {
        (0..monitor.lanes.len()).any(|lane| {
            q.lane(lane) < monitor.threshold()
                && monitor.note(step, lane, q.lane(lane), || self.cells.state(lane))
        })
    }
}

impl<S: Token, C: Cells<S>> Replicas for Lanes<S, C> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        self.simd.vectorize(
            #[inline(always)]
            || self.walk(steps as usize, monitor),
        );
    }

    fn state(&self, lane: usize) -> State {
        self.cells.state(lane)
    }

    fn set_state(&mut self, lane: usize, state: &State) -> bool {
        self.simd.vectorize(
            #[inline(always)]
            || self.restart_lane(lane, state),
        );
        true
    }
}

/// One vector a cell, with `encode(rank)` in each lane. Unused lanes repeat the last state.
#[inline(always)]
pub fn transpose<S: Token, V: Vector<S>>(
    simd: S,
    states: &[State],
    encode: impl Fn(u32) -> i64,
) -> Vec<V> {
    let mut cells = vec![V::all(simd, 0); states[0].len()];
    for lane in 0..V::LEN {
        let state = &states[lane.min(states.len() - 1)];
        set_lane(&mut cells, lane, state, &encode);
    }
    cells
}

/// Writes `encode(rank)` to one lane of each cell.
#[inline(always)]
pub fn set_lane<S: Token, V: Vector<S>>(
    cells: &mut [V],
    lane: usize,
    state: &State,
    encode: impl Fn(u32) -> i64,
) {
    for (cell, &rank) in cells.iter_mut().zip(state) {
        cell[lane] = V::truncated(encode(rank));
    }
}

/// Compiles `steps` as a function of its own. All shapes of move in one function take minutes to compile.
#[inline(never)]
pub fn out_of_line<S: Token>(simd: S, steps: impl FnOnce() -> usize) -> usize {
    simd.vectorize(steps)
}
