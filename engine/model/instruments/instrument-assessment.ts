// What every instrumented fit shows without being asked.
import { notice, named, type Said, clause, inTitles } from '../../base/notice.ts';
import { orRefusal, Refusal } from '../../base/refusal.ts';
import type { CovarianceSpec } from '../covariance/declaration.ts';
import type { Detail, DetailCell, Findings, Titled } from '../declaring/findings.ts';
import { craggDonaldF, firstStage, firstStageF, stagesOf, wuHausmanF, type FirstStage } from './first-stage.ts';
import { coefficientRows } from '../inference/coefficients.ts';
import { hansenStatistic, isOveridentified, sarganStatistic } from './overidentification.ts';
import type { Regression } from '../fitting/regression.ts';
import type { Statistic } from '../inference/wald.ts';
import type { TitleOf } from '../../data/expression/words.ts';

const noFirstStageNotice = notice('no-first-stage');

/** Staiger and Stock's (1997) rule of thumb. */
export const WEAK_BELOW = 10;

export function firstStageDetail({ regression, covariance, from }: FirstStage, titleOf: TitleOf): Detail {
  const terms = regression.regressors.map(({ name }) => name);
  return {
    title: `First stage: ${titleOf(regression.data.outcome.name)}`,
    header: ['Excluded instrument', 'Estimate', 'Std. error', 't', 'p'],
    rows: coefficientRows(terms, regression.coefficients, covariance)
      .slice(from)
      .map(({ term, estimate, stdError, statistic = '', pValue }) => [
        titleOf(term),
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
  readonly rows: { name: Said; cells: DetailCell[] }[] = [];
  readonly notes: Said[] = [];

  figure(name: Said, value: number | undefined): void {
    if (value !== undefined) this.rows.push({ name, cells: [value, '', ''] });
  }

  test(name: Said, compute: () => Statistic): Statistic | undefined {
    const result = orRefusal(compute);
    if (result instanceof Refusal) {
      this.notes.push(clause`${name} is not available. ${result.message}`);
      return undefined;
    }
    const { statistic, distribution, df = [], pValue = 1 } = result;
    this.rows.push({ name, cells: [statistic, `${distribution}(${df.join(', ')})`, { pValue }] });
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
  const warnings: Said[] = [];
  const details: Titled<Detail>[] = [];
  const statistics = stages.endogenous.flatMap((column) => {
    const stage = firstStage(stages, column, vcov);
    const name = clause`First-stage F: ${named(column.name)}`;
    const test = checks.test(name, () => firstStageF(stage));
    if (!test)
      warnings.push(
        noFirstStageNotice`The first-stage F of "${named(column.name)}" cannot be computed; see the instrument diagnostics.`,
      );
    checks.figure(clause`Partial R²: ${named(column.name)}`, stage.partialR2);
    details.push((titleOf) => firstStageDetail(stage, titleOf));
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
  const attempted = regression.span?.byUnit ? {} : orRefusal(() => assessStrength(regression, vcov, checks));
  const strength: Findings =
    attempted instanceof Refusal ? { warnings: [`There is no first stage to show. ${attempted.message}`] } : attempted;
  if (strength.stats) checks.notes.push('A small p-value of Wu-Hausman says that least squares would be inconsistent.');
  if (isOveridentified(regression)) {
    checks.notes.push('A small p-value of Sargan or Hansen casts doubt on the instruments.');
    checks.test('Sargan', () => sarganStatistic(regression));
    checks.test('Hansen', () => hansenStatistic(regression));
  } else checks.notes.push('The model is exactly identified, so the validity of its instruments cannot be tested.');
  const summary = (titleOf: TitleOf): Detail => ({
    title: 'Instrument diagnostics',
    header: ['Diagnostic', 'Statistic', 'Distribution', 'p'],
    rows: checks.rows.map(({ name, cells }) => [inTitles(name, titleOf), ...cells]),
    note: checks.notes.map((note) => inTitles(note, titleOf)).join(' '),
  });
  return { ...strength, details: [...(checks.rows.length > 0 ? [summary] : []), ...(strength.details ?? [])] };
}
