\name{pt_long}
\alias{pt_long}
\alias{as.data.frame.pt_result}
\alias{print.pt_result}
\title{Grids in the Long Format}
\description{Turns solutions or draws into a data frame with a row for each cell, as \code{\link{aov}} wants it.}
\usage{
pt_long(x)
\method{as.data.frame}{pt_result}(x, ...)
}
\arguments{
  \item{x}{What \code{\link{pt_solve}}, \code{\link{pt_solve_each}} or \code{\link{pt_sample}} has returned.}
  \item{\dots}{Not used.}
}
\value{
  A data frame with the name of the \code{puzzle}, the number of the \code{grid}, and the factors \code{row},
  \code{column} and \code{value}. A Graeco-Latin square has the factor \code{second} too. The levels of values are
  their labels, if the puzzle has any. A result without a grid has no rows.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  as.data.frame(pt_solve("latin:3", labels = c("control", "low", "high")))
  head(pt_long(pt_sample("latin:4", draws = 2)))
})
}
