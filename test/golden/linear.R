# Pairs analyses with the figures that plm, sandwich, clubSandwich and nlme give for them.
# Usage, from the project's root: Rscript test/golden/linear.R
suppressMessages({ library(plm); library(sandwich); library(clubSandwich); library(nlme) })
source("test/golden/cases.R")

invest <- inv ~ value + capital
labour <- log(emp) ~ log(wage) + log(capital)
output <- log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp
methods <- c(swar = "swamy-arora", walhus = "wallace-hussain", amemiya = "amemiya", nerlove = "nerlove")
for (m in names(methods)) {
  spec <- list(estimator = "random", method = methods[[m]])
  model(paste(m, "balanced"), "Grunfeld", invest, spec, plm(invest, panel("Grunfeld"), model = "random", random.method = m))
  model(paste(m, "unbalanced"), "EmplUK", labour, spec, plm(labour, panel("EmplUK"), model = "random", random.method = m))
  if (m == "nerlove") next
  twoway <- function(f, sample) plm(f, panel(sample), model = "random", effect = "twoways", random.method = m)
  model(paste(m, "two-way"), "Produc", output, c(spec, effects = "twoway"), twoway(output, "Produc"))
  # plm leaves the variance out of the covariance here.
  model(paste(m, "two-way unbalanced"), "EmplUK", labour, c(spec, effects = "twoway"), twoway(labour, "EmplUK"), NULL)
  model(paste(m, "nested"), "Produc", output, c(spec, effects = "nested", group = "region"),
        plm(output, panel("Produc", "region"), model = "random", effect = "nested", random.method = m))
}
for (method in c("ML", "REML")) for (serial in c("none", "ar1")) {
  fit <- lme(invest, plain("Grunfeld"), ~ 1 | firm, if (serial == "ar1") corAR1(form = ~ year | firm), method = method)
  add(paste(method, serial), "Grunfeld", invest, list(estimator = "random", method = "ml", serial = serial, reml = method == "REML"),
      list(models = list(list(coefficients = figures(fixef(fit)), stats = list(logLik = c(logLik(fit)))))), tolerance = 1e-4)
}

within <- plm(labour, panel("EmplUK"))
errors <- function(name, vcov, V, fit = within, ..., spec = list(estimator = "within"))
  model(name, "EmplUK", labour, c(spec, list(vcov = vcov)), fit, V, ...)
errors("Driscoll-Kraay", list(type = "driscoll-kraay", lags = 2), vcovSCC(within, maxlag = 2))
errors("Newey-West", list(type = "newey-west", lags = 3), vcovNW(within, maxlag = 3))
errors("two-way clusters", list(type = "cluster", by = c("firm", "year"), adjust = "none"), vcovDC(within))
balanced <- plm(invest, panel("Grunfeld"), model = "pooling")
model("panel-corrected", "Grunfeld", invest, list(estimator = "pooled", vcov = list(type = "panel-corrected")), balanced, vcovBK(balanced, cluster = "time"))
dummies <- lm(update(labour, ~ . + factor(firm) + factor(year)), plain("EmplUK"))
both <- list(estimator = "within", effects = "twoway")
for (type in c("HC1", "HC2", "HC3", "HC4"))
  errors(type, list(type = "robust", adjust = tolower(type)), sandwich::vcovHC(dummies, type), dummies, keep = 2:3, spec = both)
for (by in c("firm", "sector", "year")) {
  table <- coef_test(dummies, "CR2", cluster = plain("EmplUK")[[by]], coefs = 2:3)
  add(paste("CR2 by", by), "EmplUK", labour, c(both, list(vcov = list(type = "cluster", by = I(by), adjust = "cr2"))),
      list(models = list(list(coefficients = lapply(1:2, function(j) list(stdError = table$SE[j], df = table$df[j]))))), tolerance = 1e-6)
}

instrumented <- function(name, spec, ...)
  model(name, "Crime", log(crmrte) ~ log(polpc) + log(prbconv) + log(density),
        c(spec, list(endogenous = I("log(polpc)"), instruments = c("log(taxpc)", "log(mix)"))),
        plm(log(crmrte) ~ log(polpc) + log(prbconv) + log(density) | log(prbconv) + log(density) + log(taxpc) + log(mix), panel("Crime"), ...))
instrumented("pooled 2SLS", list(estimator = "pooled"), model = "pooling")
instrumented("two-way 2SLS", both, effect = "twoways")
instrumented("between 2SLS", list(estimator = "between"), model = "between")
instrumented("differenced 2SLS", list(estimator = "first-difference"), model = "fd")
instrumented("G2SLS", list(estimator = "random"), model = "random")
instrumented("EC2SLS", list(estimator = "random", instrumentSet = "ec2sls"), model = "random", inst.method = "baltagi")
sets <- c(baltagi = "hausman-taylor", am = "amemiya-macurdy", bms = "breusch-mizon-schmidt")
for (set in names(sets))
  model(sets[[set]], "Wages", lwage ~ wks + south + smsa + married + exp + I(exp^2) + bluecol + ind + union + sex + black + ed,
        list(estimator = "hausman-taylor", instrumentSet = sets[[set]], endogenous = c("wks", "married", "union", "exp", "I(exp^2)", "ed")),
        plm(lwage ~ wks + south + smsa + married + exp + I(exp^2) + bluecol + ind + union + sex + black + ed |
              bluecol + south + smsa + ind + sex + black | wks + married + union + exp + I(exp^2),
            panel("Wages"), model = "random", random.method = "ht", inst.method = set))
general <- lwage ~ wks + I(exp^2) + union
model("FGLS", "Wages", general, list(estimator = "fgls"), pggls(general, panel("Wages"), model = "pooling"))

diagnostic <- function(name, estimator, spec, result, tolerance = 1e-7)
  add(name, "Produc", output, list(estimator = estimator), list(tests = list(list(statistic = unname(c(result$statistic))))), list(spec), tolerance)
pooled <- plm(output, panel("Produc"), model = "pooling")
fixed <- plm(output, panel("Produc"))
diagnostic("Honda", "pooled", list(test = "honda", effects = "twoway"), plmtest(pooled, "twoways"))
diagnostic("King-Wu", "pooled", list(test = "king-wu", effects = "twoway"), plmtest(pooled, "twoways", "kw"))
diagnostic("Gourieroux-Holly-Monfort", "pooled", list(test = "gourieroux-holly-monfort"), plmtest(pooled, "twoways", "ghm"))
diagnostic("unobserved effects", "pooled", list(test = "wooldridge-unobserved"), pwtest(pooled))
diagnostic("Bera", "pooled", list(test = "bera-sosa-escudero-yoon", convention = "plm"), pbsytest(pooled))
diagnostic("Baltagi-Li", "random", list(test = "baltagi-li"), pbltest(output, panel("Produc")), 1e-5)
diagnostic("Bhargava", "within", list(test = "bhargava"), pbnftest(fixed))
diagnostic("Baltagi-Wu", "within", list(test = "baltagi-wu"), pbnftest(fixed, test = "lbi"))
diagnostic("Wooldridge within", "within", list(test = "wooldridge-within"), pwartest(fixed))
diagnostic("Pesaran", "within", list(test = "cross-sectional-dependence"), pcdtest(fixed))
diagnostic("scaled LM", "within", list(test = "cross-sectional-dependence", method = "bias-corrected-lm"), pcdtest(fixed, test = "bcsclm"))
write_cases("linear")
