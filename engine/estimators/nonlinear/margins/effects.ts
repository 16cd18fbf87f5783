// Average marginal effects, one for each variable, with their gradients for the delta method.
import { checkpoint } from '../../../base/progress.ts';
import { Refusal } from '../../../base/refusal.ts';
import { evaluateNumbers } from '../../../data/expression/evaluate.ts';
import { parseFormula, termKey } from '../../../data/expression/formula.ts';
import { type Expression, namesOf } from '../../../data/expression/parse.ts';
import { printExpression } from '../../../data/expression/print.ts';
import { numberColumn } from '../../../data/expression/values.ts';
import { factorLevels } from '../../../data/levels.ts';
import { rowsWhere } from '../../../data/table.ts';
import { derivative, mentions } from '../../../model/margins/derivative.ts';
import { Movement } from '../../../model/margins/movement.ts';
import {
  expandTerms,
  Parts,
  type Variable,
  levelNames,
  baseLevel,
  type TermPart,
} from '../../../model/design/terms.ts';
import { addScaled, combine, dot, gather, product } from '../../../numerics/algebra/vectors.ts';
import type { Response } from '../densities/density.ts';
import type { Prepared } from '../sample.ts';
import { termOf } from '../../../model/declaring/term-records.ts';

export interface Effect {
  term: string;
  parts?: TermPart[];
  estimate: number;
  /** In the coefficients, and then in the auxiliary parameters as reported. */
  gradient: number[];
}

export interface Margins {
  prepared: Prepared;
  movement: Movement;
  regressors: Variable[];
  estimates: number[];
  auxiliary: number[];
  responses(auxiliary: number[]): Response[];
  /** What a large change of the index is. */
  scale: number;
}

/** The derivative of the regressors in a variable, or the regressors with everyone at a level and at the base. */
type Change = { term: string; parts?: TermPart[] } & (
  { slopes: Float64Array[] } | { at: Float64Array[]; base: Float64Array[] }
);

function* changesOf({ prepared: { design, levelled, options }, movement, regressors }: Margins): Generator<Change> {
  const { dataset, sample } = design;
  const { terms, intercept } = parseFormula(options.formula);
  const parts = new Parts(dataset);
  const used = new Set(sample.rows);
  const positions = rowsWhere(levelled.size, (i) => used.has(levelled.rows[i]));
  const distinct = [...new Map(terms.flat().map((part) => [printExpression(part), part])).values()];
  const termsWith = (part: Expression): Set<string> =>
    new Set(terms.filter((term) => term.some((own) => printExpression(own) === printExpression(part))).map(termKey));
  const rebuilt = (
    part: Expression,
    change: Parameters<Parts['with']>[1],
    otherwise: (column: Variable) => Float64Array,
  ): Float64Array[] => {
    const keys = termsWith(part);
    const columns = expandTerms(terms, intercept, parts.with(part, change), levelled, keys);
    return regressors.map((column) =>
      keys.has(column.term)
        ? gather(columns.find(({ name }) => name === column.name)?.values ?? column.values, positions)
        : otherwise(column),
    );
  };
  const zero = new Float64Array(sample.size);
  const seen = new Set<string>();
  const scope = movement.scope();
  for (const part of distinct.filter((each) => regressors.some(({ term }) => termsWith(each).has(term)))) {
    const { isFactor, name, column } = parts.read(part);
    if (isFactor) {
      const [all, present] = [factorLevels(column, levelled.rows), factorLevels(column, sample.rows)];
      const names = levelNames(all);
      const everyoneAt = (level: number): Float64Array[] =>
        rebuilt(part, { level: names.indexOf(present.nameOf(level)) }, ({ values }) => values);
      const first = Math.max(0, levelNames(present).indexOf(all.nameOf(baseLevel(parts.read(part), levelled.rows))));
      const base = everyoneAt(first);
      for (let level = 0; level < present.count; level++) {
        const indicator = termOf({ variable: name, level: present.nameOf(level) });
        if (level !== first) yield { ...indicator, at: everyoneAt(level), base };
      }
      continue;
    }
    for (const variable of namesOf(movement.moving(part)).filter((own) => movement.variables.includes(own))) {
      if (seen.has(variable) || scope.column(variable).kind !== 'number') continue;
      seen.add(variable);
      const pieces = distinct
        .filter((each) => !parts.read(each).isFactor && mentions(movement.moving(each), variable))
        .map((each) => {
          const values = evaluateNumbers(derivative(movement.moving(each), variable), scope);
          if (levelled.rows.every((row) => Number.isFinite(values[row])))
            return rebuilt(each, { column: numberColumn(values) }, () => zero);
          throw new Refusal(
            'invalid-option',
            `"${printExpression(each)}" has no derivative in some rows, so there are no marginal effects. Filter them out.`,
            { field: 'marginalEffects' },
          );
        });
      const slopes = regressors.map((_, j) =>
        combine(
          pieces.map((piece) => piece[j]),
          pieces.map(() => 1),
          sample.size,
        ),
      );
      if (slopes.some((values) => values.some(Boolean))) yield { term: variable, slopes };
    }
  }
}

