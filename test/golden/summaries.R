# Makes summaries.json. Run from the project's root: Rscript test/golden/summaries.R
library(jsonlite)

d <- read.csv("assets/samples/EmplUK.csv")
d$wage[d$year == 1974 + d$sector] <- NA
unit_means <- function(x, firm) as.vector(tapply(x, firm, mean))
spread <- function(x) list(sd = sd(x), min = min(x), max = max(x))

describe <- function(name) {
  k <- d[!is.na(d[[name]]), ]
  x <- k[[name]]
  c(spread(x), list(
    n = length(x), mean = mean(x), median = median(x),
    between = spread(unit_means(x, k$firm)), within = spread(x - ave(x, k$firm) + mean(x))
  ))
}

k <- d[!is.na(d$wage), ]
parts <- list(
  overall = k[c("emp", "wage", "capital")],
  within = as.data.frame(lapply(k[c("emp", "wage", "capital")], function(x) x - ave(x, k$firm))),
  between = as.data.frame(lapply(k[c("emp", "wage", "capital")], unit_means, k$firm))
)
interval <- function(x) {
  test <- t.test(x)
  list(n = length(x), mean = mean(x), sd = sd(x), ciLow = test$conf.int[1], ciHigh = test$conf.int[2])
}
box <- function(x) {
  q <- quantile(x, c(0.25, 0.5, 0.75), names = FALSE)
  inside <- x[x >= q[1] - 1.5 * IQR(x) & x <= q[3] + 1.5 * IQR(x)]
  list(
    lowerWhisker = min(inside), lowerQuartile = q[1], median = q[2], upperQuartile = q[3],
    upperWhisker = max(inside), outliers = length(x) - length(inside)
  )
}

golden <- list(
  statistics = sapply(c("emp", "wage"), describe, simplify = FALSE),
  correlations = lapply(parts, function(p) lapply(as.data.frame(cor(p)), function(r) setNames(as.list(r), names(p)))),
  slopes = lapply(parts, function(p) coef(lm(emp ~ wage, p))[["wage"]]),
  meansByPeriod = lapply(split(k$wage, k$year), interval),
  meansByUnit = lapply(split(k$wage, k$firm)[1:4], interval),
  boxes = lapply(split(k$wage, k$sector), box)
)
write_json(golden, "test/golden/summaries.json", auto_unbox = TRUE, digits = I(15), pretty = TRUE)
