# The errors and warnings of the package.

fail <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "ptsolve_error")))
}

warn <- function(notes) {
  for (note in notes) {
    warning(warningCondition(note, class = "ptsolve_note"))
  }
}
