//! Replicas on the rungs of a ladder, and the exchanges between them.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::diagnostics::{Diagnostics, History, Totals};
use super::kept::Kept;
use super::target::{Aim, Hit, Pack, Target, Watch};
use crate::math::seed::Generator;

/// The end of the ladder that a replica must reach next on its round trip.
#[derive(Clone, Copy, PartialEq)]
enum Heading {
    NotStarted,
    ToColdest,
    ToHottest,
}

#[derive(Clone)]
struct Replica {
    rung: usize,
    q: f64,
    /// What λ multiplies.
    cost: f64,
    /// Q at the last check for a change.
    last_q: f64,
    heading: Heading,
    /// Whether it has been on the hottest rung since its last fresh visit.
    is_fresh: bool,
}

/// An exchange swaps the λ of two replicas; their states stay in their packs.
pub struct Ensemble<'a, T: Target> {
    pub target: &'a T,
    packs: Vec<T::Pack<'a>>,
    replicas: Vec<Replica>,
    /// For each rung, from the smallest λ up, the replica on it.
    on_rung: Vec<usize>,
    /// The ladder, and what has been measured since it was set.
    pub totals: Totals,
    /// The same since its rungs last moved, in segments. It can be dropped if no diagnostics are wanted.
    pub(super) history: Option<History>,
    pub measures_log_z: bool,
    /// Whether the first rung is at λ = 0, and its replica is redrawn before each offer to leave it.
    pub(super) redraws: bool,
    /// The replica that began this round with a fresh draw, and so has forgotten its past.
    pub(super) redrawn: Option<usize>,
    /// A round ends at the goal if Q is at most this.
    pub goal: f64,
    pub lowest_q: f64,
    /// `None` unless the target has an objective.
    pub(super) aim: Option<Aim>,
    /// Steps that ended at the target's goal, in all replicas.
    pub visits: u64,
    /// How often a replica came from the hottest rung, and was then seen at the goal on the coldest.
    pub fresh_visits: u64,
    steps_since_check: u64,
    is_odd_round: bool,
    rng: Generator,
}

impl<'a, T: Target> Ensemble<'a, T> {
    /// The i-th state starts on the i-th rung.
    pub fn new(
        target: &'a T,
        lambdas: Vec<f64>,
        states: &[T::State],
        mut rng: Generator,
        watch: Watch,
    ) -> Self {
        let pack = |states| target.pack(states, Generator::from_rng(&mut rng), watch);
        let packs = states.chunks(target.profile().lanes).map(pack).collect();
        Self::of_packs(target, lambdas, packs, rng)
    }

    pub fn random(target: &'a T, lambdas: Vec<f64>, mut rng: Generator, watch: Watch) -> Self {
        let states = Vec::from_iter(lambdas.iter().map(|_| target.random_state(&mut rng)));
        Self::new(target, lambdas, &states, rng, watch)
    }

    /// The same replicas on the same rungs, with other random numbers. It keeps their history, and starts its
    /// totals afresh.
    pub fn copy(&self, mut rng: Generator) -> Self {
        let copy = |pack| self.target.copy_of(pack, Generator::from_rng(&mut rng));
        let packs = self.packs.iter().map(copy).collect();
        let mut ensemble = Self::of_packs(self.target, self.lambdas().to_vec(), packs, rng);
        ensemble.measures_log_z = self.measures_log_z;
        ensemble.aim = self.aim;
        ensemble.history.clone_from(&self.history);
        ensemble.replicas.clone_from(&self.replicas);
        ensemble.on_rung.clone_from(&self.on_rung);
        ensemble.hand_out_lambdas();
        ensemble
    }

    fn of_packs(target: &'a T, lambdas: Vec<f64>, packs: Vec<T::Pack<'a>>, rng: Generator) -> Self {
        let lanes = target.profile().lanes;
        let replica = |rung: usize| {
            let reading = packs[rung / lanes].reading(rung % lanes);
            Replica {
                rung,
                q: reading.q,
                cost: reading.cost,
                last_q: reading.q,
                heading: Heading::NotStarted,
                is_fresh: false,
            }
        };
        let replicas = Vec::from_iter((0..lambdas.len()).map(replica));
        let mut ensemble = Self {
            lowest_q: replicas
                .iter()
                .map(|replica| replica.q)
                .fold(f64::MAX, f64::min),
            on_rung: (0..replicas.len()).collect(),
            totals: Totals::new(lambdas.clone()),
            history: Some(History::new(lambdas)),
            measures_log_z: false,
            aim: None,
            redraws: false,
            redrawn: None,
            goal: target.profile().goal,
            visits: 0,
            fresh_visits: 0,
            steps_since_check: 0,
            is_odd_round: false,
            target,
            packs,
            replicas,
            rng,
        };
        ensemble.hand_out_lambdas();
        ensemble
    }

