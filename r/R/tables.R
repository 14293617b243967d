# Writes the tables of the option `data` as the command reads them.

# A longer table goes to a file, as the system limits each word of a command line.
most_table_characters <- function() {
  if (.Platform$OS.type == "windows") most_characters else 100000
}

# One word NAME=TABLE for each table of a named list. Any files are written to `folder`.
named_tables <- function(data, folder) {
  if (!is.list(data) || length(names(data)) < length(data) || !all(nzchar(names(data)))) {
    fail("`data` must be a list with names, such as list(d = distances)")
  }
  files <- file.path(folder, seq_along(data))
  paste0(names(data), "=", as.character(Map(table_word, names(data), data, files)), recycle0 = TRUE)
}

table_word <- function(name, table, file) {
  if (is.character(table) && length(table) == 1) {
    return(expand_home(table))
  }
  lines <- table_lines(name, table)
  if (sum(nchar(lines) + 1) <= most_table_characters()) {
    return(paste(lines, collapse = ";"))
  }
  dir.create(dirname(file), showWarnings = FALSE)
  # In brackets, no row can be taken for a header.
  write_utf8(paste0("[", lines, "]"), file)
  file
}

# One line for each row. A plain vector is one row.
table_lines <- function(name, table) {
  if (is.data.frame(table) || inherits(table, "dist")) {
    table <- as.matrix(table)
  }
  is_whole <- (is.numeric(table) || is.logical(table)) && all(is.finite(table) & table == round(table))
  if (!is_whole || length(table) == 0 || length(dim(table)) > 2) {
    fail("`data$", name, "` must be a file, or a vector or matrix of whole numbers with no NA")
  }
  rows <- if (length(dim(table)) == 2) nrow(table) else 1
  apply(matrix(as_words(as.numeric(table)), rows), 1, paste, collapse = ",")
}
