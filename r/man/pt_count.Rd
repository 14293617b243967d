\name{pt_count}
\alias{pt_count}
\alias{pt_count_each}
\title{Count Solutions}
\description{
  \code{pt_count} estimates the number of solutions, and uses its whole budget for that. With \code{exact = TRUE}
  it enumerates them, as \code{pt_count_each} does for several puzzles.
}
\usage{
pt_count(puzzle, ..., density = FALSE, diagnostics = FALSE)
pt_count_each(puzzles, ...)
}
\arguments{
  \item{puzzle, puzzles}{A \link[=ptsolve-package]{puzzle}; several, or a file of them.}
  \item{\dots}{Further \link[=ptsolve-package]{options}.}
  \item{density}{Whether to add a data frame with the number of grids at each Q. A path also writes it there.}
  \item{diagnostics}{Whether to add a data frame of what each rung of the ladder measured.}
}
\value{
  A list with the fields of the command's JSON, or a data frame with a row for each puzzle. Among them:
  \item{log10, log10_se}{The decimal logarithm of the count, and its standard error.}
  \item{count}{The count as text, because it can be too large for a double.}
  \item{exact, reliable, reason}{Whether it is exact; whether the chains mixed; and if not, what to change.}
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  10^pt_count("magic:4", max_steps = 3e8, seed = 1)$log10
  pt_count_each(c("magic:3", "sudoku:4"))$count
})
}
