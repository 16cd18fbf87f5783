import { stepEntry } from '../../engine/analysis/requests/catalogue-entries.ts';
import type { Part } from '../../engine/data/read/file-spec.ts';
import type { Project } from './project.svelte.ts';
import { call } from './workspace.ts';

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
