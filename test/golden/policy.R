# Writes policy.csv, a generated panel, and policy.json, what fixest, did, didimputation, bacondecomp, mvtnorm and quadprog make of it.
# All are on conda-forge. Usage, from the project's root: Rscript test/golden/policy.R
suppressPackageStartupMessages({
  library(fixest)
  library(did)
})
set.seed(23)
d <- expand.grid(t = 1:9, id = 1:60)[2:1]
d$first <- rep(c(4, 6, 8, 0), c(12, 10, 8, 30))[d$id]
d$on <- as.integer(d$first > 0 & d$t >= d$first)
d$w <- round(runif(60, 0.5, 4), 2)[d$id]
d$x <- round(rnorm(60)[d$id] + rnorm(540) / 2, 3)
d$y <- round(rnorm(60, sd = 2)[d$id] + sin(d$t) + d$x * d$t / 8 + d$on * (1 + (d$t - d$first) / 2) + rnorm(540), 3)
d$gappy <- replace(d$y, d$t > 1 & runif(540) < 0.1, NA)
write.csv(d, "test/golden/policy.csv", row.names = FALSE, quote = FALSE, na = "")

rows <- function(terms, estimates, errors) {
  setNames(Map(function(b, s) list(estimate = b, stdError = s), unname(estimates), unname(errors)), terms)
}
events <- function(e) paste0("event=", e)
ofFixest <- function(table) rows(sub(".*::", "event=", rownames(table)), table[, 1], table[, 2])
d$event <- ifelse(d$first > 0, pmin(pmax(d$t - d$first, -3), 3), -1)
pooled <- feols(y ~ i(event, ref = -1) | id + t, d, vcov = ~id)
cells <- feols(y ~ sunab(ifelse(first > 0, first, 1e4), t) + x | id + t, d, weights = ~w, vcov = ~id)

callaway <- function(outcome, ...) {
  cells <- att_gt(outcome, "t", "id", "first", data = d, weightsname = "w", bstrap = FALSE, cband = FALSE, ...)
  averaged <- aggte(cells, type = "dynamic")
  list(terms = rows(events(averaged$egt), averaged$att.egt, averaged$se.egt), preTrend = c(cells$W))
}
imputed <- didimputation::did_imputation(d[!is.na(d$gappy), ], "gappy", "first", "t", "id", ~ x | id + t, horizon = 0:5)
pairs <- bacondecomp::bacon(y ~ on, d, "id", "t", quietly = TRUE)

# The two quadratic programs of synthetic difference-in-differences, for the cohort of period 8.
onSimplex <- function(A, target, ridge) {
  A <- scale(A - target, scale = FALSE)
  k <- ncol(A)
  quadprog::solve.QP(crossprod(A) + ridge * diag(k), rep(0, k), cbind(1, diag(k)), c(1, rep(0, k)), meq = 1)$solution
}
paths <- matrix(d$y, 9)
controls <- paths[, 31:60]
treated <- rowMeans(paths[, 23:30])
noise <- sd(diff(controls[1:7, ]))
omega <- onSimplex(controls[1:7, ], treated[1:7], 7 * sqrt(8 * 2) * noise^2)
lambda <- onSimplex(t(controls[1:7, ]), colMeans(controls[8:9, ]), 30 * (1e-6 * noise)^2)
excess <- c(treated - controls %*% omega)

jsonlite::write_json(
  list(
    twoway = ofFixest(coeftable(pooled)),
    band = mvtnorm::qmvt(0.95, tail = "both.tails", df = 59, corr = cov2cor(vcov(pooled)))$quantile,
    sunAbraham = ofFixest(coeftable(cells)),
    weighted = callaway("y", xformla = ~x, control_group = "notyettreated"),
    crossSections = callaway("gappy", allow_unbalanced_panel = TRUE),
    imputation = rows(events(imputed$term), imputed$estimate, imputed$std.error),
    bacon = with(pairs, setNames(
      Map(function(b, s) list(estimate = b, weight = s), estimate, weight),
      paste0("cohort=", treated, ":control=", ifelse(untreated > 9, "never", untreated))
    )),
    synthetic = list(effect = mean(excess[8:9]) - sum(lambda * excess[1:7]), unitWeights = omega, timeWeights = lambda)
  ),
  "test/golden/policy.json",
  auto_unbox = TRUE, digits = 12, pretty = TRUE
)
