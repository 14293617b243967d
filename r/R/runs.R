# Hit times and traces.

pt_bench <- function(puzzles, ...) {
  rows <- run_for_rows("bench", puzzles, with_seed(list(...)))$rows
  # The command writes rows as their runs finish, which differs from one call to the next.
  columns <- intersect(c(setting_columns, "run"), names(rows))
  rows <- rows[do.call(order, c(unname(rows[columns]), method = "radix")), ]
  rownames(rows) <- NULL
  structure(rows, class = c("pt_hits", "data.frame"))
}

pt_report <- function(hits, ...) {
  files <- tempfile(c("hits", "report"), fileext = ".csv")
  on.exit(unlink(files))
  if (is.data.frame(hits)) {
    write_rows(hits, files[[1]])
    hits <- files[[1]]
  }
  ran <- run_command("report", hits, list(..., format = "csv"))
  fail_if_refused(ran)
  write_utf8(ran$output, files[[2]])
  read_rows(files[[2]])
}

pt_trace <- function(puzzle, ..., steps = 1e4) {
  options <- with_seed(list(..., steps = steps))
  ran <- run_for_rows("trace", puzzle, options)
  structure(ran$rows, class = c("pt_trace", "data.frame"), seed = options$seed, summary = ran$output)
}

# The runs of one setting agree in these.
setting_columns <- c(
  "puzzle", "puzzle_hash", "method", "replicas", "ladder", "exchange_every", "energy", "moves", "presolve",
  "time_limit", "max_steps", "version", "stated_copies", "stated_kernel"
)
