/** Nelder and Mead's search for a minimum, from a simplex with edges of `size`, until it has shrunk to `tolerance`. */
export function simplexSearch(
  f: (at: number[]) => number,
  start: number[],
  size: number,
  tolerance: number,
): { at: number[]; value: number } {
  const vertex = (at: number[]): { at: number[]; value: number } => ({ at, value: f(at) });
  let vertices = [start, ...start.map((value, j) => start.with(j, value + size))].map(vertex);
  for (let step = 0; step < 1000 * start.length; step++) {
    vertices.sort((a, b) => a.value - b.value);
    const [best, worst, others] = [vertices[0], vertices[start.length], vertices.slice(0, -1)];
    if (vertices.every(({ at }) => at.every((value, j) => Math.abs(value - best.at[j]) < tolerance))) break;
    const centre = start.map((_, j) => others.reduce((total, { at }) => total + at[j], 0) / others.length);
    const along = (share: number): typeof best =>
      vertex(centre.map((value, j) => value + share * (value - worst.at[j])));
    let next = along(1);
    if (next.value < best.value) next = [along(2), next].reduce((a, b) => (a.value < b.value ? a : b));
    else if (next.value >= others[others.length - 1].value) {
      const bar = Math.min(next.value, worst.value);
      next = along(next.value < worst.value ? 0.5 : -0.5);
      if (!(next.value < bar)) {
        vertices = vertices.map(({ at }) => vertex(at.map((value, j) => (value + best.at[j]) / 2)));
        continue;
      }
    }
    vertices[start.length] = next;
  }
  return vertices.reduce((a, b) => (a.value <= b.value ? a : b));
}
