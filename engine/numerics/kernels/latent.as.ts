// AssemblyScript: the loops over units of estimators/nonlinear/likelihoods/normal-effects.ts.
import {
  AT,
  NONE,
  CUTS,
  auxiliary,
  first,
  size,
  points,
  nodeBytes,
  rowBytes,
  parameters,
  nodes,
  columns,
  shifts,
  exponents,
  factors,
  slopes,
  effects,
  weighted,
  nodeScores,
  derivatives,
  sigma,
  at,
  get,
  add,
  addBoth,
  cell,
  dot,
  A,
  B,
  AA,
  AB,
  MM,
  KINDS_OF_DERIVATIVE,
  slot,
  kindOf,
  cutOf,
  limitOf,
  evaluate,
} from './latent-rows.as';
import { both, exp, plus } from './special.as';

export { prepareIntegration } from './latent-rows.as';

/** The factors of this many rows cannot underflow. */
const ROWS_A_LOGARITHM = 16;

function takeLogarithms(count: i32): void {
  for (let q = 0; q < count; q++) {
    add(exponents, q, Math.log(get(factors, q)));
    store<f64>(at(factors, q), 1);
  }
}

let mode = 0.0;
let width = 0.0;

/** Finds the mode of a unit's standardised effect, and the width of its posterior there. `spread` is in units of σ. */
function locate(from: i32, to: i32, spread: f64, start: f64): void {
  let best = -Infinity;
  let step = 0.0;
  mode = start;
  for (let iteration = 0; iteration < 100; iteration++) {
    const v = mode + step;
    let slope = -v;
    let curvature = 1.0;
    v128.store(shifts, both(spread * v));
    v128.store(exponents, both(-0.5 * v * v));
    v128.store(factors, both(1));
    for (let row = from; row < to; row++) {
      evaluate(row, 16, derivatives);
      slope -= spread * get(slopes, 0);
      curvature -= spread * spread * get(slot(derivatives, MM), 0);
      if ((row - from + 1) % ROWS_A_LOGARITHM === 0 || row + 1 === to) takeLogarithms(1);
    }
    if (get(exponents, 0) >= best) {
      best = get(exponents, 0);
      mode = v;
      width = 1 / Math.sqrt(Math.max(curvature, 0.25));
      step = Math.max(-2, Math.min(2, slope * width * width));
    } else step /= 2;
    if (Math.abs(step) < 1e-3 * width) break;
  }
  mode += step;
}

function addScaled(target: usize, factor: f64, source: usize): void {
  for (let q: usize = 0; q < nodeBytes; q += 16)
    v128.store(target + q, plus(v128.load(target + q), both(factor), v128.load(source + q)));
}

function scoresOf(parameter: i32): usize {
  return nodeScores + parameter * nodeBytes;
}

/** With z the standardised limit and g, h the derivatives in it: the score of log σ is −z g, less 1 for an outcome that is seen. */
function addScaleScores(row: i32, own: usize): void {
  const limit = both(limitOf(row));
  const seen = both(kindOf(row) === AT ? -1 : 0);
  for (let q: usize = 0; q < nodeBytes; q += 16) {
    const z = f64x2.sub(limit, v128.load(shifts + q));
    const g = v128.load(slopes + q);
    const mixed = plus(g, z, v128.load(slot(own, MM) + q));
    addBoth(scoresOf(first) + q, f64x2.sub(seen, f64x2.mul(z, g)));
    v128.store(slot(own, A) + q, mixed);
    v128.store(slot(own, AA) + q, f64x2.mul(z, mixed));
  }
}

/** Returns a unit's log likelihood. It leaves the nodes' posterior shares in `factors`, and their scores in `nodeScores`. */
function integrate(from: i32, to: i32, spread: f64, scale: f64): f64 {
  const last = size - 1;
  memory.fill(nodeScores, 0, size * nodeBytes);
  for (let q = 0; q < points; q++) {
    const node = get(nodes, q);
    const v = mode + width * node;
    store<f64>(at(shifts, q), spread * v);
    store<f64>(at(effects, q), scale * v);
    store<f64>(at(exponents, q), get(nodes, points + q) + 0.5 * (node * node - v * v));
    store<f64>(at(factors, q), 1);
  }
  for (let row = from, own = derivatives; row < to; row++, own += KINDS_OF_DERIVATIVE * nodeBytes) {
    evaluate(row, nodeBytes, own);
    // The index lowers the limits.
    for (let j = 0; j < first; j++) addScaled(scoresOf(j), -cell(j, row) / sigma, slopes);
    addScaled(scoresOf(last), -1 / sigma, slopes);
    if (auxiliary === CUTS && kindOf(row) > AT) {
      addScaled(scoresOf(cutOf(row)), 1, slot(own, A));
      addScaled(scoresOf(cutOf(row) + 1), 1, slot(own, B));
    } else if (auxiliary === CUTS) addScaled(scoresOf(cutOf(row)), 1, slopes);
    else if (auxiliary !== NONE) addScaleScores(row, own);
    if ((row - from + 1) % ROWS_A_LOGARITHM === 0 && row + 1 < to) takeLogarithms(points);
  }
  let highest = -Infinity;
  for (let q = 0; q < points; q++) highest = Math.max(highest, get(exponents, q));
  let total = both(0);
  for (let q: usize = 0; q < nodeBytes; q += 16) {
    const fall = f64x2.sub(v128.load(exponents + q), both(highest));
    // Shares too small to count are made 0, since arithmetic on the very smallest numbers is slow.
    const share = v128.andnot(f64x2.mul(exp(fall), v128.load(factors + q)), f64x2.lt(fall, both(-400)));
    v128.store(factors + q, share);
    total = f64x2.add(total, share);
    v128.store(scoresOf(last) + q, f64x2.mul(v128.load(scoresOf(last) + q), v128.load(effects + q)));
  }
  const sum = f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
  for (let q: usize = 0; q < nodeBytes; q += 16) v128.store(factors + q, f64x2.div(v128.load(factors + q), both(sum)));
  return highest + Math.log(sum * width);
}

