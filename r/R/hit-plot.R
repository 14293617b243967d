# The figure of hit times: a panel for each puzzle, with a survival curve for each setting.

# Further puzzles go on a new page.
most_panels <- 6

# A title shows a list of values in full up to this length, as the command does.
most_list_characters <- 40

plot.pt_hits <- function(x, time = c("steps", "seconds"), ...) {
  time <- if (missing(time) && is.null(x[["steps"]])) "seconds" else match.arg(time)
  check_has_times(x, time)
  x <- in_order_of_settings(as.data.frame(x))
  # A hit before the first step has no place on a log scale.
  x$time <- pmax(x[[time]], if (time == "steps") 1 else 1e-6)
  panels <- split(x, factor(x$puzzle, unique(x$puzzle)))
  labels <- lapply(panels, setting_labels)

  if (length(panels) > 1) {
    old <- graphics::par(mfrow = grDevices::n2mfrow(min(length(panels), most_panels)),
                         cex = 0.8, mar = c(4, 4, 2.5, 1),
                         ask = length(panels) > most_panels && grDevices::dev.interactive())
    on.exit(graphics::par(old))
  }
  titles <- panel_titles(names(panels))
  # A setting has the same colour in every panel.
  all_labels <- unique(unlist(labels))
  for (index in seq_along(panels)) {
    curves <- survival_curves(panels[[index]], labels[[index]])
    axes <- list(x = range(panels[[index]]$time), y = 0:1, log = "x", main = titles[[index]], xlab = time,
                 ylab = "share with no hit yet")
    draw_panel(curves, axes, list(...), match(names(curves), all_labels))
  }
  invisible(survival_curves(x, distinct_labels(x, x$puzzle)))
}

check_has_times <- function(hits, time) {
  if (nrow(hits) == 0 || is.null(hits[[time]]) || anyNA(hits[[time]])) {
    fail("there is nothing to draw, as `x` has no runs or lacks some of their ", time)
  }
  if (any(is_filled(hits[["sense"]]) & !is_filled(hits[["goal"]]))) {
    fail("runs with an objective and no goal have no hit times; pt_report compares their objectives")
  }
}

is_filled <- function(column) {
  if (is.null(column)) FALSE else !is.na(column) & column != ""
}

# Puzzles keep their order. Settings are sorted by their numbers, as in the command's report.
in_order_of_settings <- function(hits) {
  keys <- function(name) {
    words <- as.character(hits[[name]])
    number <- function(pattern) suppressWarnings(as.numeric(sub(pattern, "", words)))
    list(number(":.*"), number(".*:"), words)
  }
  first <- c("method", "replicas", "ladder", "stated_copies", "stated_kernel")
  columns <- intersect(c(first, setting_columns), names(hits))
  by <- c(list(match(hits$puzzle, hits$puzzle)), unlist(lapply(columns, keys), recursive = FALSE))
  hits[do.call(order, c(by, na.last = FALSE, method = "radix")), ]
}

# For each run of one puzzle, the method and those columns that tell its setting from the others.
setting_labels <- function(hits) {
  labels <- as.character(hits$method)
  # A single chain is known by its lambda, and only tempering has several replicas.
  is_chain <- labels == "chain" & is_filled(hits[["ladder"]])
  labels[is_chain] <- paste("chain, lambda", hits[["ladder"]][is_chain])
  if (any(is_chain)) {
    hits$ladder[is_chain] <- NA
  }
  if (1 %in% hits[["replicas"]]) {
    hits$replicas[hits$replicas %in% 1] <- NA
  }
  distinct_labels(hits, labels)
}

distinct_labels <- function(hits, labels) {
  for (name in intersect(setting_columns, names(hits))) {
    longer <- ifelse(is_filled(hits[[name]]), paste0(labels, ", ", name, " ", hits[[name]]), labels)
    if (length(unique(longer)) > length(unique(labels))) {
      labels <- longer
    }
  }
  labels
}

