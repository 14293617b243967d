# Writes matrices as the text of grids.

# Text without dimensions is a name, a path or the text of a grid, which the command reads as it is.
is_grid <- function(value) {
  !is.null(dim(value)) || is.numeric(value)
}

# An array of rows x columns x grids, or a single grid, as a list of grids. Anything else stays as it is.
split_grids <- function(value) {
  if (length(dim(value)) == 3) {
    return(asplit(value, 3))
  }
  if (is_grid(value)) list(value) else value
}

# One line for each row, with a dot for each blank. A plain vector is one row.
grid_lines <- function(grid) {
  if (length(dim(grid)) > 2) {
    fail("a grid must be a matrix; that of a cube has its layers one below the other")
  }
  grid <- if (length(dim(grid)) == 2) as.matrix(grid) else rbind(grid)
  if (is.numeric(grid) && any(grid != round(grid), na.rm = TRUE)) {
    fail("a grid must hold whole numbers")
  }
  words <- trimws(as_words(grid))
  words[is.na(words) | words == ""] <- "."
  # A quote in front says that a number is a label, and no value.
  if (!is.numeric(grid)) {
    words <- sub("^(-?[0-9]+)$", "'\\1", words)
  }
  apply(matrix(words, nrow(grid)), 1, paste, collapse = " ")
}

sudoku_line <- function(grid) {
  if (length(dim(grid)) != 2 || nrow(grid) != ncol(grid)) {
    fail("a sudoku must be a square matrix, or text")
  }
  paste(grid_lines(grid), collapse = " ")
}

# The path of a file with some grids: a matrix, a list of them, or an array of rows x columns x grids.
# If they are not a path already, they are written to `file`.
grids_file <- function(grids, file) {
  grids <- split_grids(grids)
  if (!is.list(grids)) {
    return(grids)
  }
  write_utf8(as.character(unlist(lapply(grids, filled_lines))), file)
  file
}

# Numbers go as JSON, where they are values even if they could be labels. Results hold values.
filled_lines <- function(grid) {
  lines <- grid_lines(grid)
  if (!is.numeric(grid)) {
    return(c(lines, ""))
  }
  rows <- gsub(".", "null", chartr(" ", ",", lines), fixed = TRUE)
  paste0("{\"grid\": [", paste0("[", rows, "]", collapse = ","), "]}")
}
