//! What tempering asks of its *target*: the thing that has the states, their Q, and a way to take steps.

use std::ops::RangeInclusive;

use super::kept::Score;
use super::ladder::Ladder;
use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::math::seed::Generator;

/// The most steps in one call of [`Pack::advance`], so that a 16-bit lane can count them.
pub const MOST_STEPS: u32 = 1 << 13;
/// The usual [`Profile::steps_per_check`].
pub const STEPS_PER_CHECK: u64 = 1000;
/// The usual [`Profile::descent_steps`], for each variable.
pub const DESCENT_PER_VARIABLE: u64 = 1 << 6;
const SECONDS_BETWEEN_CHECKS: f64 = 0.02;

/// Is asked now and then whether to go on, with the steps so far and the lowest Q.
pub type GoesOn<'a> = dyn FnMut(u64, f64) -> bool + Send + 'a;

pub trait Target: Sync {
    type State: Clone + Send + Sync;
    type Pack<'a>: Pack<State = Self::State>
    where
        Self: 'a;

    fn profile(&self) -> &Profile;

    /// Where the ladder of a search should lie.
    fn hints(&self) -> Hints;

    /// The default steps of each replica between exchanges.
    fn default_round(&self, replicas: usize) -> u64;

    /// A draw at λ = 0.
    fn random_state(&self, rng: &mut Generator) -> Self::State;

    /// Where all replicas of a search start, if not at random.
    fn start(&self) -> Option<&Self::State> {
        None
    }

    /// How long a step of a pack takes, as well as that is known by now. Unlike [`Profile::step_seconds`] it may come from
    /// the clock. So it only decides how often that is read and what threads run, which must not change the path of a pack.
    fn step_seconds(&self) -> f64 {
        self.profile().step_seconds
    }

    /// The most steps of each replica between two readings of the clock.
    fn steps_between_checks(&self, replicas: usize) -> u64 {
        let packs = replicas.div_ceil(self.profile().lanes);
        let steps = SECONDS_BETWEEN_CHECKS / (packs as f64 * self.step_seconds());
        (steps as u64).clamp(1, MOST_STEPS.into())
    }

    /// What progress says of the best score so far.
    fn so_far(&self, best: Score) -> String {
        best.to_string()
    }

    /// About the standard deviation of Q at λ = 0. `state` is a draw from there.
    fn spread_of_q(&self, state: &Self::State) -> f64;

    /// One replica for each of at most [`Profile::lanes`] states.
    fn pack(&self, states: &[Self::State], rng: Generator, watch: Watch) -> Self::Pack<'_>;

    /// The same replicas with other random numbers.
    fn copy_of<'a>(&'a self, pack: &Self::Pack<'a>, rng: Generator) -> Self::Pack<'a>;

    /// Replaces the state of one replica by a draw at λ = 0. Its [`Reading`] is out of date until the next steps.
    fn redraw<'a>(&'a self, pack: &mut Self::Pack<'a>, lane: usize, rng: &mut Generator);

    /// A quicker way from a random state to a low Q, if there is one. It takes at most `most` steps.
    /// It ends early at a hit, or if `goes_on` says so. Otherwise its steps are a multiple of `replicas`, as a search's are.
    fn warm_start(
        &self,
        _replicas: u64,
        _most: u64,
        _rng: Generator,
        _goes_on: &mut GoesOn,
    ) -> Option<WarmStart<Self::State>> {
        None
    }
}

/// Replicas that step together, each in a *lane* of a vector. One thread works on a pack at a time.
pub trait Pack: Send {
    type State;

    fn set_lambda(&mut self, lane: usize, lambda: f64);

    /// Takes `steps` steps in each lane, and returns the first hit. With [`Watch::FirstHit`] it stops there.
    fn advance(&mut self, steps: u32) -> Option<Hit<Self::State>>;

    fn reading(&self, lane: usize) -> Reading;

    fn state(&self, lane: usize) -> Self::State;

    /// The lowest Q after any step so far. With [`Watch::Nothing`] it may be that of the start.
    fn lowest_q(&self) -> f64;

    /// The best state that it has kept. It may have passed a better one.
    fn kept(&self) -> Option<(Score, &Self::State)> {
        None
    }

    /// Only a target with an objective needs this.
    fn aim(&mut self, _aim: Aim) {}
}

/// What the packs of a ladder share if their target has an *objective*: a number to minimise among the states with Q = 0.
#[derive(Clone, Copy)]
pub struct Aim {
    /// The lowest that any has kept.
    pub best: i64,
    /// λ multiplies the cost of the objective, plus this times Q.
    pub penalty: f64,
}

