// AssemblyScript: the likelihood of rows that say where a latent outcome lies, two quadrature nodes at a time.
// It is kept as exp(exponent) × factor, so that the factors of a unit multiply and few logarithms are taken.
import { both, exp, millsRatio, plus } from './special.as';

/** What a row says of its latent outcome, and what the auxiliary parameters are. As in densities/latent.ts. */
const BELOW = 0;
const ABOVE = 1;
export const AT = 2;
export const NONE = 0;
export const CUTS = 1;
const LOG_ROOT_TWO_PI = 0.9189385332046727;

let isNormal = false;
export let auxiliary = NONE;
export let first = 0;
export let size = 0;
export let points = 0;
/** The bytes of one number for each node, and of one for each row. */
export let nodeBytes: usize = 0;
export let rowBytes: usize = 0;
/** Addresses of the input. The columns follow one another: the regressors, the offset, the kinds and the limits. */
export let parameters: usize = 0;
export let nodes: usize = 0;
let mills: usize = 0;
export let columns: usize = 0;
/** Addresses of the workspace, by node. `derivatives` has, for each row, the six second derivatives. */
export let shifts: usize = 0;
export let exponents: usize = 0;
export let factors: usize = 0;
export let slopes: usize = 0;
export let effects: usize = 0;
export let weighted: usize = 0;
export let nodeScores: usize = 0;
export let derivatives: usize = 0;
export let sigma = 1.0;
let logSigma = 0.0;

export function at(address: usize, place: i32): usize {
  return address + ((<usize>place) << 3);
}

export function get(address: usize, place: i32): f64 {
  return load<f64>(at(address, place));
}

export function add(address: usize, place: i32, value: f64): void {
  store<f64>(at(address, place), get(address, place) + value);
}

export function addBoth(address: usize, pair: v128): void {
  v128.store(address, f64x2.add(v128.load(address), pair));
}

export function cell(column: i32, row: i32): f64 {
  return get(columns + column * rowBytes, row);
}

export function dot(a: usize, b: usize): f64 {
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
export const A = 0;
export const B = 1;
export const AA = 2;
const BB = 3;
export const AB = 4;
export const MM = 5;
export const KINDS_OF_DERIVATIVE = 6;

export function slot(own: usize, kind: i32): usize {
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

export function kindOf(row: i32): i32 {
  return <i32>cell(first + 1, row);
}

/** The place among the parameters of a row's cut point, or of the lower of its two. */
export function cutOf(row: i32): i32 {
  return first + <i32>cell(first + 2, row);
}

/** A row's only or lower limit less its index, in units of σ. The index has taken the offset's place. */
export function limitOf(row: i32): f64 {
  return ((auxiliary === CUTS ? get(parameters, cutOf(row)) : cell(first + 2, row)) - cell(first, row)) / sigma;
}

/** Gathers a row's likelihood at the first `bytes` of the nodes. `slopes` and the slot MM get its derivatives in the limits together. */
export function evaluate(row: i32, bytes: usize, own: usize): void {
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
