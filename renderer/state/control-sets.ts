// Edits of the sets of controls that models share.
import type { Analysis, ModelSpec } from '../../engine/analysis/document/schema.ts';
import { modelNames } from '../../engine/analysis/document/model-names.ts';
import { listed } from '../../engine/base/wording.ts';
import { own } from '../../engine/base/records.ts';
import { readParts, writeParts } from '../../engine/data/expression/formula-parts.ts';
import { notices } from './notices.svelte.ts';
import { freeName } from './options.ts';
import { Project } from './project.svelte.ts';

export function addControlSet(project: Project, index: number): void {
  project.edit((draft) => {
    const name = freeName('Controls', Object.keys(draft.controlSets ?? {}));
    draft.controlSets = { ...draft.controlSets, [name]: [] };
    draft.models[index].controlSets = [...(draft.models[index].controlSets ?? []), name];
  });
}

export function changeControlSet(project: Project, name: string, terms: string[]): void {
  project.edit((draft) => (draft.controlSets = { ...draft.controlSets, [name]: terms }));
}

export function moveToControlSet(project: Project, index: number, name: string, term: string): void {
  const parts = readParts(String(project.analysis.models[index].formula));
  if (!parts) return;
  project.edit((draft) => {
    draft.controlSets = { ...draft.controlSets, [name]: [...new Set([...(own(draft.controlSets, name) ?? []), term])] };
    draft.models[index].formula = writeParts({ ...parts, terms: parts.terms.filter((other) => other !== term) });
  });
}

/** Without a `name`, the set is removed. */
export function renameControlSet(project: Project, former: string, name: string | undefined): void {
  if (name !== undefined && own(project.analysis.controlSets, name))
    return void notices.show(`Another set is already called “${name}”.`, 'caution');
  const follow = (other: string): string[] => (other !== former ? [other] : name === undefined ? [] : [name]);
  const users = modelNames(project.analysis).filter((_, index) =>
    project.analysis.models[index].controlSets?.includes(former),
  );
  project.edit((draft, tell) => {
    if (name === undefined && users.length > 0)
      tell.loss(`The shared controls “${former}” have left ${listed(users, 5)}.`);
    const sets = Object.entries(draft.controlSets ?? {}).flatMap(([key, terms]) =>
      follow(key).map((kept) => [kept, terms]),
    );
    draft.controlSets = Object.fromEntries(sets);
    const holders = draft.models.flatMap((model) => [
      model,
      model.variation?.set,
      ...(model.setAside ?? []).map(({ options }) => options),
    ]);
    for (const holder of holders)
      if (Array.isArray(holder?.controlSets)) holder.controlSets = holder.controlSets.flatMap(follow);
  });
}

/** A model's formula with its shared controls written out. */
export function wholeFormula({ controlSets }: Analysis, spec: Partial<ModelSpec> = {}): string {
  const formula = String(spec.formula ?? '');
  const shared = (spec.controlSets ?? []).flatMap((name) => own(controlSets, name) ?? []);
  const parts = shared.length > 0 ? readParts(formula) : undefined;
  return parts ? writeParts({ ...parts, terms: [...parts.terms, ...shared] }) : formula;
}
