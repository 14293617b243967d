\name{pt_command}
\alias{pt_command}
\title{Find the Command}
\description{
  The package runs the \command{pt-solve} command. It takes the one that the option \code{ptsolve.command}
  names, or else the one on the path.

  To install the command, run \command{cargo install --locked --path .} or \command{pip install .} in a clone of
  pt-solve. The first starts faster.
}
\usage{
pt_command(must_work = TRUE)
}
\arguments{
  \item{must_work}{Whether a missing command is an error, which says how to install it.}
}
\value{The path of the command, or \code{""} if there is none. Without it, the examples, tests and vignette are skipped.}
\examples{
pt_command(must_work = FALSE)
}
