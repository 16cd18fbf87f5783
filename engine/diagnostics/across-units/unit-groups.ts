// Mean correlations within and between groups of units.
import { blaming, Refusal } from '../../base/refusal.ts';
import type { Dataset } from '../../data/dataset.ts';
import { isNestedIn, restrict, rowsByLevel, type Grouping } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import { asIdentifier, isMissing } from '../../data/table.ts';
import type { Stats, Detail } from '../../model/declaring/findings.ts';
import { groupingOf } from '../../model/design/selection.ts';
import type { Correlations } from './correlations.ts';

const MOST_GROUPS = 200;

/** The level of a column that each unit belongs to. */
export function unitGroups(dataset: Dataset, sample: Sample, name: string): Grouping {
  return blaming('groups', () => {
    const column = asIdentifier(dataset.column(name));
    if (sample.rows.some((row) => isMissing(column, row)))
      throw new Refusal('invalid-option', `"${name}" is missing in some rows. Fill it in, or filter those rows out.`);
    const groups = groupingOf(dataset, name, sample);
    if (!isNestedIn(sample.units, groups))
      throw new Refusal(
        'invalid-option',
        `"${name}" changes within a unit. Choose a column that puts each unit in one group.`,
      );
    if (groups.count > MOST_GROUPS)
      throw new Refusal('limit', `"${name}" is past the limit of ${MOST_GROUPS} groups. Choose a coarser column.`);
    return restrict(groups, rowsByLevel(sample.units).starts.subarray(0, -1));
  });
}

export function groupCorrelations(
  { groups, groupCounts, groupSums }: Correlations,
  name: string,
): { groupRho: Stats; table: Detail } {
  const names = groupCounts.map((_, level) => groups.nameOf(level));
  const means = groupCounts.map((row, a) =>
    row.map((count, b) =>
      count + groupCounts[b][a] > 0 ? (groupSums[a][b] + groupSums[b][a]) / (count + groupCounts[b][a]) : undefined,
    ),
  );
  const named = <T>(values: T[]): Record<string, T> =>
    Object.fromEntries(values.map((value, level) => [names[level], value]));
  return {
    groupRho: named(means.map(named)),
    table: {
      title: `Mean correlation by ${name}`,
      header: [name, ...names],
      rows: means.map((row, level) => [names[level], ...row.map((mean) => mean ?? '')]),
    },
  };
}
