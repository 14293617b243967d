//! Q along a run that carries on past its hits, as in the paper's figures.

use std::ops::ControlFlow::{Break, Continue};

use itertools::Itertools;

use crate::error::Result;
use crate::kernel::{Engine, Watch, reference};
use crate::presolve::Problem;
use crate::search::ensemble::Ensemble;
use crate::search::sampler::Sampler;
use crate::search::solver::Solver;

/// The stretches into which a run is cut for drawing.
const STRETCHES: u64 = 600;
/// The most rungs that are drawn.
const DRAWN_RUNGS: usize = 4;

/// All in steps of each replica.
#[derive(Clone, Copy)]
pub struct Plan {
    pub steps: u64,
    pub burn_in: u64,
    pub every: u64,
}

pub struct Trace {
    /// Fewer than planned if interrupted.
    pub steps: u64,
    pub first_hit: Option<u64>,
    /// Steps that ended at Q = 0 after the first, in all replicas.
    pub later_visits: u64,
    /// The coldest rung's last grid, and its Q.
    pub last_grid: Vec<i64>,
    pub last_q: f64,
    pub outline: Outline,
}

/// A picture of a run that does not grow with its length.
pub struct Outline {
    pub plan: Plan,
    pub series: Vec<Series>,
    /// The last step of each stretch that held a visit to Q = 0, seen by a row or not.
    pub hits: Vec<u64>,
}

pub struct Series {
    rung: usize,
    pub lambdas: (f64, f64),
    /// For each stretch its last step, and the least and greatest Q recorded in it.
    pub ranges: Vec<(u64, f64, f64)>,
}

/// The kinds of term, each of which is a part of Q.
pub fn kinds(problem: &Problem) -> Vec<&'static str> {
    problem
        .terms
        .iter()
        .map(|term| term.kind)
        .unique()
        .chain(problem.candidates.is_some().then_some("candidates"))
        .collect()
}

/// The parts of Q on a rung, in the order of [`kinds`].
pub fn parts(ensemble: &Ensemble, rung: usize, kinds: &[&str]) -> Vec<f64> {
    let problem = &ensemble.engine.problem;
    let costs = reference::parts(problem, &ensemble.state(rung));
    let of_kind = |kind: &&str| {
        let all = problem.terms.iter().map(|term| term.kind).chain(["candidates"]).zip(&costs);
        all.filter(|(own, _)| own == kind).map(|(_, cost)| cost).sum::<i64>() as f64 / problem.unit as f64
    };
    kinds.iter().map(of_kind).collect()
}

/// Calls `record` at each step that is kept. An automatic ladder adapts during burn-in only.
pub fn trace(
    solver: &Solver,
    engine: &Engine,
    seed: u64,
    plan: Plan,
    keep_going: impl Fn(u64) -> bool,
    mut record: impl FnMut(u64, &Ensemble) -> Result<()>,
) -> Result<Trace> {
    let mut sampler = Sampler::new(solver, engine, solver.layout(engine)?, seed, Watch::EveryHit);
    let top = sampler.ensemble.rungs() - 1;
    let drawn = (0..DRAWN_RUNGS).map(|i| i * top / (DRAWN_RUNGS - 1)).dedup();
    let series =
        drawn.map(|rung| Series { rung, lambdas: (f64::MAX, f64::MIN), ranges: Vec::new() }).collect();
    let mut outline = Outline { plan, series, hits: Vec::new() };
    let stretch = (plan.steps - plan.burn_in).div_ceil(STRETCHES);
    let mut first_hit = sampler.ensemble.hit_at_start().map(|_| 0);

    let turn = |sampler: &mut Sampler| {
        let from = sampler.steps;
        if from == plan.steps || !keep_going(from) {
            return Break(Ok(()));
        }
        let kept = from.checked_sub(plan.burn_in);
        let next = |length: u64| {
            kept.map_or(plan.burn_in, |kept| from.saturating_add(length - kept % length).min(plan.steps))
        };
        if kept.is_some() {
            sampler.freeze();
        }
        let hit = sampler.advance(next(plan.every).min(next(stretch)) - from).map(|(step, _)| step);
        first_hit = first_hit.or(hit);
        if hit.is_some() && kept.is_some() && outline.hits.last() != Some(&next(stretch)) {
            outline.hits.push(next(stretch));
        }
        if kept.is_some() && (sampler.steps - plan.burn_in).is_multiple_of(plan.every) {
            outline.series.iter_mut().for_each(|series| series.add(next(stretch), &sampler.ensemble));
            if let Err(error) = record(sampler.steps, &sampler.ensemble) {
                return Break(Err(error));
            }
        }
        if sampler.steps < plan.steps {
            sampler.end_round();
        }
        Continue(())
    };
    sampler.drive(|| solver.thread_count(), turn)?;
    let ensemble = &sampler.ensemble;
    let later_visits = ensemble.visits - u64::from(first_hit.is_some_and(|step| step > 0));
    let (last_grid, last_q) = (engine.problem.grid(&ensemble.state(top)), ensemble.q(top));
    Ok(Trace { steps: sampler.steps, first_hit, later_visits, last_grid, last_q, outline })
}

impl Series {
    fn add(&mut self, stretch_end: u64, ensemble: &Ensemble) {
        let (q, lambda) = (ensemble.q(self.rung), ensemble.lambdas()[self.rung]);
        self.lambdas = (self.lambdas.0.min(lambda), self.lambdas.1.max(lambda));
        match self.ranges.last_mut() {
            Some((end, least, most)) if *end == stretch_end => (*least, *most) = (least.min(q), most.max(q)),
            _ => self.ranges.push((stretch_end, q, q)),
        }
    }
}
