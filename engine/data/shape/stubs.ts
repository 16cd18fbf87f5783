// The window imports this file.

/** The beginnings of those names that end like a period: gdp, of gdp1990 or gdp_2001q3. */
export function stubsAmong(names: readonly string[]): string[] {
  return [...new Set(names.flatMap((name) => /^(.*?\p{L})[_. ]?\d+(?:-?[qmhs]?\d\d?)?$/iu.exec(name)?.[1] ?? []))];
}
