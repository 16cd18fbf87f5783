// Before format 5, a recoding left tables and tests with the former names of a repeated model's groups.
import type { NamedLevel } from '../../data/steps/level-changes.ts';
import { nameAfter } from '../../data/steps/names.ts';
import { groupLabel, modelNames } from './model-names.ts';
import { redirectCopies } from './relabelling.ts';
import type { Analysis } from './schema.ts';

export function followRecodedCopies(draft: Analysis): void {
  const steps = draft.steps ?? [];
  const recodings = steps.flatMap(({ step, off, column, name = column, values }, position) =>
    step === 'recode' && !off && name === column
      ? { column: nameAfter(steps.slice(position), String(column)), values: Object.entries(values as object) }
      : [],
  );
  const named = (level: string | number): NamedLevel => ({ value: level, name: String(level) });
  for (const { column, values } of recodings) {
    // A name that some level is given may well be meant as it stands.
    const given = recodings.flatMap((other) =>
      other.column === column ? other.values.map(([, now]) => String(now)) : [],
    );
    const changes = values
      .filter(([old, now]) => now !== null && !given.includes(old))
      .map(([old, now]) => ({ from: named(old), to: named(now), isMerged: isShared(draft, column, now, values) }));
    redirectCopies(draft, { column, changes });
  }
}

/** Whether other levels become this one too, or a table has had a column for it all along. */
function isShared(draft: Analysis, column: string, level: string | number, values: [string, unknown][]): boolean {
  const shown = draft.tables.flatMap(({ models }) => (Array.isArray(models) ? models : []));
  const hasColumn = modelNames(draft).some((name) => shown.includes(`${name}: ${groupLabel(column, String(level))}`));
  return hasColumn || values.filter(([, now]) => now === level).length > 1;
}
