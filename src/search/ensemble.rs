//! Replicas on the rungs of a ladder, and the exchanges between them.

use rand::{RngExt, SeedableRng};

use super::diagnostics::Diagnostics;
use super::history::History;
use super::totals::Totals;
use super::workers::Workers;
use crate::kernel::{Engine, Lane, Watch};
use crate::math::seed::Generator;
use crate::problem::State;

/// Changes of Q are counted at most this often, so that their rate does not depend on short rounds.
const STEPS_PER_CHECK: u64 = 1000;

/// Where a replica is on its way between the ends of the ladder.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Unknown,
    Cold,
    Hot,
}

#[derive(Clone)]
struct Replica {
    rung: usize,
    q: i64,
    /// What λ multiplies: Q, or the search cost if the kernel has one.
    cost: i64,
    /// Q at the last check for a change.
    last_q: i64,

    direction: Direction,
    /// Whether it has been at the hottest rung since it last counted as a fresh hit.
    fresh: bool,
}

pub struct Hit {
    /// Counted from 1 within the last call of [`Ensemble::advance`].
    pub step: u32,
    pub lambda: f64,
    pub state: State,
}

/// An exchange swaps the λ of two replicas; their states stay where they are.
pub struct Ensemble<'a> {
    pub engine: &'a Engine,
    pub(super) workers: Workers<'a>,
    replicas: Vec<Replica>,
    /// For each rung, from the smallest λ up, the replica on it.
    on_rung: Vec<usize>,
    /// The ladder, and what has been measured since it was set.
    pub totals: Totals,
    /// The same since its rungs last moved, in batches.
    history: History,
    /// Whether to gather the stepping stones for log Z.
    pub measure: bool,
    /// A round counts as ending at a hit if Q, in the problem's unit, is at most this. It is 0, except on a ladder
    /// that seeks the least Q of a problem without solutions.
    pub hit_q: i64,

    /// The lowest Q so far, in the problem's unit.
    best: i64,
    /// Steps that ended at Q = 0, in all replicas.
    pub visits: u64,
    /// How often a replica came from the hottest rung and was then seen at a hit on the coldest.
    pub fresh_hits: u64,
    steps_since_check: u64,
    odd_round: bool,
    rng: Generator,
}

impl<'a> Ensemble<'a> {
    /// The i-th state starts on the i-th rung.
    pub fn new(
        engine: &'a Engine,
        lambdas: Vec<f64>,
        states: &[State],
        mut rng: Generator,
        watch: Watch,
    ) -> Self {
        let packs = states
            .chunks(engine.kernel.lanes())
            .map(|states| engine.pack(states, Generator::from_rng(&mut rng), watch));
        let workers = Workers::new(packs);
        Self::of_workers(engine, lambdas, workers, rng)
    }

    /// The same replicas on the same rungs, with other random numbers. It starts measuring afresh.
    pub fn copy(&self, mut rng: Generator) -> Self {
        let copy = |index| {
            self.engine
                .copy_of(&self.workers.pack(index), Generator::from_rng(&mut rng))
        };
        let workers = Workers::new((0..self.workers.len()).map(copy));
        let mut ensemble = Self::of_workers(self.engine, self.lambdas().to_vec(), workers, rng);
        ensemble.measure = self.measure;
        ensemble.replicas.clone_from(&self.replicas);
        ensemble.on_rung.clone_from(&self.on_rung);
        ensemble.hand_out_lambdas();
        ensemble
    }

