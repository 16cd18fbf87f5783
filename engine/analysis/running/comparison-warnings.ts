// Quoted values that match no row, in the expressions that follow the steps.
import { unlessRefused } from '../../base/refusal.ts';
import { absentValues } from '../../data/expression/absent-values.ts';
import { parseExpression } from '../../data/expression/parse.ts';
import type { Runner } from './runner.ts';

export function comparisonWarnings(runner: Runner): string[] {
  const { filter, models, guides } = runner.analysis;
  const ofModels = [...models, ...guides].flatMap((entry) => [entry.filter, entry.formula]);
  const sources = [filter, ...ofModels].filter(
    (source): source is string => typeof source === 'string' && /["']/.test(source),
  );
  const warningsAbout = (source: string): string[] => {
    // It is refused where it is used.
    return unlessRefused(() => absentValues(parseExpression(source), (name) => runner.dataset.column(name))) ?? [];
  };
  return [...new Set(sources.flatMap((source) => runner.remember(['absent', source], () => warningsAbout(source))))];
}
