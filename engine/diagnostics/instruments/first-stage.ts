import * as z from 'zod';
import { Refusal, unlessRefused } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { parseTerms, termKey } from '../../data/expression/formula.ts';
import { isRegression } from '../../estimators/index.ts';
import { firstStage, firstStageF, stagesOf, type Stages } from '../../model/instruments/first-stage.ts';
import { firstStageDetail, WEAK_BELOW } from '../../model/instruments/instrument-assessment.ts';
import { option } from '../../base/options.ts';
import type { Variable } from '../../model/design/terms.ts';
import { defineTest } from '../declaration.ts';
import { afterModel } from '../code.ts';
import { instrumentedModels } from './weak.ts';

function keysOf(source: string): string[] {
  return unlessRefused(() => parseTerms([source]).map(termKey)) ?? [];
}

/** The column of that name, or else all columns of that term. */
function columnsNamed({ endogenous, regression }: Stages, regressor: string | undefined): Variable[] {
  const exact = endogenous.filter(({ name }) => name === regressor);
  if (exact.length > 0) return exact;
  const keys = regressor === undefined ? [...regression.data.endogenous] : keysOf(regressor);
  const key = keys.find((candidate) => endogenous.some(({ term }) => term === candidate));
  if (key !== undefined) return endogenous.filter(({ term }) => term === key);
  const message = `"${regressor}" is not an endogenous regressor of the model. Choose from ${listed(endogenous.map(({ name }) => name))}.`;
  throw new Refusal('unknown-term', message, { field: 'regressor' });
}

export const firstStageTest = defineTest({
  id: 'first-stage',

  label: 'First-stage F test',

  help: 'Tests whether the excluded instruments move an endogenous regressor, with the model’s standard errors.',
  citation: 'Staiger and Stock (1997)',
  ...instrumentedModels,
  options: {
    regressor: option(z.string().optional(), 'own-term', {
      label: 'Regressor',
      help: 'The endogenous regressor whose first stage is tested.',
      whenAbsent: 'the first endogenous term',
    }),
  },
  code: { stata: (words) => isRegression(words.models[0], 'none') && afterModel(words, 'estat firststage') },
  run({ fit, vcov }, { regressor }, titleOf) {
    const stages = stagesOf(fit.regression);
    const [column, ...others] = columnsNamed(stages, regressor);
    const stage = firstStage(stages, column, vcov);
    const test = firstStageF(stage);
    const unseen = listed(others.map(({ name }) => titleOf(name)));
    return {
      ...test,
      hypothesis: `The excluded instruments are unrelated to ${titleOf(column.name)}, given the exogenous regressors.`,
      verdicts: {
        rejected:
          test.statistic < WEAK_BELOW
            ? `The instruments are related to it, but weak: F is below ${WEAK_BELOW}.`
            : `The instruments are related to it, and F passes the usual minimum of ${WEAK_BELOW}.`,
        retained: 'The instruments may be weak or irrelevant, so the estimates cannot be trusted.',
      },
      stats: { partialR2: stage.partialR2 },
      warnings: unseen
        ? [`Each level has its own first stage. This is that of ${titleOf(column.name)}, not of ${unseen}.`]
        : [],
      details: [firstStageDetail(stage, titleOf)],
      resolved: { regressor: column.name },
    };
  },
});
