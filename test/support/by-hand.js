// Least squares in a few lines, with nothing from the engine, for tests to check their numbers against.
export const total = (values) => values.reduce((a, b) => a + b, 0);
export const inner = (a, b) => total(a.map((value, i) => value * b[i]));

/** The coefficients, from the normal equations by Gauss and Jordan's elimination. */
export function leastSquares(outcome, columns, weights = outcome.map(() => 1)) {
  const product = (a, b) => total(a.map((value, i) => value * b[i] * weights[i]));
  const system = columns.map((a) => [...columns, outcome].map((b) => product(a, b)));
  system.forEach((_, j) => {
    const pivot = system[j].map((value) => value / system[j][j]);
    system.forEach((row, i) => (system[i] = i === j ? pivot : row.map((value, k) => value - row[j] * pivot[k])));
  });
  return system.map((row) => row.at(-1));
}

export function residualsOf(outcome, columns) {
  const coefficients = leastSquares(outcome, columns);
  return outcome.map((value, i) => value - total(columns.map((column, j) => column[i] * coefficients[j])));
}

/** The values net of the effects of each list of `groups`, by taking out their means in turn. */
export function withoutEffects(values, groups, weights = values.map(() => 1)) {
  let rest = values;
  for (let round = 0; round < 60; round++) {
    for (const keys of groups) {
      const sums = new Map(keys.map((key) => [key, [0, 0]]));
      keys.forEach((key, i) => sums.set(key, [sums.get(key)[0] + weights[i] * rest[i], sums.get(key)[1] + weights[i]]));
      rest = rest.map((value, i) => value - sums.get(keys[i])[0] / sums.get(keys[i])[1]);
    }
  }
  return rest;
}

/** Each tail pulled in to its interpolated quantile. NaN stays. */
export function winsorised(values, share) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = [share, 1 - share].map((probability) => {
    const place = probability * (sorted.length - 1);
    return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
  });
  return values.map((value) => Math.min(high, Math.max(low, value)));
}
