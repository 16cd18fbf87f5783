# Pairs recorded steps with the same preparation in base R, each seen through a regression.
# Usage, from the project's root: Rscript test/golden/steps.R
source("test/golden/cases.R")

firms <- plain("EmplUK")
compute <- function(expression) list(step = "compute", name = "made", expression = expression)
prepared <- function(name, steps, data, formula = log(emp) ~ made, ...) {
  fit <- lm(formula, data)
  expected <- list(models = list(list(coefficients = figures(coef(fit), vcov(fit)), stats = list(nobs = nobs(fit)))))
  add(name, "EmplUK", formula, list(estimator = "pooled"), expected, steps = steps, ...)
}
made <- function(expression, values) prepared(expression, list(compute(expression)), transform(firms, made = values))
clipped <- function(x, share) pmin(pmax(x, quantile(x, share)), quantile(x, 1 - share))
back <- function(x, k) x[match(paste(firms$firm, firms$year - k), paste(firms$firm, firms$year))]

with(firms, {
  made("winsorise(capital, 0.05)", clipped(capital, 0.05))
  made("winsorise(capital, 0.05, year)", ave(capital, year, FUN = function(x) clipped(x, 0.05)))
  made("wage - median(wage, sector, year)", wage - ave(wage, sector, year, FUN = median))
  made("ntile(capital, 4)", as.integer(cut(capital, quantile(capital, 0:4 / 4), include.lowest = TRUE)))
  made("rolling_mean(wage, 3)", (wage + back(wage, 1) + back(wage, 2)) / 3)
  made("cumulative(capital)", ave(capital, firm, FUN = cumsum))
})
kept <- subset(firms, sector != 4)
prepared("dropped rows stay out of later means", list(list(step = "drop", where = "sector == 4"), compute("mean(wage, year)")),
         transform(kept, made = ave(wage, year)))
prepared("three-year averages", list(compute("floor(year / 3)"), list(step = "collapse", by = c("firm", "made"))),
         aggregate(cbind(emp, wage) ~ firm + floor(year / 3), firms, mean), log(emp) ~ wage, panel = list(unit = "firm", time = "made"))
write_cases("steps")
