import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listenToProgress, Superseded, unlessSuperseded } from '../../../../engine/base/progress.ts';
import { drawUnrelatedPanels } from '../../../../engine/diagnostics/cointegration/bootstrap.ts';
import { shareOut } from '../../../../engine/runtime/sharing.ts';
import golden from '../../../golden/long-run.json';
import { analyse, expectClose } from '../../../support/analyse.js';
import { longPanel } from '../../../support/long-panel.js';

const TESTS = ['pedroni', 'kao', 'westerlund'];
const model = { estimator: 'within', formula: 'y ~ x + z' };
const tested = async (rows, ...tests) => (await analyse(rows, { models: [model], tests })).tests;
const all = (options) => TESTS.map((id) => ({ test: id, ...options }));
const unrelated = (seed, more) => longPanel(seed, { units: 10, periods: 30, relation: 'unrelated', ...more });
const statisticsOf = ({ coefficients }) => coefficients.map(({ statistic }) => statistic);

test('the statistics are those computed in R', async () => {
  const { tests } = await analyse('Consumption', {
    models: [{ estimator: 'within', formula: 'log(consumption) ~ log(income) + inflation' }],
    tests: [...all({ replications: 0 }), { test: 'slope-homogeneity' }],
  });
  const [pedroni, kao, westerlund, slopes] = tests.map(({ stats }) => stats);
  expectClose(
    {
      'group-adf': pedroni['group-adf'].value,
      'df-rho': kao['df-rho'].value,
      gt: westerlund.gt.value,
      dispersion: slopes.dispersion,
    },
    golden.tests,
  );
  expect(tests.map(({ doubt }) => doubt)).toEqual(
    [/drift/, /bootstrap/, /drift/, /autocorrelation/].map((words) => expect.stringMatching(words)),
  );
});

test('in long series of independent units, all sixteen statistics are about standard normal', async () => {
  const tests = await tested(unrelated(1, { units: 30, periods: 400 }), ...all({ replications: 0 }));
  expect(tests.flatMap(statisticsOf).map((statistic) => Math.abs(statistic) < 3)).toEqual(Array(16).fill(true));
});

test('they do not depend on scale or on each unit’s level', async () => {
  const rows = unrelated(2);
  const moved = rows.map((row) => ({ ...row, y: 1e3 * row.y + 1e5 * row.id, x: row.x / 1e4 - row.id }));
  const specs = all({ lags: 'aic', replications: 19 });
  const [plain, other] = [await tested(rows, ...specs), await tested(moved, ...specs)];
  expectClose(other.map(statisticsOf), plain.map(statisticsOf), 1e-7);
  expect(other.map(({ pValue }) => pValue)).toEqual(plain.map(({ pValue }) => pValue));
});

test('the bootstrap finds cointegration, and holds its level under common shocks where the tables do not', async () => {
  for (const { rejected, pValue } of await tested(longPanel(1), ...all({ replications: 99 })))
    expect([rejected, pValue]).toEqual([true, 0.01]);
  const counts = { pValue: 0, pBootstrap: 0 };
  for (let seed = 1; seed <= 60; seed++) {
    const [{ stats }] = await tested(unrelated(seed, { factor: 1 }), { test: 'pedroni', replications: 39 });
    for (const key of Object.keys(counts)) counts[key] += Number(stats['group-pp'][key] <= 0.05);
  }
  expect(counts.pBootstrap).toBeLessThanOrEqual(7);
  expect(counts.pValue).toBeGreaterThan(12);
});

test('gaps, short units and too many regressors are said', async () => {
  const rows = unrelated(3).filter(({ id, t }) => (id !== 1 || t !== 4) && (id !== 2 || t < 9));
  for (const { warnings, stats } of await tested(rows, ...all({ replications: 20 }))) {
    expect(warnings.join('\n')).toMatch(/gap.*: 1\.\n.*left out.*: 2\./);
    expect(stats).toMatchObject({ nUnits: 9, nobs: 8 * 30 + 26 });
  }
  await expect(tested(unrelated(3, { periods: 12 }), { test: 'pedroni' })).rejects.toThrow(/too short/);
  const formula = `y ~ ${Array.from({ length: 7 }, (_, j) => `lag(x, ${j + 1})`).join(' + ')}`;
  await expect(analyse(rows, { models: [{ ...model, formula }], tests: [{ test: 'westerlund' }] })).rejects.toThrow(
    /at most 6/,
  );
});

describe('the draws', () => {
  const rows = unrelated(4);
  const runs = Array.from({ length: 10 }, (_, unit) => ({
    start: unit,
    levels: ['y', 'x'].map((name) =>
      Float64Array.from(
        rows.filter(({ id }) => id === unit + 1),
        (row) => row[name],
      ),
    ),
  }));
  const input = {
    test: 'westerlund',
    runs,
    settings: { deterministic: 'intercept', lags: 1, maxLags: 2, leads: 0 },
    seed: 7,
  };
  const job = (parts, changes) => ({
    task: 'drawUnrelatedPanels',
    maker: drawUnrelatedPanels,
    input: { ...input, ...changes },
    parts,
    width: 4,
    stage: 'Drawing',
  });

  test('follow from the seed', () => {
    expect(shareOut(job(5))).toEqual(shareOut(job(5)));
    expect(shareOut(job(5))).not.toEqual(shareOut(job(5, { seed: 8 })));
  });

  test('do not depend on the number of threads', () => {
    onTestFinished(vi.unstubAllEnvs);
    const [alone, shared] = ['1', '3'].map((threads) => (vi.stubEnv('PANELIST_THREADS', threads), shareOut(job(4000))));
    expect(Buffer.from(shared.buffer).equals(Buffer.from(alone.buffer))).toBe(true);
  });

  test('report their progress, and stop when nobody waits', () => {
    const fractions = [];
    listenToProgress(({ fraction }) => fractions.push(fraction));
    onTestFinished(() => listenToProgress(undefined));
    expect(() =>
      unlessSuperseded(
        () => fractions.length === 3,
        () => shareOut(job(10)),
      ),
    ).toThrow(Superseded);
    expect(fractions).toEqual([0, 0.1, 0.2]);
  });
});

test('CIPS on residuals refits a model with weights and absorbed effects', async () => {
  const rows = longPanel(2, { units: 8, periods: 60 }).map((row) => ({
    ...row,
    w: row.id,
    region: row.id % 2 ? 'north' : 'south',
  }));
  const models = [
    { ...model, weights: 'w', absorb: ['id', 'region^t'] },
    { ...model, weights: 'w' },
  ];
  const { tests } = await analyse(rows, {
    models,
    tests: ['(1)', '(2)'].map((name) => ({ test: 'cointegration', model: name, replications: 99 })),
  });
  expect(tests[1].rejected).toBe(true);
  expect(tests[0].stats.critical5).not.toBe(tests[1].stats.critical5);
});

test('slope homogeneity tells equal slopes from different ones', async () => {
  const verdict = async (spread) => {
    const rows = longPanel(6, { relation: 'stationary' }).map((row, i) => ({
      ...row,
      y: (1 + spread * Math.cos(row.id)) * row.x + Math.sin(i * i),
    }));
    return (
      await analyse(rows, {
        models: [{ estimator: 'mean-group', formula: 'y ~ lag(y) + x' }],
        tests: [{ test: 'slope-homogeneity' }],
      })
    ).tests[0].rejected;
  };
  expect([await verdict(0), await verdict(0.3)]).toEqual([false, true]);
});
