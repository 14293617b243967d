//! The arms of a search, and their shares of the budget.

use std::cell::OnceCell;

use super::engines::{engine, of_cyclic_fold};
use super::request::Request;
use super::{choice, objective};
use crate::base::error::Result;
use crate::kernel::{Calls, Engine, KernelName, Purpose};
use crate::presolve::{self, CyclicFold};
use crate::problem::{FreeObjective, FreeTerm, Problem};
use crate::puzzle::{Definition, Energy, Family, Objective, Puzzle, Shape, Structure};
use crate::tempering::search::Subsearch;
use crate::tempering::{Target, Tempering};

/// Where the problem of an arm comes from.
pub enum Origin {
    /// It keeps all the puzzle's solutions.
    Puzzle,
    /// It does too, and has the puzzle's objective. No state has a lower measure than `least`.
    Objective {
        least: i64,
    },
    Restriction,
    /// It is that of the first arm, which has another kernel.
    Rival,
    /// See [`presolve::with_squared_blocks`].
    SquaredBlocks,
    ChosenFold,
    CyclicFold(Box<CyclicFold>),
}

pub struct Arm {
    pub engine: Engine,
    pub origin: Origin,
    /// The arms share the time in proportion to this.
    pub share: f64,
}

/// A search *opens* with one arm at a time, and then runs those side by side with the *later* arms. Each arm but the
/// first is made only when it is needed, so that an easy puzzle pays nothing for it.
pub struct Plan {
    pub first: Arm,
    /// The further problems that have an opening, each with whether it is a restriction, and with its arm.
    further: Vec<(Problem, bool, OnceCell<Option<Arm>>)>,
    later: OnceCell<Vec<Arm>>,
    shape: Shape,
    /// The family of the puzzle, if it is searched in cyclic folds too.
    design: Option<Family>,
    /// Its restriction to bimagic blocks, if it has one.
    squared_blocks: Option<Puzzle>,
    request: Request,
}

impl Plan {
    /// For the problems of a puzzle's restrictions, the most wanted first, and then its own. There must be one.
    /// Fails if no kernel that the request allows can run the first.
    pub fn new(
        puzzle: &Puzzle,
        restrictions: Vec<Problem>,
        own: Option<Problem>,
        request: Request,
    ) -> Result<Self> {
        let restrictions = restrictions.into_iter().map(|problem| (problem, true));
        let mut problems = restrictions.chain(own.map(|problem| (problem, false)));
        let (first, is_restriction) = problems.next().expect("there is a problem");
        let has_folds = |&family: &Family| {
            request.adds_arms
                && presolve::has_cyclic_folds(family)
                && !puzzle.structure.softens_design()
        };
        Ok(Self {
            first: opener(first, is_restriction, &request)?,
            further: problems
                .map(|(problem, is_restriction)| (problem, is_restriction, OnceCell::new()))
                .collect(),
            later: OnceCell::new(),
            shape: puzzle.structure.shape,
            design: puzzle.structure.spec.family.filter(has_folds),
            squared_blocks: presolve::with_squared_blocks(puzzle),
            request,
        })
    }

    /// For the objective of a puzzle, on the problem of its rules. It has one arm.
    pub fn of_objective(
        puzzle: &Puzzle,
        objective: &Objective,
        problem: Problem,
        request: Request,
    ) -> Result<Self> {
        // A start that breaks a rule may lie outside a smaller problem.
        let has_spares = problem.shown_cells() < problem.cells();
        let reduces = request.reduces && !request.has_start && !has_spares;
        let Structure { shape, bound, .. } = *puzzle.structure;
        let (engine, least) = match &objective.definition {
            Definition::Formula(formula) => {
                let smaller = reduces.then(|| smaller_form(&problem)).flatten();
                let problem = smaller.unwrap_or(problem);
                let free = FreeObjective::new(formula, objective.scale, bound, &problem);
                (objective::of_formula(problem, &free, &request)?, free.least)
            }
            // Its kernel takes no fold.
            Definition::Function(function) => {
                let smaller = reduces.then(|| presolve::with_implied_pools(&problem));
                let problem = smaller.flatten().unwrap_or(problem);
                let calls = Calls::new(function.clone(), shape);
                let engine = objective::of_function(problem, calls, bound, &request)?;
                (engine, i64::MIN)
            }
        };
        Ok(Self {
            first: Arm {
                engine: engine.with_objective(objective.scale),
                origin: Origin::Objective { least },
                share: 1.0,
            },
            further: Vec::new(),
            later: OnceCell::new(),
            shape,
            design: None,
            squared_blocks: None,
            request: Request {
                adds_arms: false,
                ..request
            },
        })
    }