function multiplyInto(target: usize, a: usize, b: usize): void {
  for (let q: usize = 0; q < nodeBytes; q += 16) v128.store(target + q, f64x2.mul(v128.load(a + q), v128.load(b + q)));
}

/** Adds the entries of an auxiliary parameter with the regressors and the spread, from the posterior means of its derivative with the index. */
function addMixed(information: usize, place: i32, row: i32, mean: f64, timesEffect: f64): void {
  for (let j = 0; j < first; j++) add(information, place * size + j, -mean * cell(j, row));
  add(information, (size - 1) * size + place, -timesEffect);
}

/** Adds the posterior mean of minus a row's Hessian. `weighted` has the shares times the effects, and `slopes` times their squares. */
function addRow(information: usize, row: i32, own: usize): void {
  const last = size - 1;
  const shares = factors;
  const squared = sigma * sigma;
  const curvature = -dot(shares, slot(own, MM)) / squared;
  const cross = -dot(weighted, slot(own, MM)) / squared;
  add(information, last * size + last, -dot(slopes, slot(own, MM)) / squared);
  for (let j = 0; j < first; j++) {
    const value = cell(j, row);
    add(information, last * size + j, cross * value);
    for (let k = 0; k <= j; k++) add(information, j * size + k, curvature * value * cell(k, row));
  }
  if (auxiliary === NONE) return;
  if (auxiliary !== CUTS) {
    addMixed(information, first, row, dot(shares, slot(own, A)) / sigma, dot(weighted, slot(own, A)) / sigma);
    return add(information, first * size + first, -dot(shares, slot(own, AA)));
  }
  const cut = cutOf(row);
  if (kindOf(row) < AT) {
    addMixed(information, cut, row, curvature, cross);
    return add(information, cut * size + cut, curvature);
  }
  const shared = dot(shares, slot(own, AB));
  const sharedTimesEffect = dot(weighted, slot(own, AB));
  add(information, (cut + 1) * size + cut, -shared);
  for (let side = 0; side < 2; side++) {
    const alone = dot(shares, slot(own, AA + side));
    addMixed(information, cut + side, row, -alone - shared, -dot(weighted, slot(own, AA + side)) - sharedTimesEffect);
    add(information, (cut + side) * (size + 1), -alone);
  }
}

/**
 * Returns the log likelihood of `units` units, of the `sizes` given. Adds the lower triangle of minus its Hessian to
 * `information`, writes each unit's row of `scores`, and moves its entry of `modes` to the new mode.
 */
export function integrateUnits(
  units: i32,
  sizes: usize,
  scale: f64,
  information: usize,
  scores: usize,
  modes: usize,
): f64 {
  const spread = (get(parameters, size - 1) * scale) / sigma;
  let value = 0.0;
  for (let unit = 0, from = 0; unit < units; from += <i32>get(sizes, unit++)) {
    const to = from + <i32>get(sizes, unit);
    for (let row = from; row < to; row++)
      for (let j = 0; j < first; j++) add(columns + first * rowBytes, row, get(parameters, j) * cell(j, row));
    locate(from, to, spread, get(modes, unit));
    value += integrate(from, to, spread, scale);
    store<f64>(at(modes, unit), Math.abs(mode) < 10 ? mode : 0);

    // Less the posterior covariance of the scores (Louis 1982).
    for (let j = 0; j < size; j++) {
      const score = dot(factors, scoresOf(j));
      store<f64>(at(scores, unit * size + j), score);
      for (let q: usize = 0; q < nodeBytes; q += 16) addBoth(scoresOf(j) + q, both(-score));
      multiplyInto(weighted, factors, scoresOf(j));
      for (let k = 0; k <= j; k++) add(information, j * size + k, -dot(weighted, scoresOf(k)));
    }
    multiplyInto(weighted, factors, effects);
    multiplyInto(slopes, weighted, effects);
    for (let row = from; row < to; row++)
      addRow(information, row, derivatives + (row - from) * KINDS_OF_DERIVATIVE * nodeBytes);
  }
  return value;
}