/** One list for each response: for ordered outcomes, for each category. */
export function marginalEffects(margins: Margins): { outcome?: number; effects: Effect[] }[] {
  const { prepared, regressors, estimates, auxiliary, scale } = margins;
  const { size } = prepared.design.sample;
  const shares = (prepared.design.weights ?? new Float64Array(size).fill(1)).map((weight) => weight / size);
  const columns = regressors.map(({ values }) => values);
  const indexOf = (own: Float64Array[]): Float64Array => {
    const index = combine(own, estimates, size);
    if (prepared.offset) addScaled(index, 1, prepared.offset);
    return index;
  };
  const step = 1e-4 * scale;
  const responses = margins.responses(auxiliary);
  const nudged = auxiliary.map((value, j) =>
    [step, -step].map((change) => margins.responses(auxiliary.with(j, value + change))),
  );
  const weighted = (index: Float64Array, f: (m: number) => number): Float64Array =>
    index.map((m, i) => shares[i] * f(m));
  const inAuxiliary = (index: Float64Array, r: number, field: 'level' | 'slope'): Float64Array[] =>
    nudged.map(([up, down]) => weighted(index, (m) => (up[r][field](m) - down[r][field](m)) / (2 * step)));
  const index = indexOf(columns);
  const atSample = responses.map(({ slope }, r) => ({
    slopes: weighted(index, slope),
    curvatures: weighted(index, (m) => (slope(m + step) - slope(m - step)) / (2 * step)),
    others: inAuxiliary(index, r, 'slope'),
  }));
  const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
  const meanLevel = (own: Float64Array[], r: number): number[] => {
    const at = indexOf(own);
    const slopes = weighted(at, responses[r].slope);
    return [
      total(weighted(at, responses[r].level)),
      ...own.map((column) => dot(column, slopes)),
      ...inAuxiliary(at, r, 'level').map(total),
    ];
  };
  const meanSlope = (own: Float64Array[], r: number): number[] => {
    const { slopes, curvatures, others } = atSample[r];
    const change = combine(own, estimates, size);
    const bent = product(curvatures, change);
    return [
      dot(slopes, change),
      ...columns.map((column, j) => dot(column, bent) + dot(own[j], slopes)),
      ...others.map((values) => dot(values, change)),
    ];
  };
  const blocks = responses.map(({ outcome }) => ({ outcome, effects: [] as Effect[] }));
  for (const change of changesOf(margins)) {
    checkpoint();
    blocks.forEach(({ effects }, r) => {
      const base = 'base' in change ? meanLevel(change.base, r) : [];
      const [estimate, ...gradient] =
        'base' in change ? meanLevel(change.at, r).map((value, j) => value - base[j]) : meanSlope(change.slopes, r);
      effects.push({ term: change.term, parts: change.parts, estimate, gradient });
    });
  }
  return blocks;
}
