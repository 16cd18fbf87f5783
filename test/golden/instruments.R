# Usage, from the project's root: Rscript test/golden/instruments.R
library(plm)
open <- function(name, unit) pdata.frame(read.csv(sprintf("assets/samples/%s.csv", name)), c(unit, "year"))
# By position, as plm names the levels of factors otherwise.
figures <- function(model, V = vcov(model)) list(estimate = unname(coef(model)), stdError = unname(sqrt(diag(V))))
clustered <- function(model) figures(model, vcovHC(model, method = "arellano", type = "HC0"))

crime <- open("Crime", "county")
two_stage <- function(...) plm(log(crmrte) ~ log(polpc) + log(prbconv) + log(density) |
                                 log(prbconv) + log(density) + log(taxpc) + log(mix), crime, ...)
wages <- open("Wages", "id")
taylor <- function(set) plm(lwage ~ wks + south + smsa + married + exp + I(exp^2) + bluecol + ind + union + sex + black + ed |
                              bluecol + south + smsa + ind + sex + black | wks + married + union + exp + I(exp^2),
                            wages, model = "random", random.method = "ht", inst.method = set)
general <- function(...) pggls(lwage ~ wks + I(exp^2) + union, wages, ...)

golden <- list(
  pooled = figures(two_stage(model = "pooling")), within = figures(two_stage(model = "within")),
  withinClustered = clustered(two_stage(model = "within")),
  twoway = figures(two_stage(model = "within", effect = "twoways")), between = figures(two_stage(model = "between")),
  differences = figures(two_stage(model = "fd")), g2sls = figures(two_stage(model = "random")),
  ec2sls = figures(two_stage(model = "random", inst.method = "baltagi")),
  nerlove = figures(two_stage(model = "random", random.method = "nerlove")),
  hausmanTaylor = figures(taylor("baltagi")), amemiyaMacurdy = figures(taylor("am")), breuschMizonSchmidt = figures(taylor("bms")),
  pooledFgls = figures(general(model = "pooling")), withinFgls = figures(general(model = "within")),
  parks = figures(pggls(inv ~ value + capital, open("Grunfeld", "firm"), model = "pooling", effect = "time")))
jsonlite::write_json(golden, "test/golden/instruments.json", digits = NA)
