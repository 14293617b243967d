# Counts, draws and fits under exp(-lambda Q).

pt_count <- function(puzzle, ..., density = FALSE, diagnostics = FALSE) {
  if (isTRUE(density)) {
    density <- tempfile(fileext = ".csv")
    on.exit(unlink(density))
  }
  options <- list(..., density = if (!isFALSE(density)) density)
  ran <- run_with_diagnostics("count", puzzle, options, diagnostics)
  count <- with_diagnostics(only_record(ran$output, "pt_count_each"), ran)
  if (is.character(density)) {
    count$density <- read_rows(density)
  }
  count
}

pt_count_each <- function(puzzles, ...) {
  as_frame(run_for_json("count", puzzles, list(..., exact = TRUE), allows_invalid = TRUE)$output)
}

pt_sample <- function(puzzle, ...) {
  options <- with_seed(list(...))
  ran <- run_for_json("sample", puzzle, options)
  warn_unless_done(ran)
  if (length(ran$output) == 0) {
    return(array(integer(), c(0, 0, 0)))
  }
  draws <- as_frame(ran$output)
  structure(
    array(unlist(draws$grid), c(dim(draws$grid[[1]]), nrow(draws))),
    q = draws$q, seed = options$seed,
    puzzle = draws$puzzle[[1]], squares = draws[["squares"]][[1]], labels = draws[["labels"]][[1]]
  )
}

pt_fit <- function(puzzle, grids, ...) {
  file <- tempfile()
  on.exit(unlink(file))
  fits <- as_frame(run_for_json("fit", puzzle, with_seed(list(..., grids = grids_file(grids, file))))$output)
  figures <- c("lambda", "se", "low", "high", "mc_se")
  fits[figures] <- lapply(fits[figures], as.numeric)
  # JSON has no infinity. Grids that are all solutions give only a lower bound.
  fits[is.na(fits$lambda) & !is.na(fits$low), c("lambda", "high")] <- Inf
  fits
}