/// Where a replica stands after a call of [`Pack::advance`].
#[derive(Clone, Copy)]
pub struct Reading {
    pub q: f64,
    /// What λ multiplies. That is Q, or for a search any cost that has the same zeros.
    pub cost: f64,
    /// The steps of the call that were accepted.
    pub accepted: u32,
    /// With an objective, those of them that changed the cost. Otherwise 0.
    pub moved: u32,
    /// The refused steps that would have lowered Q. Only a target that asks for a [resistance](ObjectiveHints::resistance)
    /// counts them.
    pub resisted: u32,
    /// The steps of the call that were *visits*: that ended at the goal.
    pub visits: u32,
}

/// The first of some steps that ended at the goal.
pub struct Hit<S> {
    /// This and the replica are counted within whatever returns the hit: a pack, an ensemble or a sampler.
    pub step: u64,
    pub replica: usize,
    pub state: S,
}

/// Which steps a pack has to notice.
#[derive(Clone, Copy, PartialEq)]
pub enum Watch {
    FirstHit,
    EveryHit,
    Nothing,
}

/// The figures by which work on a target is planned.
pub struct Profile {
    /// The name of its way to take steps.
    pub kernel: &'static str,
    /// A search ends when Q is at most this.
    pub goal: f64,
    /// Whether its replicas sample exp(−λQ). If not, it can only search.
    pub samples: bool,
    /// Whether its replicas go on nearing the goal for long after their Q has stopped falling.
    pub has_hidden_descent: bool,
    /// The variables in a state. About this many steps can change them all.
    pub size: usize,
    /// About the steps in which a replica comes down from a random state, if nothing holds it up.
    pub descent_steps: u64,
    /// Q is checked for a change at most this often. The checks give the activity, and set the pace of the tuner.
    pub steps_per_check: u64,
    /// The replicas in a full pack.
    pub lanes: usize,
    pub default_replicas: usize,
    /// About how long a step of a pack takes. Work is planned by this and not by the clock, so that a seed repeats
    /// it. An error of a factor of two does no harm.
    pub step_seconds: f64,
    /// About the memory of one replica.
    pub replica_bytes: usize,
}

impl Profile {
    /// The most replicas that fit in the limit on state.
    pub fn most_replicas(&self) -> usize {
        limits::STATE_BYTES / self.replica_bytes
    }

    pub fn check_memory(&self, replicas: usize) -> Result<()> {
        let most = self.most_replicas();
        if replicas > most {
            fail!("{replicas} replicas pass the limit of 1 GiB of state; {most} is the most");
        }
        Ok(())
    }

    /// About how long one core takes for `steps` steps in each of `replicas` replicas.
    pub fn seconds(&self, replicas: usize, steps: f64) -> f64 {
        steps * replicas.div_ceil(self.lanes) as f64 * self.step_seconds
    }
}

/// What a target knows of the λ at which a hit comes soonest. The tuner starts from this.
#[derive(Clone)]
pub struct Hints {
    pub initial: Ladder,
    /// Whether the tuner must leave that as it is.
    pub is_fixed: bool,
    /// A λ beyond which no hit comes.
    pub coldest: Option<f64>,
    /// The variance of Q, and the [activity](super::Totals::activity), at which a hit comes soonest.
    pub best_variance: Option<RangeInclusive<f64>>,
    pub best_activity: Option<RangeInclusive<f64>>,
    pub objective: Option<ObjectiveHints>,
}

/// The same for a target with an objective.
#[derive(Clone)]
pub struct ObjectiveHints {
    /// The [mobility](super::Totals::mobility) that the hottest rung should have, and that of the coldest.
    pub hot_mobility: f64,
    pub cold_mobility: f64,
    /// If the coldest rung has less [resistance](super::Totals::resistance) than this, the penalty falls.
    pub resistance: Option<f64>,
    /// The first [penalty](Aim::penalty), and all that it may be.
    pub penalty: f64,
    pub penalties: RangeInclusive<f64>,
    /// The steps of the first epoch.
    pub epoch: u64,
}

impl Hints {
    /// Nothing but an initial ladder.
    pub fn new(initial: Ladder) -> Self {
        Self {
            initial,
            is_fixed: false,
            coldest: None,
            best_variance: None,
            best_activity: None,
            objective: None,
        }
    }
}

/// One replica that has come down from a random state. All replicas of a ladder start where it stands.
pub struct WarmStart<S> {
    pub kernel: &'static str,
    pub lambda: f64,
    pub steps: u64,
    pub lowest_q: f64,
    pub state: S,
}
