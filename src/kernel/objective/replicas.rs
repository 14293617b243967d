//! The steps of a pack that minimises an objective.

use fearless_simd::{Simd as Token, prelude::*};

use super::Optimiser;
use super::ceiling::Ceiling;
use super::cells::{Change, ObjectiveCells};
use crate::kernel::interface::Start;
use crate::kernel::lanes::{Cells as _, Variates, Vector, out_of_line};
use crate::kernel::monitor::{LaneObjective, Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::{Aggregate, State};

pub struct ObjectiveLanes<'a, S: Token, V> {
    simd: S,
    kernel: &'a Optimiser,
    cells: ObjectiveCells<'a, V>,
    ceiling: Ceiling<S, V>,
    /// A lane that keeps the rules is reported if its cost is below this. It is 0 in a lane that holds no replica.
    threshold: V,
    variates: Variates<S>,
    rng: Generator,
    burst_left: usize,
}

impl<'a, S: Token, V: Vector<S>> ObjectiveLanes<'a, S, V> {
    #[inline(always)]
    pub fn new(simd: S, kernel: &'a Optimiser, mut from: Start<'a, '_>) -> Self {
        Self {
            cells: ObjectiveCells::new(simd, kernel, from.problem, from.states),
            ceiling: Ceiling::new(simd, 0.0),
            threshold: V::all(simd, 0),
            variates: Variates::new(simd, &mut from.rng),
            rng: from.rng,
            burst_left: 0,
            simd,
            kernel,
        }
    }

    #[inline(always)]
    fn walk(&mut self, steps: usize, monitor: &mut Monitor) {
        let (simd, kernel) = (self.simd, self.kernel);
        // A lane's λ is for the problem's whole unit of Q, and the penalty for the user's unit.
        let mut scales = [0.0; 32];
        for (scale, lane) in scales.iter_mut().zip(&monitor.lanes) {
            *scale = (lane.lambda * kernel.unit * kernel.level_size)
                .recip()
                .abs() as f32;
        }
        self.ceiling = Ceiling::new(
            simd,
            (monitor.penalty / kernel.unit / kernel.level_size) as f32,
        );
        let mut done = 0;
        let mut ceiling_left = 0;
        let mut is_over = self.report(0, steps > 0, monitor);
        while done < steps && !is_over {
            if self.burst_left == 0 {
                self.burst_left = self.cells.sums.next_burst(simd, &mut self.rng);
            }
            if ceiling_left == 0 {
                self.ceiling.redraw(simd, &mut self.variates, &scales);
                ceiling_left = kernel.ceiling_steps;
            }
            let most = ceiling_left.min(self.burst_left).min(steps - done);
            let taken = match kernel.has_only_pairs {
                true if const { V::LEN > 8 } => out_of_line(
                    simd,
                    #[inline(always)]
                    || self.steps_of_pairs(most),
                ),
                _ => out_of_line(
                    simd,
                    #[inline(always)]
                    || self.steps(most),
                ),
            };
            let sums = &mut self.cells.sums;
            sums.burst = &sums.burst[taken * sums.shape.stride()..];
            self.burst_left -= taken;
            ceiling_left -= taken;
            done += taken;
            if self.is_below_threshold() {
                is_over = self.report(done, true, monitor);
            }
        }
        let levels = self.cells.levels(simd);
        for (lane, status) in monitor.lanes.iter_mut().enumerate() {
            status.q = self.cells.q.lane(lane);
            status.accepted = self.ceiling.accepted.lane(lane) as u32;
            status.objective = Some(LaneObjective {
                measure: kernel.tables.measure(levels.lane(lane)),
                cost: self.cells.cost.lane(lane) as f64 * kernel.level_size,
                moved: self.ceiling.moved.lane(lane) as u32,
                resisted: 0,
            });
            monitor.best = monitor.best.min(status.q);
        }
    }

    #[inline(always)]
    fn is_below_threshold(&self) -> bool {
        let keeps_rules = self.cells.q.simd_eq(V::all(self.simd, 0));
        (keeps_rules & self.cells.cost.simd_lt(self.threshold)).any_true()
    }

    /// Takes `most` steps of the burst, or fewer if a lane comes below the threshold. Returns how many.
    #[inline(always)]
    fn steps(&mut self, most: usize) -> usize {
        let simd = self.simd;
        let records = self
            .cells
            .sums
            .burst
            .chunks_exact(self.cells.sums.shape.stride());
        for (record, taken) in records.zip(1..=most) {
            let ceiling = &mut self.ceiling;
            self.cells.try_move(
                simd,
                record,
                #[inline(always)]
                |change| ceiling.accept::<true>(simd, change),
            );
            if self.is_below_threshold() {
                return taken;
            }
        }
        most
    }

    /// The same without rules, sums and circuits.
    #[inline(always)]
    fn steps_of_pairs(&mut self, most: usize) -> usize {
        let simd = self.simd;
        let q = V::all(simd, 0);
        for (&[a, b], taken) in self.cells.sums.burst.as_chunks().0.iter().zip(1..=most) {
            let (a, b) = (usize::from(a), usize::from(b));
            let cost = self.cells.change_of_pairs(simd, a, b);
            let accept = self.ceiling.accept::<false>(simd, Change { q, cost });
            if accept.any_true() {
                self.cells.cost = self.cells.cost.add_in(accept, cost);
                self.cells.swap(simd, a, b, accept);
            }
            if self.is_below_threshold() {
                return taken;
            }
        }
        most
    }

    /// Tells the monitor of the lanes that keep the rules, and aims below its best. Returns whether to stop.
    /// Without `may_hit`, the monitor is left as it is.
    #[inline(never)]
    fn report(&mut self, step: usize, may_hit: bool, monitor: &mut Monitor) -> bool {
        let simd = self.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                let (tables, enough) = (&self.kernel.tables, self.kernel.enough);
                let levels = self.cells.levels(simd);
                let lanes = 0..monitor.lanes.len() * usize::from(may_hit);
                let measures = lanes.filter(|&lane| self.cells.q.lane(lane) == 0);
                let measures = measures.map(|lane| (tables.measure(levels.lane(lane)), lane));
                let is_over = monitor.note_objectives(step as u32, measures, enough, &|lane| {
                    self.cells.state(lane)
                });
                let wanted = tables.level(enough.max(monitor.best_measure - 1));
                let mut threshold = self.cells.aim_at(simd, wanted);
                if !monitor.may_keep_objective() {
                    threshold = match tables.aggregate {
                        Aggregate::Worst if wanted > tables.level(enough) => 0,
                        _ => threshold.min(tables.level(enough) + 1),
                    };
                }
                let used = V::Mask::from_bitmask(simd, (1 << monitor.lanes.len()) - 1);
                self.threshold = used.select(V::all(simd, threshold), V::all(simd, 0));
                is_over
            },
        )
    }
}

impl<S: Token, V: Vector<S>> Replicas for ObjectiveLanes<'_, S, V> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        self.simd.vectorize(
            #[inline(always)]
            || self.walk(steps as usize, monitor),
        );
    }

    fn state(&self, lane: usize) -> State {
        self.cells.state(lane)
    }
}
