# Spells R's values as the command reads them.

flag_names <- c(properties = "with", rules = "rule")
repeated_options <- c("data", "everywhere", "properties", "rules")
output_options <- c("csv", "density", "diagnostics_csv", "figures", "html", "plot")
file_options <- c(output_options, "givens", "grid", "grids", "regions", "start")

as_flags <- function(options) {
  unlist(Map(as_flag, names(options), options), use.names = FALSE)
}

flag_of <- function(name) {
  paste0("--", if (name %in% names(flag_names)) flag_names[[name]] else chartr("_", "-", name))
}

as_flag <- function(name, value) {
  flag <- flag_of(name)
  if (is.null(value) || isFALSE(value)) {
    return(NULL)
  }
  if (isTRUE(value)) {
    return(flag)
  }
  if (!is_data(value) || (length(value) == 0 && !name %in% repeated_options)) {
    fail("`", name, "` must be text or numbers, with no NA")
  }
  # With `=`, a value that starts with a dash is not taken for a flag.
  paste0(flag, "=", flag_values(name, value), recycle0 = TRUE)
}

is_data <- function(value) {
  (is.atomic(value) || is.list(value)) && !anyNA(value, recursive = TRUE)
}

# One text for each time that the flag is given.
flag_values <- function(name, value) {
  if (name == "regions" && is_grid(value)) {
    return(paste(grid_lines(value), collapse = " "))
  }
  if (name == "ladder" && is.numeric(value)) {
    value <- list(value)
  }
  words <- if (is.list(value)) vapply(value, joined, "", ":") else as_words(value)
  if (name %in% repeated_options) {
    return(words)
  }
  switch(name,
    blocks = joined(words, "x"),
    labels = if (length(words) == 1) words else joined(in_quotes(words), ","),
    shard = joined(words, "/"),
    values = joined(if (is.numeric(value)) as_ranges(value) else words, ","),
    weights = joined(paste0(names(value), if (!is.null(names(value))) "=", words), ","),
    joined(if (name %in% file_options) expand_home(words) else words, ",")
  )
}

joined <- function(values, separator) {
  paste(as_words(values), collapse = separator)
}

# As fields of a CSV.
in_quotes <- function(words) {
  paste0("\"", gsub("\"", "\"\"", words), "\"")
}

# Numbers keep every digit, whatever the options `OutDec` and `scipen` are.
as_words <- function(values) {
  if (!is.numeric(values)) {
    return(as_utf8(as.character(values)))
  }
  values <- as.numeric(values)
  words <- sprintf("%.15g", values)
  is_whole <- which(values == round(values))
  words[is_whole] <- sprintf("%.0f", values[is_whole])
  words[is.na(values)] <- NA
  is_rounded <- which(as.numeric(words) != values)
  words[is_rounded] <- sprintf("%.17g", values[is_rounded])
  words
}

# Each run of consecutive numbers as a range, such as 1..16.
as_ranges <- function(numbers) {
  starts <- c(TRUE, diff(as.numeric(numbers)) != 1)
  first <- as_words(numbers[starts])
  last <- as_words(numbers[c(starts[-1], TRUE)])
  ifelse(first == last, first, paste0(first, "..", last))
}

expand_home <- function(paths) {
  is_at_home <- startsWith(paths, "~/")
  paths[is_at_home] <- path.expand(paths[is_at_home])
  paths
}