    fn of_workers(
        engine: &'a Engine,
        lambdas: Vec<f64>,
        workers: Workers<'a>,
        rng: Generator,
    ) -> Self {
        let lanes = (0..workers.len()).flat_map(|pack| workers.pack(pack).monitor.lanes.clone());
        let replica = |(rung, lane): (usize, Lane)| Replica {
            rung,
            q: lane.q,
            cost: lane.q + lane.surplus,
            last_q: lane.q,
            direction: Direction::Unknown,
            fresh: false,
        };
        let replicas: Vec<Replica> = lanes.enumerate().map(replica).collect();
        let mut ensemble = Self {
            best: replicas.iter().map(|replica| replica.q).min().unwrap_or(0),
            on_rung: (0..replicas.len()).collect(),
            totals: Totals::default(),
            history: History::new(Vec::new()),
            measure: false,
            hit_q: 0,

            visits: 0,
            fresh_hits: 0,
            steps_since_check: 0,
            odd_round: false,
            engine,
            workers,
            replicas,
            rng,
        };
        ensemble.set_ladder(lambdas);
        ensemble
    }

    pub fn random(engine: &'a Engine, lambdas: Vec<f64>, mut rng: Generator, watch: Watch) -> Self {
        let states: Vec<State> = lambdas
            .iter()
            .map(|_| engine.problem.random_state(&mut rng))
            .collect();
        Self::new(engine, lambdas, &states, rng, watch)
    }

    pub fn lambdas(&self) -> &[f64] {
        &self.totals.lambdas
    }

    pub fn rungs(&self) -> usize {
        self.replicas.len()
    }

    fn in_user_units(&self, q: i64) -> f64 {
        q as f64 / self.engine.problem.unit
    }

    pub fn q(&self, rung: usize) -> f64 {
        self.in_user_units(self.whole_q(rung))
    }

    /// Q in the problem's whole unit.
    pub fn whole_q(&self, rung: usize) -> i64 {
        self.replicas[self.on_rung[rung]].q
    }

    pub fn replica_on(&self, rung: usize) -> usize {
        self.on_rung[rung]
    }

    pub fn best_q(&self) -> f64 {
        self.in_user_units(self.best)
    }

    pub fn state(&self, rung: usize) -> State {
        let replica = self.on_rung[rung];
        let lanes = self.engine.kernel.lanes();
        self.workers.pack(replica / lanes).state(replica % lanes)
    }

    pub fn diagnostics(&self) -> Diagnostics {
        Diagnostics::of_batches(self.lambdas(), &self.history.after_burn_in())
    }

    /// Moves the rungs, and starts measuring afresh.
    pub fn set_ladder(&mut self, lambdas: Vec<f64>) {
        if lambdas != self.totals.lambdas {
            self.history = History::new(lambdas.clone());
        }
        self.totals = Totals::new(lambdas);
        self.fresh_hits = 0;
        self.hand_out_lambdas();
    }

    fn hand_out_lambdas(&mut self) {
        let per_unit = 1.0 / self.engine.problem.unit;
        for (index, replicas) in self.replicas.chunks(self.engine.kernel.lanes()).enumerate() {
            let monitor = &mut self.workers.pack(index).monitor;
            monitor.lambda_changed = true;
            for (lane, replica) in monitor.lanes.iter_mut().zip(replicas) {
                lane.lambda = self.totals.lambdas[replica.rung] * per_unit;
            }
        }
    }

    /// A replica that stands at Q = 0 before any step.
    pub fn hit_at_start(&self) -> Option<Hit> {
        let rung = (0..self.rungs()).find(|&rung| self.q(rung) == 0.0)?;
        Some(Hit {
            step: 0,
            lambda: self.lambdas()[rung],
            state: self.state(rung),
        })
    }

    /// Takes `steps` steps in every replica. The hit is the earliest, and of those the first
    /// replica's, so it does not depend on which thread came first.
    pub fn advance(&mut self, steps: u32) -> Option<Hit> {
        self.workers.advance(steps);
        self.totals.steps += u64::from(steps);
        self.history.current.steps += u64::from(steps);
        self.steps_since_check += u64::from(steps);
        let mut first: Option<Hit> = None;
        for (index, replicas) in self
            .replicas
            .chunks_mut(self.engine.kernel.lanes())
            .enumerate()
        {
            let monitor = &mut self.workers.pack(index).monitor;
            self.best = self.best.min(monitor.best);
            for (lane, replica) in monitor.lanes.iter().zip(replicas.iter_mut()) {
                self.best = self.best.min(lane.q);
                replica.q = lane.q;
                replica.cost = lane.q + lane.surplus;
                for totals in [&mut self.totals, &mut self.history.current] {
                    totals.rungs[replica.rung].accepted += u64::from(lane.accepted);
                }
                self.visits += u64::from(lane.visits);
            }
            if let Some(hit) = monitor.hit.take()
                && first.as_ref().is_none_or(|first| hit.step < first.step)
            {
                let lambda = self.totals.lambdas[replicas[hit.lane].rung];
                first = Some(Hit {
                    step: hit.step,
                    lambda,
                    state: hit.state,
                });
            }
        }
        first
    }

