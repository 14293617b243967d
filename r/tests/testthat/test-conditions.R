skip_without_command()

test_that("an error has the command's message", {
  expect_error(pt_solve("magic10", replicas = 0), "^--replicas must be from 2", class = "ptsolve_error")
  expect_error(pt_grade("sudoku:4"), "several solutions", class = "ptsolve_error")
  expect_error(pt_report("no such file.csv"), "no such file.csv", class = "ptsolve_error")
  for (work in list(pt_bench, pt_trace, pt_sample, pt_generate)) {
    expect_error(work("magic:2"), "order 2", class = "ptsolve_impossible")
  }
})

test_that("a partial result comes with a warning", {
  expect_warning(made <- pt_generate("sudoku:4", clues = 3, max_steps = 1e5), "4 clues",
                 class = "ptsolve_note")
  expect_length(made, 0)
  expect_warning(hits <- pt_bench(c("magic:2", "magic:3"), runs = 1), "magic:2", class = "ptsolve_note")
  expect_equal(hits$puzzle, "magic:3")
})

test_that("the option names the command, and an error says how to install it", {
  command <- pt_command()
  path <- Sys.getenv("PATH")
  on.exit(Sys.setenv(PATH = path))
  Sys.setenv(PATH = "/usr/bin:/bin")
  expect_equal(with_options(list(ptsolve.command = command), pt_solve("magic:3")$status), "solved")
  with_options(list(ptsolve.command = "no-such-command"), {
    expect_error(pt_solve("magic:3"), "cargo install", class = "ptsolve_missing")
  })
})

test_that("an interrupt stops the command", {
  skip_on_os("windows")
  in_new_folder({
    # This stands in for the command: it notes its process, interrupts R, and becomes the real one.
    # R ignores an interrupt during the moment in which it starts a process, hence the pause.
    script <- c("#!/bin/sh", "echo $$ > pid", "sleep 1", paste("kill -INT", Sys.getpid()),
                paste("exec", shQuote(pt_command()), "\"$@\""))
    writeLines(script, "command")
    Sys.chmod("command", "755")
    ending <- with_options(list(ptsolve.command = normalizePath("command")), {
      tryCatch(pt_solve("magic:8", properties = "bimagic"), interrupt = function(condition) "interrupted")
    })
    expect_equal(ending, "interrupted")
    expect_false(tools::pskill(scan("pid", quiet = TRUE), 0))
  })
})

test_that("an unknown option is refused even if it is FALSE", {
  expect_error(pt_solve("magic:3", presolve = FALSE), "`presolve` is no option", class = "ptsolve_error")
  expect_equal(pt_solve("magic:3", no_presolve = FALSE)$status, "solved")
})

test_that("no file can be standard output", {
  expect_error(pt_generate("sudoku:4", html = "-"), "`html` must be the path", class = "ptsolve_error")
  expect_error(pt_trace("magic:3", steps = 9, plot = "-"), "`plot` must be the path", class = "ptsolve_error")
  expect_error(pt_count("magic:3", density = "-"), "`density` must be the path", class = "ptsolve_error")
  expect_error(pt_bench("magic:3", csv = "-"), "`csv` must be the path", class = "ptsolve_error")
})

test_that("integer values may lie far apart", {
  values <- 500000000L * c(-4L, 4L, -3L:3L)
  expect_equal(sort(pt_solve("magic:3", values = values)$grid), sort(values))
})
