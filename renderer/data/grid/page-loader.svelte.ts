import { SvelteMap } from 'svelte/reactivity';
import type { SheetParams } from '../../../engine/analysis/requests/schemas.ts';
import type { Cell, Page } from '../../../engine/analysis/requests/sheet.ts';
import { isSame } from '../../../engine/base/records.ts';
import type { Profile } from '../../../engine/data/view/profile.ts';
import { call } from '../../state/workspace.ts';

type PageRequest = SheetParams['page'];

/** An edit may move rows, as in a sorted grid. What is typed next must go to the row that the user sees the cursor in. */
interface Cursor {
  position(): number | undefined;
  moveTo(position: number): void;
  /** While it is, the data under it stay as they are shown. */
  isTyping(): boolean;
}

/** Holds one page of the grid. However fast the user scrolls, one request is under way, and the next is the latest. */
export class PageLoader {
  loaded = $state.raw<{ request: PageRequest; page: Page }>();
  /** Kept for columns that have scrolled away, so that their widths stay. */
  readonly profiles = new SvelteMap<string, Profile | undefined>();
  private wanted?: PageRequest;
  private loading = false;

  constructor(private readonly cursor: Cursor) {}

  async load(request: PageRequest): Promise<void> {
    this.wanted = request;
    if (this.loading) return;
    this.loading = true;
    for (let current: PageRequest | undefined; current !== this.wanted;) {
      const asked: PageRequest = this.wanted;
      const locate = this.rowToFollow(asked);
      // The data page reports why data cannot be read, so here the cells just go blank.
      const page = await call('page', { ...asked, locate }).catch(() => undefined);
      if (this.cursor.isTyping() && asked.analysis !== this.loaded?.request.analysis) break;
      if (locate !== this.rowToFollow(asked)) continue;
      current = asked;
      this.loaded = page && { request: asked, page };
      for (const [j, name] of asked.columns.entries()) this.profiles.set(name, page?.profiles[j]);
      if (page?.located !== undefined) this.cursor.moveTo(page.located);
    }
    this.loading = false;
  }

  rowAt(position: number): Page['rows'][number] | undefined {
    return this.loaded?.page.rows[position - this.loaded.request.firstRow];
  }

  cellAt(position: number, column: string): Cell | undefined {
    return this.rowAt(position)?.cells[this.loaded?.request.columns.indexOf(column) ?? -1];
  }

  private rowToFollow({ analysis, sort }: PageRequest): number | undefined {
    const [shown, position] = [this.loaded?.request, this.cursor.position()];
    const mayMove = sort && shown && shown.analysis !== analysis && isSame(shown.sort, sort);
    return mayMove && position !== undefined ? this.rowAt(position)?.number : undefined;
  }
}
