# Runs one command of pt-solve, and turns what it says on standard error into R's conditions.

exit_codes <- list(done = 0, not_found = 1, bad_input = 2, impossible = 3)

# A command line on Windows holds about twice as many characters. More sudoku go to standard input.
most_characters <- 4000

# Returns the exit code, the lines of output, and the `remarks`: the lines of standard error that were no
# notes. `puzzles` are names, paths or sudoku, and `options` is a list of keywords.
run_command <- function(name, puzzles, options) {
  check_options(name, options)
  options <- read_as_columns(options)
  sources <- as_sources(puzzles)
  input <- sources$input
  if (is_grid(options[["givens"]])) {
    if (length(input) > 0) {
      fail("a sudoku that is a matrix has its givens already; leave out `givens`")
    }
    input <- grid_lines(options[["givens"]])
    options$givens <- "-"
  }

  if (!is.null(options[["data"]])) {
    folder <- tempfile("tables")
    on.exit(unlink(folder, recursive = TRUE))
    options$data <- named_tables(options[["data"]], folder)
  }

  # The path of a temporary file would be part of the puzzle's name, and so of the seeds of a batch.
  if (is_grid(options[["start"]]) && length(input) == 0) {
    input <- grid_lines(options[["start"]])
    options$start <- "-"
  } else if (is_grid(options[["start"]])) {
    file <- tempfile("start")
    on.exit(unlink(file), add = TRUE)
    options$start <- grids_file(options[["start"]], file)
  }

  ran <- run_process(c(name, as_flags(options), "--", sources$words), input)
  is_note <- grepl("^(note|not reliable|density): ", ran$errors)
  warn(sub("^note: ", "", ran$errors[is_note]))
  ran$remarks <- sub("^error: ", "", ran$errors[!is_note])
  if (!ran$code %in% unlist(exit_codes)) {
    fail(paste(c(paste("pt-solve ended with exit code", ran$code), ran$remarks), collapse = "\n"))
  }
  ran
}

# As `run_command`, for a command that writes JSON. Bad input is an error. So is a puzzle without a solution,
# unless the command has a result that says so.
run_for_json <- function(name, puzzles, options, allows_invalid = FALSE) {
  ran <- run_command(name, puzzles, c(options, format = "json"))
  if (length(ran$output) == 0 || (ran$code == exit_codes$bad_input && !allows_invalid)) {
    fail_if_refused(ran)
  }
  ran
}

fail_if_refused <- function(ran) {
  if (ran$code >= exit_codes$bad_input) {
    class <- if (ran$code == exit_codes$impossible) "ptsolve_impossible"
    fail(paste(ran$remarks, collapse = "\n"), class = class)
  }
}

# For a command that gave only a part of what was asked.
warn_unless_done <- function(ran) {
  if (ran$code != exit_codes$done) {
    warn(paste(ran$remarks, collapse = "\n"))
  }
}

check_options <- function(name, options) {
  if (!all(nzchar(names(options)))) {
    fail("each option needs its name, as in `replicas = 32`")
  }
  for (option in intersect(names(options), output_options)) {
    if (identical(options[[option]], "-")) {
      fail("`", option, "` must be the path of a file")
    }
  }
  # The command never sees an option that is FALSE, and so cannot refuse it.
  switched_off <- names(Filter(isFALSE, options))
  known <- if (length(switched_off) > 0) flags_of_command(name)
  for (option in switched_off) {
    if (!flag_of(option) %in% known) {
      fail("`", option, "` is no option of ", name)
    }
  }
}

# A row of hit times has NA in these where they were not set.
may_be_missing <- c("replicas", "ladder", "exchange_every", "copies", "kernel", "time_limit", "max_steps")

# Lets a row of hit times be replayed, also one that `read.csv` has read.
read_as_columns <- function(options) {
  is_missing <- function(value) is.atomic(value) && length(value) == 1 && (is.na(value) || value == "")
  options <- options[!(names(options) %in% may_be_missing & vapply(options, is_missing, logical(1)))]
  if (has_lambda_as_ladder(options)) {
    names(options)[names(options) == "ladder"] <- "lambda"
  }
  options
}

# In the row of a single chain, `ladder` is its lambda.
has_lambda_as_ladder <- function(options) {
  words <- function(name) as.character(options[[name]])
  is_chain <- identical(words("method"), "chain") || identical(words("replicas"), "1")
  is_chain && is.null(options[["lambda"]]) && isFALSE(grepl("auto|[:,]", words("ladder")))
}

flags_of_command <- function(name) {
  help <- run_process(c(name, "--help"), character())$output
  unlist(regmatches(help, gregexpr("--[a-z][a-z-]*", help)))
}

# The puzzles as `words` for the command line, or else as lines of `input`.
as_sources <- function(puzzles) {
  if (length(puzzles) == 0 || is.function(puzzles)) {
    fail("no puzzle is given")
  }
  puzzles <- split_grids(puzzles)
  are_grids <- vapply(puzzles, is_grid, logical(1))
  if (!all(are_grids | vapply(puzzles, is_data, logical(1)))) {
    fail("a puzzle must be text or a matrix")
  }
  words <- unlist(lapply(puzzles, function(one) if (is_grid(one)) sudoku_line(one) else as_words(one)))
  # Unlike a sudoku, a name or a path has two small letters in a row.
  are_many <- sum(nchar(words, "bytes")) > most_characters && !any(grepl("[a-z]{2}", words, perl = TRUE))
  if (all(are_grids) || are_many) {
    return(list(words = "-", input = words))
  }
  list(words = expand_home(words), input = character())
}

# Without a seed, it comes from R's generator. The runs of a resumed or shared batch need a known one.
with_seed <- function(options) {
  if (is.null(options[["seed"]]) && is.null(options[["shard"]]) && !isTRUE(options[["resume"]])) {
    options$seed <- sample.int(.Machine$integer.max, 1)
  }
  options
}
