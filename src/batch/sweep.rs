//! Lists of options, and a solver for each of their combinations.

use itertools::{Itertools, iproduct};

use crate::base::error::Error;
use crate::base::option::Setter::{self, Number, NumberOr, Positive, Size};
use crate::base::option::{OptionGroup, one_of};
use crate::kernel::KernelName;
use crate::plan::Moves;
use crate::puzzle::Energy;
use crate::search::options::{
    COPIES, ENERGY, EXCHANGE_EVERY, HEADING, KERNEL, LADDER, LAMBDA, METHOD, MOVES, REPLICAS,
};
use crate::search::{Method, Solver};
use crate::tempering::Ladder;

/// The options that a [`Bench`](crate::Bench) varies.
///
/// ```
/// use pt_solve::{Solver, Sweep};
///
/// // Two ladders and three chains.
/// let sweep = Sweep::new().replicas([8, 32]).lambdas([1.0, 1.5, 2.0]);
/// assert_eq!(sweep.solvers(&Solver::new().seed(1))?.len(), 5);
/// # Ok::<(), pt_solve::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Sweep {
    methods: Vec<Method>,
    replicas: Vec<usize>,
    /// `None` is the automatic ladder.
    ladders: Vec<Option<Ladder>>,
    lambdas: Vec<f64>,
    copies: Vec<Option<usize>>,
    kernels: Vec<KernelName>,
    rounds: Vec<u64>,
    energies: Vec<Energy>,
    moves: Vec<Moves>,
}

impl Sweep {
    /// Each value is added to its list.
    pub(crate) const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: HEADING,
        options: &[
            LAMBDA.as_list(Number(|mut sweep: Self, lambda| {
                sweep.lambdas.push(lambda);
                sweep
            })),
            METHOD.as_list(one_of!(Method, |mut sweep: Self, method| {
                sweep.methods.push(method);
                sweep
            })),
            REPLICAS.as_list(Size(|mut sweep: Self, replicas| {
                sweep.replicas.push(replicas);
                sweep
            })),
            LADDER.as_list(Setter::Ladder(|mut sweep: Self, lambdas| {
                sweep.ladders.push(lambdas.map(|own| Ladder(own.to_vec())));
                sweep
            })),
            KERNEL.as_list(one_of!(KernelName, |mut sweep: Self, kernel| {
                sweep.kernels.push(kernel);
                sweep
            })),
            COPIES.as_list(NumberOr("auto", |mut sweep: Self, copies| {
                sweep.copies.push(copies.map(|copies| copies as usize));
                sweep
            })),
            EXCHANGE_EVERY.as_list(Positive(|mut sweep: Self, round| {
                sweep.rounds.push(round);
                sweep
            })),
            ENERGY.as_list(one_of!(Energy, |mut sweep: Self, energy| {
                sweep.energies.push(energy);
                sweep
            })),
            MOVES.as_list(one_of!(Moves, |mut sweep: Self, moves| {
                sweep.moves.push(moves);
                sweep
            })),
        ],
    };

    /// Tempering with its defaults, and nothing else.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the methods. Without any, they follow from the other lists.
    pub fn methods(mut self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.methods = methods.into_iter().collect();
        self
    }

    /// Sets the numbers of rungs, for tempering.
    pub fn replicas(mut self, replicas: impl IntoIterator<Item = usize>) -> Self {
        self.replicas = replicas.into_iter().collect();
        self
    }

    /// Sets the fixed ladders, each as for [`Solver::ladder`], for tempering and annealing.
    pub fn ladders(mut self, ladders: impl IntoIterator<Item = Vec<f64>>) -> Self {
        self.ladders.retain(Option::is_none);
        self.ladders
            .extend(ladders.into_iter().map(Ladder).map(Some));
        self
    }

    /// Adds the automatic ladder beside the fixed ones.
    pub fn auto_ladder(mut self) -> Self {
        self.ladders.push(None);
        self
    }

    /// Adds a single chain at each λ.
    pub fn lambdas(mut self, lambdas: impl IntoIterator<Item = f64>) -> Self {
        self.lambdas = lambdas.into_iter().collect();
        self
    }

    /// Sets the numbers of copies, each as for [`Solver::copies`]. Without any, that of the base solver holds.
    pub fn copies(mut self, copies: impl IntoIterator<Item: Into<Option<usize>>>) -> Self {
        self.copies = copies.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the kernels. Without any, that of the base solver holds.
    pub fn kernels(mut self, kernels: impl IntoIterator<Item = KernelName>) -> Self {
        self.kernels = kernels.into_iter().collect();
        self
    }

    /// Sets the lengths of a round, each as for [`Solver::exchange_every`]. Without any, that of the base solver holds.
    pub fn exchange_every(mut self, steps: impl IntoIterator<Item = u64>) -> Self {
        self.rounds = steps.into_iter().collect();
        self
    }

    /// Sets the kinds of Q for a sudoku. Without any, that of the base solver holds.
    pub fn energies(mut self, energies: impl IntoIterator<Item = Energy>) -> Self {
        self.energies = energies.into_iter().collect();
        self
    }

    /// Sets the kinds of moves. Without any, that of the base solver holds.
    pub fn moves(mut self, moves: impl IntoIterator<Item = Moves>) -> Self {
        self.moves = moves.into_iter().collect();
        self
    }

    /// A solver for every combination that applies. All other options are those of `base`.
    /// Fails as [`Solver::validate`].
    pub fn solvers(&self, base: &Solver) -> Result<Vec<Solver>, Error> {
        let mut methods = self.methods.clone();
        let only_chains =
            !self.lambdas.is_empty() && self.replicas.is_empty() && self.ladders.is_empty();
        if methods.is_empty() && !only_chains {
            methods.push(Method::Tempering);
        }
        if !self.lambdas.is_empty() {
            methods.push(Method::Chain);
        }
        let combinations = iproduct!(
            methods,
            each(&self.replicas),
            each(&self.ladders),
            each(&self.lambdas),
            each(&self.copies),
            each(&self.kernels),
            each(&self.rounds),
            each(&self.energies),
            each(&self.moves)
        );
        let mut solvers = Vec::new();
        for (method, replicas, ladder, lambda, copies, kernel, round, energy, moves) in combinations
        {
            let mut solver = base.clone().method(method);
            solver.tempering.replicas = replicas;
            solver.tempering.ladder = ladder.flatten();
            solver.tempering.lambda = lambda;
            solver.tempering.copies = copies.unwrap_or(base.tempering.copies);
            solver.kernel = kernel.unwrap_or(base.kernel);
            solver.tempering.exchange_every = round.or(base.tempering.exchange_every);
            solver.energy = energy.unwrap_or(base.energy);
            solver.moves = moves.unwrap_or(base.moves);
            if method != Method::Tempering || solver.tempering.spelled_rungs().is_some() {
                solver.tempering.replicas = None;
            }
            if method == Method::Chain {
                solver.tempering.ladder = None;
            } else {
                solver.tempering.lambda = None;
            }
            if method == Method::Exact {
                solver.tempering.ladder = None;
                solver.tempering.copies = None;
                solver.kernel = KernelName::Auto;
            }
            solver.validate()?;
            solvers.push(solver);
        }
        Ok(solvers
            .into_iter()
            .unique_by(|solver| format!("{solver:?}"))
            .collect())
    }
}

/// Each value of a list, or one `None` if it is empty.
fn each<T: Clone>(list: &[T]) -> Vec<Option<T>> {
    if list.is_empty() {
        vec![None]
    } else {
        list.iter().cloned().map(Some).collect()
    }
}
