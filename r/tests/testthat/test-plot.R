as_hits <- function(..., method = "m") {
  structure(data.frame(..., method = method), class = c("pt_hits", "data.frame"))
}

# The curves that `plot` returns, with the `words` of the figure.
drawn <- function(hits, ...) {
  file <- tempfile()
  pdf(file, compress = FALSE, useKerning = FALSE)
  curves <- tryCatch(plot(hits, ...), finally = dev.off())
  lines <- grep(") Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE)
  structure(curves, words = sub("^.* Tm \\((.*)\\) Tj$", "\\1", lines))
}

test_that("a curve and its band allow for censoring, as survfit does", {
  skip_if_not_installed("survival")
  trial <- survival::aml
  hits <- as_hits(puzzle = "aml", seconds = trial$time, solved = trial$status)
  fit <- survival::survfit(survival::Surv(time, status) ~ 1, trial)
  expect_equal(unname(as.list(drawn(hits)[[1]])), list(fit$time, fit$surv, fit$lower, fit$upper))
})

test_that("each puzzle has a panel, whose legend is in the order of the numbers", {
  runs <- expand.grid(replicas = c(128, 8), ladder = c("10:20", "2:4", "auto"), puzzle = c("q", "p"),
                      stringsAsFactors = FALSE)
  curves <- drawn(as_hits(runs, steps = seq_len(12), solved = 1))
  settings <- paste0("replicas ", rep(c(8, 128), each = 3), ", ladder ", c("auto", "2:4", "10:20"))
  expect_named(curves, paste0(rep(c("q, ", "p, "), each = 6), settings))
  legend <- paste0("m, ", settings)
  expect_equal(grep("^(p|q|m, .*)$", attr(curves, "words"), value = TRUE), c("q", legend, "p", legend))
})

test_that("a chain is known by its lambda", {
  hits <- as_hits(puzzle = "p", method = c("chain", "chain", "tempering"), replicas = c(1, 1, 32),
                  ladder = c("10", "2", "auto"), steps = 1, solved = 1)
  expect_equal(tail(attr(drawn(hits), "words"), 3), c("chain, lambda 2", "chain, lambda 10", "tempering"))
})

test_that("a long list of values is shortened in a title", {
  name <- function(values) paste("magic:5 --values", paste(values, collapse = ","), "--sum 9")
  words <- function(puzzles) attr(drawn(as_hits(puzzle = puzzles, steps = 1, solved = 1)), "words")
  expect_match(words(name((1:25)^2)), "values 1,4,9,...,625 ", fixed = TRUE, all = FALSE)
  expect_match(words(c(name((1:25)^2), name(c(1, 4, 9, 11:31, 625)))), "16,25,36", all = FALSE)
})

test_that("runs without hit times are refused", {
  expect_error(drawn(as_hits(puzzle = "p", steps = 1, solved = 1, sense = "minimize", goal = NA)),
               "no hit times")
  expect_error(drawn(as_hits(puzzle = "p", seconds = 1, solved = 1), time = "steps"), "lacks")
})
