// Tries a change of steps, and tells which levels it renames or merges.
import { columnsWritten, kindOf } from '../../data/steps/index.ts';
import { levelChanges, type Relabelling } from '../../data/steps/level-changes.ts';
import type { Step } from '../../data/steps/step.ts';
import type { Locate } from '../document/files.ts';
import type { EngineCache } from '../running/cache.ts';
import type { StepTrial } from './schemas.ts';

const writtenBy = (steps: Step[]): string[] => steps.flatMap((step) => (step.off ? [] : columnsWritten(step)));

export async function tryStepChange(cache: EngineCache, trial: StepTrial, locate: Locate): Promise<Relabelling[]> {
  const { analysis, changed, position, removed, added, mustWork } = trial;
  const [gone, come] = [
    analysis.steps?.slice(position, position + removed) ?? [],
    changed.steps?.slice(position, position + added) ?? [],
  ];
  const names = [...new Set(writtenBy([...gone, ...come]))];
  if (names.length === 0 && !mustWork) return [];
  // The data as they are come first, since the cache still has them.
  const before = names.length > 0 ? await cache.prepared(analysis, locate, position + removed) : undefined;
  const { table, refusal } = await cache.prepared(changed, locate, position + added);
  if (refusal && mustWork) throw refusal;
  if (refusal || !before || before.refusal || before.table.rowCount !== table.rowCount) return [];
  const isRecoding = [...gone, ...come].some((step) => kindOf(step).relabels);
  return names.flatMap((column) => {
    // An edit of a step may also give its column another name.
    const former = before.table.columns.has(column) ? column : writtenBy(gone)[0];
    const [old, now] = [before.table.columns.get(former), table.columns.get(column)];
    if (!old || !now || !(isRecoding || old.kind === 'text' || now.kind === 'text')) return [];
    const changes = levelChanges(old, now, table.rowCount, isRecoding);
    return changes.length > 0 ? [{ column, changes }] : [];
  });
}
