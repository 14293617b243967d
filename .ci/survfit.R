# Stops unless every quantile and interval of a report is what survfit makes of the same runs.
library(survival)

files <- commandArgs(trailingOnly = TRUE)
hits <- read.csv(files[1])
report <- read.csv(files[2])
stopifnot(any(report$solved > 0 & report$solved < report$runs), anyNA(report$median_steps))

levels <- c(q10 = 0.1, q25 = 0.25, median = 0.5, q75 = 0.75, q90 = 0.9)
for (row in seq_len(nrow(report))) {
  runs <- merge(hits, report[row, c("puzzle", "method", "replicas")])
  stopifnot(nrow(runs) == report$runs[row])
  for (unit in c("steps", "seconds")) {
    # Without timefix, R would merge times in seconds that are nanoseconds apart.
    fit <- survfit(Surv(runs[[unit]], runs$solved) ~ 1, timefix = FALSE)
    # Where the upper band rises again we take its first crossing, as print() does and quantile() does not.
    fit$upper <- cummin(fit$upper)
    theirs <- quantile(fit, levels)
    ours <- report[row, outer(paste0(names(levels), "_", unit), c("", "_low", "_high"), paste0)]
    stopifnot(all.equal(as.numeric(ours), as.numeric(unlist(theirs))))
  }
}
cat("report agrees with survfit on", nrow(report), "settings\n")
