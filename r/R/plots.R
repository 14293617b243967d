# Figures of hit times and of traces.

# More rungs than this would hide one another.
most_rungs <- 4

# The darker of Okabe and Ito's colours, which the colour-blind can tell apart. Further curves are dashed.
line_colours <- c("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00")

plot.pt_hits <- function(x, time = c("steps", "seconds"), ...) {
  time <- match.arg(time)
  # A hit before the first step has no place on a log scale.
  times <- pmax(x[[time]], if (time == "steps") 1 else 1e-6)
  runs <- split(data.frame(time = times, solved = x$solved), setting_labels(x))
  curves <- lapply(runs, survival_curve)

  axes <- list(x = range(times), y = 0:1, log = "x", xlab = time, ylab = "share of runs with no hit yet")
  colours <- open_figure(axes, list(...), length(curves))
  types <- ceiling(seq_along(curves) / length(line_colours))
  for (index in seq_along(curves)) {
    curve <- curves[[index]]
    graphics::lines(c(min(times), curve$time), c(1, curve$share), type = "s",
                    col = colours[[index]], lty = types[[index]], lwd = 2)
  }
  add_legend(do.call(rbind, curves), names(curves), col = colours, lty = types, lwd = 2, bty = "n", cex = 0.8)
  invisible(curves)
}

# Draws the legend in the corner where it covers fewer of the curves' `points`.
add_legend <- function(points, ...) {
  at <- if (graphics::par("xlog")) log10(points$time) else points$time
  covered <- function(corner) {
    box <- graphics::legend(corner, NULL, ..., plot = FALSE)$rect
    sum(at >= box$left & at <= box$left + box$w & points$share <= box$top & points$share >= box$top - box$h)
  }
  corners <- c("topright", "bottomleft")
  graphics::legend(corners[[which.min(vapply(corners, covered, 0))]], NULL, ...)
}

# The Kaplan-Meier estimate. A run without a hit is censored, and counts as running at its own time.
survival_curve <- function(runs) {
  runs <- runs[order(runs$time, -runs$solved), ]
  running <- rev(seq_len(nrow(runs)))
  curve <- data.frame(time = runs$time, share = cumprod(1 - runs$solved / running))
  curve[!duplicated(curve$time, fromLast = TRUE), ]
}

# For each run, its puzzle and those columns that tell its setting from the others.
setting_labels <- function(hits) {
  labels <- hits$puzzle
  for (name in intersect(setting_columns, names(hits))) {
    longer <- paste0(labels, ", ", name, " ", hits[[name]])
    if (length(unique(longer)) > length(unique(labels))) {
      labels <- longer
    }
  }
  factor(labels, unique(labels))
}

plot.pt_trace <- function(x, ...) {
  # Each step has a row for each rung.
  rungs <- split(as.data.frame(x), sequence(rle(x$step)$lengths))
  rungs <- rungs[unique(round(seq(1, length(rungs), length.out = most_rungs)))]

  # The legend has the top of the figure to itself.
  has_objective <- "objective" %in% names(x)
  figure <- if (has_objective) "objective" else "q"
  ends <- range(x[[figure]], if (!has_objective) 0)
  axes <- list(x = range(x$step), y = ends + c(0, 0.2 * diff(ends)), xlab = "step",
               ylab = if (has_objective) "objective" else "Q")
  colours <- open_figure(axes, list(...), length(rungs))
  for (index in seq_along(rungs)) {
    graphics::lines(rungs[[index]]$step, rungs[[index]][[figure]], col = colours[[index]])
  }
  hits <- unique(x$step[x$q == 0 & !has_objective])
  graphics::points(hits, rep(0, length(hits)), pch = 20)
  label <- function(rung) paste(unique(signif(range(rung$lambda), 4)), collapse = " to ")
  graphics::legend("top", vapply(rungs, label, ""), title = expression(lambda), col = colours, lwd = 2,
                   horiz = TRUE, bty = "n", cex = 0.8)
  invisible(x)
}

# Draws the axes, with the user's arguments in place of our own. Returns a colour for each line.
open_figure <- function(axes, arguments, lines) {
  arguments <- utils::modifyList(c(axes, type = "n"), arguments)
  do.call(graphics::plot.default, arguments, quote = TRUE)
  rep_len(if (is.null(arguments[["col"]])) line_colours else arguments$col, lines)
}
