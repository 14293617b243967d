//! An enumeration within a solver's budget: for exact counts, lists of all solutions, and the method `exact`.

use super::outcome::Outcome;
use super::solver::Solver;
use super::verdict::Proof;
use crate::base::error::Result;
use crate::base::words::grouped;
use crate::enumeration::{Enumeration, Enumerator, Limits, NO_WAY, Rank, check_size};
use crate::presolve;
use crate::puzzle::{Energy, Puzzle, verified};
use crate::tempering::{Clock, KeepGoing, Setup};

/// How messages name it.
pub const EXACT_METHOD: &str = "the exact method";

/// What becomes of the solutions. The verifier checks each that is taken, and otherwise the first.
pub enum Wanted<'a> {
    Counted,
    /// Up to this many, each with the counts so far.
    Taken(u64, &'a mut dyn FnMut(Vec<i64>, &Enumeration) -> Result<()>),
}

pub struct Exhausted {
    pub found: Enumeration,
    /// Why there is no solution.
    pub proof: Option<String>,
    pub cpu_seconds: Option<f64>,
    pub seconds: f64,
    pub was_cancelled: bool,
}

/// An enumerator, or else the proof that presolve or deduction has found.
pub fn enumerator(puzzle: &Puzzle) -> Result<Result<Enumerator<'_>, Proof>> {
    check_size(puzzle)?;
    let of_terms = || presolve::reduce(puzzle, Energy::Missing, false).err();
    let known = &puzzle.structure.impossible;
    // Presolve's checks of totals and remainders are not among the deductions.
    if (known.is_some() || !puzzle.structure.is_all_distinct())
        && let Some(reason) = of_terms()
    {
        return Proof::new(puzzle, reason).map(Err);
    }
    let enumerator = Enumerator::new(puzzle);
    match enumerator.proof() {
        Some(reason) => Proof::new(puzzle, of_terms().unwrap_or(reason.into())).map(Err),
        None => Ok(Ok(enumerator)),
    }
}

/// The grid that has these ranks, once the verifier has passed it.
pub fn verified_ranks(puzzle: &Puzzle, ranks: &[Rank]) -> Result<Vec<i64>> {
    let ranks = ranks.iter().map(|&rank| rank.into());
    verified(puzzle, puzzle.structure.grid_of(ranks))
}

/// A puzzle that may have lost a rule is enumerated only up to its second solution.
pub fn exhaust(
    solver: &Solver,
    puzzle: &Puzzle,
    keep_going: &KeepGoing,
    mut wanted: Wanted,
) -> Result<Exhausted> {
    let mut clock = Clock::start(&solver.tempering);
    let most = puzzle.origin.may_lack_a_rule().then_some(2);
    let limits = Limits {
        steps: solver.tempering.max_steps.unwrap_or(u64::MAX),
        solutions: match wanted {
            Wanted::Counted => most,
            Wanted::Taken(count, _) => Some(count.min(most.unwrap_or(count))),
        },
        threads: &|| solver.tempering.thread_count(),
        keep_going: &mut |found| {
            clock.has_time(|clock| {
                let solutions = grouped(found.solutions);
                clock.report(keep_going, found.steps, format_args!("{solutions} found"))
            })
        },
    };
    let mut result = Ok(());
    let mut take = |ranks: &[Rank], found: &Enumeration| {
        result = verified_ranks(puzzle, ranks).and_then(|grid| match &mut wanted {
            Wanted::Counted => Ok(()),
            Wanted::Taken(_, take) => take(grid, found),
        });
        result.is_ok()
    };
    let (found, mut proof) = match enumerator(puzzle)? {
        Ok(mut enumerator) => (enumerator.all(limits, &mut take), None),
        Err(proof) => (Enumeration::NONE, Some(proof)),
    };
    result?;
    if found.is_complete && found.solutions == 0 && proof.is_none() {
        proof = Some(Proof::new(puzzle, NO_WAY.into())?);
    }
    Ok(Exhausted {
        found,
        proof: proof.map(Proof::reason),
        cpu_seconds: clock.cpu_seconds(),
        seconds: clock.seconds(),
        was_cancelled: clock.is_cancelled,
    })
}

/// A run of the method `exact`. Its seed is only reported, as an enumeration draws nothing.
pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, keep_going: &KeepGoing) -> Result<Outcome> {
    puzzle.check_enumerable(EXACT_METHOD)?;
    let mut solution = None;
    let mut take = |grid, _: &Enumeration| {
        solution = Some(grid);
        Ok(())
    };
    let exhausted = exhaust(solver, puzzle, keep_going, Wanted::Taken(1, &mut take))?;
    Ok(Outcome {
        steps: exhausted.found.steps,
        seconds: exhausted.seconds,
        cpu_seconds: exhausted.cpu_seconds,
        was_cancelled: exhausted.was_cancelled,
        is_run: true,
        ..Outcome::enumerated(seed, solution, exhausted.proof)
    })
}

/// What the setting of such a run is made of, or else the proof that the puzzle has no solution.
pub fn setup(puzzle: &Puzzle) -> Result<Result<Setup, Proof>> {
    match puzzle.structure.objective {
        Some(_) => puzzle.check_has_few_values(EXACT_METHOD)?,
        None => puzzle.check_enumerable(EXACT_METHOD)?,
    }
    Ok(enumerator(puzzle)?.map(|_| Outcome::enumerated(0, None, None).setup))
}
