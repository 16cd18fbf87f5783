// Looks things up in the catalogue. The window imports this file.
import type { Step } from '../../data/steps/step.ts';
import type { Catalogue, EstimatorEntry, StepEntry } from './catalogue.ts';

export function stepEntry({ steps }: Catalogue, { step }: Pick<Step, 'step'>): StepEntry {
  return steps.find(({ id }) => id === step) as StepEntry;
}

export function estimatorEntry({ estimators }: Catalogue, id: string): EstimatorEntry | undefined {
  return estimators.find((estimator) => estimator.id === id);
}
