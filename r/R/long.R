# Grids in the long format: a data frame with a row for each cell.

pt_long <- function(x) {
  if (inherits(x, "pt_result")) {
    x <- list(x)
  }
  if (is.array(x) && length(dim(x)) == 3) {
    return(long_frame(x, utils::modifyList(list(puzzle = NA_character_), attributes(x))))
  }
  if (!is.list(x) || !all(vapply(x, inherits, logical(1), "pt_result"))) {
    fail("`x` must be what pt_solve, pt_solve_each or pt_sample has returned")
  }
  solved <- Filter(function(result) !is.null(result$grid), x)
  if (length(solved) == 0) {
    return(long_frame(array(integer(), c(0, 0, 0)), list(puzzle = character())))
  }
  puzzles <- vapply(solved, function(result) result$puzzle, "")
  of_puzzle <- function(results) {
    grids <- lapply(results, function(result) result$grid)
    long_frame(array(unlist(grids), c(dim(grids[[1]]), length(grids))), results[[1]])
  }
  frames <- lapply(unname(split(solved, factor(puzzles, unique(puzzles)))), of_puzzle)
  if (length(unique(lengths(frames))) > 1) {
    fail("a pair of squares has a further column, and cannot share a long table with other puzzles")
  }
  do.call(rbind, frames)
}

as.data.frame.pt_result <- function(x, ...) {
  pt_long(x)
}

print.pt_result <- function(x, ...) {
  print(unclass(x), ...)
  invisible(x)
}

# `grids` is an array of rows x columns x grids.
# `fields` has the `puzzle`, and may have `squares` and `labels`.
long_frame <- function(grids, fields) {
  squares <- max(1, fields[["squares"]])
  rows <- dim(grids)[1] / squares
  cells <- expand.grid(column = seq_len(dim(grids)[2]), row = seq_len(rows), grid = seq_len(dim(grids)[3]))
  frame <- data.frame(
    puzzle = rep(fields[["puzzle"]], nrow(cells)),
    grid = cells$grid,
    row = factor(cells$row),
    column = factor(cells$column)
  )
  labels <- fields[["labels"]]
  for (square in seq_len(squares)) {
    values <- grids[cbind(cells$row + (square - 1) * rows, cells$column, cells$grid)]
    levels <- if (is.null(labels)) sort(unique(values)) else labels$value
    names <- if (is.null(labels)) as_words(levels) else labels[[c("label", "second")[square]]]
    column <- c("value", "second")[square]
    frame[[column]] <- structure(match(values, levels), levels = names, class = "factor")
  }
  frame
}
