import { counted, listed } from '../../base/wording.ts';
import type { Coefficient } from '../inference.ts';
import type { ModelResult } from '../result.ts';
import { INTERCEPT } from '../terms.ts';
import { sentences, SERIES_COUNT, zeroRule, type Chart, type Figure, type Mark } from '../../figures/figure.ts';
import { shortNumber } from '../../figures/round-numbers.ts';

export type PlottedModel = Pick<ModelResult, 'name' | 'outcome' | 'coefficients'>;

const MOST_TERMS = 40;
const MOST_MODELS = 24;
/** On a shared axis, no term may take less than this share of the widest one's reach. */
const LEAST_SHARE = 1 / 15;

const rowOf = ({ coefficients }: PlottedModel, term: string): Coefficient | undefined =>
  coefficients.find((row) => row.term === term);

function estimateMarks(placed: { row?: Coefficient; y: number }[], model: string, role: number): Mark[] {
  const rows = placed.flatMap(({ row, y }) => (row ? [{ ...row, y }] : []));
  const intervals = rows.flatMap(({ ciLow, ciHigh, y }) =>
    ciLow === undefined || ciHigh === undefined ? [] : [{ x1: ciLow, x2: ciHigh, y1: y, y2: y }],
  );
  const points = rows.map(({ term, estimate: x, y }) => ({ x, y, name: `${model}, ${term}: ${shortNumber(x)}` }));
  return [
    { kind: 'segments', role, data: intervals },
    { kind: 'points', role, data: points },
  ];
}

function sharedChart(models: PlottedModel[], terms: string[]): Chart {
  const marks = models.flatMap((model, m) => {
    const offset = (m + 1) / (models.length + 1) - 0.5;
    const placed = terms.map((term, j) => ({ row: rowOf(model, term), y: j + offset }));
    return estimateMarks(placed, model.name, m);
  });
  return { x: { label: 'Estimate' }, y: { names: terms, lanes: models.length }, marks: [zeroRule('x'), ...marks] };
}

function termChart(models: PlottedModel[], term: string): Chart {
  const marks = models.flatMap((model, m) => estimateMarks([{ row: rowOf(model, term), y: m }], model.name, m));
  const names = models.map(({ name }) => (models.length > 1 ? name : ''));
  return { title: term, x: {}, y: { names }, marks: [zeroRule('x'), ...marks] };
}

function canShareAxis(models: PlottedModel[], terms: string[]): boolean {
  const reachOf = ({ estimate, ciLow = estimate, ciHigh = estimate }: Coefficient): number => Math.max(ciHigh, -ciLow);
  const reaches = terms
    .map((term) => Math.max(...models.flatMap((model) => rowOf(model, term) ?? []).map(reachOf)))
    .filter((reach) => reach > 0);
  return models.length <= SERIES_COUNT && Math.min(...reaches) >= LEAST_SHARE * Math.max(...reaches);
}

/** Slopes with their intervals, across models. Terms of very different size get an axis each. */
export function coefficientFigure(all: PlottedModel[], titleOf = (term: string) => term): Figure {
  const models = all.slice(0, MOST_MODELS).map((model) => ({
    ...model,
    coefficients: model.coefficients
      .filter(({ term }) => !term.endsWith(INTERCEPT))
      .map((row) => ({ ...row, term: titleOf(row.term) })),
  }));
  const slopes = [...new Set(models.flatMap(({ coefficients }) => coefficients.map(({ term }) => term)))];
  const terms = slopes.slice(0, MOST_TERMS);
  const heading = { id: 'coefficients', title: 'Coefficients' };
  if (terms.length === 0) {
    const note = 'There are no coefficients to show besides intercepts.';
    return { ...heading, note, alt: note, legend: [], charts: [] };
  }
  const shared = canShareAxis(models, terms);
  const outcomes = [...new Set(models.map(({ outcome }) => outcome))];
  return {
    ...heading,
    note: sentences(
      `${outcomes.length > 1 ? 'The outcomes differ' : 'Outcome'}: ${listed(outcomes)}.`,
      'Lines are 95% intervals.',
      !shared && terms.length > 1 && 'Each term has its own scale.',
      slopes.length > terms.length && `Shown are the first ${terms.length} of ${counted(slopes.length, 'term')}.`,
      all.length > models.length && `Shown are the first ${models.length} of ${counted(all.length, 'model')}.`,
    ),
    alt: `Estimates with 95% intervals for ${listed(terms, 5)} in ${counted(models.length, 'model')}.`,
    legend: shared && models.length > 1 ? models.map(({ name }, role) => ({ label: name, role, glyph: 'point' })) : [],
    charts: shared ? [sharedChart(models, terms)] : terms.map((term) => termChart(models, term)),
  };
}