    /// Ends a round: samples each rung, then offers exchanges to the even or, in turn, the odd neighbours.
    pub fn exchange(&mut self) {
        self.sample();
        if self.rungs() > 1 {
            self.offer_exchanges();
        }
        self.history.end_round();
    }

    fn offer_exchanges(&mut self) {
        let top = self.rungs() - 1;
        let per_unit = 1.0 / self.engine.problem.unit;
        for rung in (usize::from(self.odd_round)..top).step_by(2) {
            let hot = self.on_rung[rung];
            let cold = self.on_rung[rung + 1];
            let lambdas = &self.totals.lambdas;
            let gain =
                (self.replicas[cold].cost - self.replicas[hot].cost).min(0) as f64 * per_unit;
            let chance = libm::exp((lambdas[rung + 1] - lambdas[rung]) * gain);
            for totals in [&mut self.totals, &mut self.history.current] {
                totals.rungs[rung].exchange_chance += chance;
                totals.rungs[rung].exchanges += 1;
            }
            let moved = usize::from(self.rng.random::<f64>() < chance);
            self.on_rung[rung + moved] = hot;
            self.on_rung[rung + 1 - moved] = cold;
            self.replicas[hot].rung = rung + moved;
            self.replicas[cold].rung = rung + 1 - moved;
        }
        self.odd_round = !self.odd_round;
        self.count_trips();
        self.hand_out_lambdas();
    }

    fn sample(&mut self) {
        let is_check = self.steps_since_check >= STEPS_PER_CHECK;
        let per_unit = 1.0 / self.engine.problem.unit;
        for totals in [&mut self.totals, &mut self.history.current] {
            totals.rounds += 1;
            totals.checks += u64::from(is_check);
            let lambdas = &totals.lambdas;
            for replica in &self.replicas {
                let rung = &mut totals.rungs[replica.rung];
                let q = replica.q as f64 * per_unit;
                rung.q += q;
                rung.q_squared += q * q;
                rung.hits += u64::from(replica.q <= self.hit_q);
                rung.at_lowest += u64::from(replica.q <= self.best);
                rung.changes += u64::from(is_check && replica.last_q != replica.q);
                if self.measure {
                    let halfway = |other: &f64| (lambdas[replica.rung] - other) / 2.0 * q;
                    if let Some(next) = lambdas.get(replica.rung + 1) {
                        rung.stone_up.add(halfway(next));
                    }
                    if let Some(before) = lambdas[..replica.rung].last() {
                        rung.stone_down.add(halfway(before));
                    }
                }
            }
        }
        if is_check {
            self.steps_since_check = 0;
            for replica in &mut self.replicas {
                replica.last_q = replica.q;
            }
        }
    }

    fn count_trips(&mut self) {
        let hottest = &mut self.replicas[self.on_rung[0]];
        for totals in [&mut self.totals, &mut self.history.current] {
            totals.round_trips += u64::from(hottest.direction == Direction::Hot);
        }
        hottest.direction = Direction::Cold;
        hottest.fresh = true;
        let coldest = &mut self.replicas[self.on_rung[self.on_rung.len() - 1]];
        if coldest.direction == Direction::Cold {
            coldest.direction = Direction::Hot;
        }
        if coldest.q <= self.hit_q {
            self.fresh_hits += u64::from(std::mem::take(&mut coldest.fresh));
        }
    }
}
