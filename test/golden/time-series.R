# Writes time-series.json: Rscript test/golden/time-series.R
library(plm)
d <- read.csv("assets/samples/Produc.csv")
p <- pdata.frame(d, c("state", "year"))
f <- log(gsp) ~ log(pc) + log(emp)
figures <- function(m, k) list(unname(coef(m)[k]), unname(sqrt(diag(vcov(m)))[k]))
root <- function(test, ...) purtest(log(p$gsp), test = test, exo = "intercept", dfcor = TRUE, ...)$statistic
statistics <- list(
  `im-pesaran-shin` = root("ips", lags = 1),
  hadri = root("hadri"),
  cips = cipstest(log(p$gsp), lags = 1, type = "drift"),
  `dumitrescu-hurlin` = pgrangertest(log(gsp) ~ log(emp), p),
  poolability = pooltest(f, p, model = "within")
)
jsonlite::write_json(list(
  models = list(
    figures(pmg(f, p), 1:3), figures(pvcm(f, p, model = "random"), 1:3),
    figures(pcce(f, p, model = "mg"), 1:2), figures(pcce(f, p, model = "p"), 1:2)
  ),
  tests = lapply(statistics, function(test) unname(test$statistic))
), "test/golden/time-series.json", digits = NA, auto_unbox = TRUE)
