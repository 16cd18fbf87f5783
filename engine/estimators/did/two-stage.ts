// Means of what the fit to the untreated rows leaves. Two methods share the estimates, and differ in their errors.
import { checkpoint } from '../../base/progress.ts';
import { listed } from '../../base/wording.ts';
import { groupSums } from '../../data/group-means.ts';
import { sum, dot } from '../../numerics/algebra/vectors.ts';
import { influenceCovariance } from './errors.ts';
import { referencesOf } from './options.ts';
import { type Staggered, perUnit } from './sample.ts';
import { cellsOf, termsOf, type Cell, type Effects, type Term } from './terms.ts';
import { fitUntreated, type UntreatedFit } from './untreated-fit.ts';

/** `ofRow` is each row's cell. A row's residual is its gap less the `centre` of its cell. */
function meansOfGaps(
  { design }: Staggered,
  { weights, gaps, firstStepScores, ...rest }: UntreatedFit,
  terms: Term[],
  ofRow: Int32Array,
  centre: (cell: number, estimate: number) => number,
): Effects {
  const results = terms.map(({ members }) => {
    checkpoint();
    const inTerm = new Set(members);
    const own = weights.map((weight, i) => (inTerm.has(ofRow[i]) ? weight : 0));
    const mass = sum(own);
    const estimate = dot(own, gaps) / mass;
    const scores = firstStepScores(own);
    for (let i = 0; i < own.length; i++) if (own[i] > 0) scores[i] += own[i] * (gaps[i] - centre(ofRow[i], estimate));
    return { estimate, influence: groupSums(scores, design.sample.units).map((total) => total / mass) };
  });
  const influences = results.map(({ influence }) => influence);
  return {
    ...rest,
    terms,
    estimates: results.map(({ estimate }) => estimate),
    covariance: (vcov) => influenceCovariance(design, influences, vcov),
  };
}

/** Gardner (2022): a residual is taken from the term's estimate. */
export function twoStage(staggered: Staggered): Effects {
  const { options } = staggered;
  const { cells, ofRow } = cellsOf(staggered, (event) => event >= 0 || options.aggregate === 'event');
  const terms = termsOf(staggered, cells).filter(
    ({ event }) => event === undefined || !referencesOf(options).includes(event),
  );
  return meansOfGaps(staggered, fitUntreated(staggered), terms, ofRow, (_, estimate) => estimate);
}

/** A row that is alone in its cell has no residual, so its noise is missing from the errors. */
function loneRowWarnings({ design, starts, nameOf }: Staggered, loneCells: Cell[]): string[] {
  const ofUnits = perUnit(design.sample, starts);
  const hasOneUnit = (cohort: number): boolean => ofUnits.indexOf(cohort) === ofUnits.lastIndexOf(cohort);
  const cohorts = [...new Set(loneCells.map(({ cohort }) => cohort))].filter(hasOneUnit);
  const others = loneCells.filter(({ cohort }) => !cohorts.includes(cohort));
  const subjects = [
    cohorts.length === 1 && `The cohort of ${nameOf(cohorts[0])} has only one unit`,
    cohorts.length > 1 && `The cohorts of ${listed(cohorts.map(nameOf), 5)} have only one unit each`,
    others.length > 0 &&
      `Only one unit is seen of ${listed(
        others.map(({ cohort, place }) => `cohort ${nameOf(cohort)} in ${nameOf(place)}`),
        4,
      )}`,
  ];
  return subjects.flatMap((subject) =>
    subject ? `${subject}. Its noise cannot be told from its effect, so the errors may be too small.` : [],
  );
}

/** Borusyak, Jaravel and Spiess (2024): a residual is taken from Σ w²r / Σ w² over its cell. */
export function imputation(staggered: Staggered): Effects {
  const fit = fitUntreated(staggered);
  const { cells, ofRow } = cellsOf(staggered, (event) => event >= 0);
  const [totals, masses, sizes] = [0, 1, 2].map(() => new Float64Array(cells.length));
  ofRow.forEach((cell, i) => {
    if (cell < 0) return;
    totals[cell] += fit.weights[i] ** 2 * fit.gaps[i];
    masses[cell] += fit.weights[i] ** 2;
    sizes[cell]++;
  });
  const terms = termsOf(staggered, cells);
  const reported = new Set(terms.flatMap(({ members }) => members));
  const loneCells = cells.filter((_, cell) => sizes[cell] === 1 && reported.has(cell));
  return {
    ...meansOfGaps(staggered, fit, terms, ofRow, (cell) => totals[cell] / masses[cell]),
    warnings: loneRowWarnings(staggered, loneCells),
  };
}
