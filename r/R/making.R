# Making and grading puzzles, and finding where a draft is ambiguous.

pt_generate <- function(puzzle, ..., puzzles = 1) {
  ran <- run_for_json("generate", puzzle, with_seed(list(..., puzzles = puzzles)))
  warn_unless_done(ran)
  as_records(ran$output)
}

pt_grade <- function(puzzle, ...) {
  only_record(run_for_json("grade", puzzle, list(...))$output, "pt_grade_each")
}

pt_grade_each <- function(puzzles, ...) {
  as_frame(run_for_json("grade", puzzles, list(...), allows_invalid = TRUE)$output)
}

pt_candidates <- function(puzzle, ...) {
  ran <- run_for_json("candidates", puzzle, list(...))
  found <- as_records(ran$output)[[1]]
  # Simplified, lists of one length would become an array.
  nested <- jsonlite::parse_json(ran$output)
  for (name in c("candidates", "undecided")) {
    cells <- lapply(do.call(c, nested[[name]]), function(values) c(integer(0), unlist(values)))
    found[[name]] <- matrix(cells, nrow = length(nested[[name]]), byrow = TRUE)
  }
  found
}
