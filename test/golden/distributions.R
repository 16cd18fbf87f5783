# Usage, from the project's root: Rscript test/golden/distributions.R
chi <- do.call(rbind, lapply(c(1, 2, 5, 30, 2000, 1e6), function(df)
  data.frame(df, x = qchisq(c(0.999, 0.5, 1e-3, 1e-17, 1e-200), df, lower.tail = FALSE))))
chi$p <- pchisq(chi$x, chi$df, lower.tail = FALSE)
f <- expand.grid(x = c(0.01, 1, 1.2, 4, 60), df1 = c(1, 3, 500), df2 = c(2, 13.5, 188, 1e7))
f$p <- pf(f$x, f$df1, f$df2, lower.tail = FALSE)
normal <- data.frame(z = c(-3, 0, 0.5, 1.96, 8.6, 20, 37))
normal$p <- pnorm(normal$z, lower.tail = FALSE)
critical <- data.frame(df = c(1, 1.7, 9, 188, 1e6))
critical$t <- qt(0.975, critical$df)
jsonlite::write_json(list(chi = chi, f = f[f$p > 1e-290, ], normal = normal, critical = critical),
                     "test/golden/distributions.json", digits = NA, rownames = FALSE)