    /// Lets the replicas of the first arm start from a grid.
    pub fn start_from(&mut self, grid: &[i64]) {
        let engine = &mut self.first.engine;
        engine.start = Some(engine.problem.state_of(grid));
    }

    /// The arms that have an opening, in its order.
    pub fn openers(&self) -> impl Iterator<Item = &Arm> {
        let further = self
            .further
            .iter()
            .filter_map(|(problem, is_restriction, arm)| {
                arm.get_or_init(|| opener(problem.clone(), *is_restriction, &self.request).ok())
                    .as_ref()
            });
        std::iter::once(&self.first).chain(further)
    }

    /// The arms that join after the opening. Some are left out if `has_time` fails while they are made.
    pub fn later(&self, has_time: &mut dyn FnMut() -> bool) -> &[Arm] {
        if !self.request.adds_arms {
            return &[];
        }
        self.later.get_or_init(|| {
            let mut arms = self.chosen_folds(has_time);
            arms.extend(self.cyclic_folds());
            arms.extend(self.rival());
            arms.extend(self.squared_blocks());
            arms
        })
    }

    fn chosen_folds(&self, has_time: &mut dyn FnMut() -> bool) -> Vec<Arm> {
        let tuning = self.request.tuning;
        let problem = &self.first.engine.problem;
        let has_lines = self.first.engine.name == KernelName::Lines;
        let is_squares = |term: &FreeTerm| term.squares_target().is_some();
        // Swaps find nothing in a fold with sums of squares.
        if !has_lines && problem.terms.iter().any(is_squares) {
            return Vec::new();
        }
        let folds =
            presolve::chosen_folds(problem, self.shape, tuning.most_folds as usize, has_time);
        // A fold gets whole-line moves if and only if the first arm has them.
        let mut request = self.request;
        match has_lines {
            true => request.kernel = KernelName::Lines,
            false => request.barred = Some(KernelName::Lines),
        }
        let with_engine = |fold| Some((engine(fold, &request).ok()?, Origin::ChosenFold));
        let share = if problem.has_rules() || choice::has_lone_equations(problem, tuning) {
            tuning.ruled_fold_share
        } else {
            tuning.fold_share
        };
        arms_of_folds(share, folds.into_iter().filter_map(with_engine).collect())
    }

    fn cyclic_folds(&self) -> Vec<Arm> {
        let folds = self
            .design
            .iter()
            .flat_map(|&family| presolve::cyclic_folds(family, self.shape));
        let with_engine = |fold: CyclicFold| {
            let engine = of_cyclic_fold(&fold, &self.request).ok()?;
            Some((engine, Origin::CyclicFold(fold.into())))
        };
        arms_of_folds(
            self.request.tuning.cyclic_share,
            folds.filter_map(with_engine).collect(),
        )
    }

    fn rival(&self) -> Option<Arm> {
        let first = &self.first.engine;
        let kernel = choice::rival(first, self.request.tuning)?;
        let request = Request {
            kernel,
            barred: Some(first.name),
            has_start: false,
            // A focused descent would lead lanes into the traps that they are there to avoid.
            starts_warm: self.request.starts_warm && kernel == KernelName::Focused,
            ..self.request
        };
        Some(Arm {
            engine: engine(first.problem.clone(), &request).ok()?,
            origin: Origin::Rival,
            share: self.request.tuning.rival_share,
        })
    }

