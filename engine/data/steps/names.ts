// What a column is called at each step. The window imports this file.
import { own } from '../../base/records.ts';
import type { PanelSpec } from '../panel.ts';
import type { Step } from './schema.ts';

const renamings = (steps: readonly Step[]): Record<string, string>[] =>
  steps.flatMap((step) => (step.step === 'rename' && !step.off ? [step.columns] : []));

/** The name after `steps` of what was called `name` before them. */
export function nameAfter(steps: readonly Step[], name: string): string {
  return renamings(steps).reduce((current, columns) => own(columns, current) ?? current, name);
}

/** The name before `steps` of what is called `name` after them. */
export function nameBefore(steps: readonly Step[], name: string): string {
  return renamings(steps).reduceRight(
    (current, columns) => Object.keys(columns).find((former) => columns[former] === current) ?? current,
    name,
  );
}

export function makes(step: Step, name: string): boolean {
  if (step.off) return false;
  return step.step === 'compute' ? step.name === name : step.step === 'recode' && (step.name ?? step.column) === name;
}

/** The panel that the step at `position` works with: that of the last `index` step before it, or the analysis's. */
export function indexAt(steps: readonly Step[], position: number, panel: PanelSpec): PanelSpec {
  const at = steps.findLastIndex(({ step, off }, i) => i < position && step === 'index' && !off);
  const declared = steps[at];
  const [before, after] = [steps.slice(at + 1, position), steps.slice(position)];
  const fromPanel = { unit: nameBefore(after, panel.unit), time: panel.time && nameBefore(after, panel.time) };
  // The panel's step and order of periods describe the time as it is in the end.
  const isRecut = after.some((step) => step.step === 'collapse' && step.periods && !step.off);
  const final = { ...panel, ...fromPanel, ...(isRecut && { step: undefined }) };
  if (declared?.step !== 'index') return final;
  const index = { unit: nameAfter(before, declared.unit), time: declared.time && nameAfter(before, declared.time) };
  return index.time === final.time ? { ...final, ...index } : index;
}

/** The unit and time for reshaping the source. Where a step makes the panel's, an `index` step names the source's. */
export function sourceIndex(steps: readonly Step[], panel: PanelSpec): Pick<PanelSpec, 'unit' | 'time'> {
  const at = steps.findIndex(({ step, off }) => step === 'index' && !off);
  const declared = steps[at];
  const nameOf = (role: 'unit' | 'time', name: string): string => {
    const isMade = steps.some((step, i) => makes(step, nameBefore(steps.slice(i), name)));
    const earlier = isMade && declared?.step === 'index' ? declared[role] : undefined;
    return earlier === undefined ? nameBefore(steps, name) : nameBefore(steps.slice(0, at), earlier);
  };
  return { unit: nameOf('unit', panel.unit), time: panel.time && nameOf('time', panel.time) };
}
