\name{pt_bench}
\alias{pt_bench}
\alias{pt_report}
\alias{plot.pt_hits}
\title{Measure, Summarise and Plot Hit Times}
\description{
  \code{pt_bench} makes many independent runs of each setting. \code{pt_report} summarises their times to a hit,
  and \code{plot} draws a Kaplan-Meier curve for each setting. A run without a hit counts as censored.
}
\usage{
pt_bench(puzzles, ...)
pt_report(hits, ...)
\method{plot}{pt_hits}(x, time = c("steps", "seconds"), ...)
}
\arguments{
  \item{puzzles}{A \link[=ptsolve-package]{puzzle}, or several.}
  \item{hits}{A data frame of hit times, or the paths of CSV files.}
  \item{x}{A result of \code{pt_bench}.}
  \item{time}{The measure of time.}
  \item{\dots}{Further \link[=ptsolve-package]{options}. Those of \code{pt_bench} include \code{runs}, \code{csv},
    \code{resume} and \code{shard}. Its \code{method}, \code{replicas}, \code{kernel}, \code{copies} and \code{lambda} may be vectors, and its
    \code{ladder} a list. Those of \code{pt_report} are \code{across_puzzles} and \code{html}. \code{plot} takes
    those of \code{\link{plot.default}}.}
}
\value{
  \code{pt_bench} returns a data frame with a row for each run that it made, or with the whole file if it resumed
  one. \code{pt_report} returns one with a row for each setting. The project's \file{docs/csv.md} defines their
  columns. \code{plot} invisibly returns its curves.
}
\examples{
hits <- pt_bench("magic8", replicas = c(8, 32), runs = 30)
pt_report(hits)[c("replicas", "median_steps", "median_steps_low", "median_steps_high")]
plot(hits)
}
