# The figure of a trace, and what all figures share.

# More rungs than this would hide one another.
most_rungs <- 4

# The darker of Okabe and Ito's colours, which the colour-blind can tell apart. Further curves are dashed.
line_colours <- c("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00")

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
