//! Picks the kernel for a problem.

use super::interface::{Kernel, KernelInput, MOST_DEPTH, Moves, Request};
use super::{digits, focused, partial, reference, rules, sums};
use crate::base::error::Result;
use crate::presolve::CyclicFold;
use crate::problem::Problem;
use crate::puzzle::{Family, interned};
use crate::tempering::Profile;

/// Returns a kernel with its tables, if it suits the problem.
type TryKernel = fn(&KernelInput) -> Option<Box<dyn Kernel>>;

/// The first of these that suits a problem gets it. The reference kernel takes the rest.
const TUNED: &[TryKernel] = &[
    partial::rules::try_new,
    partial::try_new,
    digits::try_new,
    focused::try_new,
    rules::try_new,
    sums::try_new,
];

/// A problem and its kernel.
pub struct Engine {
    pub problem: Problem,
    pub kernel: Box<dyn Kernel>,
    /// Whether the problem is a fold of either kind.
    pub is_folded: bool,
    pub(super) profile: Profile,
}

impl Engine {
    pub fn new(problem: Problem, request: Request) -> Result<Self> {
        let input = KernelInput::new(&problem, request)?;
        let kernel = tuned(&input).unwrap_or_else(|| reference::kernel(&input));
        let profile = profile(&input, &*kernel);
        Ok(Self::of_parts(
            problem.is_folded(),
            profile,
            problem,
            kernel,
        ))
    }

    /// For a problem that is folded in pairs, which only a tuned kernel can take.
    pub fn folded(problem: Problem, request: Request) -> Option<Self> {
        let input = KernelInput::new(&problem, request).ok()?;
        let kernel = tuned(&input)?;
        Some(Self::of_parts(
            true,
            profile(&input, &*kernel),
            problem,
            kernel,
        ))
    }

    pub fn of_cyclic_fold(fold: &CyclicFold, request: Request) -> Result<Self> {
        let input = KernelInput::new(&fold.problem, request)?;
        let kernel = match fold.family {
            Family::Graeco => partial::of_graeco_fold(fold),
            _ => tuned(&input).unwrap_or_else(|| reference::kernel(&input)),
        };
        Ok(Self::of_parts(
            true,
            profile(&input, &*kernel),
            fold.problem.clone(),
            kernel,
        ))
    }

    fn of_parts(
        is_folded: bool,
        mut profile: Profile,
        problem: Problem,
        kernel: Box<dyn Kernel>,
    ) -> Self {
        if is_folded {
            profile.kernel = interned(&format!("{}-folded", profile.kernel));
        }
        Self {
            is_folded,
            profile,
            kernel,
            problem,
        }
    }
}

fn profile(input: &KernelInput, kernel: &dyn Kernel) -> Profile {
    let problem = input.problem;
    let words = 2 * problem.cells() + kernel.accumulators(problem);
    Profile {
        kernel: kernel.name(),
        goal: 0.0,
        samples: kernel.samples(),
        // Such a kernel works where its grids freeze, and they order themselves slowly at an unchanged Q.
        has_hidden_descent: kernel.best_variance(problem).is_some(),
        size: problem.cells(),
        lanes: kernel.lanes(),
        default_replicas: kernel.default_replicas(),
        step_seconds: 1e-9 * kernel.step_time(input.depth + problem.most_mentions()),
        replica_bytes: (8 * words).max(1),
    }
}

fn tuned(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    // A circuit has no table that grows with the rules on a cell.
    let is_too_deep = input.depth > MOST_DEPTH
        && input.problem.depth_of(|term| term.formula().is_none()) > MOST_DEPTH;
    if input.request.moves != Moves::Tuned || is_too_deep {
        return None;
    }
    TUNED.iter().find_map(|try_new| try_new(input))
}
