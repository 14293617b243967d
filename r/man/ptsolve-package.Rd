\name{ptsolve-package}
\alias{ptsolve-package}
\alias{ptsolve}
\docType{package}
\title{Sudoku and Magic Squares by Parallel Tempering}
\description{
  Each grid has a cost Q, which is 0 exactly at a solution. Markov chains sample grids from
  \eqn{\exp(-\lambda Q)}{exp(-lambda Q)} until one has Q = 0. Each function runs the \command{pt-solve} command
  (see \code{\link{pt_command}}), and gives the same result for a seed. This page has what they share.
}
\section{Puzzles}{
  A puzzle is a preset such as \code{"magic10"}, a family and a side such as \code{"magic:5"} or
  \code{"sudoku:9"}, a bare grid such as \code{"grid:3x5"},
  the path of a file, a sudoku as one word, or a sudoku as a square matrix. Several are a
  character vector, a list, or an array of rows x columns x puzzles. In a matrix, \code{NA} is a blank. So is 0,
  unless it is one of the puzzle's values.
}
\section{Options}{
  Options are named arguments, spelled as the command's flags with \code{_} for \code{-}. But \code{--with} is
  \code{properties}, and \code{--rule} is \code{rules}. A switch is \code{TRUE}, and \code{NULL} leaves an option
  out. \command{pt-solve COMMAND --help} lists them all. These change the puzzle:
  \describe{
    \item{\code{properties}}{Such as \code{c("pandiagonal", "associative")}.}
    \item{\code{givens}, \code{regions}}{Fixed cells, and a jigsaw's map: a matrix, text or a path.}
    \item{\code{values}, \code{sum}}{The numbers to place, or \code{"any"}; the magic sum.}
    \item{\code{labels}}{Names for the values in ascending order, for givens and for \code{\link{pt_long}}.}
    \item{\code{blocks}}{The rows and columns of a block, as \code{c(2, 3)}.}
    \item{\code{rules}, \code{everywhere}}{Conditions such as \code{"r1c1 < r1c2"}: as they stand, or at every
      shift, turn and mirror image.}
    \item{\code{data}}{Tables for the rules, as a named list of whole numbers, vectors, matrices, data frames or
      paths. One of over 100,000 characters (4,000 on Windows) goes through a temporary file, whose path is part
      of the puzzle's name. So give a path for such a table if a batch is to be resumed.}
    \item{\code{pools}}{For a bare grid: the values are shared out over the \code{"grid"}, or stand in each of the
      \code{"rows"} or \code{"columns"}, or each of the \code{"cells"} takes any of them.}
    \item{\code{minimize}, \code{maximize}}{An objective, such as \code{"r1c1 * r1c2"}. The rules still hold.}
    \item{\code{soft}}{Kinds of term that may be broken, such as \code{"pairs"}. Their part of Q is minimised.}
    \item{\code{goal}}{Only a grid whose objective is as good as this is a solution.}
    \item{\code{start}}{A full grid to search from: a matrix, text or a path. The result is never worse.}
  }
  These change the search:
  \describe{
    \item{\code{kernel}}{The kernel that takes every step, such as \code{"sums"}, or \code{"auto"}.}
    \item{\code{copies}}{The ladders that a search runs side by side, or \code{"auto"}.}
    \item{\code{replicas}, \code{ladder}}{The number of chains; the ends of their ladder, as \code{c(1, 3)}, or
      \code{"auto"}.}
    \item{\code{lambda}}{Run one chain at this \eqn{\lambda}{lambda}.}
    \item{\code{paper}}{Take the Q and the swaps of Hjort's paper.}
    \item{\code{time_limit}, \code{max_steps}}{The budget of each run, which is 30 seconds by default.}
    \item{\code{threads}}{The most threads to use. It never changes the result.}
    \item{\code{seed}}{Without it, a seed is drawn from R's generator, so \code{\link{set.seed}} repeats a
      result. A seed of more than 15 digits should be given as text, and is returned so.}
  }
}
\section{Conditions}{
  Bad input is an error of the class \code{ptsolve_error}, with the command's message. It also has the class
  \code{ptsolve_impossible} if a function needs a solution and the puzzle is proved to have none, or
  \code{ptsolve_missing} if the command is not found. A note, a doubt or a partial result is a warning of the
  class \code{ptsolve_note}.

  An interrupt stops the command, and returns nothing. So give a long batch a \code{csv}, which keeps its rows.
}
\references{
  N. L. Hjort (2026), \emph{Sudoku Solving and Finding Magic Squares by Probability Models and Markov Chains}.
}
\examples{
if (nzchar(pt_command(must_work = FALSE))) withAutoprint({
  pt_solve("magic:4", values = 11:26, rules = "r1c1 < r1c2")$grid
  tryCatch(pt_solve("magic10", replicas = 0), ptsolve_error = conditionMessage)
})
}
