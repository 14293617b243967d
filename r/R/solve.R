# Solving and checking.

pt_solve <- function(puzzle, ..., solutions = NULL, diagnostics = FALSE) {
  ran <- run_with_diagnostics("solve", puzzle, list(..., solutions = solutions), diagnostics)
  if (is.null(solutions)) {
    return(as_result(with_diagnostics(only_record(ran$output, "pt_solve_each"), ran)))
  }
  warn_unless_done(ran)
  solved <- Filter(function(result) result$status == "solved", as_records(ran$output))
  lapply(lapply(solved, with_diagnostics, ran), as_result)
}

pt_solve_each <- function(puzzles, ...) {
  ran <- run_for_json("solve", puzzles, with_seed(list(...)), allows_invalid = TRUE)
  lapply(as_records(ran$output), as_result)
}

as_result <- function(record) {
  structure(record, class = c("pt_result", "list"))
}

pt_check <- function(puzzle, grid, ...) {
  file <- tempfile()
  on.exit(unlink(file))
  verdict <- as_records(run_for_json("check", puzzle, list(..., grid = grids_file(grid, file)))$output)[[1]]
  if (verdict$solved) {
    verdict$broken <- data.frame(name = character(), by = numeric(), message = character())
  }
  verdict
}

# As `run_for_json`. If they are wanted, the rows of the ladder's `diagnostics` come with it.
run_with_diagnostics <- function(name, puzzle, options, are_wanted) {
  if (are_wanted && is.null(options[["diagnostics_csv"]])) {
    options$diagnostics_csv <- tempfile(fileext = ".csv")
    on.exit(unlink(options$diagnostics_csv))
  }
  ran <- run_for_json(name, puzzle, with_seed(options))
  if (are_wanted) {
    ran$diagnostics <- read_rows(options$diagnostics_csv)
  }
  ran
}

# Adds to a result the diagnostics of its own run, and the advice for a run that found nothing.
with_diagnostics <- function(result, ran) {
  rows <- ran$diagnostics
  if (!is.null(rows)) {
    result$diagnostics <- rows[as_words(rows$seed) %in% as_words(result$seed), ]
  }
  advice <- grep("^advice: ", ran$remarks, value = TRUE)
  if (result$status == "unsolved" && length(advice) > 0) {
    result$advice <- sub("^advice: ", "", advice[[1]])
  }
  result
}
