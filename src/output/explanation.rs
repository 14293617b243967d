//! The plan of a search, as text for people.

use itertools::Itertools;

use crate::base::error::{Error, Result, fail};
use crate::base::message::option::METHOD;
use crate::base::words::{grouped, plural, rounded};
use crate::kernel::{CostClass, Curve, Engine, KernelName};
use crate::math::seed;
use crate::plan::{Arm, Origin, Plan};
use crate::problem::Problem;
use crate::puzzle::{Objective, Puzzle};
use crate::search::{Method, Prepared, Solver, has_bounded_searches};
use crate::tempering::{Sampler, Scheme, Setup, Tempering, Watch};

impl Solver {
    /// What presolve leaves of a puzzle, and each arm of its search. It searches nothing. The text is for people, and may
    /// change in any release.
    /// Fails as [`Solver::solve`], and if the method has no chains.
    pub fn explain(&self, puzzle: &Puzzle) -> Result<String, Error> {
        self.validate()?;
        if self.method == Method::Exact {
            fail!("{METHOD} exact has no chains, and so no plan to explain");
        }
        let text = match Prepared::of_run(self, puzzle)? {
            Prepared::Impossible(proof) => format!("impossible: {}\n", proof.reason()),
            Prepared::Deduced(..) => "presolve alone solves it\n".into(),
            Prepared::Search(plan) => {
                let problem = &plan.first.engine.problem;
                let empty = puzzle.givens.iter().filter(|given| given.is_none()).count();
                let objective = puzzle.structure.objective.as_deref();
                let turns = objective
                    .filter(|own| has_bounded_searches(self, own, &plan.first.engine))
                    .map_or(String::new(), turns_of_plain_search);
                format!(
                    "presolve leaves {} of {}\n{}{turns}",
                    grouped(problem.shown_cells() as u64),
                    plural(empty, "empty cell"),
                    arms(&plan, &plan.options_of_arms(&self.tempering))?
                )
            }
        };
        Ok(format!("{}: {text}", puzzle.title()))
    }
}

fn turns_of_plain_search(objective: &Objective) -> String {
    let mut text = String::from(
        "\nThe search for a plain solution finds the first grid, and then takes turns with that arm.\n",
    );
    if objective.formula().is_some() {
        text += "It has a bound on the objective as one more rule.\n";
    }
    text
}

fn arms(plan: &Plan, options: &Tempering) -> Result<String> {
    plan.subsearch(&plan.first, options)?;
    let openers = plan.openers().map(|arm| (arm, ""));
    let later = plan
        .later(&mut || true)
        .iter()
        .map(|arm| (arm, ", after the opening"));
    let arms = openers
        .chain(later)
        .filter(|(arm, _)| plan.subsearch(arm, options).is_ok())
        .collect_vec();
    let all_shares: f64 = arms.iter().map(|(arm, _)| arm.share).sum();
    let mut text = String::new();
    for ((arm, start), number) in arms.into_iter().zip(1..) {
        let engine = &arm.engine;
        let percent = rounded(100.0 * arm.share / all_shares, 3);
        text += &format!("\narm {number}: {}\n", origin(arm));
        for (caption, line) in [
            ("problem", size(&engine.problem)),
            ("kernel", kernel(engine)),
            ("cost", cost(engine)),
            ("ladder", ladder(engine, options)?),
            ("share", format!("{percent}% of the time{start}")),
        ] {
            text += &format!("  {caption:<8} {line}\n");
        }
    }
    Ok(text)
}

fn origin(arm: &Arm) -> String {
    match &arm.origin {
        Origin::Puzzle if arm.engine.is_folded => "the puzzle, in the fold that it implies".into(),
        Origin::Rival => "the puzzle, by a kernel that may be as fast".into(),
        Origin::Puzzle => "the puzzle".into(),
        Origin::Objective { .. } => "the puzzle, with its objective".into(),
        Origin::Restriction => {
            let values = arm.engine.problem.value_range();
            format!(
                "a restriction, with a fixed sum or fixed values, from {} to {}",
                values.least, values.most
            )
        }
        Origin::SquaredBlocks => "a restriction, whose blocks are bimagic too".into(),
        Origin::ChosenFold => "a chosen fold, which keeps only the symmetric solutions".into(),
        Origin::CyclicFold(fold) => {
            format!("a cyclic fold, by a shift of order {}", fold.shift.order)
        }
    }
}

/// Such as `36 cells in 1 pool; terms: rows (6), columns (6)`.
fn size(problem: &Problem) -> String {
    let mut text = match problem.is_folded() {
        true => plural(problem.independent_cells(), "pair") + " of cells",
        false => plural(problem.shown_cells(), "cell"),
    };
    if !problem.pools.is_empty() {
        text += &format!(" in {}", plural(problem.pools.len(), "pool"));
    }
    let counts = problem.terms.iter().counts_by(|term| term.kind);
    let kinds = problem
        .kinds()
        .into_iter()
        .map(|kind| format!("{kind} ({})", counts[kind]));
    if !counts.is_empty() {
        text += &format!("; terms: {}", kinds.format(", "));
    }
    text
}

fn kernel(engine: &Engine) -> String {
    let mut text = engine.name.to_string();
    if engine.kernel.lanes() > 1 {
        text += &format!(", in {} lanes", engine.kernel.lanes());
    }
    if let Some(descent) = &engine.descent {
        let focused = descent.kernel.as_ref().map_or("", |_| "focused ");
        text += &format!(
            ", after a warm start of {} {focused}steps",
            grouped(descent.steps)
        );
    }
    text
}

fn cost(engine: &Engine) -> String {
    if engine.name.has_partial_grids() {
        return "the number of empty cells".into();
    }
    if engine.name == KernelName::Lines {
        return "the number of open lines".into();
    }
    if engine.scale.is_some() {
        let penalty = if engine.problem.terms.is_empty() {
            ""
        } else {
            ", plus Q times a penalty that adapts"
        };
        return format!("the objective{penalty}");
    }
    let Some(costs) = engine.search_costs() else {
        return "Q".into();
    };
    let part = |class: &CostClass| {
        let factor = class.factor;
        let cost = match class.curve {
            Curve::Linear if factor == 1 => "c".into(),
            Curve::Linear => format!("{factor}c"),
            Curve::Step => format!("{factor} if broken"),
            Curve::Logarithm { fineness } => format!("{} log₂(1 + c)", factor << fineness),
        };
        format!("{cost} for {}", plural(class.terms, "term"))
    };
    let classes = costs.classes.iter().filter(|class| class.terms > 0);
    let adapt = if costs.adapts() {
        "; the factors adapt"
    } else {
        ""
    };
    format!(
        "a search cost in place of each term's cost c: {}{adapt}",
        classes.map(part).format(", ")
    )
}

fn ladder(engine: &Engine, options: &Tempering) -> Result<String> {
    let setup = Setup::new(options, engine)?;
    let sampler = Sampler::new(
        options,
        engine,
        setup,
        None,
        seed::stream(0, 0),
        Watch::FirstHit,
    );
    let (low, high) = sampler.lambda_range();
    let mut text = format!(
        "{}, λ {}",
        plural(setup.replicas, "replica"),
        rounded(low, 3)
    );
    if low < high {
        text += &format!(" to {}", rounded(high, 3));
    }
    if options.scheme == Scheme::Tempering
        && options.ladder.is_none()
        && !engine.ladder.hints.is_fixed
    {
        text += " at first";
    }
    Ok(text)
}
