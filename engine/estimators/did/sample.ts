// The rows of a difference-in-differences model, each with its cohort.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { numberColumn } from '../../data/expression/values.ts';
import { requireTimeOrder } from '../../data/panel.ts';
import { subsample, type Sample } from '../../data/sample.ts';
import { rowsWhere } from '../../data/table.ts';
import { buildDesign, withoutIntercept, type Design } from '../../model/design.ts';
import type { ModelData } from '../../model/selection.ts';
import { gather, gatherCodes } from '../../numerics/vectors.ts';
import { adoptionOf } from './cohorts.ts';
import type { DidOptions } from './options.ts';

export interface Staggered {
  options: DidOptions;
  /** Its regressors are the covariates. */
  design: Design;
  /** By rows: the place in time, that of the unit's first treatment (Infinity for never), and 1 if treated. */
  places: Int32Array;
  starts: Float64Array;
  treated: Float64Array;
  /** Ascending, without the never treated. */
  cohorts: number[];
  nameOf(place: number): string;
  warnings: string[];
}

const placesOf = ({ periods }: Sample): Int32Array => gatherCodes(periods.positions, periods.codes);

/** A start after the sample's last period counts as never. */
function startsOver({ panel, rows, periods }: Sample, byUnit: Float64Array): Float64Array {
  return gather(byUnit, gatherCodes(panel.units.codes, rows)).map((start) =>
    start > periods.positions[periods.count - 1] ? Infinity : start,
  );
}

function narrow(
  complete: Sample,
  byUnit: Float64Array,
  { method, controls }: DidOptions,
  nameOf: Staggered['nameOf'],
  warnings: string[],
): Sample {
  let sample = complete;
  const keep = (holds: (row: number) => boolean, say: (lost: string) => string): void => {
    const rest = subsample(sample, rowsWhere(sample.size, holds));
    if (rest.size < sample.size) warnings.push(say(counted(sample.units.count - rest.units.count, 'unit')));
    if (rest.size === 0)
      throw new Refusal('no-rows', `No rows remain. ${warnings.at(-1)} Choose another method or treatment.`);
    sample = rest;
  };
  const { units, periods } = complete;
  if (method === 'callaway-santanna')
    keep(
      (i) => units.sizes[units.codes[i]] === periods.count,
      (lost) => `This method needs a balanced panel, so ${lost} without a complete row in every period were left out.`,
    );
  const [places, starts, { codes }] = [placesOf(sample), startsOver(sample, byUnit), sample.units];
  const hasUntreated = new Uint8Array(sample.units.count);
  places.forEach((place, i) => (hasUntreated[codes[i]] |= Number(place < starts[i])));
  keep(
    (i) => hasUntreated[codes[i]] === 1,
    (lost) => `${lost} left out, as already treated in the first row.`,
  );
  const last = startsOver(sample, byUnit).reduce((a, b) => Math.max(a, b));
  if (last === Infinity) return sample;
  if (method === 'callaway-santanna' && controls === 'never-treated') {
    const remedies = [{ label: 'Use the not yet treated', set: { controls: 'not-yet-treated' } }];
    const message = startsOver(complete, byUnit).includes(Infinity)
      ? 'This method needs a balanced panel, and every never-treated unit lacks a complete row in some period. Leave out the covariates or periods with gaps, or set "controls" to "not-yet-treated".'
      : 'No unit is never treated. Set "controls" to "not-yet-treated".';
    throw new Refusal('no-controls', message, {
      field: 'controls',
      remedies,
    });
  }
  const remaining = placesOf(sample);
  keep(
    (i) => remaining[i] < last,
    () =>
      `No unit is never treated, so the last cohort serves as control, and the periods from ${nameOf(last)} on were left out.`,
  );
  return sample;
}

export function staggeredOf(data: ModelData, options: DidOptions): Staggered {
  requireTimeOrder(data.dataset.panel);
  const { starts: byUnit, treatment, nameOf, warnings = [] } = adoptionOf(data.dataset, options);
  const alsoUsed = new Map(treatment && [[String(options.treatment), numberColumn(treatment)]]);
  const design = withoutIntercept(
    buildDesign(data, { ...options, alsoUsed }, (complete) => {
      const [places, starts] = [placesOf(complete), startsOver(complete, byUnit)];
      if (
        treatment &&
        (options.method !== 'twoway' || options.aggregate !== 'simple') &&
        complete.rows.some((row, i) => treatment[row] === 0 && places[i] >= starts[i])
      ) {
        const remedies = [
          {
            label: 'Use two-way effects, with one average',
            set: { method: 'twoway', aggregate: 'simple', compare: null },
          },
        ];
        throw new Refusal(
          'treatment',
          `The treatment "${options.treatment}" switches back to 0, but here treated units must stay treated. Only two-way effects with one average allow that.`,
          { field: 'treatment', remedies },
        );
      }
      return options.method === 'twoway' ? complete : narrow(complete, byUnit, options, nameOf, warnings);
    }),
  );
  const [places, starts] = [placesOf(design.sample), startsOver(design.sample, byUnit)];
  const treated = treatment
    ? gather(treatment, design.sample.rows)
    : starts.map((start, i) => Number(places[i] >= start));
  if (!treated.includes(1))
    throw new Refusal(
      'no-variation',
      'No treated row is left that has untreated rows to compare with. Check the treatment and the filter.',
    );
  return {
    options,
    design,
    places,
    starts,
    treated,
    cohorts: [...new Set(starts)].filter(Number.isFinite).sort((a, b) => a - b),
    nameOf,
    warnings,
  };
}