    fn squared_blocks(&self) -> Option<Arm> {
        let puzzle = self.squared_blocks.as_ref()?;
        let problem = presolve::reduce(puzzle, Energy::Missing, true).ok()?;
        if problem.pools.is_empty() {
            return None;
        }
        let arm = opener(problem, true, &self.request).ok()?;
        (arm.engine.name == KernelName::Lines).then_some(Arm {
            origin: Origin::SquaredBlocks,
            share: self.request.tuning.fold_share,
            ..arm
        })
    }

    /// A row of hit times states the replicas and the round of the first arm. When it is replayed, the other arms must
    /// still get their own defaults.
    pub fn options_of_arms(&self, stated: &Tempering) -> Tempering {
        stated.without_defaults_of(&self.first.engine)
    }

    /// One of its arms, as the tempering takes it. Fails if the replicas would pass the limit on memory.
    pub fn subsearch<'a>(
        &self,
        arm: &'a Arm,
        options: &Tempering,
    ) -> Result<Subsearch<'a, Engine>> {
        let tuning = self.request.tuning;
        let usual = Subsearch::new(options, &arm.engine)?;
        let descent = usual.descent_seconds();
        let opening = descent.max(tuning.opening_steps * arm.engine.profile().step_seconds);
        let opening = match arm.origin {
            // A later arm opens with its descent, which leaves time for a warm start.
            Origin::ChosenFold | Origin::Rival | Origin::SquaredBlocks => {
                descent.min(tuning.later_opening)
            }
            Origin::CyclicFold(_) => tuning.later_opening,
            // The descent of a large design would take longer than its whole search in a fold.
            _ if self.design.is_some() => tuning.short_opening,
            Origin::Restriction => tuning.restriction_openings * opening,
            Origin::Objective { .. } => tuning.short_opening,
            Origin::Puzzle => match choice::rival(&arm.engine, tuning) {
                None => opening,
                // The tables of `partial-rules` take about `later_opening` to make, which an easy puzzle should not pay.
                Some(KernelName::PartialRules) => opening.max(tuning.later_opening),
                Some(_) => descent.max(tuning.short_opening),
            },
        };
        // A fold can get stuck in an order that has no solution. Whole-line moves have restarts of their own.
        let has_lines = arm.engine.name == KernelName::Lines;
        let patience = usual.steps_in(descent.max(tuning.patience));
        Ok(Subsearch {
            share: arm.share,
            opening: usual.steps_in(opening),
            patience: (arm.engine.is_folded && arm.engine.scale.is_none() && !has_lines)
                .then_some(patience),
            // A cyclic fold leaves out the givens and further rules, and squared blocks add to Q.
            has_stated_q: !matches!(arm.origin, Origin::CyclicFold(_) | Origin::SquaredBlocks),
            ..usual
        })
    }
}

/// An arm for each fold. The first gets half of `share`, the next a quarter, and the last what is left.
fn arms_of_folds(share: f64, folds: Vec<(Engine, Origin)>) -> Vec<Arm> {
    let last = folds.len().saturating_sub(1);
    let arm = |((engine, origin), place): (_, usize)| Arm {
        engine,
        origin,
        share: share / f64::from(1 << last.min(place)),
    };
    folds.into_iter().zip(1..).map(arm).collect()
}

/// It has the same solutions.
fn smaller_form(problem: &Problem) -> Option<Problem> {
    presolve::implied_fold(problem).or_else(|| presolve::with_implied_pools(problem))
}

/// An arm for the smallest form of a problem that keeps its solutions, and that the kernel can run.
fn opener(problem: Problem, is_restriction: bool, request: &Request) -> Result<Arm> {
    // A fold drops the spare values that have no complement, which the chance of a solution depends on.
    let needs_spares =
        request.needs.purpose == Purpose::Sample && problem.shown_cells() < problem.cells();
    let reduces = request.reduces && !needs_spares && !request.has_start;
    let smaller = reduces.then(|| smaller_form(&problem)).flatten();
    Ok(Arm {
        engine: match smaller.and_then(|smaller| engine(smaller, request).ok()) {
            Some(engine) => engine,
            None => engine(problem, request)?,
        },
        origin: if is_restriction {
            Origin::Restriction
        } else {
            Origin::Puzzle
        },
        share: 1.0,
    })
}
