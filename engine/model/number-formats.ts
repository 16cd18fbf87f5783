// How numbers are written, on screen and in every export. The window imports this file.
import type { Statistic } from './wald.ts';

export const STAR_LEVELS = [0.1, 0.05, 0.01];
const MOST_DECIMALS = 7;
const SCIENTIFIC_FROM = 1e12;

/** Three decimals; fewer for a large number, and more where a small one would not show two digits. */
export function decimalsFor(value: number): number {
  const size = Math.abs(value);
  if (size >= 1000) return size >= 1e5 ? 0 : 1;
  return size === 0 ? 3 : Math.max(3, 1 - Math.floor(Math.log10(size)));
}

export function formatNumber(value: number, decimals?: number): string {
  if (!Number.isFinite(value)) return '';
  const places = decimals ?? decimalsFor(value);
  const size = Math.abs(value);
  const text =
    size >= SCIENTIFIC_FROM || places > MOST_DECIMALS
      ? size.toExponential(2).replace('e+', 'e')
      : size.toFixed(places).replace(/^\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  return (value < 0 ? `-${text}` : text).replaceAll('-', '−');
}

/** For counts and degrees of freedom, which are mostly whole. */
export function formatCount(value: number): string {
  return formatNumber(value, Number.isInteger(value) ? 0 : undefined);
}

export function formatPValue(pValue: number, decimals = 3): string {
  const smallest = 10 ** -decimals;
  return pValue < smallest ? `<${smallest.toFixed(decimals)}` : pValue.toFixed(decimals);
}

export function testPValue({ pValue = NaN, pValueBound }: Statistic): string {
  return pValueBound ? pValueBound + pValue.toFixed(2) : formatPValue(pValue);
}

export function starsFor(pValue: number, levels: readonly number[] = STAR_LEVELS): string {
  return '*'.repeat(levels.filter((level) => pValue < level).length);
}

export function starsNote(levels: readonly number[] = STAR_LEVELS): string {
  return `${levels.map((level, i) => `${'*'.repeat(i + 1)} p < ${level}`).join(', ')}.`;
}

/** "F(2, 188)" */
export function referenceName({ distribution, df = [] }: Statistic): string {
  const symbol = { F: 'F', 'chi-square': 'χ²', t: 't', normal: 'z', other: 'Statistic' }[distribution];
  const shown = df.map((value) => String(Number(value.toFixed(1))));
  return shown.length > 0 ? `${symbol}(${shown.join(', ')})` : symbol;
}

/** "F(2, 188) = 309.01" */
export function formatStatistic(test: Statistic): string {
  return `${referenceName(test)} = ${formatNumber(test.statistic, 2)}`;
}

const COUNTS: Record<string, string> = {
  nobs: 'Observations',
  nUnits: 'Units',
  nMissing: 'Rows with missing values',
  nSingletons: 'Singletons',
  nClusters: 'Clusters',
  nPairs: 'Pairs',
  nInstruments: 'Instruments',
  nEquations: 'Equations',
  dfResidual: 'Residual degrees of freedom',
  dfOveridentification: 'Surplus instruments',
  dfExcluding: 'Surplus instruments without them',
  bandwidth: 'Bandwidth',
  nUninformative: 'Rows without information',
  nLeftCensored: 'Censored below',
  nRightCensored: 'Censored above',
  quadraturePoints: 'Quadrature points',
  nCohorts: 'Cohorts',
  nIslands: 'Islands',
  replications: 'Draws',
  lags: 'Lags',
  iterations: 'Iterations',
};

export const STAT_LABELS: Record<string, string> = {
  ...COUNTS,
  r2: 'R²',
  r2Within: 'Within R²',
  r2Between: 'Between R²',
  r2Overall: 'Overall R²',
  r2WithEffects: 'R² with effects',
  rss: 'Residual sum of squares',
  logLik: 'Log likelihood',
  aic: 'AIC',
  bic: 'BIC',
  objective: 'Objective',
  sigma2Idiosyncratic: 'Idiosyncratic variance',
  sigma2Unit: 'Variance of unit effects',
  sigma2Time: 'Variance of period effects',
  sigma2Group: 'Variance of group effects',
  theta: 'θ',
  thetaMin: 'Smallest θ',
  thetaMax: 'Largest θ',
  rho: 'ρ',
  estimate: 'Estimate',
  stdError: 'Standard error',
  ciLow: '95% interval from',
  ciHigh: '95% interval to',
  nullRho: 'ρ under the null',
  nullMean: 'Mean under the null',
  nullVariance: 'Variance under the null',
  meanRho: 'Mean correlation',
  meanAbsRho: 'Mean absolute correlation',
  firstStageF: 'First-stage F',
  craggDonaldF: 'Cragg-Donald F',
  partialR2: 'Partial R²',
  ar1: 'AR(1), z',
  ar1P: 'AR(1), p-value',
  ar2: 'AR(2), z',
  ar2P: 'AR(2), p-value',
  sargan: 'Sargan',
  hansen: 'Hansen',
  hansenP: 'Hansen, p-value',
  hansenExcluding: 'Hansen without them',
  r2Cce: 'CCE R²',
  meanLags: 'Mean lag order',
  coefficient: 'Coefficient',
  tUnadjusted: 'Unadjusted t',
  twoSided: 'Two-sided statistic',
  honda: 'Honda’s statistic',
  sumNegativeWeights: 'Sum of negative weights',
  tBar: 'Mean t',
  lm: 'LM',
  critical1: 'Critical value, 1%',
  critical5: 'Critical value, 5%',
  critical10: 'Critical value, 10%',
  wBar: 'Mean Wald statistic',
  zBar: 'Large-T statistic',
};

export const isCount = (key: string): boolean => Object.hasOwn(COUNTS, key);

export function formatStat(key: string, value: number): string {
  return isCount(key) ? formatCount(value) : formatNumber(value);
}
