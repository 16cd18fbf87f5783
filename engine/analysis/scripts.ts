// The models and tests of an analysis as scripts in R and Stata.
import { TESTS } from '../diagnostics/index.ts';
import { ESTIMATORS } from '../estimators/index.ts';
import type { Language, TestWords } from '../model/code/declaration.ts';
import { findMethod } from '../model/options.ts';
import type { ScriptData } from '../report/code/script-data.ts';
import { Script } from '../report/code/script.ts';
import { stepLines } from '../report/prose/steps.ts';
import { succeeded } from '../report/results.ts';
import type { Run } from './run.ts';
import { type Runner } from './runner.ts';

/** Of everything that has a result or, with `only`, of that model and its tests. */
export function scriptOf(
  runner: Runner,
  { results, resolved }: Run,
  data: ScriptData,
  language: Language,
  only?: string,
): string {
  const script = new Script(language, data, runner.analysis);
  script.describeData(stepLines(results.data.steps));
  const tests = results.tests.flatMap((test, index) =>
    succeeded(test) && (only === undefined || test.models.length === 0 || test.models.includes(only))
      ? [{ ...test, spec: resolved.tests[index] }]
      : [],
  );
  const written = new Map<string, TestWords['models'][number]>();
  results.models.forEach((result, index) => {
    const { name } = result;
    if (
      !succeeded(result) ||
      (only !== undefined && name !== only && !tests.some(({ models }) => models.includes(name)))
    )
      return;
    const words = script.modelWords(runner.fitted(name), `m${index + 1}`);
    const commands = findMethod('estimator', ESTIMATORS, result.estimator).code?.[language]?.(words);
    const storing = language === 'stata' ? [`estimates store ${words.handle}`] : [];
    script.add(`${name}: ${result.label}`, commands && { ...commands, lines: [...commands.lines, ...storing] });
    if (commands) written.set(name, { ...words, needs: commands.needs ?? [], variance: commands.variance });
  });
  for (const { test, label, models: names, spec } of tests) {
    const models = names.flatMap((name) => written.get(name) ?? []);
    const subject = spec.variable === undefined ? undefined : script.words.variable(spec.variable);
    const words = { ...script.words, models, subject, rows: script.rows(), options: spec };
    const commands = models.length === names.length && findMethod('test', TESTS, test).code?.[language]?.(words);
    script.add(`${label} (${spec.variable ?? names.join(', ')})`, commands);
  }
  return script.text();
}
