// The data of a synthetic control: a balanced panel in which some units are treated from one date on.
import type { SyntheticOptions } from './options.ts';
import { perUnit, refuseCovariates, switchesOff, treatedRowsOf, type TreatedRows } from '../sample.ts';
import { type Remedy, Refusal } from '../../../base/refusal.ts';
import { listed, counted } from '../../../base/wording.ts';
import { quoteText, quoteName } from '../../../data/expression/print.ts';
import type { Sample } from '../../../data/sample.ts';
import { rowsWhere } from '../../../data/table.ts';
import { unitLabel } from '../../../figures/time-slots.ts';
import type { ModelData } from '../../../model/design/selection.ts';
import { difference, centredSumOfSquares } from '../../../numerics/algebra/vectors.ts';
import { untitled } from '../../../data/expression/words.ts';

export interface Block {
  rows: TreatedRows;
  /** By the sample's units, the outcome in each period. */
  paths: Float64Array[];
  treated: number[];
  controls: number[];
  /** The number of periods before the treatment. */
  before: number;
  /** σ, the standard deviation of the controls' changes in those periods. */
  noise: number;
}

const [MOST_NAMED, MOST_OFFERED] = [60, 6];

/** An edit that leaves out `units`, if they are few enough to name in a filter. */
function without(label: string, { units, panel }: Sample, { filter }: ModelData, unwanted: Int32Array): Remedy[] {
  if (unwanted.length > MOST_NAMED || panel.unitColumns.length > 1) return [];
  const names = Array.from(unwanted, (unit) => quoteText(units.nameOf(unit)));
  const condition = `!one_of(${quoteName(panel.unitName)}, ${names.join(', ')})`;
  return [{ label, set: { filter: filter?.trim() ? `(${filter}) & ${condition}` : condition } }];
}

function requireOneCohort({ design: { sample }, cohorts, starts, nameOf }: TreatedRows, data: ModelData): void {
  if (cohorts.length === 1) return;
  const ofUnits = perUnit(sample, starts);
  const usable = cohorts.filter((cohort) => cohort > sample.periods.positions[1]);
  const remedies = usable.slice(0, MOST_OFFERED).flatMap((cohort) => {
    const others = rowsWhere(ofUnits.length, (unit) => ofUnits[unit] !== cohort && ofUnits[unit] < Infinity);
    return without(`Keep the cohort of ${nameOf(cohort)}`, sample, data, others);
  });
  throw new Refusal(
    'treatment',
    `A synthetic control takes one cohort, but units are first treated in ${listed(cohorts.map(nameOf), 6)}. Use a filter to keep one cohort and the never treated.`,
    { remedies },
  );
}

function requireBalance({ design: { sample }, starts }: TreatedRows, data: ModelData): void {
  const { units, periods } = sample;
  const short = rowsWhere(units.count, (unit) => units.sizes[unit] < periods.count);
  if (short.length === 0) return;
  const seen = new Set(periods.codes.filter((_, i) => units.codes[i] === short[0]));
  const lacking = periods.nameOf(periods.positions.findIndex((_, period) => !seen.has(period)));
  const others =
    short.length > 1 ? `, and ${counted(short.length - 1, 'other unit has', 'other units have')} gaps` : '';
  const ofUnits = perUnit(sample, starts);
  const areControls = short.every((unit) => ofUnits[unit] === Infinity);
  throw new Refusal(
    'unbalanced',
    `A synthetic control needs a balanced panel, but ${unitLabel(sample, short[0], untitled)} has no complete row in ${lacking}${others}. Filter out such units or periods.`,
    { remedies: areControls ? without('Leave out the controls with gaps', sample, data, short) : [] },
  );
}

function spreadOfChanges(paths: Float64Array[], before: number): number {
  const changes = new Float64Array(paths.length * (before - 1));
  paths.forEach((path, j) =>
    changes.set(difference(path.subarray(1, before), path.subarray(0, before - 1)), j * (before - 1)),
  );
  const noise = Math.sqrt(centredSumOfSquares(changes) / (changes.length - 1));
  const size = paths.reduce((largest, path) => Math.max(largest, Math.abs(path[0]), Math.abs(path[before - 1])), 0);
  if (noise > 1e-14 * size) return noise;
  throw new Refusal(
    'no-variation',
    'Before the treatment all controls change by the same amount in every period, so there is nothing to weight them by. Check the outcome.',
  );
}

export function blockOf(data: ModelData, options: SyntheticOptions): Block {
  const rows = treatedRowsOf(data, options);
  const { design, cohorts, nameOf } = rows;
  const { units, periods } = design.sample;
  refuseCovariates(design, 'A synthetic control', options.formula);
  if (switchesOff(rows))
    throw new Refusal(
      'treatment',
      `The treatment "${options.treatment}" switches back to 0, but here treated units must stay treated. Filter out the periods after it ends, or use the switchers of difference-in-differences.`,
      { field: 'treatment' },
    );
  requireOneCohort(rows, data);
  requireBalance(rows, data);
  const starts = perUnit(design.sample, rows.starts);
  const [treated, controls] = [cohorts[0], Infinity].map((start) => [
    ...rowsWhere(units.count, (unit) => starts[unit] === start),
  ]);
  const before = periods.positions.filter((place) => place < cohorts[0]).length;
  if (controls.length < 2)
    throw new Refusal(
      'no-controls',
      `A synthetic control needs at least two never-treated units, and has ${controls.length}. Add control units.`,
    );
  if (before < 2)
    throw new Refusal(
      'too-few-periods',
      `A synthetic control needs at least two periods before ${nameOf(cohorts[0])}, and has ${before}. Add earlier periods.`,
    );
  const paths = Array.from(starts, (_, unit) =>
    design.outcome.values.subarray(unit * periods.count, (unit + 1) * periods.count),
  );
  return {
    rows,
    paths,
    treated,
    controls,
    before,
    noise: spreadOfChanges(
      controls.map((unit) => paths[unit]),
      before,
    ),
  };
}
