# Writes assets/samples from the data sets of the R package plm (Debian: r-cran-plm).
# Usage, from the project's root: Rscript scripts/samples.R
data(Grunfeld, EmplUK, Produc, Wages, Crime, package = "plm")
Wages <- cbind(id = rep(1:595, each = 7), year = 1976:1982, Wages)
Crime <- Crime[, c("county", "year", "crmrte", "prbarr", "prbconv", "prbpris", "avgsen", "polpc", "density", "taxpc",
                   "region", "smsa", "pctmin", "wcon", "wmfg", "mix", "pctymle")]
for (name in c("Grunfeld", "EmplUK", "Produc", "Wages", "Crime")) {
  write.csv(get(name), file.path("assets/samples", paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
}
