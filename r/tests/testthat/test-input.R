skip_without_command()

test_that("options reach the command as its flags", {
  hit <- pt_solve("magic:6", blocks = c(2, 3), values = -5:30, ladder = c(1, 3), no_presolve = TRUE,
                  paper = FALSE, rules = c("-r1c1 < -r1c2", "max(r2c1, r2c2) > 20"), seed = 1)
  same <- from_command(c("magic:6 --blocks 2x3 --values=-5..30 --ladder 1:3 --no-presolve --seed 1",
                         "--rule", shQuote("-r1c1 < -r1c2"), "--rule", shQuote("max(r2c1, r2c2) > 20")))
  expect_equal(hit[c("grid", "steps")], same[c("grid", "steps")])
})

test_that("numbers keep their digits under any options", {
  with_options(list(OutDec = ",", scipen = -5, digits = 3), {
    expect_identical(pt_solve("magic:4", lambda = 1 / 3, seed = 2^40 + 1)[c("lambda", "seed")],
                     list(lambda = 1 / 3, seed = 2^40 + 1))
    hits <- pt_bench("magic:4", lambda = 0.75, runs = 3)
    expect_equal(pt_report(hits)$median_seconds, median(hits$seconds))
  })
  expect_identical(pt_solve("magic:4", seed = "18446744073709551615")$seed, "18446744073709551615")
  expect_equal(sum(pt_solve("magic:3", values = 1e14 + 1:9)$grid), 9e14 + 45, tolerance = 0)
})

test_that("a matrix keeps its rows and columns", {
  givens <- matrix(NA, 3, 5)
  givens[1, 2] <- 7
  expect_equal(pt_solve("magic:3x5", givens = givens)$grid[1, 2], 7)
  expect_error(pt_solve("magic:3x5", givens = t(givens)), class = "ptsolve_error")
  expect_error(pt_solve(givens), "square")

  regions <- rbind(c(1, 1, 1, 2), c(1, 2, 2, 2), c(3, 3, 3, 4), c(3, 4, 4, 4))
  grid <- pt_solve("sudoku:4", regions = regions)$grid
  expect_true(all(tapply(grid, regions, setequal, 1:4)))
})

test_that("a sudoku may be a matrix of any kind, and many may be text", {
  made <- pt_generate("sudoku:9", seed = 1)[[1]]
  zeros <- replace(made$givens, is.na(made$givens), 0)
  forms <- list(made$givens, zeros, as.data.frame(made$givens), ifelse(zeros > 0, zeros, ""))
  for (hit in pt_solve_each(forms)) {
    expect_equal(hit$grid, made$grid)
  }
  word <- paste(t(zeros), collapse = "")
  expect_equal(pt_grade_each(rep(word, 3000))$score, rep(made$score, 3000))
})

test_that("names stay text", {
  skip_on_os("windows")
  in_new_folder({
    names <- c("a b'; touch x $(touch y) `touch z`.toml", "--help.toml", "\"1,2\".toml")
    for (name in names) {
      writeLines("base = 'magic:4'", name)
    }
    hits <- pt_bench(names, runs = 1)
    expect_setequal(sub("^'", "", hits$puzzle), names)
    expect_equal(nrow(pt_report(hits)), 3)
    expect_setequal(list.files(), names)
  })
})

test_that("no option is dropped in silence", {
  expect_error(pt_solve("magic:4", 32), "name")
  expect_error(pt_bench("magic:4", 32), "name")
  expect_error(pt_solve("magic:4", rules = NA), "NA")
  expect_error(pt_solve("magic:4", values = numeric()), "`values`")
  expect_error(pt_solve(c("magic:4", NA)), "text or a matrix")
  expect_error(pt_solve(matrix(1.5, 4, 4)), "whole numbers")
  expect_error(pt_solve("magic:4", replica = 32), "--replica")
})

test_that("tables reach the rules with their rows and columns", {
  cost <- rbind(c(4, 1, 9), c(7, 8, 2), c(3, 6, 5))
  cheap <- "sum(cost[i, x[i]] for i in 1..3) <= most"
  file <- tempfile(fileext = ".csv")
  write.csv(cost, file)
  # So many columns make a table too long for a command line.
  wide <- cbind(cost, matrix(1e6, 3, 6000))
  for (table in list(cost, as.data.frame(cost), file, wide)) {
    hit <- pt_solve("grid:1x3", rules = cheap, data = list(cost = table, most = 6))
    expect_equal(c(hit$grid), c(2, 3, 1))
  }
  subset <- pt_solve("grid:1x4", pools = "cells", values = 0:1, data = list(w = c(8, -4, 2, 1)),
                     rules = "sum(w[i] * x[i] for i in 1..4) == -3")
  expect_equal(c(subset$grid), c(0, 1, 0, 1))
  for (data in list(cost, list(cost), list(cost = cost / 2), list(cost = c(1, NA)))) {
    expect_error(pt_solve("grid:1x3", rules = cheap, data = data), "`data", class = "ptsolve_error")
  }
})
