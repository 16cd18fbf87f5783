# Pairs margins and robustness checks with the figures of marginaleffects, sandwich, lmtest, car, AER and fixest.
# All are on conda-forge. Usage, from the project's root: Rscript test/golden/referee.R
suppressMessages({ library(marginaleffects); library(sandwich); library(lmtest); library(car); library(AER); library(fixest) })
source("test/golden/cases.R")

men <- plain("Males")
pay <- wage ~ exper + I(exper^2) + school + married + exper:married
pooled <- lm(pay, men)
rows <- function(table) list(coefficients = figures(table$estimate, diag(table$std.error^2, nrow(table))))
check <- function(name, test, expected, tolerance = 1e-7, sample = "Males", formula = pay, spec = list(estimator = "pooled"))
  add(name, sample, formula, spec, list(tests = list(expected)), list(test), tolerance)

# marginaleffects takes numerical derivatives, and its own steps are too short for four digits in the errors.
wide <- list("fdcenter", eps = 1e-4)
check("an average slope", list(test = "margins", effect = "exper"), rows(avg_slopes(pooled, variables = "exper", numderiv = wide)), 1e-6)
check("a change of level at three values", list(test = "margins", effect = "married", at = list(exper = c(2, 6, 10))),
      rows(avg_slopes(pooled, variables = "married", by = "exper", newdata = datagrid(exper = c(2, 6, 10), grid_type = "counterfactual"), numderiv = wide)), 1e-6)
check("predictions", list(test = "margins", at = list(exper = c(2, 10))), rows(avg_predictions(pooled, variables = list(exper = c(2, 10)), numderiv = wide)), 1e-6)
for (link in c("logit", "probit")) {
  joining <- union ~ exper + I(exper^2) + married
  fit <- glm(joining, binomial(link), men, control = glm.control(epsilon = 1e-14))
  effects <- avg_slopes(fit, numderiv = wide)
  # glm takes the expected information, which is the observed one only for the logit.
  expected <- if (link == "logit") rows(effects) else list(coefficients = figures(effects$estimate))
  add(paste("marginal effects of a", link), "Males", joining, list(estimator = link, marginalEffects = TRUE),
      list(models = list(list(marginalEffects = list(expected)))), tolerance = 1e-4)
}

curve <- wage ~ exper + I(exper^2)
turn <- deltaMethod(lm(curve, men), "-b1 / (2 * b2)", parameterNames = c("b0", "b1", "b2"))
check("a turning point", list(test = "u-shape", term = "exper"), list(stats = list(turningPoint = turn$Estimate, stdError = turn$SE)), formula = curve)
check("RESET", list(test = "reset"), list(statistic = unname(resettest(pooled, power = 2:4)$statistic)), 1e-6)

states <- plain("Produc")
output <- log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp
ols <- lm(output, states)
check("variance inflation", list(test = "vif"), list(coefficients = lapply(unname(vif(ols)), function(v) list(vif = v))), sample = "Produc", formula = output)
model("CR3", "Produc", output, list(estimator = "pooled", vcov = list(type = "cluster", by = I("region"), adjust = "cr3")), ols,
      vcovJK(ols, cluster = states$region, center = "estimate"), tolerance = 1e-6)
trends <- feols(log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp | state[year], states, vcov = "iid", fixef.tol = 1e-10)
model("unit trends", "Produc", output, list(estimator = "within", trend = TRUE), trends, tolerance = 1e-6)
without <- function(left) coef(feols(log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp | state + year, states[states$region != left, ]))[[1]]
check("each region left out", list(test = "influence", by = "region"), list(coefficients = figures(sapply(1:9, without))), 1e-6,
      "Produc", output, list(estimator = "within", effects = "twoway"))

crime <- log(crmrte) ~ log(polpc) + log(density)
diagnostics <- summary(ivreg(crime, ~ log(density) + log(taxpc) + log(mix), data = plain("Crime")), diagnostics = TRUE)$diagnostics
add("diagnostics of 2SLS", "Crime", crime, list(estimator = "pooled", endogenous = I("log(polpc)"), instruments = c("log(taxpc)", "log(mix)")),
    list(tests = lapply(unname(diagnostics[, "statistic"]), function(value) list(statistic = value))),
    lapply(c("first-stage", "wu-hausman", "sargan"), function(test) list(test = test)))
write_cases("referee")
