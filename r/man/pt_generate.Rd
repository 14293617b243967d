\name{pt_generate}
\alias{pt_generate}
\alias{pt_grade}
\alias{pt_grade_each}
\title{Make and Grade Puzzles}
\description{
  \code{pt_generate} makes puzzles of a kind, each with exactly one solution, and keeps the givens of
  \code{puzzle}. \code{pt_grade} says how hard a puzzle is for people. One with several solutions is an error, or
  has the status \code{"invalid"} in \code{pt_grade_each}.
}
\usage{
pt_generate(puzzle, ..., puzzles = 1)
pt_grade(puzzle, ...)
pt_grade_each(puzzles, ...)
}
\arguments{
  \item{puzzle}{A \link[=ptsolve-package]{puzzle}.}
  \item{puzzles}{How many to make. For \code{pt_grade_each}, several puzzles or a file of them.}
  \item{\dots}{Further \link[=ptsolve-package]{options}. Those of \code{pt_generate} include \code{symmetry},
    \code{difficulty}, \code{clues} (a number, or a share such as \code{"45\%"}), \code{ambiguous}, and
    \code{html} for sheets to print.}
}
\value{
  \code{pt_generate} returns a list with an item for each puzzle. Each has \code{givens}, a matrix with \code{NA}
  for a blank; the solution \code{grid}; and \code{clues}, \code{unique}, \code{minimal}, \code{difficulty} and
  \code{score}. If the budget of a puzzle ends first, the list ends there, and a warning says how near it
  came.

  \code{pt_grade} returns a list with \code{status}, \code{difficulty}, \code{score} and \code{calibrated}, and
  \code{pt_grade_each} a data frame of those. Only for a plain 9x9 sudoku is the score calibrated against people's
  times.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  made <- pt_generate("sudoku:9", puzzles = 2, difficulty = "hard", symmetry = "half-turn")
  print(made[[1]]$givens, na.print = ".")
  pt_grade(made[[1]]$givens)$score
})
}
