//! Gives a problem its kernel, its cost, its ladder and its warm start.

use super::costs::Costs;
use super::request::Request;
use super::{choice, ladders};
use crate::base::error::{Error, Result};
use crate::base::message::option::KERNEL;
use crate::kernel::{
    Built, Descent, Engine, KernelInput, KernelName, LadderDefaults, of_graeco_fold,
};
use crate::presolve::CyclicFold;
use crate::problem::{FreeTerm, Problem};
use crate::puzzle::Family;

/// Fails if a stated kernel cannot run the problem, or its Q is too large for any.
pub fn engine(problem: Problem, request: &Request) -> Result<Engine> {
    let input = KernelInput::new(&problem, request.needs)?;
    let mut name = request.kernel;
    let mut built = build(name, &input, request);
    if name == KernelName::Auto {
        for suited in choice::ranked(&problem, request.tuning) {
            (name, built) = (suited, build(suited, &input, request));
            if built.is_ok() {
                break;
            }
        }
    }
    let kernel = built.map_err(|cause| {
        Error::new(format!(
            "{KERNEL} {name} cannot run this puzzle, as {cause}"
        ))
    })?;
    let costs = Costs::of(name, &problem, request);
    let ladder = ladders::ladder(name, &*kernel, costs, &problem, request.tuning);
    let descent = descent(name, &ladder, &input, request);
    let depth = input.depth;
    let mut engine = Engine::new(problem, name, kernel, ladder, depth);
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
    Ok(Engine::new(
        problem,
        KernelName::Partial,
        of_graeco_fold(fold),
        ladder,
        0,
    )
    .folded())
}

fn build(name: KernelName, input: &KernelInput, request: &Request) -> Built {
    let costs = Costs::of(name, input.problem, request);
    name.build(input, &|term: &FreeTerm| {
        costs.of_term(input.problem, term, request.tuning)
    })
}

/// The warm start, if one pays.
fn descent(
    name: KernelName,
    ladder: &LadderDefaults,
    input: &KernelInput,
    request: &Request,
) -> Option<Descent> {
    let (problem, tuning) = (input.problem, request.tuning);
    let steps = |per_cell: f64| per_cell as u64 * problem.cells() as u64;
    match name {
        _ if !request.starts_warm => None,
        // Loose rules need nothing but a cold descent.
        KernelName::Focused if !problem.has_plain_sums() => Some(Descent {
            kernel: None,
            lambda: tuning.cold_start * ladder.hints.guess.at(1.0),
            steps: steps(tuning.cold_steps),
        }),
        // Every lane would repeat the descent, which focused moves make sooner.
        KernelName::Sums | KernelName::Rules
            if problem.cells() as f64 >= tuning.warm_cells
                && problem.freedom() >= tuning.warm_freedom
                && problem.has_plain_sums()
                && problem.is_evenly_spaced() =>
        {
            let focused = KernelName::Focused;
            Some(Descent {
                kernel: Some((focused, build(focused, input, request).ok()?)),
                lambda: ladders::focused_on_sums(problem, tuning)
                    .hints
                    .guess
                    .at(0.5),
                steps: steps(tuning.warm_steps),
            })
        }
        _ => None,
    }
}
