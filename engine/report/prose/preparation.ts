// The steps as a paper tells them: in titles, with neighbours of one kind in one sentence.
import { counted, listed } from '../../base/wording.ts';
import type { StepReport } from '../../data/steps/report.ts';
import type { Step, StepOf } from '../../data/steps/schema.ts';
import { sentences } from '../../figures/figure.ts';
import { adjustmentOf, expressionInWords, namesIn, parsed, type TitleOf } from '../titles.ts';
import { stepWords } from './steps.ts';

/** "We", the verb, the list of objects, and the rest. */
interface Deed {
  verb: string;
  object: string;
  rest?: string;
}

const MOST_EDITS_TOLD = 4;
/** These change how the data are held, and nothing that a reader would miss. */
const UNTOLD: Step['step'][] = ['rename', 'remove', 'type', 'index'];

function computing({ name, expression: source }: StepOf<'compute'>, titleOf: TitleOf): Deed {
  const [expression, title] = [parsed(source), titleOf(name)];
  const adjustment = expression && adjustmentOf(expression, titleOf);
  const words = expression ? expressionInWords(expression, titleOf) : source;
  if (adjustment?.subject.type === 'name') {
    const subject = titleOf(adjustment.subject.name);
    const isNamed = title !== words && adjustment.subject.name !== name;
    return { verb: adjustment.verb, object: isNamed ? `${subject} (as ${title})` : subject, rest: adjustment.manner };
  }
  if (namesIn(source).includes(name)) return { verb: 'replaced', object: `${title} by ${words}` };
  return { verb: 'computed', object: title === words ? title : `${title} as ${words}` };
}

/** `steps` use the columns' final names, and `reports` go with the first of them. */
export function preparationSentences(
  steps: readonly Step[],
  reports: readonly StepReport[],
  titleOf: TitleOf,
): string[] {
  const edits = steps.filter(({ step, off }) => step === 'edit' && !off);
  const deeds = steps.flatMap((step, position): Deed[] => {
    if (step.off || UNTOLD.includes(step.step)) return [];
    if (step.step === 'compute') return [computing(step, titleOf)];
    if (step.step === 'edit' && edits.length > MOST_EDITS_TOLD)
      return step === edits[0] ? [{ verb: 'corrected', object: counted(edits.length, 'cell') }] : [];
    const { action, effect } = stepWords(step, reports[position], true, titleOf);
    return [{ verb: '', object: action.charAt(0).toLowerCase() + action.slice(1) + (effect ? ` (${effect})` : '') }];
  });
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
