//! Prepares any work on a puzzle: presolve, the kernel, and the defaults that follow from it.

use super::solver::Solver;
use super::verdict::Proof;
use crate::base::error::{Result, fail};
use crate::base::message::option::{ENERGY, NO_PRESOLVE, PAPER, VALUES};
use crate::kernel::{Engine, KernelName, Needs, Purpose};
use crate::plan::{self, Moves, Plan, Request, Tuning};
use crate::presolve;
use crate::problem::Problem;
use crate::puzzle::{Energy, Objective, Puzzle, verified};
use crate::tempering::{Scheme, Setup};

/// What presolve makes of a puzzle.
pub enum Prepared {
    Impossible(Proof),
    /// The only solution, and the log of the number of states that presolve began with.
    Deduced(Vec<i64>, f64),
    Search(Box<Plan>),
}

impl Prepared {
    /// For work on a puzzle's solutions, which an implied fold keeps.
    pub fn new(solver: &Solver, puzzle: &Puzzle, purpose: Purpose) -> Result<Self> {
        Self::of(solver, puzzle, purpose, solver.reduces())
    }

    /// For work that must sample all of a puzzle's grids.
    pub fn unfolded(solver: &Solver, puzzle: &Puzzle) -> Result<Self> {
        Self::of(solver, puzzle, Purpose::Sample, false)
    }

    /// For the kernel that minimises a puzzle's objective. Its problem leaves out the goal, though presolve may refute that.
    pub fn of_objective(
        solver: &Solver,
        puzzle: &Puzzle,
        objective: &Objective,
        purpose: Purpose,
    ) -> Result<Self> {
        check_suits(solver, puzzle)?;
        let reduce = |puzzle: &Puzzle| presolve::reduce(puzzle, solver.energy, !solver.no_presolve);
        let problem = match reduce(puzzle) {
            Ok(_) if !puzzle.is_open_ended() => reduce(&puzzle.with_bound(None)),
            reduced => reduced,
        };
        let problem = match problem {
            Ok(problem) if problem.pools.is_empty() => return Self::deduced(puzzle, &problem),
            Ok(problem) => problem,
            Err(reason) => return Proof::new(puzzle, reason).map(Self::Impossible),
        };
        let request = Request {
            reduces: purpose == Purpose::Search && solver.reduces(),
            has_start: puzzle.structure.spec.start.is_some(),
            ..request(solver, purpose)?
        };
        Ok(Self::starting(
            Plan::of_objective(puzzle, objective, problem, request)?,
            puzzle,
        ))
    }

    /// For the first plan of a run: that of the objective, if the puzzle has one.
    pub fn of_run(solver: &Solver, puzzle: &Puzzle) -> Result<Self> {
        match &puzzle.structure.objective {
            Some(objective) => Self::of_objective(solver, puzzle, objective, Purpose::Search),
            None => Self::new(solver, puzzle, Purpose::Search),
        }
    }

    fn deduced(puzzle: &Puzzle, problem: &Problem) -> Result<Self> {
        Ok(Self::Deduced(
            verified(puzzle, problem.grid(&[]))?,
            problem.stated_log_states,
        ))
    }

    fn starting(mut plan: Plan, puzzle: &Puzzle) -> Self {
        if let Some(start) = &puzzle.structure.spec.start {
            plan.start_from(start);
        }
        Self::Search(plan.into())
    }

    fn of(solver: &Solver, puzzle: &Puzzle, purpose: Purpose, reduces: bool) -> Result<Self> {
        check_suits(solver, puzzle)?;
        let deduce = !solver.no_presolve;
        let reduce = |puzzle: &Puzzle| presolve::reduce(puzzle, solver.energy, deduce);
        let takes_any_values = puzzle.structure.takes_any_values();
        let mut restrictions = Vec::new();
        if takes_any_values || purpose == Purpose::Search && deduce {
            match presolve::restrictions(puzzle) {
                Ok(puzzles) => restrictions.extend(puzzles.iter().flat_map(reduce)),
                Err(reason) => return Proof::new(puzzle, reason).map(Self::Impossible),
            }
        }
        let own = match (!takes_any_values).then(|| reduce(puzzle)).transpose() {
            Ok(own) => own,
            Err(reason) => return Proof::new(puzzle, reason).map(Self::Impossible),
        };
        if restrictions.is_empty() && own.is_none() {
            fail!(
                "found no numbers that suit this puzzle, though there may be some; list them with {VALUES}"
            );
        }
        let mut problems = restrictions.iter().chain(&own);
        if let Some(problem) = problems.find(|problem| problem.pools.is_empty()) {
            return Self::deduced(puzzle, problem);
        }
        let request = Request {
            reduces,
            has_start: puzzle.structure.spec.start.is_some(),
            ..request(solver, purpose)?
        };
        Ok(Self::starting(
            Plan::new(puzzle, restrictions, own, request)?,
            puzzle,
        ))
    }

    /// The setup of the first arm.
    pub fn setup(&self, solver: &Solver) -> Result<Setup> {
        if let Self::Search(plan) = self {
            return Setup::new(&solver.tempering, &plan.first.engine);
        }
        Ok(Setup {
            kernel: "presolve",
            replicas: solver.tempering.stated_replicas().unwrap_or(0),
            round: solver.tempering.exchange_every.unwrap_or(0),
        })
    }
}

fn check_suits(solver: &Solver, puzzle: &Puzzle) -> Result<()> {
    solver.check_has_chains()?;
    if puzzle.marks.is_some() && (solver.no_presolve || solver.energy != Energy::Missing) {
        fail!("pencil marks work through presolve; leave out {NO_PRESOLVE}, {PAPER} and {ENERGY}");
    }
    Ok(())
}

pub fn engine(solver: &Solver, problem: Problem, purpose: Purpose) -> Result<Engine> {
    plan::engine(problem, &request(solver, purpose)?)
}

pub fn request(solver: &Solver, purpose: Purpose) -> Result<Request> {
    // A single chain is the paper's, and always samples exp(−λQ).
    let purpose = match solver.tempering.scheme {
        Scheme::Chain => Purpose::Sample,
        Scheme::Tempering | Scheme::Anneal => purpose,
    };
    let adds_arms = purpose == Purpose::Search && solver.takes_shortcuts();
    Ok(Request {
        needs: Needs {
            purpose,
            simd: solver.simd,
            negative_lambda: solver.tempering.lambda.is_some_and(|lambda| lambda < 0.0),
        },
        kernel: match solver.moves {
            Moves::Uniform => KernelName::Reference,
            Moves::Tuned => solver.kernel,
        },
        barred: None,
        replicas: solver.tempering.stated_replicas(),
        reshapes: purpose == Purpose::Search && solver.tempering.ladder.is_none(),
        reduces: solver.reduces(),
        adds_arms,
        has_start: false,
        starts_warm: adds_arms && solver.tempering.scheme == Scheme::Tempering,
        tuning: Tuning::get()?,
    })
}
