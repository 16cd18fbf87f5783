import { SvelteMap } from 'svelte/reactivity';
import type { SheetParams } from '../../../engine/analysis/requests/schemas.ts';
import type { Cell, Page } from '../../../engine/analysis/requests/sheet.ts';
import type { Profile } from '../../../engine/data/view/profile.ts';
import { call } from '../../state/workspace.ts';

type PageRequest = SheetParams['page'];

/** Holds one page of the grid. However fast the user scrolls, one request is under way, and the next is the latest. */
export class PageLoader {
  loaded = $state.raw<{ request: PageRequest; page: Page }>();
  /** Kept for columns that have scrolled away, so that their widths stay. */
  readonly profiles = new SvelteMap<string, Profile | undefined>();
  private wanted?: PageRequest;
  private loading = false;

  async load(request: PageRequest): Promise<void> {
    this.wanted = request;
    if (this.loading) return;
    this.loading = true;
    for (let current: PageRequest | undefined; current !== this.wanted;) {
      current = this.wanted;
      // The data page reports why data cannot be read, so here the cells just go blank.
      const page = await call('page', current).catch(() => undefined);
      this.loaded = page && { request: current, page };
      for (const [j, name] of current.columns.entries()) this.profiles.set(name, page?.profiles[j]);
    }
    this.loading = false;
  }

  rowAt(position: number): Page['rows'][number] | undefined {
    return this.loaded?.page.rows[position - this.loaded.request.firstRow];
  }

  cellAt(position: number, column: string): Cell | undefined {
    return this.rowAt(position)?.cells[this.loaded?.request.columns.indexOf(column) ?? -1];
  }
}
