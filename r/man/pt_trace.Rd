\name{pt_trace}
\alias{pt_trace}
\alias{plot.pt_trace}
\title{Record Q Along a Run}
\description{
  \code{pt_trace} records Q, and carries on past a hit. \code{plot} draws it for up to four rungs, with a dot at
  each recorded step that has Q = 0. If the puzzle has an objective, it draws that instead.
}
\usage{
pt_trace(puzzle, ..., steps = 1e4)
\method{plot}{pt_trace}(x, ...)
}
\arguments{
  \item{puzzle}{A \link[=ptsolve-package]{puzzle}.}
  \item{\dots}{Further \link[=ptsolve-package]{options}, such as \code{burn_in} and \code{every}.
    \code{plot} takes those of \code{\link{plot.default}}.}
  \item{steps}{The steps of each replica.}
  \item{x}{A result of \code{pt_trace}.}
}
\value{
  A data frame with a row for each rung at each recorded step. It has \code{step}, \code{lambda}, \code{q}, and
  the part of Q that comes from each kind of term, and any \code{objective}. Its attributes are the \code{seed},
  and the lines of a \code{summary} with the first hit and the last grid.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  chain <- pt_trace("magic8", lambda = 1, steps = 1e5, every = 50)
  plot(chain)
  writeLines(attr(chain, "summary"))
})
}
