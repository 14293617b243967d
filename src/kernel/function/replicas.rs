//! The steps of a pack that minimises a function.
//!
//! One call judges the next steps of all its replicas. If they are too few to fill a stack, each offers the swaps of several
//! steps from the state in which it stands. It makes the first that is accepted, and drops the others. That wastes
//! little, as most are refused.

use std::time::Instant;

use super::FunctionKernel;
use super::replica::{Proposal, Replica};
use crate::base::error::Result;
use crate::kernel::interface::Start;
use crate::kernel::monitor::{LaneObjective, Monitor, Replicas};
use crate::math::seed::Generator;
use crate::math::statistics::is_below_exp;
use crate::problem::State;
use crate::puzzle::float_measure;
use crate::tempering::Hit;

/// What became of a step. A swap that was dropped counts as it would have.
#[derive(Clone, Copy, PartialEq)]
enum Judgement {
    Refused,
    /// It is refused, though it lowers Q.
    Resisted,
    /// It changes neither Q nor the function.
    Neutral,
    Moved,
}

impl Judgement {
    fn is_accepted(self) -> bool {
        matches!(self, Self::Neutral | Self::Moved)
    }
}

pub struct FunctionReplicas<'a> {
    kernel: &'a FunctionKernel,
    replicas: Vec<Replica<'a>>,
    /// [`Problem::unit`](crate::problem::Problem::unit).
    unit: f64,
    rng: Generator,
    /// The steps that one call judges, and how many of the last call's have been counted.
    steps_per_call: usize,
    counted: usize,
    /// Of the last call. Each has an entry for each step and lane, step by step.
    proposals: Vec<Option<Proposal>>,
    judgements: Vec<Judgement>,
    /// The grids of those proposals, and their costs.
    stack: Vec<i64>,
    costs: Vec<f64>,
    /// For each lane, whether it has accepted one of them.
    has_moved: Vec<bool>,
}

impl<'a> FunctionReplicas<'a> {
    pub fn new(kernel: &'a FunctionKernel, from: Start<'a, '_>) -> Self {
        let replica = |state| Replica::new(from.problem, &kernel.scorer, state);
        let grids = kernel.calls.function.grids_per_call(kernel.calls.shape);
        let steps_per_call = grids.div_ceil(from.states.len());
        Self {
            replicas: from.states.iter().map(replica).collect(),
            unit: from.problem.unit,
            rng: from.rng,
            counted: steps_per_call,
            proposals: Vec::new(),
            judgements: Vec::new(),
            stack: Vec::new(),
            costs: Vec::new(),
            has_moved: vec![false; from.states.len()],
            steps_per_call,
            kernel,
        }
    }

    /// Makes one call, in the `step`-th step. Returns whether to stop.
    fn call(&mut self, step: u32, monitor: &mut Monitor) -> Result<bool> {
        self.propose(monitor);
        self.kernel.calls.costs(&self.stack, &mut self.costs)?;
        let is_over = self.report(step, monitor);
        self.accept(monitor);
        Ok(is_over)
    }

    fn propose(&mut self, monitor: &Monitor) {
        self.proposals.clear();
        self.stack.clear();
        for step in 0..self.steps_per_call {
            for (replica, lane) in self.replicas.iter_mut().zip(&monitor.lanes) {
                let lambda = lane.lambda * monitor.penalty * self.kernel.settings.screened_share;
                let proposal = match replica.cost.is_nan() {
                    true => (step == 0).then(|| replica.stay()),
                    false => replica.propose(&self.kernel.swaps, lambda, &mut self.rng),
                };
                if let Some(proposal) = &proposal {
                    replica.push_grid(proposal, &mut self.stack);
                }
                self.proposals.push(proposal);
            }
        }
    }

    /// Tells the monitor of the best proposal that keeps the rules, whether or not it is accepted. Returns whether to stop.
    fn report(&self, step: u32, monitor: &mut Monitor) -> bool {
        let best = with_costs(&self.proposals, &self.costs)
            .filter(|(_, proposal, cost)| proposal.q == 0 && cost.is_finite())
            .min_by(|a, b| a.2.total_cmp(&b.2));
        let Some((index, proposal, cost)) = best else {
            return false;
        };
        let (measure, lane) = (float_measure(cost), index % self.replicas.len());
        // When the other packs' best is shared depends on the clock, so it must not decide what this one keeps.
        monitor.best_measure = monitor.kept_measure;
        if measure >= monitor.best_measure {
            return false;
        }
        self.kernel.calls.note_measure(measure);
        let state = |lane: usize| self.replicas[lane].state_after(proposal);
        let enough = self.kernel.settings.enough;
        monitor.note_objectives(step, [(measure, lane)].into_iter(), enough, &state)
    }