    pub fn lambdas(&self) -> &[f64] {
        &self.totals.lambdas
    }

    pub fn rungs(&self) -> usize {
        self.replicas.len()
    }

    pub fn packs(&self) -> &[T::Pack<'a>] {
        &self.packs
    }

    pub fn replica_on(&self, rung: usize) -> usize {
        self.on_rung[rung]
    }

    pub fn lambda_of(&self, replica: usize) -> f64 {
        self.lambdas()[self.replicas[replica].rung]
    }

    pub fn q(&self, rung: usize) -> f64 {
        self.replicas[self.on_rung[rung]].q
    }

    /// The pack and the lane of the replica on a rung.
    pub fn lane_on(&self, rung: usize) -> (&T::Pack<'a>, usize) {
        let replica = self.on_rung[rung];
        let lanes = self.target.profile().lanes;
        (&self.packs[replica / lanes], replica % lanes)
    }

    pub fn state(&self, rung: usize) -> T::State {
        let (pack, lane) = self.lane_on(rung);
        pack.state(lane)
    }

    /// Offers what its packs have kept.
    pub fn offer_kept(&self, kept: &mut Option<Kept<T::State>>) {
        for (score, state) in self.packs.iter().filter_map(Pack::kept) {
            Kept::offer(kept, score, || state.clone());
        }
    }

    /// The rung with the lowest Q.
    pub fn lowest_rung(&self) -> usize {
        let order = |&a: &usize, &b: &usize| self.q(a).total_cmp(&self.q(b));
        (0..self.rungs()).min_by(order).unwrap_or(0)
    }

    pub fn diagnostics(&self) -> Diagnostics {
        Diagnostics::of_segments(self.lambdas(), &self.after_burn_in())
    }

    /// What the rounds since the burn-in are worth, for the total Q of all replicas. Exchanges leave that as it is.
    pub fn effective_samples(&self) -> f64 {
        let segments = self.after_burn_in();
        let totals = Totals::pooled(self.lambdas(), segments.iter().copied());
        totals.effective_samples(&segments, 0..self.rungs())
    }

    fn after_burn_in(&self) -> Vec<&Totals> {
        self.history
            .iter()
            .flat_map(History::after_burn_in)
            .collect()
    }

    /// Moves the rungs, and starts measuring afresh.
    pub fn set_ladder(&mut self, lambdas: Vec<f64>) {
        if let Some(history) = &mut self.history
            && lambdas != self.totals.lambdas
        {
            *history = History::new(lambdas.clone());
        }
        self.totals = Totals::new(lambdas);
        self.fresh_visits = 0;
        self.hand_out_lambdas();
    }

    fn hand_out_lambdas(&mut self) {
        let of_each_pack = self.replicas.chunks(self.target.profile().lanes);
        for (pack, replicas) in self.packs.iter_mut().zip(of_each_pack) {
            for (lane, replica) in replicas.iter().enumerate() {
                pack.set_lambda(lane, self.totals.lambdas[replica.rung]);
            }
        }
    }

    /// A replica that stands at the goal before any step.
    pub fn hit_at_start(&self) -> Option<Hit<T::State>> {
        let rung = (0..self.rungs()).find(|&rung| self.q(rung) <= self.goal)?;
        Some(Hit {
            step: 0,
            replica: self.on_rung[rung],
            state: self.state(rung),
        })
    }

    /// Takes `steps` steps in every replica: on this thread, or on all of the rayon pool that it belongs to. The hit
    /// is the earliest, and of those the first replica's, so it does not depend on which thread came first.
    pub fn advance(&mut self, steps: u32, is_parallel: bool) -> Option<Hit<T::State>> {
        self.share_aim();
        let lanes = self.target.profile().lanes;
        let advance = |(index, pack): (usize, &mut T::Pack<'a>)| {
            let mut hit = pack.advance(steps)?;
            hit.replica += index * lanes;
            Some(hit)
        };
        let order = |hit: &Hit<T::State>| (hit.step, hit.replica);
        let hit = if is_parallel {
            let packs = self.packs.par_iter_mut().enumerate();
            packs.filter_map(advance).min_by_key(order)
        } else {
            let packs = self.packs.iter_mut().enumerate();
            packs.filter_map(advance).min_by_key(order)
        };
        self.read_packs(steps.into());
        hit
    }

    /// All packs must aim alike, or their costs could not be compared.
    fn share_aim(&mut self) {
        let Some(aim) = &mut self.aim else { return };
        let kept = self.packs.iter().filter_map(Pack::kept);
        aim.best = kept
            .map(|(score, _)| score.objective)
            .fold(aim.best, i64::min);
        self.packs.iter_mut().for_each(|pack| pack.aim(*aim));
    }

