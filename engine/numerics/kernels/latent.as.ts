// AssemblyScript: the loops of estimators/nonlinear/likelihoods/normal-effects.ts, two quadrature nodes at a time, for
// rows that say where a latent outcome lies. A row's likelihood is kept as exp(exponent) × factor, so that the factors of
// a unit multiply and few logarithms are taken.
import { both, exp, millsRatio, plus } from './special.as';

/** What a row says of its latent outcome, and what the auxiliary parameters are. As in densities/latent.ts. */
const BELOW = 0;
const ABOVE = 1;
const AT = 2;
const NONE = 0;
const CUTS = 1;
const LOG_ROOT_TWO_PI = 0.9189385332046727;
/** The factors of this many rows cannot underflow. */
const ROWS_A_LOGARITHM = 16;

let isNormal = false;
let auxiliary = NONE;
let first = 0;
let size = 0;
let points = 0;
/** The bytes of one number for each node, and of one for each row. */
let nodeBytes: usize = 0;
let rowBytes: usize = 0;
/** Addresses of the input. The columns follow one another: the regressors, the offset, the kinds and the limits. */
let parameters: usize = 0;
let nodes: usize = 0;
let mills: usize = 0;
let columns: usize = 0;
/** Addresses of the workspace, by node. `derivatives` has, for each row, the six second derivatives. */
let shifts: usize = 0;
let exponents: usize = 0;
let factors: usize = 0;
let slopes: usize = 0;
let effects: usize = 0;
let weighted: usize = 0;
let nodeScores: usize = 0;
let derivatives: usize = 0;
let sigma = 1.0;
let logSigma = 0.0;

function at(address: usize, place: i32): usize {
  return address + ((<usize>place) << 3);
}

function get(address: usize, place: i32): f64 {
  return load<f64>(at(address, place));
}

function add(address: usize, place: i32, value: f64): void {
  store<f64>(at(address, place), get(address, place) + value);
}

function addBoth(address: usize, pair: v128): void {
  v128.store(address, f64x2.add(v128.load(address), pair));
}

function cell(column: i32, row: i32): f64 {
  return get(columns + column * rowBytes, row);
}

