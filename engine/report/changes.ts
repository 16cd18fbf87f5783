// Which results differ from those that a project was saved with, as after a release has mended a fault. The window imports this file.
import { listed } from '../base/wording.ts';
import type { Coefficient } from '../model/inference/coefficients.ts';
import type { Results } from './results.ts';

/** The numbers that a reader would quote from one model or test. */
export interface Quoted {
  name: string;
  numbers: Record<string, number>;
}

type Row = Pick<Coefficient, 'term' | 'estimate' | 'stdError'>;

/** The documented fields of the results, which every release has written alike. */
export interface RecordedResults {
  models: { name: string; coefficients?: Row[]; auxiliary?: Row[]; marginalEffects?: { coefficients: Row[] }[] }[];
  tests: { name?: string; label?: string; models?: string[]; statistic?: number; coefficients?: Partial<Row>[] }[];
}

/** Far beyond rounding, and far below a printed digit. */
const TOLERANCE = 1e-6;

function numbersOf(part: string, rows: Partial<Row>[] = []): [string, number?][] {
  return rows.flatMap(({ term, estimate, stdError }): [string, number?][] => [
    [`${part} ${term}`, estimate],
    [`${part} error of ${term}`, stdError],
  ]);
}

const finite = (numbers: [string, number?][]): Quoted['numbers'] =>
  Object.fromEntries(numbers.filter((entry): entry is [string, number] => Number.isFinite(entry[1])));

export function quotedNumbers({ models, tests }: RecordedResults): Quoted[] {
  const ofModels = models.map(({ name, coefficients, auxiliary, marginalEffects = [] }) => ({
    name: `the model ${name}`,
    numbers: finite([
      ...numbersOf('coefficient', coefficients),
      ...numbersOf('parameter', auxiliary),
      ...marginalEffects.flatMap((block, j) => numbersOf(`effect ${j}`, block.coefficients)),
    ]),
  }));
  const ofTests = tests.map(({ name, label = name, models: of = [], statistic, coefficients }) => ({
    name: `the test “${label}”${of.length > 0 ? ` of ${listed(of)}` : ''}`,
    numbers: finite([['statistic', statistic], ...numbersOf('estimate', coefficients)]),
  }));
  return [...ofModels, ...ofTests];
}

/** What is new is no change, but what is gone is one. */
function differs(before: Quoted, now?: Quoted): boolean {
  return Object.entries(before.numbers).some(
    ([what, value]) => !(Math.abs(Number(now?.numbers[what]) - value) <= TOLERANCE * Math.abs(value) + 1e-12),
  );
}

/** Nothing if all is as it was. The analysis must be the one that was saved. */
export function changesSince(saved: Quoted[], results: Pick<Results, 'models' | 'tests'>): string | undefined {
  const now = quotedNumbers(results);
  const changed = saved.flatMap((before, place) => (differs(before, now[place]) ? before.name : []));
  if (changed.length === 0) return undefined;
  return `This version of Panelist gives other numbers than the one that saved the project, for ${listed(changed, 12)}. Check what you have quoted from ${changed.length > 1 ? 'them' : 'it'}; the changelog has the reasons.`;
}
