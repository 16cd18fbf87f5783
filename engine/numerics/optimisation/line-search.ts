// Roots and maxima of functions of one variable.

/** A root between two points where `f` has opposite signs, by false position with the Illinois correction. */
export function findRoot(f: (x: number) => number, from: number, to: number): number {
  let [kept, latest] = [from, to];
  let [atKept, atLatest] = [f(from), f(to)];
  for (let step = 0; step < 200 && atLatest !== 0 && Math.abs(latest - kept) > 1e-14 * Math.abs(latest); step++) {
    const next = latest - (atLatest * (latest - kept)) / (atLatest - atKept);
    const atNext = f(next);
    if (atNext * atLatest < 0) [kept, atKept] = [latest, atLatest];
    else atKept /= 2;
    [latest, atLatest] = [next, atNext];
  }
  return latest;
}

export interface Maximum {
  at: number;
  /** The second derivative there; NaN at an end of the grid. */
  curvature: number;
}

/**
 * The highest point of a smooth function: the best of an ascending `grid`, refined to where the slope vanishes.
 * A slope locates a flat maximum far more exactly than values can.
 */
export function maximiseOnGrid(f: (x: number) => number, grid: readonly number[]): Maximum {
  const values = grid.map(f);
  const best = values.indexOf(Math.max(...values.filter((value) => !Number.isNaN(value))));
  if (best <= 0 || best === grid.length - 1) return { at: grid[Math.max(0, best)], curvature: NaN };
  const [low, high] = [grid[best - 1], grid[best + 1]];
  const h = 1e-4 * (high - low);
  const slope = (x: number): number => f(x + h) - f(x - h);
  const [from, to] = slope(grid[best]) > 0 ? [grid[best], high - h] : [low + h, grid[best]];
  let [left, right, atLeft, atRight] = [from, to, slope(from), slope(to)];
  for (let step = 0; step < 60 && right - left > 2 * h; step++) {
    // Just past where the slope's chord crosses zero, towards the farther end. Every fourth step halves, to be sure.
    const crossing = left + ((right - left) * atLeft) / (atLeft - atRight);
    const past = crossing + (crossing - left < right - crossing ? 0.9 : -0.9) * h;
    const middle = step % 4 !== 3 && past > left && past < right ? past : (left + right) / 2;
    const atMiddle = slope(middle);
    if (atMiddle > 0) [left, atLeft] = [middle, atMiddle];
    else [right, atRight] = [middle, atMiddle];
  }
  const at = atLeft > 0 && atRight < 0 ? left + ((right - left) * atLeft) / (atLeft - atRight) : (left + right) / 2;
  const wide = 10 * h;
  return { at, curvature: (f(at + wide) - 2 * f(at) + f(at - wide)) / wide ** 2 };
}