# A long list of values has only its first three items and its last, unless two titles would then be alike.
panel_titles <- function(puzzles) {
  is_long <- paste0("(?=[^ ]{", most_list_characters + 1, "})")
  values <- paste0("( --values ", is_long, "(?:[^ ,]+,){3})[^ ]+(,[^ ,]+)")
  short <- sub(values, "\\1...\\2", puzzles, perl = TRUE)
  ifelse(short %in% short[duplicated(short)], puzzles, short)
}

survival_curves <- function(runs, labels) {
  lapply(split(runs[c("time", "solved")], factor(labels, unique(labels))), survival_curve)
}

# The Kaplan-Meier estimate with Greenwood's 95% band on the log scale, as `survfit` gives them.
# A run without a hit is censored, and counts as running at its own time.
survival_curve <- function(runs) {
  runs <- runs[order(runs$time, -runs$solved), ]
  running <- as.numeric(rev(seq_len(nrow(runs))))
  share <- cumprod(1 - runs$solved / running)
  variance <- cumsum(ifelse(runs$solved == 1, 1 / (running * (running - 1)), 0))
  factor <- ifelse(share > 0, exp(stats::qnorm(0.975) * sqrt(variance)), NA)
  curve <- data.frame(time = runs$time, share = share, low = share / factor, high = pmin(share * factor, 1))
  curve[!duplicated(curve$time, fromLast = TRUE), ]
}

# `styles` has a number for each curve, which chooses its colour and its type of line.
draw_panel <- function(curves, axes, arguments, styles) {
  colours <- open_figure(axes, arguments, max(styles))[styles]
  types <- ceiling(styles / length(line_colours))
  for (index in seq_along(curves)) {
    draw_band(curves[[index]], colours[[index]])
  }
  for (index in seq_along(curves)) {
    curve <- curves[[index]]
    graphics::lines(c(axes$x[[1]], curve$time), c(1, curve$share), type = "s",
                    col = colours[[index]], lty = types[[index]], lwd = 2)
    # A dot shows where runs were cut off.
    last <- curve[nrow(curve), ]
    graphics::points(last$time[last$share > 0], last$share[last$share > 0], col = colours[[index]], pch = 16)
  }
  add_legend(curves, col = colours, lty = types, lwd = 2, bty = "n", cex = 0.8)
}

# A device without transparency, such as PostScript, gets the band's outline.
draw_band <- function(curve, colour) {
  steps <- seq_len(nrow(curve) - 1)
  times <- c(rbind(curve$time[steps], curve$time[steps + 1]))
  edge <- function(heights) rep(heights[steps], each = 2)
  is_opaque <- isFALSE(grDevices::dev.capabilities("semiTransparency")$semiTransparency)
  graphics::polygon(c(times, rev(times)), c(edge(curve$low), rev(edge(curve$high))),
                    col = if (is_opaque) NA else grDevices::adjustcolor(colour, 0.15),
                    border = if (is_opaque) colour else NA, lty = 3)
}

# Draws the legend in the corner where it covers less of the curves and their bands.
add_legend <- function(curves, ...) {
  place <- if (graphics::par("xlog")) log10 else identity
  covered <- function(corner) {
    box <- graphics::legend(corner, NULL, names(curves), ..., plot = FALSE)$rect
    across <- seq(box$left, box$left + box$w, length.out = 20)
    in_box <- function(curve) {
      at <- findInterval(across, place(curve$time)) + 1
      is_level <- c(1, curve$low)[at] <= box$top & c(1, curve$high)[at] >= box$top - box$h
      sum(is_level & at <= nrow(curve))
    }
    sum(vapply(curves, in_box, 0))
  }
  corners <- c("topright", "bottomleft")
  graphics::legend(corners[[which.min(vapply(corners, covered, 0))]], NULL, names(curves), ...)
}
