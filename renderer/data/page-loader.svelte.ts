import type { Page } from '../../engine/analysis/grid.ts';
import type { PageRequest } from '../../engine/analysis/request-schemas.ts';
import { call } from '../state/workspace.ts';

/** Holds one page of the grid. However fast the user scrolls, one request is under way, and the next is the latest. */
export class PageLoader {
  loaded = $state.raw<{ request: PageRequest; page: Page }>();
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
    }
    this.loading = false;
  }

  rowAt(position: number): Page['rows'][number] | undefined {
    return this.loaded?.page.rows[position - this.loaded.request.firstRow];
  }

  cellAt(position: number, column: string): string | undefined {
    return this.rowAt(position)?.cells[this.loaded?.request.columns.indexOf(column) ?? -1];
  }
}
