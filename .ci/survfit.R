# Stops unless every quantile, interval and shape of a report is what R makes of the same runs.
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

  rate <- report[row, c("success_rate_low", "success_rate_high")]
  stopifnot(all.equal(as.numeric(rate), as.numeric(binom.test(sum(runs$solved), nrow(runs))$conf.int)))
  if (sum(runs$solved) >= 5) {
    weibull <- survreg(Surv(seconds, solved) ~ 1, runs, control = survreg.control(maxiter = 1000))
    margin <- qt(0.975, sum(runs$solved) - 1) * sqrt(weibull$var[2, 2])
    shape <- report[row, c("shape", "shape_low", "shape_high")]
    stopifnot(all.equal(as.numeric(shape), exp(c(0, -margin, margin)) / weibull$scale, tolerance = 1e-5))
  }
}
cat("report agrees with R on", nrow(report), "settings\n")
