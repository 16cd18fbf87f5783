import type { GridEdit, SheetSpec } from '../../../engine/analysis/requests/schemas.ts';
import { isSame } from '../../../engine/base/records.ts';
import { toProblem } from '../../../engine/base/refusal.ts';
import { correctCells } from '../../state/cell-edits.ts';
import { notices } from '../../state/notices.svelte.ts';
import type { Project } from '../../state/project.svelte.ts';
import type { Desk } from '../desk.svelte.ts';
import type { Selection } from './selection.svelte.ts';

/** Takes what is typed or pasted in the grid to the analysis. */
export class CellEditor {
  /** The cell that is being typed in. */
  open = $state<{ position: number; column: string; text: string; before: string; isTyped: boolean }>();
  /** The notice of the latest refusal, which the next entry replaces. */
  private refusal?: number;

  constructor(
    private readonly project: Project,
    private readonly desk: Desk,
    /** Of the page that is shown, to which places in the grid belong. */
    private readonly shown: () => SheetSpec,
  ) {}

  commit(): void {
    const { open } = this;
    this.open = undefined;
    if (!open || open.text === open.before) return;
    const { position: firstRow, column, text } = open;
    void this.correct({ firstRow, columns: [column], selected: { rows: 1, columns: 1 }, text });
  }

  /** Into an open cell goes only what is one cell's text. */
  takesPasted(text: string): boolean {
    return text !== '' && (!this.open || /[\t\n]./.test(text));
  }

  /** `names` are those of all the grid's columns. */
  paste(text: string, selection: Selection, names: string[]): void {
    const [{ firstRow, rowCount }, [from, to]] = [selection.rows, selection.ends('column')];
    const selected = { rows: rowCount, columns: to - from + 1 };
    void this.correct({ firstRow, columns: names.slice(from), selected, text, isPasted: true });
  }

  /** The first `keys` columns are the panel's, without which a row would be lost. */
  empty(selection: Selection, names: string[], keys: number): void {
    if (selection.ends('column')[0] >= keys) this.paste('', selection, names);
    else notices.show('To drop whole rows, use “Selection”.');
  }

  private async correct(block: Omit<GridEdit, keyof SheetSpec | 'onto'>): Promise<void> {
    const { analysis, after, sort, rows } = this.shown();
    const edit = { analysis, after, sort, rows, ...block };
    const { desk } = this;
    const earlier = desk.steps;
    if (this.refusal !== undefined) notices.dismiss(this.refusal);
    try {
      await desk.keepingPlace(() => correctCells(this.project, edit));
    } catch (error) {
      this.refusal = notices.show(toProblem(error).message, 'danger');
    }
    // A correction that joined the next step would not show in the data before that.
    const next = desk.after;
    if (next !== undefined && desk.steps.length === earlier.length && !isSame(desk.steps[next], earlier[next]))
      desk.after = next + 1;
  }
}