    fn read_packs(&mut self, steps: u64) {
        for totals in both(&mut self.totals, &mut self.history) {
            totals.steps += steps;
        }
        self.steps_since_check += steps;
        let of_each_pack = self.replicas.chunks_mut(self.target.profile().lanes);
        for (pack, replicas) in self.packs.iter().zip(of_each_pack) {
            self.lowest_q = self.lowest_q.min(pack.lowest_q());
            for (lane, replica) in replicas.iter_mut().enumerate() {
                let reading = pack.reading(lane);
                replica.q = reading.q;
                replica.cost = reading.cost;
                self.lowest_q = self.lowest_q.min(reading.q);
                self.visits += u64::from(reading.visits);
                for totals in both(&mut self.totals, &mut self.history) {
                    totals.rungs[replica.rung].accepted += u64::from(reading.accepted);
                    totals.rungs[replica.rung].moved += u64::from(reading.moved);
                    totals.rungs[replica.rung].resisted += u64::from(reading.resisted);
                }
            }
        }
    }

    /// Ends a round: samples each rung, then offers exchanges.
    pub fn exchange(&mut self) {
        self.sample();
        if self.rungs() > 1 {
            self.offer_exchanges();
            self.count_trips();
            self.redraw();
            self.hand_out_lambdas();
        }
        if let Some(history) = &mut self.history {
            history.end_round();
        }
    }

    /// Even and odd pairs of neighbours alternate. A replica then keeps its way up or down the ladder until an
    /// exchange is refused, where a random choice of pairs would make it diffuse (Syed and others).
    fn offer_exchanges(&mut self) {
        for rung in (usize::from(self.is_odd_round)..self.rungs() - 1).step_by(2) {
            let hot = self.on_rung[rung];
            let cold = self.on_rung[rung + 1];
            let gap = self.totals.lambdas[rung + 1] - self.totals.lambdas[rung];
            // Metropolis's rule: an exchange that gives the colder rung the lower cost is always accepted.
            let rise = (self.replicas[hot].cost - self.replicas[cold].cost).max(0.0);
            let chance = libm::exp(-gap * rise);
            for totals in both(&mut self.totals, &mut self.history) {
                totals.rungs[rung].exchange_chance += chance;
                totals.rungs[rung].exchanges += 1;
            }
            // A branch on the outcome would often be mispredicted.
            let moved = usize::from(self.rng.random::<f64>() < chance);
            self.on_rung[rung + moved] = hot;
            self.on_rung[rung + 1 - moved] = cold;
            self.replicas[hot].rung = rung + moved;
            self.replicas[cold].rung = rung + 1 - moved;
        }
        self.is_odd_round = !self.is_odd_round;
    }

    /// Steps alone do not make a replica forget its past. A round may be too short, and lanes that accept everything
    /// all make the same swaps. The first rung offers an exchange only after every second round.
    fn redraw(&mut self) {
        self.redrawn = (self.redraws && !self.is_odd_round).then_some(self.on_rung[0]);
        if let Some(replica) = self.redrawn {
            let lanes = self.target.profile().lanes;
            let pack = &mut self.packs[replica / lanes];
            self.target.redraw(pack, replica % lanes, &mut self.rng);
        }
    }

    fn sample(&mut self) {
        let is_check = self.steps_since_check >= self.target.profile().steps_per_check;
        for totals in both(&mut self.totals, &mut self.history) {
            totals.rounds += 1;
            totals.checks += u64::from(is_check);
            for replica in &self.replicas {
                let rung = &mut totals.rungs[replica.rung];
                rung.q += replica.q;
                rung.q_squared += replica.q * replica.q;
                rung.visits += u64::from(replica.q <= self.goal);
                rung.at_lowest += u64::from(replica.q <= self.lowest_q && replica.q > self.goal);
                rung.changes += u64::from(is_check && replica.last_q != replica.q);
                if self.measures_log_z {
                    totals.add_stepping_stones(replica.rung, replica.q);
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
        for totals in both(&mut self.totals, &mut self.history) {
            totals.round_trips += u64::from(hottest.heading == Heading::ToHottest);
        }
        hottest.heading = Heading::ToColdest;
        hottest.is_fresh = true;
        let coldest = &mut self.replicas[self.on_rung[self.on_rung.len() - 1]];
        if coldest.heading == Heading::ToColdest {
            coldest.heading = Heading::ToHottest;
        }
        if coldest.q <= self.goal {
            self.fresh_visits += u64::from(std::mem::take(&mut coldest.is_fresh));
        }
    }
}

/// The sums to which each measurement is added.
fn both<'t>(
    totals: &'t mut Totals,
    history: &'t mut Option<History>,
) -> impl Iterator<Item = &'t mut Totals> {
    let current = history.as_mut().map(|history| &mut history.current);
    std::iter::once(totals).chain(current)
}
