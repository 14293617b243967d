\name{pt_bench}
\alias{pt_bench}
\alias{pt_report}
\alias{plot.pt_hits}
\title{Measure, Summarise and Plot Hit Times}
\description{
  \code{pt_bench} makes many independent runs of each setting. \code{pt_report} summarises their times to a hit,
  and \code{plot} draws a panel for each puzzle, with a Kaplan-Meier curve and its 95\% band for each setting. A run without a hit counts as censored.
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
    \code{resume} and \code{shard}. Its \code{method}, \code{replicas}, \code{lambda}, \code{kernel}, \code{copies},
    \code{exchange_every}, \code{energy} and \code{moves} may be vectors, and its \code{ladder} a list such as
    \code{list("auto", c(0.5, 2.5))}. Those of \code{pt_report} are \code{across_puzzles}, \code{cores},
    \code{html} and \code{figures}. \code{plot} takes
    those of \code{\link{plot.default}}.}
}
\value{
  \code{pt_bench} returns a data frame with a row for each run that it made, or with the whole file if it resumed
  one. \code{pt_report} returns one with a row for each setting. The project's \file{docs/csv.md} defines their
  columns. \code{plot} invisibly returns its curves, as data frames of \code{time}, \code{share}, \code{low} and \code{high}.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  hits <- pt_bench("magic8", kernel = "sums", replicas = c(8, 32), runs = 30)
  pt_report(hits)[c("replicas", "median_steps", "median_steps_low", "median_steps_high")]
  plot(hits)

  row <- hits[1, ]
  again <- pt_solve(row$puzzle, seed = row$seed, kernel = row$stated_kernel,
                    replicas = row$replicas, ladder = row$ladder)
  again$steps == row$steps
})
}
