# Pairs difference and system GMM with the figures of plm's pgmm.
# Usage, from the project's root: Rscript test/golden/dynamic.R
suppressMessages(library(plm))
source("test/golden/cases.R")

firms <- panel("EmplUK")
labour <- log(emp) ~ lag(log(emp), 1) + log(wage) + log(capital)
as_plm <- list(estimator = "gmm", timeDummyEquation = "level", instrumentEquation = "separate", missingInstruments = "zero",
               vcov = list(type = "robust", adjust = "none"))
gmm <- function(name, spec, instruments, ...) {
  full <- as.formula(paste(text(labour), "|", instruments))
  fit <- do.call(pgmm, list(full, firms, model = c("onestep", "twosteps")[spec$steps], ...))
  result <- list(coefficients = figures(coef(fit), vcovHC(fit), 1:3))
  if (spec$steps == 2) result$stats <- list(hansen = unname(c(sargan(fit)$statistic)))
  serial <- if (spec$steps == 2 && spec$method == "difference") 1:2
  expected <- list(models = list(result))
  if (length(serial)) expected$tests <- lapply(serial, function(order) list(statistic = unname(c(mtest(fit, order, vcov = vcovHC(fit))$statistic))))
  add(name, "EmplUK", as.formula(paste(text(labour), "- 1")), c(as_plm, spec), expected,
      lapply(serial, function(order) list(test = "arellano-bond", order = order)), 1e-6)
}

past <- "lag(log(emp), 2:99)"
for (steps in 1:2) {
  difference <- list(method = "difference", steps = steps)
  gmm(paste("difference GMM, steps", steps), difference, past, effect = "individual")
  gmm(paste("difference GMM with period effects, steps", steps), c(difference, effects = "twoway"), past)
  gmm(paste("system GMM, steps", steps), list(method = "system", steps = steps), past, effect = "individual", transformation = "ld")
}
two <- list(method = "difference", steps = 2)
gmm("collapsed instruments", c(two, collapse = TRUE), past, effect = "individual", collapse = TRUE)
gmm("instruments up to the fourth lag", c(two, maxLag = 4), "lag(log(emp), 2:4)", effect = "individual")
gmm("an endogenous regressor", c(two, list(endogenous = I("log(wage)"))), paste(past, "+ lag(log(wage), 2:99)"), effect = "individual")
write_cases("dynamic")
