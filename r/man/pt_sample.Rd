\name{pt_sample}
\alias{pt_sample}
\alias{pt_fit}
\title{Draw Grids, and Fit Lambda}
\description{
  \code{pt_sample} draws solutions that are all equally likely. With \code{lambda}, it draws any grids from
  \eqn{\exp(-\lambda Q)}{exp(-lambda Q)}. \code{pt_fit} estimates the \eqn{\lambda}{lambda} that grids were drawn
  with, by maximum likelihood.
}
\usage{
pt_sample(puzzle, ...)
pt_fit(puzzle, grids, ...)
}
\arguments{
  \item{puzzle}{A \link[=ptsolve-package]{puzzle}.}
  \item{grids}{An array of rows x columns x grids, a list of matrices, or a path.}
  \item{\dots}{Further \link[=ptsolve-package]{options}. Those of \code{pt_sample} include \code{draws},
    \code{lambda}, and \code{weights} such as \code{c(diagonals = 2)}. Those of \code{pt_fit} include
    \code{by_kind} and \code{plot}.}
}
\value{
  \code{pt_sample} returns an array of rows x columns x draws, whose attributes are the \code{seed} and each
  draw's \code{q}, and what \code{\link{pt_long}} needs. If the budget ends first there are fewer draws, and a warning.

  \code{pt_fit} returns a data frame with a row for each \eqn{\lambda}{lambda}: the estimate \code{lambda}, its
  standard error \code{se}, the 95\% interval from \code{low} to \code{high}, and the Monte Carlo error
  \code{mc_se}. If every grid is a solution, the estimate is infinite.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  draws <- pt_sample("magic:4", draws = 300, lambda = 0.3, seed = 1)
  pt_fit("magic:4", draws, seed = 1)[c("lambda", "low", "high")]
})
}
