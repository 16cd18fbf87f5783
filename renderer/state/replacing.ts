// What goes with any edit that puts another version of a data file in the place of the present one.
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { isSame } from '../../engine/base/records.ts';
import { fileName } from '../../engine/data/read/file-spec.ts';
import type { Correction } from '../../engine/data/steps/step.ts';
import type { Shown } from './pending.ts';

export interface Replacement {
  title: string;
  /** The analysis just before, to which Undo leads, and the results then. */
  analysis: Analysis;
  before: Shown;
}

export function filesIn({ data, steps }: Analysis): string[] {
  const files: string[] = [];
  JSON.stringify([data, steps], (key, value: unknown) => {
    if (key === 'file' && typeof value === 'string') files.push(value);
    return key === 'cells' || key === 'values' ? undefined : value;
  });
  return files;
}

/** What to call the edit, if it replaces a file. */
export function replacementTitle(before: Analysis, after: Analysis): string | undefined {
  const [old, now] = [filesIn(before), filesIn(after)];
  const [gone, come] = [old.find((file) => !now.includes(file)), now.find((file) => !old.includes(file))];
  if (gone === undefined || come === undefined) return undefined;
  const [was, is] = [fileName(gone), fileName(come)];
  return was === is ? `Read ${is} again` : `Replaced ${was} by ${is}`;
}

/** The comparison holds while nothing but the way from the file to the panel changes, as when a conflict is settled. */
export function changesOnlyData(before: Analysis, after: Analysis): boolean {
  const rest = ({ data, steps, panel, ...others }: Analysis): object => others;
  return isSame(rest(before), rest(after));
}

/** A correction from an analysis file or an older project does not say what its cell held, and could not meet a conflict. */
export function pinCorrections(draft: Analysis, { analysis: { steps = [] }, view }: Shown): void {
  draft.steps?.forEach((step, position) => {
    const held = isSame(step, steps[position]) ? view.steps[position]?.cells : undefined;
    if (held) step.cells = (step.cells as Correction[]).map((cell, i) => ({ was: held[i].was, ...cell }));
  });
}
