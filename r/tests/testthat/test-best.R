skip_without_command()

least_distance <- function(points) round(min(dist(points))^2)

test_that("the best grid has its objective, and a start keeps it", {
  good <- pt_solve("hypercube:20x3", max_steps = 1e6, seed = 1)
  expect_equal(good$objective, least_distance(good$grid))
  expect_false(good$optimal)
  expect_equal(pt_check("hypercube:20x3", good$grid)$objective, good$objective)
  batch <- function() pt_bench("hypercube:20x3", start = good$grid, max_steps = 1, runs = 2, seed = 1)
  expect_equal(batch()$objective, rep(good$objective, 2))
  expect_equal(batch()$seed, batch()$seed)

  givens <- good$grid
  givens[-1, ] <- NA
  expect_equal(pt_solve("hypercube:20x3", givens = givens, start = good$grid, max_steps = 1)$grid, good$grid)
})

test_that("a failed search has its nearest grid", {
  failed <- pt_solve("magic:8", properties = "bimagic", max_steps = 1e4)
  expect_null(failed$grid)
  expect_equal(pt_check("magic:8", failed$nearest, properties = "bimagic")$q, failed$nearest_q)
  expect_null(pt_solve("magic:4")$nearest)
})

test_that("objectives are reported and traced", {
  pdf(NULL)
  on.exit(dev.off())
  hits <- pt_bench("hypercube:16x4", runs = 5, max_steps = 1e4)
  expect_equal(pt_report(hits)$median_objective, median(hits$objective))
  trace <- plot(pt_trace("hypercube:9x3", steps = 100))
  expect_true(all(trace$objective >= 3))
})
