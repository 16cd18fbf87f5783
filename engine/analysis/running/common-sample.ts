// Puts the models of a table on one sample: a row that one of them cannot use is left out of all. A model's own filter
// stays its own, so a column for one group, or without one unit, takes no rows from the others.
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { Dataset } from '../../data/dataset.ts';
import type { Fit } from '../../model/fitting/fit.ts';
import type { CommonSample, ModelData } from '../../model/design/selection.ts';
import type { Analysis } from '../document/schema.ts';

const MOST_ROUNDS = 20;

/** The models that share a sample with `name`. Tables that have a model in common share theirs too. */
export function sharingWith({ tables }: Analysis, name: string, allNames: () => string[]): string[] | undefined {
  const shared = tables.filter(({ commonSample }) => commonSample === true);
  if (shared.length === 0) return undefined;
  const known = allNames();
  const lists = shared.map(({ models }) => (Array.isArray(models) ? (models as string[]) : known));
  const members = new Set([name]);
  for (const member of members)
    for (const other of lists.filter((list) => list.includes(member)).flat()) members.add(other);
  const names = known.filter((each) => members.has(each));
  return names.length > 1 ? names : undefined;
}

/** Leaving rows out can make new singletons, so the models are fitted again until none loses a row. */
export function commonSampleOf(
  models: string[],
  dataset: Dataset,
  fit: (name: string, common?: CommonSample) => { data: ModelData; fit: Fit },
): CommonSample {
  let common: CommonSample | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const excluded = common?.excluded.slice() ?? new Uint8Array(dataset.whole.size);
    let lost = 0;
    for (const name of models) {
      for (const row of unusedRows(() => fit(name, common))) {
        lost += 1 - excluded[row];
        excluded[row] = 1;
      }
    }
    common = { models, excluded };
    if (lost === 0) return common;
  }
  throw new Refusal(
    'no-rows',
    `The models ${listed(models)} reach no common sample: each round of leaving rows out costs further ones. Switch that option of their table off.`,
  );
}

/** Those that pass the model's filter but are not in its data. One that cannot be fitted is not in the table, and takes none. */
function unusedRows(fitted: () => { data: ModelData; fit: Fit }): Int32Array {
  try {
    const {
      data: { dataset, filter },
      fit,
    } = fitted();
    const isUsed = new Uint8Array(dataset.whole.size);
    // A change is made from two rows, so the earlier one is used too.
    const needsEarlier = fit.form.observations === 'changes' || fit.form.lagsWithinSample;
    for (const row of (needsEarlier ? fit.design : fit).sample.rows) isUsed[row] = 1;
    return (filter?.trim() ? dataset.passing(dataset.sample.rows, filter) : dataset.sample.rows).filter(
      (row) => !isUsed[row],
    );
  } catch (error) {
    if (error instanceof Refusal && error.code !== 'circular') return new Int32Array();
    throw error;
  }
}