function dot(a: usize, b: usize): f64 {
  let total = both(0);
  for (let q: usize = 0; q < nodeBytes; q += 16) total = plus(total, v128.load(a + q), v128.load(b + q));
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

export function prepareIntegration(
  normal: bool,
  auxiliaryKind: i32,
  regressors: i32,
  parameterCount: i32,
  pointCount: i32,
  rows: i32,
  parametersAt: usize,
  nodesAt: usize,
  millsAt: usize,
  columnsAt: usize,
  workspace: usize,
): void {
  isNormal = normal;
  auxiliary = auxiliaryKind;
  first = regressors;
  size = parameterCount;
  points = pointCount;
  nodeBytes = 8 * pointCount;
  rowBytes = 8 * rows;
  parameters = parametersAt;
  nodes = nodesAt;
  mills = millsAt;
  columns = columnsAt;
  shifts = workspace;
  exponents = shifts + nodeBytes;
  factors = exponents + nodeBytes;
  slopes = factors + nodeBytes;
  effects = slopes + nodeBytes;
  weighted = effects + nodeBytes;
  nodeScores = weighted + nodeBytes;
  derivatives = nodeScores + size * nodeBytes;
  logSigma = auxiliary === NONE || auxiliary === CUTS ? 0 : get(parameters, first);
  sigma = Math.exp(logSigma);
}

function gather(q: usize, exponent: v128, factor: v128): void {
  addBoth(exponents + q, exponent);
  v128.store(factors + q, f64x2.mul(v128.load(factors + q), factor));
}

function logDensity(z: v128): v128 {
  return plus(both(-LOG_ROOT_TWO_PI), f64x2.mul(z, z), both(-0.5));
}

/** log F(sign × (limit − shift)) at each node. Its first and second derivatives in the limit go to `ones` and `twos`. */
function oneSided(limit: f64, sign: f64, bytes: usize, ones: usize, twos: usize): void {
  const zero = both(0);
  const one = both(1);
  for (let q: usize = 0; q < bytes; q += 16) {
    const z = f64x2.mul(both(sign), f64x2.sub(both(limit), v128.load(shifts + q)));
    const isHigh = f64x2.gt(z, zero);
    if (isNormal) {
      const exponent = logDensity(z);
      const density = exp(exponent);
      const ratio = millsRatio(f64x2.abs(z), mills);
      const factor = v128.bitselect(f64x2.sub(one, f64x2.mul(density, ratio)), ratio, isHigh);
      const hazard = f64x2.div(v128.bitselect(density, one, isHigh), factor);
      gather(q, v128.andnot(exponent, isHigh), factor);
      v128.store(ones + q, f64x2.mul(both(sign), hazard));
      v128.store(twos + q, f64x2.neg(f64x2.mul(hazard, f64x2.add(z, hazard))));
    } else {
      const small = exp(f64x2.neg(f64x2.abs(z)));
      const share = f64x2.div(one, f64x2.add(one, small));
      const rest = f64x2.mul(small, share);
      gather(q, v128.andnot(z, isHigh), share);
      v128.store(ones + q, f64x2.mul(both(sign), v128.bitselect(rest, share, isHigh)));
      v128.store(twos + q, f64x2.neg(f64x2.mul(rest, share)));
    }
  }
}

/** As `oneSided`, for the normal density of an outcome that is seen. */
function exactly(value: f64, bytes: usize, ones: usize, twos: usize): void {
  for (let q: usize = 0; q < bytes; q += 16) {
    const z = f64x2.sub(both(value), v128.load(shifts + q));
    addBoth(exponents + q, f64x2.sub(logDensity(z), both(logSigma)));
    v128.store(ones + q, f64x2.neg(z));
    v128.store(twos + q, both(-1));
  }
}

/** Where a row keeps its derivatives in its lower limit a, its upper limit b, and its index m. */
const A = 0;
const B = 1;
const AA = 2;
const BB = 3;
const AB = 4;
const MM = 5;
const KINDS_OF_DERIVATIVE = 6;

function slot(own: usize, kind: i32): usize {
  return own + kind * nodeBytes;
}

/** log(Φ(b) − Φ(a)), mirrored where that puts the interval mostly below zero, where Mills' ratio keeps the digits. */
function betweenNormal(lower: f64, upper: f64, bytes: usize, own: usize): void {
  const zero = both(0);
  const one = both(1);
  for (let q: usize = 0; q < bytes; q += 16) {
    const a = f64x2.sub(both(lower), v128.load(shifts + q));
    const b = f64x2.sub(both(upper), v128.load(shifts + q));
    const isMirrored = f64x2.gt(f64x2.add(a, b), zero);
    const near = v128.bitselect(f64x2.neg(a), b, isMirrored);
    const far = v128.bitselect(b, f64x2.neg(a), isMirrored);
    const isAcross = f64x2.gt(near, zero);
    const exponent = logDensity(near);
    const density = exp(exponent);
    const decline = exp(f64x2.sub(logDensity(far), exponent));
    const ofNear = millsRatio(f64x2.abs(near), mills);
    const ofFar = f64x2.mul(decline, millsRatio(f64x2.abs(far), mills));
    const across = f64x2.sub(one, f64x2.mul(density, f64x2.add(ofNear, ofFar)));
    const factor = f64x2.pmax(v128.bitselect(across, f64x2.sub(ofNear, ofFar), isAcross), zero);
    const atNear = f64x2.div(v128.bitselect(density, one, isAcross), factor);
    const atFar = f64x2.mul(decline, atNear);
    const atA = v128.bitselect(atNear, atFar, isMirrored);
    const atB = v128.bitselect(atFar, atNear, isMirrored);
    gather(q, v128.andnot(exponent, isAcross), factor);
    v128.store(slot(own, A) + q, f64x2.neg(atA));
    v128.store(slot(own, B) + q, atB);
    v128.store(slot(own, AA) + q, f64x2.mul(atA, f64x2.sub(a, atA)));
    v128.store(slot(own, BB) + q, f64x2.neg(f64x2.mul(atB, f64x2.add(b, atB))));
    v128.store(slot(own, AB) + q, f64x2.mul(atA, atB));
  }
}

/** For the logistic distribution, F(b) − F(a) = F(b) F(−a) (1 − exp(a − b)), and the last is the same at every node. */
function betweenLogistic(lower: f64, upper: f64, bytes: usize, own: usize): void {
  oneSided(lower, -1, bytes, slot(own, A), slot(own, AA));
  oneSided(upper, 1, bytes, slot(own, B), slot(own, BB));
  const width = Math.log(-Math.expm1(lower - upper));
  const pull = 1 / Math.expm1(upper - lower);
  const bend = both(pull * (1 + pull));
  for (let q: usize = 0; q < bytes; q += 16) {
    addBoth(exponents + q, both(width));
    addBoth(slot(own, A) + q, both(-pull));
    addBoth(slot(own, B) + q, both(pull));
    addBoth(slot(own, AA) + q, f64x2.neg(bend));
    addBoth(slot(own, BB) + q, f64x2.neg(bend));
    v128.store(slot(own, AB) + q, bend);
  }
}

function kindOf(row: i32): i32 {
  return <i32>cell(first + 1, row);
}

/** The place among the parameters of a row's cut point, or of the lower of its two. */
function cutOf(row: i32): i32 {
  return first + <i32>cell(first + 2, row);
}

/** A row's only or lower limit less its index, in units of σ. The index has taken the offset's place. */
function limitOf(row: i32): f64 {
  return ((auxiliary === CUTS ? get(parameters, cutOf(row)) : cell(first + 2, row)) - cell(first, row)) / sigma;
}

/** Gathers a row's likelihood at the first `bytes` of the nodes. `slopes` and the slot MM get its derivatives in the limits together. */
function evaluate(row: i32, bytes: usize, own: usize): void {
  const kind = kindOf(row);
  const limit = limitOf(row);
  if (kind === AT) return exactly(limit, bytes, slopes, slot(own, MM));
  if (kind === BELOW || kind === ABOVE) return oneSided(limit, kind === BELOW ? 1 : -1, bytes, slopes, slot(own, MM));
  const upper = get(parameters, cutOf(row) + 1) - cell(first, row);
  if (isNormal) betweenNormal(limit, upper, bytes, own);
  else betweenLogistic(limit, upper, bytes, own);
  for (let q: usize = 0; q < bytes; q += 16) {
    v128.store(slopes + q, f64x2.add(v128.load(slot(own, A) + q), v128.load(slot(own, B) + q)));
    const plain = f64x2.add(v128.load(slot(own, AA) + q), v128.load(slot(own, BB) + q));
    v128.store(slot(own, MM) + q, plus(plain, both(2), v128.load(slot(own, AB) + q)));
  }
}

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
