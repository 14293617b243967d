skip_without_command()

labels <- c("low dose", "a, \"b\"", "=1+1", "NA")

test_that("a result has a row for each cell, with factors", {
  found <- pt_solve("graeco:4", labels = c(labels, "w", "x", "y", "z"), seed = 1)
  long <- as.data.frame(found)
  expect_named(long, c("puzzle", "grid", "row", "column", "value", "second"))
  expect_identical(levels(long$value), labels)
  expect_identical(as.character(long$second), c("w", "x", "y", "z")[t(found$grid[5:8, ])])
  expect_identical(as.integer(long$value), as.vector(t(found$grid[1:4, ])))
  expect_true(all(table(long$row, long$value) == 1, table(long$column, long$second) == 1))
})

test_that("draws and lists of results have numbered grids", {
  draws <- pt_sample("latin:3", values = c(0, 10, 1e5), draws = 2, seed = 1)
  long <- pt_long(draws)
  expect_identical(levels(long$value), c("0", "10", "100000"))
  expect_equal(as.numeric(as.character(long$value[long$grid == 2])), as.vector(t(draws[, , 2])))
  expect_identical(unique(pt_long(pt_solve("latin:3", solutions = "all"))$grid), 1:12)
  expect_identical(nrow(as.data.frame(pt_solve("graeco:6"))), 0L)
})

test_that("givens may be labels", {
  givens <- matrix(NA_character_, 4, 4)
  givens[2, ] <- rev(labels)
  expect_identical(pt_solve("latin:4", labels = labels, givens = givens)$grid[2, ], 4:1)
})

test_that("read.csv reads the labels of the command as text", {
  for (own in c("F,T", "0x10,0x20", "1E,2i")) {
    lines <- system2(pt_command(), c("latin:2", "--labels", own, "--format", "long"), stdout = TRUE)
    values <- utils::read.csv(text = lines)$value
    expect_setequal(sub("^'", "", values), strsplit(own, ",")[[1]])
  }
})

test_that("numbers to check are values, and text is labels", {
  own <- c("4", "3", "2", "1")
  grid <- pt_solve("latin:4", labels = own, rules = "r1c1 == 1", seed = 1)$grid
  for (cells in list(grid, matrix(own[grid], 4))) {
    expect_true(pt_check("latin:4", cells, labels = own, rules = "r1c1 == 1")$solved)
  }
})
