skip_without_command <- function() {
  testthat::skip_if_not(nzchar(pt_command(must_work = FALSE)), "the command pt-solve is not installed")
}

# What the command itself prints as JSON.
from_command <- function(words) {
  jsonlite::parse_json(system2(pt_command(), c(words, "--format json"), stdout = TRUE), simplifyVector = TRUE)
}

with_options <- function(new, code) {
  old <- options(new)
  on.exit(options(old))
  code
}

in_new_folder <- function(code) {
  folder <- tempfile()
  dir.create(folder)
  old <- setwd(folder)
  on.exit(setwd(old))
  code
}
