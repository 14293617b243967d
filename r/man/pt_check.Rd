\name{pt_check}
\alias{pt_check}
\title{Check a Grid}
\description{Scores a filled grid, and names what it breaks.}
\usage{
pt_check(puzzle, grid, ...)
}
\arguments{
  \item{puzzle}{A \link[=ptsolve-package]{puzzle}.}
  \item{grid}{A matrix, text or a path.}
  \item{\dots}{Further \link[=ptsolve-package]{options} of the puzzle.}
}
\value{
  A list with \code{solved}, \code{q}, \code{objective} and \code{broken}. The last is a data frame with a row for each
  fault: its \code{name}, how far off it is (\code{by}), and a \code{message}.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  pt_check("magic:3", matrix(1:9, 3))$broken
})
}
