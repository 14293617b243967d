//! How hard a puzzle is for people.

use super::passes::{self, Passes};
use crate::base::choice::choices;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::message::option::{MAX_STEPS, TIME_LIMIT};
use crate::base::message::{Message, message};
use crate::base::observer::{Observer, reporting_to};
use crate::base::record::Record;
use crate::batch::EachPuzzle;
use crate::enumeration::{Clues, Rank};
use crate::input::{Invalid, Puzzles};
use crate::presolve;
use crate::puzzle::{Energy, Family, Puzzle};
use crate::search::{Solver, Status, Wanted, exhaust, refuse_if_rule};
use crate::tempering::KeepGoing;

/// The most passes of an easy puzzle. A quarter of the timed sudoku that singles finish take no more.
const EASY_PASSES: usize = 6;
/// The least scores of a hard puzzle, and of one for experts. An easier one scores below both.
const HARD_SCORE: usize = 100;
const EXPERT_SCORE: usize = 200;

choices! {
    /// The level of a puzzle.
    #[derive(PartialOrd, Ord)]
    pub enum Difficulty {
        /// Singles finish it within six passes
        Easy = "easy",
        /// Singles finish it in more passes
        Medium = "medium",
        /// It also needs presolve's other techniques, such as locked candidates, subsets and fish
        Hard = "hard",
        /// Those do not finish it
        Expert = "expert",
    }
}

/// The level and the score of a puzzle with one solution.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rating {
    pub difficulty: Difficulty,
    pub score: usize,
}

impl Rating {
    pub fn new(puzzle: &Puzzle, clues: &Clues) -> Self {
        let Passes { passes, blanks } = passes::solve(puzzle, clues);
        let is_deduced = || {
            let problem = presolve::reduce(&with_clues(puzzle, clues), Energy::Missing, true);
            problem.is_ok_and(|problem| problem.pools.is_empty())
        };
        let (difficulty, least, more) = match blanks {
            0 if passes <= EASY_PASSES => (Difficulty::Easy, 0, passes),
            0 => (Difficulty::Medium, 0, passes),
            _ if is_deduced() => (Difficulty::Hard, HARD_SCORE, blanks),
            _ => (Difficulty::Expert, EXPERT_SCORE, blanks),
        };
        Self {
            difficulty,
            score: least + more.min(HARD_SCORE - 1),
        }
    }

    /// How far it is from a level, in tens of passes. The levels that singles do not finish count as 25 and 30 passes.
    pub fn distance(self, wanted: Difficulty) -> f64 {
        const MOST_PASSES: usize = 20;
        let span = |level| match level {
            Difficulty::Easy => (0, EASY_PASSES),
            Difficulty::Medium => (EASY_PASSES + 1, MOST_PASSES),
            Difficulty::Hard => (MOST_PASSES + 5, MOST_PASSES + 5),
            Difficulty::Expert => (MOST_PASSES + 10, MOST_PASSES + 10),
        };
        let within = |passes: usize, (least, most)| passes.clamp(least, most);
        let own = within(self.score, span(self.difficulty));
        own.abs_diff(within(own, span(wanted))) as f64 / 10.0
    }
}

/// A puzzle's givens, by their ranks.
pub fn clues_of(puzzle: &Puzzle) -> Vec<Option<Rank>> {
    let rank = |given: &Option<i64>| Some(puzzle.structure.rank((*given)?)? as Rank);
    puzzle.givens.iter().map(rank).collect()
}

/// The same puzzle with other givens.
pub fn with_clues(puzzle: &Puzzle, clues: &Clues) -> Puzzle {
    let value = |clue: &Option<Rank>| clue.map(|rank| puzzle.structure.alphabet[usize::from(rank)]);
    Puzzle {
        givens: clues.iter().map(value).collect(),
        ..puzzle.clone()
    }
}

/// What [`Solver::grade`] finds.
#[derive(Debug, Clone, Default)]
pub struct Grade {
    rating: Option<Rating>,
    is_impossible: bool,
    is_calibrated: bool,
    reason: Option<Message>,
}

