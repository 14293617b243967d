skip_without_command()

test_that("set.seed repeats a result", {
  givens <- matrix(c(1, rep(NA, 24)), 5)
  work <- function() {
    set.seed(1)
    list(pt_solve("magic8")$grid, pt_bench("magic:5", givens = givens, runs = 20)$steps, pt_sample("magic:4"))
  }
  expect_identical(work(), work())
})

test_that("a puzzle without a result has a status", {
  expect_equal(pt_solve("magic:2")[c("status", "grid")], list(status = "impossible", grid = NULL))
  expect_equal(nrow(pt_solve("magic:2", diagnostics = TRUE)$diagnostics), 0)
  hit <- pt_solve("magic:8", properties = "bimagic", max_steps = 1e5)
  expect_equal(hit$status, "unsolved")
  expect_match(hit$advice, "--max-steps")
  expect_equal(pt_grade_each(c("sudoku", "sudoku:4"))$status, c("graded", "invalid"))
})

test_that("one result is never a list of several", {
  expect_error(pt_solve(c("magic:3", "magic:4")), "pt_solve_each")
  expect_length(pt_solve("magic:3", solutions = "all"), 8)
  expect_length(pt_solve("magic:3", solutions = 1), 1)
  expect_warning(expect_length(pt_solve("magic:2", solutions = "all"), 0), "impossible")
})

test_that("a check names what is broken", {
  verdict <- pt_check("magic:3", rbind(c(2, 7, 6), c(9, 5, 1), c(4, 8, 3)))
  expect_equal(verdict$broken$name, c("column 2", "column 3", "main diagonal"))
  expect_equal(nrow(pt_check("magic:3", pt_solve("magic:3")$grid)$broken), 0)
})

test_that("a batch gives its own rows, or those of the file that it resumes", {
  file <- tempfile()
  first <- pt_bench("magic:4", ladder = list(c(1, 2), c(1, 3)), runs = 3, csv = file)
  expect_equal(first$ladder, rep(c("1:2", "1:3"), each = 3))
  resumed <- pt_bench("magic:4", ladder = list(c(1, 2), c(1, 3)), runs = 5, csv = file, resume = TRUE)
  expect_equal(resumed$steps[resumed$run <= 3], first$steps)
  expect_equal(pt_bench("magic:5", runs = 2, csv = file)$puzzle, rep("magic:5", 2))
  expect_equal(sum(pt_report(file)$runs), 12)
})

test_that("counts, draws and fits agree with exact answers", {
  expect_warning(count <- pt_count("magic:3", max_steps = 3e8, seed = 1, density = TRUE, diagnostics = TRUE),
                 "--exact", class = "ptsolve_note")
  expect_equal(10^count$log10, 8, tolerance = 0.05)
  expect_equal(sum(10^count$density$log10), factorial(9), tolerance = 0.05)
  expect_equal(count$diagnostics$lambda[[1]], 0)
  expect_equal(pt_count_each(c("magic:3", "sudoku:4"))$count, c("8", "288"))

  draws <- pt_sample("magic:3x5", draws = 4, lambda = 0.2, seed = 1)
  expect_equal(dim(draws), c(3, 5, 4))
  expect_equal(apply(draws, 3, function(grid) pt_check("magic:3x5", grid)$q), attr(draws, "q"))
  expect_warning(fit <- pt_fit("magic:3", pt_sample("magic:3", draws = 3)), class = "ptsolve_note")
  expect_equal(fit$lambda, Inf)
})

test_that("every row of a batch replays, also after read.csv", {
  file <- tempfile()
  hits <- pt_bench("magic:4", method = c("tempering", "anneal", "exact"), ladder = list("auto", c(0.5, 2.5)),
                   lambda = 1.25, copies = c("auto", 2), runs = 1, max_steps = 1e6, csv = file)
  expect_setequal(hits$ladder, c("auto", "0.5:2.5", "1.25"))
  for (rows in list(hits, read.csv(file))) {
    for (row in split(rows, seq_len(nrow(rows)))) {
      again <- pt_solve(row$puzzle, seed = row$seed, method = row$method, replicas = row$replicas,
                        ladder = row$ladder, exchange_every = row$exchange_every, copies = row$stated_copies,
                        kernel = row$stated_kernel, time_limit = row$time_limit, max_steps = row$max_steps)
      expect_equal(again$steps, row$steps)
    }
  }
})

test_that("a report has the shape, the speed-ups and the figures", {
  folder <- tempfile()
  hits <- pt_bench("magic:4", kernel = "sums", exchange_every = c(64, 512), runs = 40)
  report <- pt_report(hits, cores = c(2, 4), figures = folder)
  expect_equal(report$kernels, rep("sums 40", 2))
  expect_true(all(report$shape_low < report$shape & report$speedup_2 < report$speedup_4))
  expect_true("01-magic-4-weibull-plot.svg" %in% dir(folder))
  expect_true(is.na(pt_report(hits[c("puzzle", "method", "solved", "seconds")])$median_steps))
})

test_that("a trace has a row for each rung and step", {
  pdf(NULL)
  on.exit(dev.off())
  trace <- pt_trace("magic:4", replicas = 6, steps = 100, every = 10)
  expect_equal(trace$q, trace$rows + trace$columns + trace$diagonals)
  expect_equal(nrow(plot(trace, xlab = expression(t))), 60)
})

test_that("candidates are a matrix of vectors", {
  found <- pt_candidates("magic:3", rule = "r1c1 == 2 and r1c2 == 7 or r1c1 == 2 and r1c2 == 9")
  expect_equal(dim(found$candidates), c(3, 3))
  expect_equal(found$candidates[1, ], list(2, c(7, 9), c(4, 6)))
  expect_equal(pt_candidates("latin:2")$candidates[[2, 1]], 1:2)
  expect_equal(pt_candidates("magic:2")$candidates[[1, 1]], integer(0))
  expect_false(pt_candidates("sudoku:9", max_steps = 5)$complete)
  expect_equal(pt_solve("magic:4", method = "exact")$kernel, "enumeration")
})
