\name{pt_candidates}
\alias{pt_candidates}
\title{Find Where a Puzzle Is Ambiguous}
\description{
  Finds the values that each cell has in some solution, by backtracking.
}
\usage{
pt_candidates(puzzle, ...)
}
\arguments{
  \item{puzzle}{A \link[=ptsolve-package]{puzzle}.}
  \item{\dots}{Further \link[=ptsolve-package]{options}, such as \code{time_limit}.}
}
\value{
  A list. Its \code{candidates} is a matrix with an ascending vector for each cell, and \code{open_cells} counts the
  cells with several values. If the budget ends first, \code{complete} is false, and \code{undecided} holds the values
  that were neither found nor ruled out. If there is no solution, \code{status} is \code{"impossible"}.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  pt_candidates("magic:3")$candidates[[1, 1]]
})
}
