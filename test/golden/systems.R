# Pairs SUR and 3SLS with the figures of systemfit.
# Usage, from the project's root: Rscript test/golden/systems.R
suppressMessages(library(systemfit))
source("test/golden/cases.R")

output <- log(gsp) ~ log(pc) + log(emp)
jobs <- log(emp) ~ log(gsp) + unemp
equation <- function(name, formula, ...) list(name = name, formula = text(formula), ...)
system <- function(name, equations, ...) {
  fit <- systemfit(list(output = output, jobs = jobs), data = plain("Produc"), methodResidCov = "noDfCor", ...)
  model(name, "Produc", NULL, list(estimator = "system", transform = "pooled", equations = equations), fit, tolerance = 1e-6)
}
system("SUR", list(equation("output", output), equation("jobs", jobs)), method = "SUR")
system("3SLS", list(equation("output", output, endogenous = I("log(emp)"), instruments = c("unemp", "log(hwy)")),
                    equation("jobs", jobs, endogenous = I("log(gsp)"), instruments = c("log(pc)", "log(hwy)"))),
       method = "3SLS", inst = ~ log(pc) + unemp + log(hwy))
write_cases("systems")