    /// Judges each proposal, and then makes each replica's first that is accepted.
    fn accept(&mut self, monitor: &Monitor) {
        let lanes = self.replicas.len();
        self.judgements.clear();
        self.judgements
            .resize(self.proposals.len(), Judgement::Refused);
        for (index, proposal, cost) in with_costs(&self.proposals, &self.costs) {
            self.judgements[index] = self.judge(index % lanes, proposal, cost, monitor);
        }
        self.has_moved.fill(false);
        for (index, proposal, cost) in with_costs(&self.proposals, &self.costs) {
            let lane = index % lanes;
            if self.judgements[index].is_accepted() && !self.has_moved[lane] {
                self.replicas[lane].accept(proposal, cost);
                self.has_moved[lane] = true;
            }
        }
    }

    /// Metropolis's rule, for a proposal of this `cost`.
    fn judge(&self, lane: usize, proposal: &Proposal, cost: f64, monitor: &Monitor) -> Judgement {
        let replica = &self.replicas[lane];
        // A replica on a forbidden grid wanders until it finds another.
        if !replica.cost.is_finite() {
            return Judgement::Neutral;
        }
        if !cost.is_finite() {
            return Judgement::Refused;
        }
        let change_in_q = (proposal.q - replica.q) as f64;
        let change = (cost - replica.cost) * self.unit + monitor.penalty * change_in_q;
        let rise = monitor.lanes[lane].lambda * change;
        match rise <= 0.0 || is_below_exp(proposal.uniform, rise) {
            true if cost == replica.cost && change_in_q == 0.0 => Judgement::Neutral,
            true => Judgement::Moved,
            false if change_in_q < 0.0 => Judgement::Resisted,
            false => Judgement::Refused,
        }
    }

    /// Adds the next step of the last call to the monitor.
    fn count_step(&mut self, monitor: &mut Monitor) {
        let judgements = &self.judgements[self.counted * self.replicas.len()..];
        for (lane, &judgement) in monitor.lanes.iter_mut().zip(judgements) {
            lane.accepted += u32::from(judgement.is_accepted());
            let objective = lane.objective.get_or_insert_default();
            objective.moved += u32::from(judgement == Judgement::Moved);
            objective.resisted += u32::from(judgement == Judgement::Resisted);
        }
        self.counted += 1;
    }

    /// A failure of the function stops the search as a hit does. The run then finds it in the kernel's calls.
    fn walk(&mut self, steps: u32, monitor: &mut Monitor) {
        for step in 1..=steps {
            let mut is_over = false;
            if self.counted == self.steps_per_call {
                let Ok(has_hit) = self.call(step, monitor) else {
                    monitor.hit = Some(Hit {
                        step: step.into(),
                        replica: 0,
                        state: self.state(0),
                    });
                    return;
                };
                is_over = has_hit;
                self.counted = 0;
            }
            self.count_step(monitor);
            if is_over {
                return;
            }
        }
    }
}

/// Each proposal that was made, after its index and before its cost.
fn with_costs<'p>(
    proposals: &'p [Option<Proposal>],
    costs: &'p [f64],
) -> impl Iterator<Item = (usize, &'p Proposal, f64)> {
    let all = proposals.iter().enumerate();
    let made = all.filter_map(|(index, proposal)| Some((index, proposal.as_ref()?)));
    made.zip(costs)
        .map(|((index, proposal), &cost)| (index, proposal, cost))
}

impl Replicas for FunctionReplicas<'_> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        for lane in &mut monitor.lanes {
            lane.objective = Some(LaneObjective::default());
        }
        if steps > 0 {
            let began = Instant::now();
            self.walk(steps, monitor);
            self.kernel.calls.note_time(began.elapsed(), steps);
        }
        for (lane, replica) in monitor.lanes.iter_mut().zip(&self.replicas) {
            lane.q = replica.q;
            lane.objective.get_or_insert_default().cost = replica.cost;
            monitor.best = monitor.best.min(replica.q);
        }
    }

    fn state(&self, lane: usize) -> State {
        self.replicas[lane].state.clone()
    }
}
