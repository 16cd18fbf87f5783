// The name of a model's standard errors. The window imports this file.
import { listed } from '../../base/wording.ts';
import { untitled, type TitleOf } from '../../data/expression/words.ts';

export const CLUSTERED = 'Clustered';

export interface NamedErrors {
  label: string;
  clusters?: string[];
  variant?: string;
}

/** "firm and year (CR2)" */
export function clustersInWords({ clusters = [], variant }: NamedErrors, titleOf: TitleOf = untitled): string {
  return listed(clusters.map(titleOf)) + (variant ? ` (${variant})` : '');
}

/** "Clustered by firm (CR2)" */
export function errorsLabel(errors: NamedErrors, titleOf?: TitleOf): string {
  return errors.clusters ? `${errors.label} by ${clustersInWords(errors, titleOf)}` : errors.label;
}
