# Writes spatial.json: Rscript test/golden/spatial.R (Debian: r-cran-spdep, r-cran-spatialreg)
library(spdep)
i <- 1:40
places <- data.frame(lon = round(20 * sin(i * i), 3), lat = round(45 + 12 * cos(1.7 * i), 3))
xy <- as.matrix(places)
lists <- function(nb) lapply(nb, function(own) I(own[own > 0] - 1))

produc <- read.csv("assets/samples/Produc.csv")
produc <- produc[order(produc$year), ]
regions <- produc$region[1:48]
w <- outer(regions, regions, "==") - diag(48)
stacked <- mat2listw(kronecker(diag(17), w / rowSums(w)), style = "W")
f <- log(gsp) ~ log(pc) + unemp + factor(state)
figures <- function(m, spatial, error) list(
  estimates = unname(c(m$coefficients[2:3], spatial)), errors = unname(c(m$rest.se[2:3], error)), logLik = as.numeric(m$LL)
)
lag <- spatialreg::lagsarlm(f, produc, stacked, control = list(tol.opt = 1e-12))
error <- spatialreg::errorsarlm(f, produc, stacked, control = list(tol.opt = 1e-12))
impacts <- spatialreg::impacts(lag, listw = stacked)

# errorsarlm stops about 1e-6 short of the maximum, so that is also found as the root of the slope.
filtered <- function(rho) {
  b <- diag(816) - rho * listw2mat(stacked)
  lm.fit(b %*% model.matrix(f, produc), b %*% log(produc$gsp))
}
profile <- function(rho) 17 * log(det(diag(48) - rho * w / rowSums(w))) - 408 * log(mean(filtered(rho)$residuals^2))
root <- uniroot(function(rho) profile(rho + 1e-5) - profile(rho - 1e-5), c(0.2, 0.9), tol = 1e-12)$root

jsonlite::write_json(list(
  exactError = unname(c(filtered(root)$coefficients[2:3], root)),
  places = places,
  nearest = lists(knn2nb(knearneigh(xy, 4))),
  band = lists(dnearneigh(xy, 0, 7)),
  sphere = lists(knn2nb(knearneigh(xy, 3, longlat = TRUE))),
  lag = figures(lag, lag$rho, lag$rho.se),
  error = figures(error, error$lambda, error$lambda.se),
  impacts = unname(c(impacts$direct[1], impacts$indirect[1], impacts$total[1]))
), "test/golden/spatial.json", digits = NA, auto_unbox = TRUE)
