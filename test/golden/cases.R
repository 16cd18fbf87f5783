# Collects cases: each is an analysis of a sample, with the figures that R gives for it.
cases <- list()
unit <- c(Grunfeld = "firm", EmplUK = "firm", Produc = "state", Crime = "county", Wages = "id", Males = "man")
plain <- function(sample) read.csv(sprintf("assets/samples/%s.csv", sample))
panel <- function(sample, ...) pdata.frame(plain(sample), c(unit[[sample]], "year", ...))
text <- function(formula) paste(deparse(formula, width.cutoff = 500), collapse = "")
# By position, as R names the levels of factors otherwise.
figures <- function(b, V = NULL, keep = seq_along(b)) lapply(keep, function(j)
  c(list(estimate = b[[j]]), if (!is.null(V)) list(stdError = sqrt(V[j, j]))))
add <- function(name, sample, formula, model, expected, tests = list(), tolerance = 1e-7, ...)
  cases[[name]] <<- list(sample = sample, models = list(c(formula = if (!is.null(formula)) text(formula), model)), tests = tests,
                         ..., expected = expected, tolerance = tolerance)
model <- function(name, sample, formula, spec, fit, V = vcov(fit), ..., tolerance = 1e-7)
  add(name, sample, formula, spec, list(models = list(list(coefficients = figures(coef(fit), V, ...)))), tolerance = tolerance)
write_cases <- function(family) jsonlite::write_json(cases, sprintf("test/golden/%s.json", family), digits = NA, auto_unbox = TRUE)
