//! Where a draft is ambiguous: the values that each cell has in some solution.

use getset::CopyGetters;

use crate::base::error::Error;
use crate::base::message::option::{MAX_STEPS, TIME_LIMIT};
use crate::base::message::{Message, message};
use crate::base::observer::{Observer, reporting_to};
use crate::base::record::{Field, Record};
use crate::base::words::grouped;
use crate::enumeration::{Limits, NO_WAY, Rank, supports};
use crate::puzzle::Puzzle;
use crate::search::{
    Proof, Solver, Status, UnusedNotes, enumerator, refuse_if_rule, verified_ranks,
};
use crate::tempering::Clock;

/// What [`Solver::candidates`] finds.
#[derive(Debug, Clone, CopyGetters)]
pub struct Candidates {
    /// `Solved` if every value is decided, and `Unsolved` if the budget ended first.
    #[getset(get_copy = "pub")]
    status: Status,
    confirmed: Vec<Vec<i64>>,
    undecided: Vec<Vec<i64>>,
    reason: Option<Message>,
    /// Values tried.
    #[getset(get_copy = "pub")]
    steps: u64,
    /// Wall time.
    #[getset(get_copy = "pub")]
    seconds: f64,
}

impl Candidates {
    /// For each cell, row by row, the values that it has in a solution that was found and verified. They ascend.
    pub fn values(&self) -> &[Vec<i64>] {
        &self.confirmed
    }

    /// In the same form, the values that were neither confirmed nor ruled out within the budget.
    pub fn undecided(&self) -> &[Vec<i64>] {
        &self.undecided
    }

    /// Whether no value is undecided.
    pub fn is_complete(&self) -> bool {
        self.status != Status::Unsolved
    }

    /// The cells that are known to have several values. With none, a complete result shows that the solution is unique.
    pub fn open_cells(&self) -> usize {
        self.confirmed
            .iter()
            .filter(|values| values.len() > 1)
            .count()
    }

    /// Why it is not complete, or why there is no solution.
    pub fn reason(&self) -> Option<&Message> {
        self.reason.as_ref()
    }

    /// The fields of the result, for its puzzle.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        let rows = |cells: &[Vec<i64>]| Field::Candidates(cells.to_vec(), puzzle.columns());
        Record::default()
            .with("puzzle", puzzle.name())
            .with("status", self.status.to_string())
            .with("complete", self.is_complete())
            .with("candidates", rows(&self.confirmed))
            .with("undecided", rows(&self.undecided))
            .with("open_cells", self.open_cells() as u64)
            .with("reason", self.reason.clone())
            .with("steps", self.steps)
            .with("seconds", self.seconds)
    }

    fn impossible(proof: Proof, cells: usize) -> Self {
        Self {
            status: Status::Impossible,
            confirmed: vec![Vec::new(); cells],
            undecided: vec![Vec::new(); cells],
            reason: Some(Message::new(proof.reason())),
            steps: 0,
            seconds: 0.0,
        }
    }
}

impl Solver {
    /// Finds the values that each cell has in some solution, by backtracking. Only the budget and the threads play
    /// a part.
    ///
    /// ```
    /// use pt_solve::{Quiet, Solver};
    ///
    /// let found = Solver::new().candidates(&"magic:3".parse()?, &Quiet)?;
    /// assert!(found.is_complete());
    /// assert_eq!(found.values()[0], [2, 4, 6, 8]);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::count_exact`].
    pub fn candidates(
        &self,
        puzzle: &Puzzle,
        observer: &dyn Observer,
    ) -> Result<Candidates, Error> {
        self.validate()?;
        puzzle.check_enumerable("a list of candidates")?;
        let mut clock = Clock::start(&self.tempering);
        let cells = puzzle.givens.len();
        let mut enumerator = match enumerator(puzzle)? {
            Ok(enumerator) => enumerator,
            Err(proof) => return Ok(Candidates::impossible(proof, cells)),
        };
        let limits = Limits {
            steps: self.tempering.max_steps.unwrap_or(u64::MAX),
            solutions: None,
            threads: &|| self.tempering.thread_count(),
            keep_going: &mut |found| {
                clock.has_time(|clock| {
                    let steps = grouped(found.steps);
                    clock.report(
                        &reporting_to(observer),
                        found.steps,
                        format_args!("{steps} steps"),
                    )
                })
            },
        };
        let mut verdict = Ok(());
        let (supports, steps) =
            supports(&mut enumerator, cells, limits, &mut |ranks: &[Rank]| {
                verdict = verified_ranks(puzzle, ranks).map(drop);
                verdict.is_ok()
            });
        verdict?;

        let structure = &puzzle.structure;
        let mut confirmed = vec![Vec::new(); cells];
        let mut undecided = vec![Vec::new(); cells];
        let values = |ranks: &[usize]| ranks.iter().map(|&rank| structure.alphabet[rank]).collect();
        for cell in (0..cells).filter(|&cell| !structure.is_outside(cell)) {
            confirmed[cell] = values(&supports[cell].confirmed);
            undecided[cell] = values(&supports[cell].undecided);
        }
        let is_complete = undecided.iter().all(Vec::is_empty);
        let mut found = Candidates {
            status: if is_complete {
                Status::Solved
            } else {
                Status::Unsolved
            },
            reason: (!is_complete)
                .then(|| message!("some values are undecided; raise {TIME_LIMIT} or {MAX_STEPS}")),
            confirmed,
            undecided,
            steps,
            seconds: clock.seconds(),
        };
        if is_complete && found.confirmed.iter().all(Vec::is_empty) {
            found.status = Status::Impossible;
            found.reason = Some(Message::new(Proof::new(puzzle, NO_WAY.into())?.reason()));
        }
        if found.open_cells() > 0 {
            refuse_if_rule(puzzle)?;
            UnusedNotes::default().show(puzzle, observer);
        }
        Ok(found)
    }
}
