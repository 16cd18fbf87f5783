# Writes nonlinear.json: Rscript test/golden/nonlinear.R (Debian: r-cran-lme4, r-cran-survival, r-cran-mass)
library(survival)
men <- read.csv("assets/samples/Males.csv")
fits <- read.csv("assets/samples/Epilepsy.csv")
tight <- glm.control(epsilon = 1e-14)
figures <- function(b, logLik) list(estimates = unname(b), logLik = as.numeric(logLik))
of <- function(m) figures(coef(m), logLik(m))
mixed <- lme4::glmer(union ~ exper + married + (1 | man), men, binomial, nAGQ = 100, control = lme4::glmerControl("bobyqa"))
jsonlite::write_json(list(
  logit = of(glm(union ~ exper + married, binomial, men, control = tight)),
  probit = of(glm(union ~ exper + married, binomial("probit"), men, control = tight)),
  conditional = of(clogit(union ~ exper + married + strata(man), men)),
  random = figures(lme4::fixef(mixed), logLik(mixed)),
  ordered = of(MASS::polr(factor(pmin(seizures, 3)) ~ log(baseline) + drug, fits, control = list(reltol = 1e-15))),
  tobit = of(survreg(Surv(seizures, seizures > 0, type = "left") ~ log(baseline) + drug, fits, dist = "gaussian")),
  poisson = of(glm(seizures ~ log(baseline) + drug, poisson, fits, control = tight)),
  negbin = of(MASS::glm.nb(seizures ~ log(baseline) + drug, fits, control = glm.control(epsilon = 1e-12, maxit = 100)))
), "test/golden/nonlinear.json", digits = NA, auto_unbox = TRUE)
