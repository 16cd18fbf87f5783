// Which terms and statistics a table shows, in which order and under which titles. The window imports this file.
import type { ModelResult } from '../../model/result.ts';
import { STAT_LABELS } from '../../model/number-formats.ts';

const CONSTANT = '(Intercept)';
const LEVEL = /^([^=:()]+)=(?!=)/;

export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** The pattern `year=*` for the term `year=1980`; nothing for other terms, products included. */
export function factorPattern(term: string): string | undefined {
  const name = LEVEL.exec(term)?.[1];
  return name === undefined || /:(?! )/.test(term) ? undefined : `${name}=*`;
}

/** The names under which an option may mention a term. */
export function namesOf(term: string): string[] {
  const pattern = factorPattern(term);
  return pattern ? [term, pattern] : [term];
}

/** In order of first appearance with the constant and the auxiliary parameters last, after those in `order`. */
export function orderedTerms(models: ModelResult[], order: readonly string[] = []): string[] {
  const slopes = models.flatMap(({ coefficients }) => coefficients.map(({ term }) => term));
  const auxiliary = models.flatMap((model) => model.auxiliary.map(({ term }) => term));
  const all = new Set([...slopes.filter((term) => term !== CONSTANT), ...slopes, ...auxiliary]);
  const rank = (term: string): number => {
    const position = order.findIndex((name) => namesOf(term).includes(name));
    return position < 0 ? order.length : position;
  };
  return [...all].sort((a, b) => rank(a) - rank(b));
}

const AUXILIARY_TITLES: Record<string, string> = {
  [CONSTANT]: 'Constant',
  sigmaIdiosyncratic: 'σ, idiosyncratic',
  sigmaUnit: 'σ, unit effects',
  sigmaTime: 'σ, period effects',
  rho: 'ρ',
  overall: 'Overall effect',
  sigma: 'σ',
  alpha: 'α, dispersion',
  varianceUnit: 'Variance of unit effects',
  spatialLag: 'λ, spatial lag',
  spatialError: 'ρ, spatial error',
  varianceRatio: 'φ, variance ratio',
  serialCorrelation: 'ψ, AR(1)',
};

/** By how the name of the parameter begins. */
const DERIVED_TITLES: Record<string, string> = {
  'long-run:': 'Long-run effect of',
  'direct(': 'Direct impact of',
  'indirect(': 'Indirect impact of',
  'total(': 'Total impact of',
  'slag(': 'W ×',
};

/** Splits at the colons that no parenthesis encloses. */
function factorsOf(term: string): string[] {
  const factors = [''];
  let depth = 0;
  for (const [i, letter] of [...term].entries()) {
    depth += Number(letter === '(') - Number(letter === ')');
    if (letter === ':' && depth === 0 && [...term][i + 1] !== ' ') factors.push('');
    else factors[factors.length - 1] += letter;
  }
  return factors;
}

/** A term as a reader would have it: `lag(x, 2):kind=top` is "x (t − 2) × kind: top". */
export function termTitle(term: string, labels: Record<string, string>): string {
  if (/^(sd|mean):./.test(term) && !Object.hasOwn(labels, term.split(':')[0])) return term;
  const known = own(labels, term.replace(/^`(.*)`$/, '$1')) ?? own(AUXILIARY_TITLES, term);
  if (known !== undefined) return known;
  const [, kind = '', subject] = /^([a-z-]+):(.+)$/.exec(term) ?? /^([a-z]+)\((.+)\)$/.exec(term) ?? [];
  if (Object.hasOwn(DERIVED_TITLES, kind + term[kind.length]))
    return `${DERIVED_TITLES[kind + term[kind.length]]} ${termTitle(subject, labels)}`;
  const factors = factorsOf(term);
  if (factors.length > 1) return factors.map((factor) => termTitle(factor, labels)).join(' × ');
  const level = LEVEL.exec(term);
  if (level) return `${termTitle(level[1], labels)}: ${term.slice(level[0].length)}`;
  const [, call, inner, steps = '1'] =
    /^(log|lag|lead|diff|I)\(([^(),]+|\w+\([^()]+\))(?:, ?(\d+))?\)$/.exec(term) ?? [];
  if (call === 'log') return `log(${termTitle(inner, labels)})`;
  if (call === 'lag' || call === 'lead')
    return `${termTitle(inner, labels)} (t ${call === 'lag' ? '−' : '+'} ${steps})`;
  if (call === 'diff' && steps === '1') return `Δ ${termTitle(inner, labels)}`;
  const [, base, power] = (call === 'I' && /^(\w+)\^([23])$/.exec(inner)) || [];
  return base ? termTitle(base, labels) + (power === '2' ? '²' : '³') : term;
}

/** The measure of fit that is usual for a model. */
function usualFit({ stats, effects }: ModelResult): string | undefined {
  const preferred = effects.some(({ kind }) => kind === 'fixed') ? ['r2Within'] : ['r2', 'r2Overall'];
  return [...preferred, 'logLik'].find((key) => stats[key] !== undefined);
}

export function usualStats(models: ModelResult[]): string[] {
  const usual = new Set([
    'nobs',
    'nUnits',
    ...models.map(usualFit),
    'nInstruments',
    'firstStageF',
    'ar1P',
    'ar2P',
    'hansenP',
  ]);
  // A pooled model's R² is its overall one, so one row serves both.
  const isOverall = ({ stats: { r2, r2Overall } }: ModelResult): boolean =>
    Math.abs(Number(r2) - Number(r2Overall)) < 1e-9;
  if (usual.has('r2Overall') && models.filter((model) => usualFit(model) === 'r2').every(isOverall)) usual.delete('r2');
  return Object.keys(STAT_LABELS).filter(
    (key) => usual.has(key) && models.some(({ stats }) => typeof stats[key] === 'number'),
  );
}
