//! How a run's budget is shared: among the puzzle itself, its restrictions, and its folds.

use super::engines::of_fold;
use super::request::Request;
use crate::base::error::Result;
use crate::kernel::Engine;
use crate::presolve;
use crate::puzzle::Shape;
use crate::tempering::search::Subsearch;
use crate::tempering::{Setup, Tempering};

// The constants here are set by `benches/hits/`: restrictions by `hit/any-values-5` and `hit/spare-values-13`, and
// folds by `hit/pandiagonal-7`, `hit/pandiagonal-40` and `hit/most-perfect-12`.

/// Restrictions have long openings, as a solution of the first is wanted more than one of the next. In steps of a pack.
const RESTRICTION_SHARE: u64 = 1 << 22;
const RESTRICTION_SHARE_PER_CELL: u64 = 1 << 10;
/// The best fold may have no solution, so some others are searched too.
const MOST_FOLDS: usize = 3;

/// The subsearches that a run begins with: of the puzzle as stated, or of its restrictions.
pub fn first<'a>(options: &Tempering, engines: &'a [Engine]) -> Result<Vec<Subsearch<'a, Engine>>> {
    let subsearch = |engine: &'a Engine| {
        let share =
            RESTRICTION_SHARE.max(RESTRICTION_SHARE_PER_CELL * engine.problem.cells() as u64);
        let subsearch = match engines.len() {
            1 => Subsearch::new(options, engine)?,
            _ => Subsearch::with_steps(options, engine, share, share)?,
        };
        Ok(with_starts(subsearch))
    };
    engines.iter().map(subsearch).collect()
}

/// Together the folds get as much as the `unfolded` search does: the best one half, the next a quarter, and so on.
pub fn of_folds<'a>(
    options: &Tempering,
    unfolded: &Subsearch<Engine>,
    folds: &'a [Engine],
) -> Result<Vec<Subsearch<'a, Engine>>> {
    let of_pack = unfolded.share / unfolded.target.kernel.lanes() as u64;
    let subsearch = |(place, engine): (usize, &'a Engine)| {
        let halvings = (place + 1).min(folds.len() - 1);
        let subsearch = Subsearch {
            share: (of_pack >> halvings) * engine.kernel.lanes() as u64,
            ..Subsearch::new(options, engine)?
        };
        Ok(with_starts(subsearch))
    };
    folds.iter().enumerate().map(subsearch).collect()
}

/// A tight fold can get stuck in an order that has no solution, and so restarts.
fn with_starts<'a>(subsearch: Subsearch<'a, Engine>) -> Subsearch<'a, Engine> {
    Subsearch {
        restarts: subsearch.target.problem.is_folded(),
        ..subsearch
    }
}

/// The folds to search beside `engine`.
pub fn chosen_folds(
    options: &Tempering,
    request: &Request,
    engine: &Engine,
    shape: Shape,
    has_time: &mut dyn FnMut() -> bool,
) -> Vec<Engine> {
    if !request.adds_arms {
        return Vec::new();
    }
    presolve::chosen_folds(&engine.problem, shape, MOST_FOLDS, has_time)
        .into_iter()
        .filter_map(|problem| of_fold(problem, request))
        .filter(|engine| Setup::new(options, engine).is_ok())
        .collect()
}
