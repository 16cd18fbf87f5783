import { mkdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { replaceFile } from './atomic-write.ts';

export const themeSchema = z.enum(['system', 'light', 'dark']);

const preferencesSchema = z.object({
  theme: themeSchema.catch('system'),
  recent: z.array(z.string()).catch([]),
  windowSize: z.tuple([z.int().min(600), z.int().min(400)]).catch([1360, 860]),
});

type Values = z.infer<typeof preferencesSchema>;

const MOST_RECENT = 8;

/** What is remembered between runs. Losing it is no reason to stop the user, so failures pass quietly. */
export class Preferences {
  private readonly path: string;
  values: Values;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    this.path = join(folder, 'preferences.json');
    try {
      this.values = preferencesSchema.parse(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      this.values = preferencesSchema.parse({});
    }
  }

  async change(changes: Partial<Values>): Promise<void> {
    this.values = { ...this.values, ...changes };
    await replaceFile(this.path, (temporary) => writeFile(temporary, JSON.stringify(this.values, null, 2))).catch(
      () => undefined,
    );
  }

  remember(path: string): Promise<void> {
    return this.change({
      recent: [path, ...this.values.recent.filter((other) => other !== path)].slice(0, MOST_RECENT),
    });
  }
}
