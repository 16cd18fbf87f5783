// The files that an analysis names.
import { Refusal } from '../base/refusal.ts';
import type { SourceSpec } from '../data/source-schema.ts';
import type { NeighboursSpec } from '../data/spatial/schema.ts';
import type { Step } from '../data/steps/schema.ts';
import type { Analysis } from './schema.ts';

/** Turns a `file` field into a path on disk. */
export type Locate = (file: string) => string;

export function filesOf(data: SourceSpec): string[] {
  return [...new Set([data, ...(data.append?.parts ?? []), ...(data.join ?? [])].flatMap(({ file }) => file ?? []))];
}

export function withFiles(data: SourceSpec, renamed: ReadonlyMap<string, string>): SourceSpec {
  const rename = <Entry extends { file?: string }>(entry: Entry): Entry =>
    entry.file === undefined ? entry : { ...entry, file: renamed.get(entry.file) ?? entry.file };
  const append = data.append && { append: { ...data.append, parts: data.append.parts.map(rename) } };
  return { ...rename(data), ...append, join: data.join?.map(rename) };
}

export function filesOfStep(step: Step): string[] {
  return step.step === 'append' ? filesOf(step.data) : step.step === 'join' ? [step.file] : [];
}

/** The neighbours of the analysis, and those that a model has for its errors. */
export function neighbourSpecs({ neighbours, models }: Analysis): NeighboursSpec[] {
  return [neighbours, ...models.map(({ errorNeighbours }) => errorNeighbours)].filter((spec) => spec !== undefined);
}

export function analysisFiles(analysis: Analysis): string[] {
  const ofSteps = (analysis.steps ?? []).flatMap(filesOfStep);
  return [
    ...new Set([...filesOf(analysis.data), ...ofSteps, ...neighbourSpecs(analysis).flatMap(({ file }) => file ?? [])]),
  ];
}

export function withAnalysisFiles(analysis: Analysis, renamed: ReadonlyMap<string, string>): Analysis {
  const copy = structuredClone({ ...analysis, data: withFiles(analysis.data, renamed) });
  for (const spec of neighbourSpecs(copy)) spec.file &&= renamed.get(spec.file) ?? spec.file;
  for (const step of copy.steps ?? []) {
    if (step.step === 'append') step.data = withFiles(step.data, renamed);
    if (step.step === 'join') step.file = renamed.get(step.file) ?? step.file;
  }
  return copy;
}

/** Finds only the files listed, so that an analysis cannot reach any other. */
export function locateAmong(paths: Record<string, string>): Locate {
  return (file) => {
    if (Object.hasOwn(paths, file)) return paths[file];
    throw new Refusal('file', `"${file}" is not part of this project. Open it first.`);
  };
}
