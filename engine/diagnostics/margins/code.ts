// Margins in R and Stata. Their own commands cannot see through terms that a script has computed beforehand, so each
// margin is written as the combination of coefficients that it is.
import { rCall, type Code, type Commands, type TestWords } from '../../model/code/declaration.ts';
import type { Coefficient } from '../../model/inference.ts';
import { inner } from '../../numerics/matrix.ts';
import { stataSum } from '../hypotheses/code.ts';

const MOST_LINES = 60;

const rounded = (value: number): number => Number(value.toPrecision(12));

function combinationsOf({
  models: [model],
  result,
}: TestWords): { weights: number[]; names: string[]; constant: number }[] | undefined {
  const { terms, estimates } = model.fit;
  const rows = (result?.coefficients ?? []) as (Coefficient & { contrast: number[] })[];
  const all = rows.slice(0, MOST_LINES).map(({ estimate, contrast }) => {
    const used = [...terms.keys()].filter((j) => contrast[j] !== 0);
    const constant = estimate - inner(contrast, estimates);
    return {
      weights: used.map((j) => rounded(contrast[j])),
      names: used.flatMap((j) => model.coefficient(terms[j]) ?? []),
      constant: rounded(constant),
    };
  });
  return all.every(({ names, weights }) => names.length === weights.length && names.length > 0) ? all : undefined;
}

function caveatsOf({ models: [model], options, result }: TestWords): Commands['caveats'] {
  return [
    'One line for each row of the table, in order.',
    Number(result?.coefficients?.length) > MOST_LINES && `Only the first ${MOST_LINES} are written.`,
    options.effect === undefined &&
      model.fit.regression?.absorber !== undefined &&
      'These errors take the outcome’s mean as known, and Panelist’s do not.',
  ];
}

export const marginsCode: Code<TestWords> = {
  r(words) {
    const [rows, [{ handle, variance }]] = [combinationsOf(words), words.models];
    if (!rows || !variance) return undefined;
    const lines = rows.map(({ weights, names, constant }) =>
      rCall(
        'margin',
        `c(${names.map((name, j) => `"${name}" = ${weights[j]}`).join(', ')})`,
        constant !== 0 && String(constant),
      ),
    );
    const definition = `margin <- function(w, shift = 0) c(estimate = shift + sum(w * coef(${handle})[names(w)]), se = sqrt(drop(w %*% (${variance})[names(w), names(w)] %*% w)))`;
    return { lines: [definition, ...lines], caveats: caveatsOf(words) };
  },
  stata(words) {
    const lines = combinationsOf(words)?.map(
      ({ weights, names, constant }) => `lincom ${stataSum(weights, names)}${constant === 0 ? '' : ` + (${constant})`}`,
    );
    return lines && { lines: [`estimates restore ${words.models[0].handle}`, ...lines], caveats: caveatsOf(words) };
  },
};
