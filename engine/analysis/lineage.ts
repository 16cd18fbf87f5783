// Where each variable comes from, followed through the steps and the derived variables.
import { makes } from '../data/steps/names.ts';
import type { Step, StepOf } from '../data/steps/schema.ts';
import { namesIn } from '../report/titles.ts';
import { renamedStep } from './renaming.ts';
import type { Analysis } from './schema.ts';

/** A step that makes a column, or changes its values. */
export type Making = StepOf<'compute' | 'recode' | 'edit' | 'collapse'>;

export interface Lineage {
  /** Absent for a column that was read from a file. */
  origin?: StepOf<'compute' | 'recode'>;
  changes: Making[];
}

/** Each step as it would read if the columns had always had the names that they have in the end. */
export function underFinalNames(steps: readonly Step[]): Step[] {
  const renamings = steps.map((step) => (step.step === 'rename' && !step.off ? step.columns : undefined));
  return steps.map((step, position) =>
    renamings.slice(position).reduce((current, names) => (names ? renamedStep(current, names) : current), step),
  );
}

/** By the variables' final names, which all the steps in it use too. `columns` are those that exist in the end. */
export function lineagesOf({ steps = [], variables = {} }: Analysis, columns: readonly string[]): Map<string, Lineage> {
  const derived = Object.entries(variables).map(([name, expression]): Step => ({ step: 'compute', name, expression }));
  const active = underFinalNames(steps).filter(({ off }) => !off);
  const lineages = new Map<string, Lineage>();
  const lineageOf = (name: string): Lineage => {
    if (!lineages.has(name)) lineages.set(name, { changes: [] });
    return lineages.get(name) as Lineage;
  };
  const begin = (name: string, origin: Lineage['origin']): void => {
    // Anew, so that the order of the map is that of making.
    lineages.delete(name);
    lineages.set(name, { origin, changes: [] });
  };
  const madeLater = (name: string, position: number): boolean =>
    active.slice(position).some((step) => makes(step, name) && !isChange(step));

  [...active, ...derived].forEach((step, position) => {
    if (step.step === 'edit') lineageOf(step.column).changes.push(step);
    if (step.step === 'compute' || step.step === 'recode') {
      const name = step.step === 'compute' ? step.name : (step.name ?? step.column);
      if (isChange(step)) lineageOf(name).changes.push(step);
      else begin(name, step);
    }
    if (step.step === 'collapse')
      for (const name of columns)
        if (!step.by.includes(name) && !madeLater(name, position)) lineageOf(name).changes.push(step);
  });
  columns.forEach(lineageOf);
  return lineages;
}

function isChange(step: Step): boolean {
  if (step.step === 'compute') return namesIn(step.expression).includes(step.name);
  return step.step === 'recode' && (step.name ?? step.column) === step.column;
}
