// A document as runs of upright and of turned pages.
import type { Block, Document } from '../document.ts';
import { fitTable, type TablePart, type Typesetting } from './table-layout.ts';

export interface PageRun {
  isTurned: boolean;
  /** A table comes with the parts that it is set in. */
  blocks: { block: Block; parts: TablePart[] }[];
}

/** A heading goes with the turned table that follows it. */
export function pageRuns({ blocks }: Document, typesetting: Typesetting): PageRun[] {
  const fitted = blocks.map((block) => (block.kind === 'table' ? fitTable(block.table, typesetting) : undefined));
  const turnsAt = (i: number): boolean =>
    blocks[i]?.kind === 'heading' ? turnsAt(i + 1) : Boolean(fitted[i]?.isTurned);
  const runs: PageRun[] = [];
  blocks.forEach((block, i) => {
    if (runs.at(-1)?.isTurned !== turnsAt(i)) runs.push({ isTurned: turnsAt(i), blocks: [] });
    runs[runs.length - 1].blocks.push({ block, parts: fitted[i]?.parts ?? [] });
  });
  return runs.length > 0 ? runs : [{ isTurned: false, blocks: [] }];
}
