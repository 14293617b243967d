# Reads the command's JSON and CSV.

# All other columns of a CSV are numbers.
text_columns <- c(
  "puzzle", "puzzle_hash", "method", "status", "ladder", "energy", "moves", "kernel", "version",
  "stated_kernel", "sense", "kernels"
)

# A double may round a seed of this many digits, so such a seed is text.
long_seed <- "[0-9]{16,}"

parse_json <- function(text) {
  text <- gsub(paste0("(\"seed\":)(", long_seed, ")"), "\\1\"\\2\"", text, perl = TRUE)
  jsonlite::parse_json(text, simplifyVector = TRUE)
}

# One list for each line of JSON. A missing grid is NULL, and any other missing field is NA.
as_records <- function(lines) {
  lapply(lines, function(line) {
    record <- parse_json(line)
    record[vapply(record, is.null, logical(1)) & !names(record) %in% c("grid", "nearest")] <- NA
    widen_steps(record)
  })
}

only_record <- function(lines, plural_function) {
  if (length(lines) != 1) {
    fail("this is ", length(lines), " puzzles and not one; use ", plural_function)
  }
  as_records(lines)[[1]]
}

# One row for each line of JSON.
as_frame <- function(lines) {
  widen_steps(parse_json(paste0("[", paste(lines, collapse = ","), "]")))
}

# A sum of R's integers would soon overflow.
widen_steps <- function(fields) {
  if (is.integer(fields[["steps"]])) {
    fields$steps <- as.numeric(fields$steps)
  }
  fields
}

# The rows of a CSV file. There are none if it is missing or empty.
read_rows <- function(file) {
  if (!isTRUE(file.size(file) > 0)) {
    return(data.frame())
  }
  rows <- utils::read.csv(file, colClasses = "character", na.strings = "", check.names = FALSE,
                          encoding = "UTF-8")
  for (name in setdiff(names(rows), text_columns)) {
    rows[[name]] <- as_numbers(rows[[name]], name)
  }
  rows
}

# Truth values are logical, and long seeds stay text.
as_numbers <- function(words, name) {
  if (any(words %in% c("true", "false"))) {
    return(as.logical(words))
  }
  if (endsWith(name, "seed") && any(grepl(long_seed, words))) words else as.numeric(words)
}

write_rows <- function(rows, file) {
  as_fields <- function(values) {
    words <- as_words(values)
    ifelse(is.na(words), "", in_quotes(words))
  }
  lines <- do.call(paste, c(unname(lapply(rows, as_fields)), sep = ","))
  write_utf8(c(paste(as_fields(names(rows)), collapse = ","), lines), file)
}

# Runs a command that appends to the file `options$csv`. Returns it with the `rows` that it added, or with
# all rows if it resumed the file.
run_for_rows <- function(name, puzzles, options) {
  if (is.null(options[["csv"]])) {
    options$csv <- tempfile(fileext = ".csv")
    on.exit(unlink(options$csv))
  }
  # A torn last line may be removed, so the new rows are counted from the end.
  lines_before <- count_lines(options$csv)
  ran <- run_command(name, puzzles, options)
  added <- count_lines(options$csv) - max(lines_before, 1)
  if (added <= 0) {
    fail_if_refused(ran)
  }
  warn_unless_done(ran)
  rows <- read_rows(options$csv)
  ran$rows <- if (isTRUE(options[["resume"]])) rows else utils::tail(rows, max(added, 0))
  rownames(ran$rows) <- NULL
  ran
}

count_lines <- function(file) {
  if (!utils::file_test("-f", file)) {
    return(0)
  }
  sum(readBin(file, "raw", file.size(file)) == charToRaw("\n"))
}
