// Seeded random numbers and panels.

/** Park and Miller's minimal generator, with normal draws by Box and Muller. */
export function seeded(seed) {
  let state = ((seed * 2654435761) % 2147483646) + 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const integer = (bound) => Math.floor(uniform() * bound);
  return {
    uniform,
    integer,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
    pick: (items) => items[integer(items.length)],
    shuffle: (items) =>
      items
        .map((item) => [uniform(), item])
        .sort((a, b) => a[0] - b[0])
        .map(([, item]) => item),
  };
}

/**
 * Rows with `id`, `t`, an outcome `y`, regressors `x1` and `x2`, a time-invariant `z`, a text column `kind`, a weight `w`
 * and a `group` of units. Each row is left out with probability `holes`.
 */
export function simulatePanel(seed, { units = 20, periods = 6, holes = 0 } = {}) {
  const random = seeded(seed);
  const shocks = Array.from({ length: periods }, random.normal);
  return Array.from({ length: units }, (_, unit) => {
    const [effect, z] = [random.normal(), random.normal()];
    return shocks.flatMap((shock, period) => {
      const [x1, x2] = [random.normal() + effect / 2, random.normal() + shock / 2];
      const y = 1 + x1 - x2 / 2 + z / 3 + effect + shock + random.normal();
      const row = {
        id: unit + 1,
        t: period + 1,
        y,
        x1,
        x2,
        z,
        kind: random.pick(['a', 'b', 'c']),
        w: 0.5 + random.uniform(),
        group: unit % 4,
      };
      return random.uniform() < holes ? [] : [row];
    });
  }).flat();
}
