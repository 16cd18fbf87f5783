import * as z from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { parseTerms, termKey } from '../../data/expression/formula.ts';
import { firstStage, firstStageF, stagesOf, type Stages } from '../../model/first-stage.ts';
import { firstStageDetail, WEAK_BELOW } from '../../model/instrument-assessment.ts';
import { option } from '../../model/options.ts';
import type { Variable } from '../../model/terms.ts';
import { defineTest } from '../declaration.ts';
import { afterModel } from '../code.ts';
import { instrumentedModels } from './weak.ts';

function keysOf(source: string): string[] {
  try {
    return parseTerms([source]).map(termKey);
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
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
  code: { stata: (words) => words.models[0].estimator === 'pooled' && afterModel(words, 'estat firststage') },
  run({ fit, vcov }, { regressor }) {
    const stages = stagesOf(fit.regression);
    const [column, ...others] = columnsNamed(stages, regressor);
    const stage = firstStage(stages, column, vcov);
    const test = firstStageF(stage);
    const unseen = listed(others.map(({ name }) => name));
    return {
      ...test,
      hypothesis: `The excluded instruments are unrelated to ${column.name}, given the exogenous regressors.`,
      verdicts: {
        rejected:
          test.statistic < WEAK_BELOW
            ? `The instruments are related to it, but weak: F is below ${WEAK_BELOW}.`
            : `The instruments are related to it, and F passes the usual minimum of ${WEAK_BELOW}.`,
        retained: 'The instruments may be weak or irrelevant, so the estimates cannot be trusted.',
      },
      stats: { partialR2: stage.partialR2 },
      warnings: unseen ? [`Each level has its own first stage. This is that of ${column.name}, not of ${unseen}.`] : [],
      details: [firstStageDetail(stage)],
      resolved: { regressor: column.name },
    };
  },
});
