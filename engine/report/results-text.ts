// Results for a terminal.
import { shapeInWords } from '../base/shape-wording.ts';
import { counted } from '../base/wording.ts';
import type { GuideResult } from '../diagnostics/guide/result.ts';
import type { TestResult } from '../diagnostics/result.ts';
import type { Detail, Stats } from '../model/fit.ts';
import type { ModelResult } from '../model/result.ts';
import type { Statistic } from '../model/wald.ts';
import { alignedText } from './formats/plain.ts';
import { testPValue, formatStat, formatStatistic, STAT_LABELS } from '../model/number-formats.ts';
import { succeeded, type Results, type DescriptionResult } from './results.ts';
import { shownAs } from './tables/estimands.ts';
import { coefficientTable, detailTable } from './tables/result-tables.ts';

const warned = (warnings: string[]): string[] => warnings.map((warning) => `Warning: ${warning}`);
const detailed = (details: Detail[]): string[] => details.map((detail) => `\n${alignedText(detailTable(detail))}`);

export function statisticText(test: Statistic): string {
  const p = test.pValue === undefined ? '' : `, p = ${testPValue(test)}`.replace(/= ([<>])/, '$1 ');
  return formatStatistic(test) + p;
}

function statLines(stats: Stats): string[] {
  const shown = Object.entries(stats).filter(
    ([key]) => key !== 'nobs' && key !== 'nUnits' && !(stats[key] === 0 && /^n[A-Z]/.test(key)),
  );
  return shown.flatMap(([key, value]) =>
    typeof value === 'number' ? [`${(STAT_LABELS[key] ?? key).padEnd(30)}${formatStat(key, value)}`] : [],
  );
}

function modelLines(model: ModelResult, unit: string): string[] {
  const { name, label, outcome, stats, sample, modelTest } = model;
  return [
    `${name}  ${label}: ${outcome}`,
    `${counted(stats.nobs as number, 'observation')}, ${shapeInWords(sample, unit)}\n`,
    ...(model.readings ?? []).map(({ title, figure, sentence }) => `${title}: ${figure}. ${sentence}`),
    alignedText(coefficientTable(model)),
    ...(model.marginalEffects
      ? ['\nAverage marginal effects', alignedText(coefficientTable(shownAs(model, 'effects')))]
      : []),
    ...warned(model.warnings),
    '',
    ...statLines(stats),
    ...(modelTest ? [`${'All slopes zero'.padEnd(30)}${statisticText(modelTest)}`] : []),
    ...detailed(model.details),
  ];
}

function testLines(test: TestResult): string[] {
  const subject = ` (${test.variable ?? test.models.join(', ')})`;
  const { label, hypothesis, conclusion, stats, warnings, details } = test;
  return [
    `${label}${subject}: ${statisticText(test)}`,
    `Null hypothesis: ${hypothesis}`,
    conclusion,
    ...statLines(stats),
    ...warned(warnings),
    ...detailed(details),
  ];
}

function guideLines({ recommendation, steps, caveats, details }: GuideResult): string[] {
  return [
    `Which model? ${recommendation.summary}.\n`,
    ...steps.map(
      ({ question, finding, test, unavailable }, i) =>
        `${i + 1}. ${question} ${finding}\n   ${test ? `${test.label}: ${statisticText(test)}` : unavailable}`,
    ),
    `\n${recommendation.reasons.join(' ')}\n`,
    ...caveats.map((caveat) => `- ${caveat}`),
    ...detailed(details.slice(0, 1)),
  ];
}

function descriptionLines({ label, details, figures, warnings }: DescriptionResult): string[] {
  return [label, ...figures.map(({ alt }) => `Figure: ${alt}`), ...warned(warnings), ...detailed(details)];
}

export function resultsText({ data, summaries, guides, models, tests, simulations }: Results): string {
  const parts = [
    [`${counted(data.shape.rows, 'row')}: ${shapeInWords(data.shape, data.unit)}`, ...warned(data.warnings)],
    ...summaries.filter(succeeded).map(descriptionLines),
    ...guides.filter(succeeded).map(guideLines),
    ...models.filter(succeeded).map((model) => modelLines(model, data.unit)),
    ...tests.filter(succeeded).map(testLines),
    ...simulations
      .filter(succeeded)
      .map((result, index) => descriptionLines({ ...result, summary: '', label: `Simulation ${index + 1}` })),
  ];
  // A terminal would obey control characters in the data's text.
  return parts
    .map((lines) => lines.join('\n'))
    .join('\n\n')
    .replace(/(?!\n)\p{Cc}/gu, ' ');
}
