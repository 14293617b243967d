#!/usr/bin/env Rscript
# Summarises a hit-time CSV and draws its survival curves.
# Usage: Rscript scripts/hits.R hits.csv [hits.pdf]

library(survival)

arguments <- commandArgs(trailingOnly = TRUE)
if (!length(arguments) %in% 1:2) stop("usage: Rscript scripts/hits.R hits.csv [hits.pdf]")
figure <- if (length(arguments) == 2) arguments[2] else "hits.pdf"

hits <- read.csv(arguments[1])

# The columns that make a setting. Its label names those that differ within the file.
columns <- c("puzzle", "puzzle_hash", "method", "replicas", "ladder", "exchange_every", "energy",
             "moves", "presolve", "time_limit", "max_steps", "version", "stated_copies",
             "stated_kernel")
columns <- intersect(columns, names(hits))

# A run counts once. A long seed may have been rounded, so its steps and seconds must agree too.
long <- is.na(hits$seed) | hits$seed >= 1e11
if (any(long)) message(sum(long), " seeds are long or missing; R and Excel round long ones when they save")
hits$identity <- ifelse(long, paste(hits$steps, hits$seconds), hits$seed)
hits <- hits[!duplicated(hits[c(columns, "run", "identity")]), ]

shown <- c("puzzle", "method")
for (column in setdiff(columns, shown)) {
  if (nrow(unique(hits[c(shown, column)])) > nrow(unique(hits[shown]))) shown <- c(shown, column)
}
parts <- lapply(shown, function(name) {
  if (name %in% c("puzzle", "method")) hits[[name]] else paste0(name, "=", hits[[name]])
})
hits$setting <- factor(do.call(paste, parts))

# A run with solved = 0 was cut off: its hit time is censored.
summarise <- function(runs) {
  fit <- survfit(Surv(steps, solved) ~ 1, data = runs)
  fit$upper <- cummin(fit$upper) # its first crossing counts
  middle <- quantile(fit, 0.5)
  data.frame(runs = nrow(runs), solved = sum(runs$solved),
             median_steps = middle$quantile, low = middle$lower, high = middle$upper)
}
options(width = 160)
print(do.call(rbind, lapply(split(hits, hits$setting), summarise)))

pdf(figure, width = 9, height = 6)
colours <- palette.colors(7, "Okabe-Ito")[-5] # without its yellow
types <- ceiling(seq_len(nlevels(hits$setting)) / length(colours))
plot(survfit(Surv(pmax(steps, 1), solved) ~ setting, data = hits), log = "x", conf.int = FALSE,
     col = colours, lty = types, lwd = 2, xlab = "steps", ylab = "share of runs with no hit yet")
legend("bottomleft", levels(hits$setting), col = colours, lty = types, lwd = 2, bty = "n", cex = 0.8)
invisible(dev.off())
