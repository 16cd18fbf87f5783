// The steps as a paper tells them: in titles, with neighbours of one kind in one sentence.
import { counted, listed } from '../../base/wording.ts';
import type { TitleOf } from '../../data/expression/words.ts';
import type { StepReport, Telling, Deed } from '../../data/steps/declaration.ts';
import { stepWords, kindOf, tallyOf } from '../../data/steps/index.ts';
import type { Step } from '../../data/steps/step.ts';
import { sentences } from '../../figures/figure.ts';

const MOST_TOLD_SINGLY = 4;

function deedsOf(step: Step, steps: readonly Step[], telling: Telling): Deed[] {
  const { deed, tally } = kindOf(step);
  const alike = tally ? steps.filter((other) => other.step === step.step && !other.off) : [];
  if (tally && tallyOf(alike) > MOST_TOLD_SINGLY)
    return step === alike[0] ? [{ verb: tally.verb, object: counted(tallyOf(alike), tally.noun) }] : [];
  if (deed) return [deed(step, telling)].filter((told) => told !== false);
  const { action, effect } = stepWords(step, telling);
  return [{ verb: '', object: action.charAt(0).toLowerCase() + action.slice(1) + (effect ? ` (${effect})` : '') }];
}

/** `steps` use the columns' final names, and `reports` go with them. */
export function preparationSentences(
  steps: readonly Step[],
  reports: readonly StepReport[],
  titleOf: TitleOf,
): string[] {
  const deeds = steps
    .map((step, position) => ({ step, report: reports[position] }))
    .filter(({ step }) => !step.off)
    .sort((a, b) => Number(a.report.isLate ?? false) - Number(b.report.isLate ?? false))
    .flatMap(({ step, report }) => deedsOf(step, steps, { report, most: Infinity, titleOf }));
  const runs: Deed[][] = [];
  for (const deed of deeds) {
    const [last] = runs.at(-1) ?? [];
    if (deed.verb && last?.verb === deed.verb && last.rest === deed.rest) runs[runs.length - 1].push(deed);
    else runs.push([deed]);
  }
  return runs.map((run) => {
    const [{ verb, rest = '' }] = run;
    return `${sentences(
      'We',
      verb,
      listed(
        run.map(({ object }) => object),
        Infinity,
      ),
    )}${rest}.`;
  });
}
