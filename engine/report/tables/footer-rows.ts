// The rows under the estimates: effects, errors, statistics and tests. Each has a title and a cell for each model.
import { unknownName } from '../../base/suggest.ts';
import { capitalised } from '../../base/wording.ts';
import type { TestResult } from '../../diagnostics/result.ts';
import type { ModelResult } from '../../model/result.ts';
import { formatNumber, testPValue, formatStat, isCount, STAT_LABELS } from '../../model/number-formats.ts';
import { blank, type Cell } from './table.ts';
import { usualStats } from './terms.ts';

export interface FooterRow {
  title: string;
  cells: Cell[];
  continues?: boolean;
}

export const yesOrNo = (holds: boolean): Cell => ({ text: holds ? 'Yes' : 'No' });

export function effectRows(models: ModelResult[], titleOf: (name: string) => string): FooterRow[] {
  const names = new Set(models.flatMap(({ effects }) => effects.map(({ name }) => name)));
  return [...names].map((name) => {
    const kinds = models.map(({ effects }) => effects.find((effect) => effect.name === name)?.kind);
    const title = capitalised(name.split('^').map(titleOf).join(' × '));
    return kinds.includes('random')
      ? { title: `${title} effects`, cells: kinds.map((kind) => ({ text: capitalised(kind ?? 'none') })) }
      : { title: `${title} fixed effects`, cells: kinds.map((kind) => yesOrNo(kind !== undefined)) };
  });
}

/** Where all are clustered, the row's title says so once. */
export function errorsRow(models: ModelResult[]): FooterRow {
  const labels = models.map(({ errors }) => errors.label);
  const clusters = labels.map((label) => /^Clustered by (.+)/.exec(label)?.[1]);
  return clusters.every(Boolean)
    ? { title: 'Errors clustered by', cells: clusters.map((text = '') => ({ text })) }
    : { title: 'Standard errors', cells: labels.map((text) => ({ text })) };
}

export function statRows(models: ModelResult[], keys: string[] | undefined, digits?: number): FooterRow[] {
  return (keys ?? usualStats(models)).map((key) => {
    if (!Object.hasOwn(STAT_LABELS, key)) throw unknownName('statistic', key, Object.keys(STAT_LABELS), 'stats');
    const cells = models.map(({ stats }): Cell => {
      const value = stats[key];
      // With fixed effects r2 is the within one, which would mislead in a row of plain ones.
      if (typeof value !== 'number' || (key === 'r2' && value === stats.r2Within)) return blank;
      return isCount(key)
        ? { text: formatStat(key, value), value, centred: true }
        : { text: formatNumber(value, digits), value };
    });
    return { title: STAT_LABELS[key], cells };
  });
}

/** A test stands under the last model that it names. Tests of one kind share a row while their columns differ. */
export function testRows(models: ModelResult[], tests: TestResult[]): FooterRow[] {
  const rows: { title: string; tests: (TestResult | undefined)[] }[] = [];
  for (const test of tests) {
    const column = models.findIndex(({ name }) => name === test.models.at(-1));
    if (column < 0) continue;
    const title = test.label;
    const row = rows.find((candidate) => candidate.title === title && !candidate.tests[column]);
    if (row) row.tests[column] = test;
    else rows.push({ title, tests: models.map((_, j) => (j === column ? test : undefined)) });
  }
  return rows.flatMap(({ title, tests: byModel }) => {
    const statistics = byModel.map((test) =>
      test ? { text: formatNumber(test.statistic, 2), value: test.statistic } : blank,
    );
    const pValues = byModel.map((test) =>
      test?.pValue === undefined ? blank : { text: `[${testPValue(test)}]`, value: test.pValue },
    );
    const below = pValues.some((cell) => cell !== blank) ? [{ title: '', cells: pValues, continues: true }] : [];
    return [{ title, cells: statistics }, ...below];
  });
}
