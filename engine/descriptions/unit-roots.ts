import { Refusal } from '../base/refusal.ts';
import { quoteName } from '../data/expression/print.ts';
import type { VariableTest } from '../diagnostics/declaration.ts';
import { cips } from '../diagnostics/time-series/cips.ts';
import { seriesOptions } from '../diagnostics/time-series/dickey-fuller.ts';
import { fisher } from '../diagnostics/time-series/fisher.ts';
import { hadri } from '../diagnostics/time-series/hadri.ts';
import { imPesaranShin } from '../diagnostics/time-series/im-pesaran-shin.ts';
import { levinLinChu } from '../diagnostics/time-series/levin-lin-chu.ts';
import { integer, readOptions } from '../model/options.ts';
import { testPValue } from '../model/number-formats.ts';
import { defineDescription } from './declaration.ts';
import { defaultVariable, variableOption } from './variables.ts';
import { describedSample, variableOf } from './variables.ts';
import type { Detail } from '../model/findings.ts';

const BATTERY: VariableTest[] = [levinLinChu, imPesaranShin, fisher, cips, hadri];

export const unitRoots = defineDescription({
  id: 'unit-roots',
  label: 'Unit roots',
  help: 'Five tests of whether a variable is stationary, in levels and in differences.',
  options: {
    ...variableOption,
    deterministic: seriesOptions.deterministic,
    lags: integer(1, 0, { label: 'Lags', help: 'Lagged differences, and the bandwidth of Hadri’s test.' }),
    demean: seriesOptions.demean,
  },
  run(dataset, { variable = quoteName(defaultVariable(dataset, 'variable')), deterministic, lags, demean }) {
    // What no test could use is refused once, not warned of ten times.
    describedSample(dataset);
    variableOf(dataset, variable, 'variable');
    const warnings = new Set<string>();
    const cells = (test: VariableTest, series: string, terms: string): Detail['rows'][number] => {
      try {
        const outcome = test.run(
          dataset,
          series,
          readOptions(test.options, { deterministic: terms, demean, [test === hadri ? 'bandwidth' : 'lags']: lags }),
        );
        outcome.warnings?.forEach((warning) => warnings.add(warning));
        if (outcome.doubt) {
          warnings.add(`${test.label}: ${outcome.doubt}`);
          return [outcome.statistic, 'unreliable'];
        }
        return [outcome.statistic, outcome.pValueBound ? testPValue(outcome) : { pValue: Number(outcome.pValue) }];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        warnings.add(error.message);
        return ['', ''];
      }
    };
    const changes = `diff(${dataset.columnNames.includes(variable) ? quoteName(variable) : variable})`;
    const rows = BATTERY.map((test) => [
      test.label,
      test === hadri ? 'Stationary' : 'Unit root',
      ...cells(test, variable, deterministic),
      ...cells(test, changes, deterministic === 'trend' ? 'intercept' : deterministic),
    ]);
    const note =
      'A small p-value rejects the null hypothesis. Differences are tested without a trend. Only CIPS allows for units that move together.';
    return {
      details: [
        {
          title: `Unit-root tests of ${variable}`,
          header: ['Test', 'Null hypothesis', 'Levels', 'p', 'Differences', 'p'],
          rows,
          note,
        },
      ],
      figures: [],
      warnings: [...warnings],
      resolved: { variable },
    };
  },
});
