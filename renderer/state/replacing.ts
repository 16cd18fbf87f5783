// Another version of a data file takes the place of the present one.
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { isSame } from '../../engine/base/records.ts';
import { fileName, type Part } from '../../engine/data/read/file-spec.ts';
import type { Correction } from '../../engine/data/steps/step.ts';
import { stepEntry } from '../../engine/analysis/requests/catalogue-entries.ts';
import type { Shown } from './pending.ts';
import type { Project } from './project.svelte.ts';
import { call } from './workspace.ts';

export interface Replacement {
  title: string;
  /** The analysis just before, to which Undo leads, and the results then. */
  analysis: Analysis;
  before: Shown;
}

function filesIn({ data, steps }: Analysis): string[] {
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

/** Whatever the user chose about reading stays. If it `isReread`, so are the files that are combined with it. */
export async function replaceDataFile(project: Project, file: string, isReread: boolean): Promise<void> {
  const { steps = [] } = project.analysis;
  const combining = steps.findIndex((step) => !step.off && stepEntry(project.catalogue, step).readsParts);
  const reread = async (part: Part): Promise<Part> => ({
    ...part,
    ...(part.file && (await call('reread', { file: part.file }))),
  });
  const given = isReread ? (steps[combining]?.parts as Part[] | undefined) : undefined;
  const parts = given && (await Promise.all(given.map(reread)));
  project.edit((draft) => {
    draft.data.file = file;
    if (parts && draft.steps) draft.steps[combining].parts = parts;
  });
}
