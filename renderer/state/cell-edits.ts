// Cells that are typed or pasted into the grid.
import type { GridEdit } from '../../engine/analysis/requests/schemas.ts';
import { isSame } from '../../engine/base/records.ts';
import { Refusal } from '../../engine/base/refusal.ts';
import { counted } from '../../engine/base/wording.ts';
import { notices } from './notices.svelte.ts';
import type { Project } from './project.svelte.ts';
import { STEPS_PLACE } from './step-edits.ts';
import { call } from './workspace.ts';

/** Where `edit.after` is set, the cells are those after that many steps. */
export function correctCells(project: Project, edit: Omit<GridEdit, 'onto'>): Promise<void> {
  return project.inTurn(async () => {
    const { analysis } = project;
    // Earlier corrections have gone in before that place, if anywhere.
    const added = (analysis.steps?.length ?? 0) - (edit.analysis.steps?.length ?? 0);
    const after = edit.after === undefined ? undefined : Math.max(0, edit.after + added);
    const { steps, changed } = await call('correctCells', { ...edit, onto: { analysis, after } });
    if (!isSame([project.analysis.steps], [analysis.steps]))
      throw new Refusal(
        'superseded-steps',
        'The steps have changed meanwhile, so nothing was corrected. Enter it again.',
      );
    if (edit.isPasted && changed === 0) return void notices.show('The cells hold those values already.');
    const isOnDataPage = project.place.page === 'data' || project.place.page === 'variables';
    project.edit(
      (draft, tell) => {
        draft.steps = steps.length > 0 ? steps : undefined;
        if (edit.isPasted) tell.note(`${edit.text === '' ? 'Emptied' : 'Pasted into'} ${counted(changed, 'cell')}.`);
      },
      isOnDataPage ? STEPS_PLACE : project.place,
    );
  });
}
