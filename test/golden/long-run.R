# Writes long-run.json, from lm, optim and plm on the simulated sample: Rscript test/golden/long-run.R
library(plm)
d <- transform(read.csv("assets/samples/Consumption.csv"), y = log(consumption), x = log(income), z = inflation)
back <- function(v, k = 1) v[match(paste(d$country, d$year - k), paste(d$country, d$year))]
d <- transform(d, ly = back(y), dy = y - back(y), dx = x - back(x), dz = z - back(z))
d <- transform(d, ldx = back(dx), ldz = back(dz), fdx = back(dx, -1), fdz = back(dz, -1), ldy = back(dy), lx = back(x), lz = back(z))
d <- transform(d, my = ave(y, year), mx = ave(x, year), mz = ave(z, year))
units <- split(d, d$country)
N <- length(units)
each <- function(f) unname(t(sapply(units, f)))
mean_group <- function(b) list(colMeans(b), apply(b, 2, sd) / sqrt(N))
long_run <- function(b) unname(c(-b[c("x", "z")] / b["ly"], b["ly"]))
free <- dy ~ ly + x + z + dx + dz

# The pooled mean group by a general optimiser, in place of back-substitution.
likelihood <- function(theta) sum(sapply(units, function(u) logLik(lm(dy ~ I(ly - theta[1] * x - theta[2] * z) + dx + dz, u))))
peak <- optim(c(0.9, -0.5), likelihood, method = "BFGS", control = list(fnscale = -1, reltol = 1e-15, ndeps = c(1e-6, 1e-6)))

dfe <- plm(free, d, index = c("country", "year"))
b <- coef(dfe)
jacobian <- rbind(c(b["x"] / b["ly"]^2, -1 / b["ly"], 0), c(b["z"] / b["ly"]^2, 0, -1 / b["ly"]), c(1, 0, 0))

kernel <- function(w, K = 3) {
  w <- as.matrix(w)
  m <- nrow(w)
  one <- Reduce(`+`, lapply(0:K, function(j) (1 - j / (K + 1)) * crossprod(w[1:(m - j), , drop = FALSE], w[(1 + j):m, , drop = FALSE]) / m))
  list(one = one, both = one + t(one) - crossprod(w) / m)
}
fully_modified <- function(u) {
  changes <- cbind(u$dx, u$dz)[-1, ]
  k <- kernel(scale(cbind(resid(lm(y ~ x + z, u))[-1], changes), scale = FALSE))
  g <- solve(k$both[-1, -1], k$both[-1, 1])
  X <- scale(cbind(u$x, u$z)[-1, ], scale = FALSE)
  solve(crossprod(X), crossprod(X, u$y[-1] - changes %*% g) - nrow(u) * (k$one[-1, 1] - k$one[-1, -1] %*% g))
}
process <- cumsum(c(0, tail(coef(lm(dy ~ 0 + dx + dz + factor(year), d)), -2)))
projection <- function(h) summary(plm(ahead ~ dx + ldy, transform(d, ahead = back(y, -h) - ly), index = c("country", "year")))$coefficients[1, 1:2]

dickey_fuller <- function(e) data.frame(embed(diff(e), 2), level = e[2:(length(e) - 1)])
adf <- each(function(u) coef(summary(lm(X1 ~ 0 + level + X2, dickey_fuller(resid(lm(y ~ x + z, u))))))[1, 3])
within <- plm(y ~ x + z, d, index = c("country", "year"))
stacked <- do.call(rbind, lapply(split(as.numeric(resid(within)), d$country), function(e) data.frame(change = diff(e), level = head(e, -1))))
correction <- each(function(u) coef(summary(lm(dy ~ ly + lx + lz + ldy + dx + ldx + dz + ldz, u)))["ly", 3])
net <- lapply(units, function(u) scale(as.matrix(u[c("y", "x", "z")]), scale = FALSE))
variances <- sapply(net, function(w) sum((w %*% c(1, -coef(within)))^2) / 44)
weighted <- Reduce(`+`, Map(function(w, v) crossprod(w) / v, net, variances))
pooled <- solve(weighted[-1, -1], weighted[-1, 1])
dispersion <- sum(mapply(function(w, v) sum((w[, -1] %*% (qr.solve(w[, -1], w[, 1]) - pooled))^2) / v, net, variances))

jsonlite::write_json(list(
  `pooled-mean-group` = list(theta = peak$par, logLik = peak$value),
  `mean-group` = mean_group(each(function(u) long_run(coef(lm(free, u))))),
  `cs-ardl` = mean_group(each(function(u) long_run(coef(lm(update(free, ~ . + my + mx + mz), u))))),
  `fixed-effects` = list(long_run(b), sqrt(diag(jacobian %*% vcov(dfe)[1:3, 1:3] %*% t(jacobian)))),
  dols = mean_group(each(function(u) coef(lm(y ~ x + z + dx + dz + ldx + ldz + fdx + fdz, u))[2:3])),
  fmols = mean_group(each(fully_modified)),
  `augmented-mean-group` = mean_group(each(function(u) coef(lm(y ~ x + z + process, u)))),
  `local-projections` = unname(sapply(0:3, projection)),
  tests = list(
    `group-adf` = sum(adf) / sqrt(N), `df-rho` = unname(coef(lm(change ~ 0 + level, stacked))), gt = mean(correction),
    dispersion = dispersion
  )
), "test/golden/long-run.json", digits = NA, auto_unbox = TRUE)
