# Writes assets/samples from the R packages plm and MASS (Debian: r-cran-plm, r-cran-mass), and one simulated panel.
# Usage, from the project's root: Rscript scripts/samples.R
data(Grunfeld, EmplUK, Produc, Wages, Crime, Males, package = "plm")
Wages <- cbind(id = rep(1:595, each = 7), year = 1976:1982, Wages)
Crime <- Crime[, c("county", "year", "crmrte", "prbarr", "prbconv", "prbpris", "avgsen", "polpc", "density", "taxpc",
                   "region", "smsa", "pctmin", "wcon", "wmfg", "mix", "pctymle")]
Males <- with(Males, data.frame(man = nr, year, union = as.integer(union == "yes"), school, exper, ethn, married, health, wage))
Epilepsy <- with(MASS::epil, data.frame(patient = subject, visit = period, seizures = y, drug = trt, baseline = base, age))

# The effect is 1 at first and grows by 0.5 a year, twice as much for the earliest cohort.
set.seed(1)
Staggered <- expand.grid(year = 2001:2012, county = 1:120)[2:1]
Staggered$adopted <- rep(c(2004, 2007, 2010, 0), c(35, 35, 30, 20))[Staggered$county]
Staggered$policy <- with(Staggered, as.integer(adopted > 0 & year >= adopted))
Staggered$jobs <- with(Staggered, round(
  20 + rnorm(120, sd = 3)[county] + 0.3 * (year - 2000) + rnorm(1440) +
    policy * (1 + 0.5 * (year - adopted)) * (1 + (adopted == 2004)), 3
))

for (name in c("Grunfeld", "EmplUK", "Produc", "Wages", "Crime", "Males", "Epilepsy", "Staggered")) {
  write.csv(get(name), file.path("assets/samples", paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
}
