import { testPValue } from '../../model/results/number-formats.ts';
import { matrixOf } from '../../model/covariance/entries.ts';
import type { Detail, DetailCell } from '../../model/declaring/findings.ts';
import type { TestResult } from '../result.ts';
import type { Candidate } from './candidates.ts';
import type { ErrorChoice } from './errors.ts';
import type { GuideStep } from './result.ts';
import type { Setting } from './setting.ts';
import { attempt, type Attempt } from './step.ts';
import type { TimeEffects } from './time-effects.ts';

type Cells = (number | string)[];

/** A term's estimate and standard error, each empty where there is none. */
function cellsOf({ value }: Attempt<Candidate>, { vcov }: ErrorChoice): (term: string) => Cells {
  const matrix = value && attempt(() => matrixOf(value.fit.covariance(vcov))).value;
  return (term) => {
    const j = value?.fit.terms.indexOf(term) ?? -1;
    return value && j >= 0 ? [value.fit.estimates[j], matrix ? Math.sqrt(Math.max(0, matrix[j][j])) : ''] : ['', ''];
  };
}

export function fitsTable(
  { regressors, time = '', titleOf }: Setting,
  { candidates, status }: TimeEffects,
  errors: ErrorChoice,
): Detail {
  const fits = Object.entries({
    'Pooled OLS': candidates.pooled,
    'Fixed effects': candidates.within,
    'Random effects': candidates.random,
  });
  const columns = fits.map(([, fit]) => cellsOf(fit, errors));
  return {
    title: 'The three fits',
    header: ['Term', ...fits.flatMap(([name]) => [name, 'Std. error'])],
    rows: regressors.map(({ name }) => [titleOf(name), ...columns.flatMap((cells) => cells(name))]),
    note: [
      `All with ${status === 'added' ? `effects for ${titleOf(time)} and ` : ''}${errors.words}.`,
      ...fits.flatMap(([name, { problem }]) => (problem ? [`${name}: not fitted. ${problem.message}`] : [])),
    ].join(' '),
  };
}

function referenceOf({ distribution, df }: TestResult): string {
  if (distribution === 'other') return 'simulated';
  return df ? `${distribution}(${df.map((value) => Number(value.toFixed(1))).join(', ')})` : distribution;
}

const figuresOf = (test: TestResult, pValue: number): DetailCell[] => [
  test.statistic,
  referenceOf(test),
  test.pValueBound ? testPValue(test) : { pValue },
];

/** The tests without the advice, as a paper prints them. */
export function testsTable(title: string, steps: GuideStep[]): Detail {
  const tests = steps.flatMap(({ test }) => test ?? []);
  const doubts = tests.flatMap(({ label, doubt }) => (doubt ? `${label}: ${doubt}` : []));
  return {
    title,
    header: ['Test', 'Null hypothesis', 'Statistic', 'Distribution', 'p-value'],
    rows: tests.flatMap((test) =>
      test.pValue === undefined ? [] : [[test.label, test.hypothesis ?? '', ...figuresOf(test, test.pValue)]],
    ),
    note: doubts.join(' ') || undefined,
  };
}

export function stepsTable(steps: GuideStep[]): Detail {
  return {
    title: 'The chain of tests',
    header: ['Question', 'Test', 'Statistic', 'Distribution', 'p-value', 'Finding'],
    rows: steps.map(({ question, test, finding, unavailable, hasTable }) =>
      test?.pValue === undefined
        ? [question, hasTable ? 'See the table' : 'None', '', '', '', `${finding} ${unavailable}`]
        : [question, test.label, ...figuresOf(test, test.pValue), finding],
    ),
    note: 'Each test decides at the 5% level.',
  };
}
