// Figures that Croissant and Millo print. Their data are not ours to ship, so these tests need the reference suite's.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EngineCache } from '../../../engine/analysis/cache.ts';
import { runAnalysis } from '../../../engine/analysis/run.ts';
import { readAnalysis } from '../../../engine/analysis/schema.ts';

const FOLDER = resolve('../shared/data');

describe.skipIf(!existsSync(FOLDER))('the shares of units and periods in a variance', () => {
  test.each(
    [
      ['2.4', 'ForeignTrade', 'country', 'gnp', [4111, 0.9825, 0.007638]],
      // The book keeps the complete rows.
      [
        '2.5',
        'TurkishBanks',
        'id',
        'log(output)',
        [2692, 0.8473, 0.01255],
        '!missing(type) & !missing(pl) & !missing(pf) & !missing(pk) & !missing(output) & !missing(cost) & !missing(empexp) & !missing(nbemp) & !missing(faexp) & !missing(fa) & !missing(intexp) & !missing(bfunds) & !missing(dep) & !missing(nondep) & !missing(npl) & !missing(ec) & !missing(quality) & !missing(rindex) & !missing(ta) & !missing(ts)',
      ],
      ['2.6', 'TexasElectr', 'id', 'log(output)', [113.5, 0.8234, 0.1685]],
    ].map(([example, name, unit, variable, printed, filter]) => ({ example, name, unit, variable, printed, filter })),
  )('example $example', async ({ name, unit, variable, printed, filter }) => {
    const analysis = readAnalysis({
      data: { file: resolve(FOLDER, `${name}.csv`) },
      panel: { unit, time: 'year' },
      filter,
      summaries: [{ summary: 'statistics', variables: [variable] }],
    });
    const { runner, source } = await new EngineCache().load(analysis, (path) => path);
    const { totalSquares, unitShare, timeShare } = runAnalysis(runner, source).results.summaries[0].stats[variable];
    expect([totalSquares, unitShare, timeShare].map((value) => Number(value.toPrecision(4)))).toEqual(printed);
  });
});
