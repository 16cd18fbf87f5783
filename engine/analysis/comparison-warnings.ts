// Quoted values that match no row, in the expressions that follow the steps.
import { Refusal } from '../base/refusal.ts';
import { absentValues } from '../data/expression/absent-values.ts';
import { parseExpression } from '../data/expression/parse.ts';
import type { Runner } from './runner.ts';

export function comparisonWarnings(runner: Runner): string[] {
  const { variables = {}, filter, models, guides } = runner.analysis;
  const ofModels = [...models, ...guides].flatMap((entry) => [entry.filter, entry.formula]);
  const sources = [...Object.values(variables), filter, ...ofModels].filter(
    (source): source is string => typeof source === 'string' && /["']/.test(source),
  );
  const warningsAbout = (source: string): string[] => {
    try {
      return absentValues(parseExpression(source), (name) => runner.dataset.column(name));
    } catch (error) {
      // It is refused where it is used.
      if (error instanceof Refusal) return [];
      throw error;
    }
  };
  return [...new Set(sources.flatMap((source) => runner.remember(['absent', source], () => warningsAbout(source))))];
}
