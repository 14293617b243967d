//! Gives a problem its kernel, its cost, its ladder and its warm start.

use super::costs::CostScheme;
use super::request::Request;
use super::{choice, ladders};
use crate::base::error::{Error, Result};
use crate::base::message::option::KERNEL;
use crate::kernel::{
    Descent, Engine, Kernel, KernelInput, KernelName, LadderDefaults, SearchCosts, of_graeco_fold,
};
use crate::presolve::CyclicFold;
use crate::problem::Problem;
use crate::puzzle::Family;

/// Fails if a stated kernel cannot run the problem, or its Q is too large for any.
pub fn engine(problem: Problem, request: &Request) -> Result<Engine> {
    let input = KernelInput::new(&problem, request.needs)?;
    let build = |name: KernelName| {
        if request.has_start && name.has_partial_grids() {
            return Err("it starts from an empty grid");
        }
        let scheme = CostScheme::of(name, &problem, request);
        let costs = scheme.costs(&problem, request.tuning);
        Ok((name, name.build(&input, &costs)?, scheme, costs))
    };
    let built = match request.kernel {
        KernelName::Auto => {
            let first = choice::ranked(&problem, request.tuning)
                .filter(|&name| Some(name) != request.barred)
                // A fixed λ is meant for Q, and not for the number of open lines.
                .filter(|&name| name != KernelName::Lines || request.reshapes)
                .flat_map(build)
                .find(|(_, kernel, ..)| choice::is_promising(&**kernel, &problem, request.tuning));
            first.ok_or("no kernel takes this fold")
        }
        stated => build(stated),
    };
    let unfit = |cause| {
        Error::new(format!(
            "{KERNEL} {} cannot run this puzzle, as {cause}",
            request.kernel
        ))
    };
    let (name, kernel, scheme, costs) = built.map_err(unfit)?;
    let ladder = ladders::ladder(name, &*kernel, scheme, &problem, request.tuning);
    let descent = descent(name, &*kernel, &ladder, &input, request);
    let depth = input.depth;
    let mut engine = Engine::new(problem, name, kernel, costs, ladder, depth);
    engine.descent = descent;
    Ok(engine)
}

pub fn of_cyclic_fold(fold: &CyclicFold, request: &Request) -> Result<Engine> {
    let problem = fold.problem.clone();
    if fold.family != Family::Graeco {
        let request = Request {
            starts_warm: false,
            ..*request
        };
        return engine(problem, &request).map(Engine::folded);
    }
    let ladder = ladders::of_graeco_fold(fold.shape.columns, request.tuning);
    let kernel = of_graeco_fold(fold);
    Ok(Engine::new(
        problem,
        KernelName::Partial,
        kernel,
        SearchCosts::default(),
        ladder,
        0,
    )
    .folded())
}

/// The warm start, if one pays.
fn descent(
    name: KernelName,
    kernel: &dyn Kernel,
    ladder: &LadderDefaults,
    input: &KernelInput,
    request: &Request,
) -> Option<Descent> {
    let (problem, tuning) = (input.problem, request.tuning);
    let cells = match problem.has_pools_of_one_cell() {
        true => problem
            .cells()
            .min(tuning.warm_values as usize * problem.shown_cells()),
        false => problem.cells(),
    };
    let steps = |per_cell: f64| per_cell as u64 * cells as u64;
    match name {
        _ if !request.starts_warm => None,
        // Most lines are mended at the first try, which every replica would repeat.
        KernelName::Lines => Some(Descent {
            kernel: None,
            lambda: ladder.hints.initial.at(0.5),
            steps: kernel.descent_steps(problem),
        }),
        // Loose rules need nothing but a cold descent.
        KernelName::Focused if !problem.has_plain_sums() => Some(Descent {
            kernel: None,
            lambda: tuning.cold_start * ladder.hints.initial.at(1.0),
            steps: steps(tuning.cold_steps),
        }),
        // Every lane would repeat the descent, which focused moves make sooner.
        KernelName::Sums | KernelName::Rules
            if problem.cells() as f64 >= tuning.warm_cells
                && problem.freedom() >= tuning.warm_freedom
                && problem.has_plain_sums()
                && problem.is_evenly_spaced() =>
        {
            let costs =
                CostScheme::of(KernelName::Focused, problem, request).costs(problem, tuning);
            Some(Descent {
                kernel: Some(KernelName::Focused.build(input, &costs).ok()?),
                lambda: ladders::focused_on_sums(problem, tuning)
                    .hints
                    .initial
                    .at(0.5),
                steps: steps(tuning.warm_steps),
            })
        }
        _ => None,
    }
}
