# Usage, from the project's root: Rscript test/golden/core.R
library(plm)
figures <- function(model, V = vcov(model)) list(estimate = as.list(coef(model)), stdError = as.list(sqrt(diag(V))))
sets <- list(Grunfeld = inv ~ value + capital, EmplUK = log(emp) ~ log(wage) + log(capital))
golden <- Map(function(name, formula) {
  panel <- pdata.frame(read.csv(sprintf("assets/samples/%s.csv", name)), c("firm", "year"))
  fit <- function(...) plm(formula, panel, ...)
  pooled <- fit(model = "pooling"); within <- fit(model = "within"); random <- fit(model = "random")
  clustered <- function(model) figures(model, vcovHC(model, method = "arellano", type = "HC0"))
  test <- function(result) list(statistic = unname(result$statistic), pValue = unname(result$p.value))
  list(formula = deparse(formula),
       models = list(pooled = figures(pooled), within = figures(within), random = figures(random),
                     twoway = figures(fit(model = "within", effect = "twoways")), between = figures(fit(model = "between")),
                     differences = figures(fit(model = "fd")), pooledClustered = clustered(pooled),
                     withinClustered = clustered(within), randomClustered = clustered(random),
                     pooledRobust = figures(pooled, vcovHC(pooled, method = "white1", type = "HC1"))),
       tests = list(test(pFtest(within, pooled)), test(plmtest(pooled, type = "bp")), test(phtest(within, random))))
}, names(sets), sets)
jsonlite::write_json(golden, "test/golden/core.json", digits = NA, auto_unbox = TRUE)
