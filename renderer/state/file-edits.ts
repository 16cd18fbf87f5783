import { listed } from '../../engine/base/wording.ts';
import { fileName } from '../../engine/data/read/file-spec.ts';
import type { Project } from './project.svelte.ts';
import { filesIn } from './replacing.ts';
import { call } from './workspace.ts';

/** Whatever the user chose about reading stays. If it `isReread`, so are the files of the steps, where their places are known. */
export async function replaceDataFile(project: Project, file: string, isReread: boolean): Promise<void> {
  const { analysis } = project;
  const successors = new Map([[analysis.data.file, file]]);
  const others = isReread ? [...new Set(filesIn(analysis))].filter((other) => !successors.has(other)) : [];
  for (const other of others) {
    const reread = await call('reread', { file: other }).catch(() => null);
    if (reread) successors.set(other, reread.file);
  }
  const skipped = others.filter((other) => !successors.has(other)).map(fileName);
  const followed = (key: string, value: unknown): unknown => (key === 'file' && successors.get(String(value))) || value;
  project.edit((draft, tell) => {
    draft.data.file = file;
    draft.steps &&= JSON.parse(JSON.stringify(draft.steps, followed));
    if (skipped.length > 0)
      tell.loss(
        `Not read again: ${listed(skipped, 4)}. To do so, edit the step that takes ${skipped.length > 1 ? 'each' : 'it'} in.`,
      );
  });
}
