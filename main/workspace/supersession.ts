// Tells the engine to give up a view once the analysis has changed again. The process keeps its data and finished fits.
import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis } from '../../engine/analysis/schema.ts';

export class Supersession {
  private watched?: { analysis: string; stopFile: string; written?: Promise<unknown> };

  async watch<Answer>(analysis: Analysis, compute: (stopFile: string) => Promise<Answer>): Promise<Answer> {
    const watched: typeof this.watched = {
      analysis: JSON.stringify(analysis),
      stopFile: join(tmpdir(), `panelist-stop-${randomUUID()}`),
    };
    this.watched = watched;
    try {
      return await compute(watched.stopFile);
    } finally {
      if (this.watched === watched) this.watched = undefined;
      await watched.written?.then(() => rm(watched.stopFile, { force: true }));
    }
  }

  /** If the sign cannot be written, the view merely runs to its end. */
  note(analysis: Analysis): void {
    const { watched } = this;
    if (watched && watched.analysis !== JSON.stringify(analysis))
      watched.written ??= writeFile(watched.stopFile, '', { flag: 'wx' }).catch(() => undefined);
  }
}
