// What every instrumented fit shows without being asked.
import { Refusal } from '../base/refusal.ts';
import type { CovarianceSpec } from './covariance/declaration.ts';
import type { Detail, Findings } from './findings.ts';
import { craggDonaldF, firstStage, firstStageF, stagesOf, wuHausmanF, type FirstStage } from './first-stage.ts';
import { coefficientRows } from './inference.ts';
import { hansenStatistic, isOveridentified, sarganStatistic } from './overidentification.ts';
import type { Regression } from './regression.ts';
import type { Statistic } from './wald.ts';

/** Staiger and Stock's (1997) rule of thumb. */
export const WEAK_BELOW = 10;

/** A diagnostic that cannot be computed gives its reason, and never takes the model with it. */
function attempt<T>(compute: () => T): T | Refusal {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export function firstStageDetail({ regression, covariance, from }: FirstStage): Detail {
  const terms = regression.regressors.map(({ name }) => name);
  return {
    title: `First stage: ${regression.data.outcome.name}`,
    header: ['Excluded instrument', 'Estimate', 'Std. error', 't', 'p'],
    rows: coefficientRows(terms, regression.coefficients, covariance)
      .slice(from)
      .map(({ term, estimate, stdError, statistic = '', pValue }) => [
        term,
        estimate,
        stdError,
        statistic,
        pValue === undefined ? '' : { pValue },
      ]),
    note: from > 0 ? 'The exogenous regressors are included but not shown.' : undefined,
  };
}

/** The rows of the table of diagnostics, and the reasons for those that are missing. */
class Checks {
  readonly rows: Detail['rows'] = [];
  readonly notes = new Set<string>();

  figure(name: string, value: number | undefined): void {
    if (value !== undefined) this.rows.push([name, value, '', '']);
  }

  test(name: string, compute: () => Statistic): Statistic | undefined {
    const result = attempt(compute);
    if (result instanceof Refusal) {
      this.notes.add(`${name} is not available. ${result.message}`);
      return undefined;
    }
    const { statistic, distribution, df = [], pValue = 1 } = result;
    this.rows.push([name, statistic, `${distribution}(${df.join(', ')})`, { pValue }]);
    return result;
  }
}

function weakWarning(firstStageF: number | undefined, craggDonald: number | undefined): string[] {
  const low = Object.entries({ 'first-stage F': firstStageF, 'Cragg-Donald F': craggDonald }).flatMap(([name, f]) =>
    f !== undefined && f < WEAK_BELOW ? [`${name} ${(Math.floor(f * 100) / 100).toFixed(2)}`] : [],
  );
  if (low.length === 0) return [];
  return [
    `The instruments are weak (${low.join(', ')}; the usual minimum is ${WEAK_BELOW}). The estimates may be biased towards least squares, and their intervals too narrow.`,
  ];
}

function assessStrength(regression: Regression, vcov: CovarianceSpec, checks: Checks): Findings {
  const stages = stagesOf(regression);
  const warnings: string[] = [];
  const details: Detail[] = [];
  const statistics = stages.endogenous.flatMap((column) => {
    const stage = firstStage(stages, column, vcov);
    const name = `First-stage F: ${column.name}`;
    const test = checks.test(name, () => firstStageF(stage));
    if (!test)
      warnings.push(`The first-stage F of "${column.name}" cannot be computed; see the instrument diagnostics.`);
    checks.figure(`Partial R²: ${column.name}`, stage.partialR2);
    details.push(firstStageDetail(stage));
    return test ? [test.statistic] : [];
  });
  const smallest = statistics.length > 0 ? Math.min(...statistics) : undefined;
  const craggDonald = craggDonaldF(stages);
  checks.figure('Cragg-Donald F', craggDonald);
  checks.test('Wu-Hausman', () => wuHausmanF(stages, vcov));
  return {
    stats: { firstStageF: smallest, craggDonaldF: craggDonald },
    warnings: [...weakWarning(smallest, craggDonald), ...warnings],
    details,
  };
}

export function assessInstruments(regression: Regression, vcov: CovarianceSpec): Findings {
  const checks = new Checks();
  const attempted = regression.span?.byUnit ? {} : attempt(() => assessStrength(regression, vcov, checks));
  const strength: Findings =
    attempted instanceof Refusal ? { warnings: [`There is no first stage to show. ${attempted.message}`] } : attempted;
  if (strength.stats) checks.notes.add('A small p-value of Wu-Hausman says that least squares would be inconsistent.');
  if (isOveridentified(regression)) {
    checks.notes.add('A small p-value of Sargan or Hansen casts doubt on the instruments.');
    checks.test('Sargan', () => sarganStatistic(regression));
    checks.test('Hansen', () => hansenStatistic(regression));
  } else checks.notes.add('The model is exactly identified, so the validity of its instruments cannot be tested.');
  const summary: Detail = {
    title: 'Instrument diagnostics',
    header: ['Diagnostic', 'Statistic', 'Distribution', 'p'],
    rows: checks.rows,
    note: [...checks.notes].join(' '),
  };
  return { ...strength, details: [...(summary.rows.length > 0 ? [summary] : []), ...(strength.details ?? [])] };
}
