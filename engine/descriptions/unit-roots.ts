import { z } from 'zod';
import { reportProgress } from '../base/progress.ts';
import { Refusal } from '../base/refusal.ts';
import { counted } from '../base/wording.ts';
import { quoteName } from '../data/expression/print.ts';
import type { VariableTest } from '../diagnostics/declaration.ts';
import { cips } from '../diagnostics/time-series/cips.ts';
import { seriesOptions } from '../diagnostics/time-series/dickey-fuller.ts';
import { fisher } from '../diagnostics/time-series/fisher.ts';
import { hadri } from '../diagnostics/time-series/hadri.ts';
import { imPesaranShin } from '../diagnostics/time-series/im-pesaran-shin.ts';
import { levinLinChu } from '../diagnostics/time-series/levin-lin-chu.ts';
import { sentences } from '../figures/figure.ts';
import type { DetailCell } from '../model/findings.ts';
import { integer, list, option, readOptions } from '../model/options.ts';
import { defineDescription, testCell } from './declaration.ts';
import { defaultVariable, describedSample, variableOf } from './variables.ts';

const BATTERY: VariableTest[] = [levinLinChu, imPesaranShin, fisher, cips, hadri];
const SHORT_TITLES = ['LLC', 'IPS', 'Fisher', 'CIPS', 'Hadri'];
const ABOUT_TESTS =
  'LLC is the test of Levin, Lin and Chu, and IPS that of Im, Pesaran and Shin. The null hypothesis is a unit root, but for Hadri’s test stationarity. Only CIPS allows for units that move together.';

export const unitRoots = defineDescription({
  id: 'unit-roots',
  label: 'Unit roots',
  help: 'Five tests of whether variables are stationary, in levels and in differences, as one table.',
  options: {
    variables: list('columns', {
      label: 'Variables',
      help: 'Columns of numbers, or expressions.',
      whenAbsent: 'the first that changes within units',
    }),
    variable: option(z.string().optional(), 'expression', {
      label: 'Variable',
      help: 'A single one, which the list replaces.',
      shownWhen: { variable: 'given' },
    }),
    deterministic: seriesOptions.deterministic,
    lags: integer(1, 0, { label: 'Lags', help: 'Lagged differences, and the bandwidth of Hadri’s test.' }),
    demean: seriesOptions.demean,
  },
  run(dataset, { variables: listed, variable, deterministic, lags, demean }, { titleOf }) {
    const variables = listed?.length ? [...new Set(listed)] : [variable ?? defaultVariable(dataset, 'variables')];
    // What no test could use is refused once, not warned of ten times.
    describedSample(dataset);
    for (const name of variables) variableOf(dataset, name, 'variables');
    const warnings = new Set<string>();
    const cell = (test: VariableTest, series: string, terms: string): DetailCell => {
      const about = variables.length > 1 ? `${titleOf(series)}: ` : '';
      reportProgress(`${about}${test.label}`);
      try {
        const options = { deterministic: terms, demean, [test === hadri ? 'bandwidth' : 'lags']: lags };
        const outcome = test.run(dataset, series, readOptions(test.options, options));
        outcome.warnings?.forEach((warning) => warnings.add(warning));
        if (outcome.doubt) warnings.add(`${test.label}: ${outcome.doubt}`);
        return testCell(outcome);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        warnings.add(about + error.message);
        return '';
      }
    };
    const rowOf = (series: string, terms: string): DetailCell[] => [
      titleOf(series),
      ...BATTERY.map((test) => cell(test, series, terms)),
    ];
    const changes = variables.map((name) => `diff(${dataset.columnNames.includes(name) ? quoteName(name) : name})`);
    const terms = { none: 'no intercept', intercept: 'an intercept', trend: 'an intercept and a trend' }[deterministic];
    const note = sentences(
      ABOUT_TESTS,
      `Each unit’s regression has ${terms}, and ${counted(lags, 'lag')}.`,
      deterministic === 'trend' && 'Differences are tested without the trend.',
      demean && 'The means of the periods are subtracted first.',
    );
    return {
      details: [
        {
          title: variables.length > 1 ? 'Unit-root tests' : `Unit-root tests of ${titleOf(variables[0])}`,
          header: ['', ...SHORT_TITLES],
          rows: [
            ...variables.map((name) => rowOf(name, deterministic)),
            ...changes.map((series) => rowOf(series, deterministic === 'trend' ? 'intercept' : deterministic)),
          ],
          blocks: [
            { title: 'Levels', from: 0 },
            { title: 'First differences', from: variables.length },
          ],
          note,
        },
      ],
      figures: [],
      warnings: [...warnings],
      resolved: variable === undefined ? { variables } : {},
    };
  },
});
