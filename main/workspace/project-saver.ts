// Saves at once, even while a long fit runs, and completes the file when that fit ends.
import { setTimeout as delay } from 'node:timers/promises';
import { basename } from 'node:path';
import { Refusal } from '../../engine/base/refusal.ts';
import type { Locate } from '../../engine/analysis/document/files.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import type { View } from '../../engine/analysis/requests/view.ts';
import { readStamp, writeProject } from './project-file.ts';

/** Most computations end within this, and then the file is written only once. */
const PATIENCE_MS = 1000;

interface SaveRequest {
  path: string;
  analysis: Analysis;
  /** The results and resolved options of `analysis`. Work must be saveable even if they never come. */
  view: Promise<View>;
  locate: Locate;
  /** False for a file that is handed over as soon as it is written. */
  staysInPlace: boolean;
  /** The stamp that the file must still have, unless it is to be replaced whatever it holds. */
  expected?: string;
}

export class ProjectSaver {
  private latest?: SaveRequest;
  /** A second save may have been asked for before the first gave its stamp. */
  private written?: Pick<SaveRequest, 'path' | 'expected'> & { stamp: string };
  private writing: Promise<unknown> = Promise.resolve();

  /** Gives the file's stamp. */
  async save(request: SaveRequest): Promise<string> {
    this.latest = request;
    const computed = request.view.then((view) => view.run && view).catch(() => undefined);
    const view = await Promise.race([computed, delay(PATIENCE_MS, undefined, { ref: false })]);
    const stamp = await this.write(request, view);
    if (view || !request.staysInPlace) return stamp;
    // If this fails, the file stays as it was just saved: whole, with its defaults unwritten.
    computed
      .then((late) => (late && this.latest === request ? this.write({ ...request, expected: stamp }, late) : undefined))
      .catch(() => undefined);
    return stamp;
  }

  /** In order, so that an earlier save cannot overtake a later one. */
  private write({ path, analysis, locate, expected }: SaveRequest, view?: View): Promise<string> {
    const write = async (): Promise<string> => {
      const found = expected && (await readStamp(path));
      const isOwn = this.written?.path === path && this.written.stamp === found && this.written.expected === expected;
      if (found !== undefined && found !== expected && !isOwn)
        throw new Refusal(
          'changed-on-disk',
          `"${basename(path)}" has been changed by another program or window since it was opened here.`,
        );
      const stamp = await writeProject(path, analysis, locate, view);
      this.written = { path, stamp, expected };
      return stamp;
    };
    const written = this.writing.then(write, write);
    this.writing = written;
    return written;
  }
}
