\name{pt_solve}
\alias{pt_solve}
\alias{pt_solve_each}
\title{Solve Puzzles}
\description{Searches for a solution of one puzzle, or of each of several. A verifier checks every grid.}
\usage{
pt_solve(puzzle, ..., solutions = NULL, diagnostics = FALSE)
pt_solve_each(puzzles, ...)
}
\arguments{
  \item{puzzle, puzzles}{A \link[=ptsolve-package]{puzzle}; several, or a file of them.}
  \item{\dots}{Further \link[=ptsolve-package]{options}.}
  \item{solutions}{How many different solutions to find, or \code{"all"} to enumerate them.}
  \item{diagnostics}{Whether to add a data frame of what each rung of the ladder measured.}
}
\value{
  A list with the fields of the command's JSON, among them:
  \item{status}{\code{"solved"}; \code{"unsolved"} if the budget ended, which proves nothing; or
    \code{"impossible"}. Among several puzzles, one that cannot be read is \code{"invalid"}.}
  \item{grid}{The solution as a matrix, or \code{NULL}.}
  \item{objective, optimal}{For a puzzle with an objective: its value for \code{grid}, and whether that is proved
    to be the best. R rounds a value beyond \eqn{2^{53}}{2^53}.}
  \item{nearest, nearest_q}{If it is unsolved: the grid of lowest Q that was kept, and that Q. It is no solution.}
  \item{steps, seconds, seed}{The work that it took, and the seed that repeats it.}
  \item{reason}{Why it is impossible or invalid.}
  \code{\link[=pt_long]{as.data.frame}} gives it a row for each cell.
  \code{pt_solve_each} returns such a list for each puzzle. With \code{solutions}, there is one for each solution
  that was found, and a warning if they are too few.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  hit <- pt_solve("magic10", replicas = 32, seed = 7)
  colSums(hit$grid)

  givens <- matrix(NA, 5, 5)
  givens[3, 3] <- 1
  pt_solve("magic:5", properties = "pandiagonal", givens = givens)$grid

  pt_solve("hypercube:10x2", max_steps = 1e6)[c("grid", "objective")]

  length(pt_solve("magic:3", solutions = "all"))
  sapply(pt_solve_each(c("sudoku", "magic:2")), function(one) one$status)
})
}