impl Grade {
    /// `Solved` if the puzzle is graded, and `Unsolved` if the budget ended before it was proved unique.
    pub fn status(&self) -> Status {
        match self.rating {
            Some(_) => Status::Solved,
            None if self.is_impossible => Status::Impossible,
            None => Status::Unsolved,
        }
    }

    /// Its level.
    pub fn difficulty(&self) -> Option<Difficulty> {
        Some(self.rating?.difficulty)
    }

    /// The passes of singles that finish it. If none do, 100 for a hard puzzle or 200 for an expert one, plus the cells
    /// that they leave. At most 99 passes or cells count.
    pub fn score(&self) -> Option<u64> {
        Some(self.rating?.score as u64)
    }

    /// Whether it is a plain 9x9 sudoku, for which alone the score has been compared with people's times.
    pub fn is_calibrated(&self) -> bool {
        self.is_calibrated
    }

    /// Why it is not graded.
    pub fn reason(&self) -> Option<&Message> {
        self.reason.as_ref()
    }

    /// The fields of the grade, for the puzzle that was graded.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        self.named_record(puzzle.name())
    }

    pub(crate) fn named_record(&self, name: &str) -> Record {
        let status = self
            .rating
            .map_or(self.status().to_string(), |_| "graded".into());
        Record::default()
            .with("puzzle", name)
            .with("status", status)
            .with(
                "difficulty",
                self.difficulty().map(|level| level.to_string()),
            )
            .with("score", self.score())
            .with("calibrated", self.is_calibrated)
            .with("reason", self.reason.clone())
    }
}

impl Solver {
    /// Proves that a puzzle has one solution, and says how hard it is. Only the budget plays a part.
    ///
    /// ```
    /// use pt_solve::{Difficulty, Quiet, Solver};
    ///
    /// let grade = Solver::new().grade(&"sudoku".parse()?, &Quiet)?;
    /// assert_eq!(grade.difficulty(), Some(Difficulty::Easy));
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::count_exact`], and if the puzzle has several solutions.
    pub fn grade(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Grade, Error> {
        self.validate()?;
        grade(self, puzzle, &reporting_to(observer))
    }

    /// As [`Solver::grade`] for each puzzle, with the whole budget for each. The grades go to `deliver` in
    /// input order. So do the entries that cannot be read or have several solutions.
    pub fn grade_each(
        &self,
        mut puzzles: Puzzles,
        observer: &dyn Observer,
        deliver: impl FnMut(Result<(&Puzzle, Grade), &Invalid>) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        self.validate()?;
        let (threads, solver) = self.share_threads(&mut puzzles);
        let each = EachPuzzle::new(&puzzles, observer);
        let work = |_, puzzle: &Puzzle| grade(&solver, puzzle, &each.keep_going());
        each.run(puzzles, threads, work, deliver)
    }
}

fn grade(solver: &Solver, puzzle: &Puzzle, keep_going: &KeepGoing) -> Result<Grade> {
    puzzle.check_enumerable("a grade")?;
    let exhausted = exhaust(
        solver,
        puzzle,
        keep_going,
        Wanted::Taken(2, &mut |_, _| Ok(())),
    )?;
    if exhausted.found.solutions > 1 {
        refuse_if_rule(puzzle)?;
        return Err(Error::of_kind(
            ErrorKind::Ambiguous,
            "it has several solutions, so it has no grade",
        ));
    }
    let structure = &puzzle.structure;
    let spec = &structure.spec;
    let is_plain = spec.with.is_empty()
        && spec.terms.is_empty()
        && spec.rules.is_empty()
        && structure.objective.is_none()
        && spec.regions.is_none();
    let mut grade = Grade {
        is_calibrated: is_plain
            && spec.family == Some(Family::Sudoku)
            && structure.shape.cells() == 81,
        ..Grade::default()
    };
    if let Some(proof) = exhausted.proof {
        grade.is_impossible = true;
        grade.reason = Some(Message::new(proof));
    } else if exhausted.found.is_complete {
        grade.rating = Some(Rating::new(puzzle, &clues_of(puzzle)));
    } else {
        grade.reason = Some(message!(
            "it was not proved unique within the budget; raise {TIME_LIMIT} or {MAX_STEPS}"
        ));
    }
    Ok(grade)
}
