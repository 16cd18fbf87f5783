// Has the engine give up long work: for good once its analysis has changed, and for a moment when something else is asked.
// The process keeps its data and whatever it has finished.
import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis } from '../../engine/analysis/document/schema.ts';

/** Work that ends within this is not worth interrupting. */
const COURTESY_MS = 100;

interface Watched {
  /** In JSON. Absent for work that is wanted whatever becomes of the analysis. */
  analysis?: string;
  stopFile: string;
  written?: Promise<unknown>;
}

export class Supersession {
  private readonly watched = new Set<Watched>();

  async watch<Answer>(analysis: Analysis | undefined, compute: (stopFile: string) => Promise<Answer>): Promise<Answer> {
    const watched: Watched = {
      analysis: analysis && JSON.stringify(analysis),
      stopFile: join(tmpdir(), `panelist-stop-${randomUUID()}`),
    };
    this.watched.add(watched);
    try {
      return await compute(watched.stopFile);
    } finally {
      this.watched.delete(watched);
      await watched.written?.then(() => rm(watched.stopFile, { force: true }));
    }
  }

  /** Stops the work on any other analysis. */
  note(analysis: Analysis): void {
    const text = JSON.stringify(analysis);
    for (const watched of this.watched) if ((watched.analysis ?? text) !== text) this.stop(watched);
  }

  /** Stops all that has been asked so far, unless it ends soon. */
  interrupt(): void {
    const earlier = [...this.watched];
    if (earlier.length > 0) setTimeout(() => earlier.forEach((watched) => this.stop(watched)), COURTESY_MS).unref();
  }

  /** If the sign cannot be written, the work merely runs to its end. */
  private stop(watched: Watched): void {
    if (this.watched.has(watched))
      watched.written ??= writeFile(watched.stopFile, '', { flag: 'wx' }).catch(() => undefined);
  }
}
