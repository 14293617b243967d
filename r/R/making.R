# Making and grading puzzles.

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
