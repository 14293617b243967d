//! A problem, with the kernel and the ladder that a plan has given it.

use super::interface::Kernel;
use super::name::KernelName;
use super::search_cost::SearchCosts;
use super::warm_start::Descent;
use crate::base::choice::Choice;
use crate::problem::{Problem, State};
use crate::puzzle::{Scale, interned};
use crate::tempering::{Hints, Profile, STEPS_PER_CHECK};

/// What a ladder has, unless the options say otherwise.
pub struct LadderDefaults {
    pub replicas: usize,
    /// The steps of each replica between exchanges.
    pub round: u64,
    pub hints: Hints,
}

pub struct Engine {
    pub problem: Problem,
    pub name: KernelName,
    pub kernel: Box<dyn Kernel>,
    pub costs: SearchCosts,
    pub ladder: LadderDefaults,
    /// The warm start of a search.
    pub descent: Option<Descent>,
    /// Where all replicas start, if not at random.
    pub start: Option<State>,
    /// That of its objective, if it has one.
    pub scale: Option<Scale>,
    /// Whether the problem is a fold of either kind.
    pub is_folded: bool,
    pub(super) profile: Profile,
}

impl Engine {
    /// `depth` is [`Problem::depth`].
    pub fn new(
        problem: Problem,
        name: KernelName,
        kernel: Box<dyn Kernel>,
        costs: SearchCosts,
        ladder: LadderDefaults,
        depth: usize,
    ) -> Self {
        let words = 2 * problem.cells() + kernel.accumulators(&problem);
        let profile = Profile {
            kernel: name.name(),
            goal: 0.0,
            samples: name.is_reversible() && !kernel.has_search_cost(),
            // A partial grid works where it freezes, and there it orders itself slowly at an unchanged Q.
            has_hidden_descent: ladder.hints.best_variance.is_some(),
            size: problem.cells(),
            descent_steps: kernel.descent_steps(&problem),
            steps_per_check: STEPS_PER_CHECK.min(ladder.round),
            lanes: kernel.lanes(),
            default_replicas: ladder.replicas,
            step_seconds: 1e-9 * kernel.step_time(depth + problem.most_mentions()),
            replica_bytes: (8 * words).max(1),
        };
        let is_folded = problem.is_folded();
        let engine = Self {
            problem,
            name,
            kernel,
            ladder,
            costs,
            descent: None,
            start: None,
            scale: None,
            is_folded: false,
            profile,
        };
        if is_folded { engine.folded() } else { engine }
    }

    /// For the kernel of an objective. It reports its own hits, which Q alone does not tell.
    pub fn with_objective(mut self, scale: Scale) -> Self {
        self.scale = Some(scale);
        self.profile.goal = f64::NEG_INFINITY;
        self.profile.samples = false;
        self
    }

    /// `None` if λ multiplies Q.
    pub fn search_costs(&self) -> Option<&SearchCosts> {
        self.kernel.has_search_cost().then_some(&self.costs)
    }

    /// Marks the problem as a fold. A fold in pairs needs no call.
    pub fn folded(mut self) -> Self {
        self.is_folded = true;
        self.profile.kernel = interned(&format!("{}-folded", self.name));
        self
    }
}
