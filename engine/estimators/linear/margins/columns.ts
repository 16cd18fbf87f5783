// The means of a model's columns, and of their derivatives, when some variables are set to given values in every row.
import { Refusal } from '../../../base/refusal.ts';
import { listed } from '../../../base/wording.ts';
import { evaluate, evaluateNumbers } from '../../../data/expression/evaluate.ts';
import { type Expression, namesOf, withChildren } from '../../../data/expression/parse.ts';
import { printExpression, quoteName } from '../../../data/expression/print.ts';
import type { Scope } from '../../../data/expression/scope.ts';
import { numberColumn } from '../../../data/expression/values.ts';
import type { Grouping } from '../../../data/grouping.ts';
import { factorLevels, levelsOf } from '../../../data/levels.ts';
import { asIdentifier, isMissing, rowsWhere, type Column } from '../../../data/table.ts';
import type { Design } from '../../../model/design/design.ts';
import { weightedMean } from '../../../model/fitting/goodness.ts';
import { derivative, mentions } from '../../../model/margins/derivative.ts';
import { Movement, bareName } from '../../../model/margins/movement.ts';
import { baseLevel, findLevel, levelNames, Parts } from '../../../model/design/terms.ts';
import { gather, product, sum } from '../../../numerics/algebra/vectors.ts';

/** Variables and the constant columns that replace them. */
export type Assignment = ReadonlyMap<string, Column>;

export interface RightVariable {
  name: string;
  column: Column;
  /** For text or a factor: its levels in the sample, and which is the base. */
  factor?: { levels: Grouping; base: number };
}

/** The lag of what is set in every row is that same value, also where a step has dropped the earlier row. */
function withoutIdleLags(expression: Expression, setting: Assignment): Expression {
  const isShift = expression.type === 'call' && ['lag', 'lead'].includes(expression.name);
  if (isShift && namesOf(expression).every((name) => setting.has(name)))
    return withoutIdleLags(expression.args[0], setting);
  return withChildren(expression, (child) => withoutIdleLags(child, setting));
}

/** A column with the value of one of its rows in every row. */
function repeated(column: Column, row: number): Column {
  if (column.kind === 'text')
    return { kind: 'text', levels: column.levels, codes: new Int32Array(column.codes.length).fill(column.codes[row]) };
  const identifier = asIdentifier(column);
  if (identifier !== column) return repeated(identifier, row);
  return { ...column, values: new Float64Array(column.values.length).fill(column.values[row]) };
}

export class ColumnMeans {
  /** Those of the right side, in the order of the formula. */
  readonly variables: RightVariable[];
  /** With nothing set. */
  readonly observed: number[];
  readonly movement: Movement;
  private readonly parts: Parts;
  private readonly unchanged = new Map<string, Float64Array | Grouping>();

  /** `asked` are the variables that are named in the request. */
  constructor(
    readonly design: Design,
    asked: string[] = [],
  ) {
    const { dataset, sample, regressors, weights } = design;
    this.parts = new Parts(dataset);
    const parts = [...new Set(regressors.flatMap(({ madeFrom = [] }) => madeFrom))].map((part) =>
      this.parts.read(part),
    );
    this.movement = new Movement(
      design,
      parts.map(({ expression }) => expression),
      asked,
    );
    this.variables = this.movement.variables.map((name) => {
      const column = this.movement.scope().column(name);
      const part = parts.find(({ isFactor, expression }) => isFactor && bareName(expression) === name);
      if (!part && column.kind === 'number') return { name, column };
      const levels = factorLevels(part?.column ?? column, part ? sample.rows : this.rowsWith(column));
      return {
        name,
        column: part?.column ?? column,
        factor: { levels, base: part ? baseLevel(part, sample.rows, levels) : 0 },
      };
    });
    this.observed = regressors.map(({ values }) => weightedMean(values, weights));
  }

  variable(name: string, field: string): RightVariable {
    const found = this.variables.find((candidate) => candidate.name === name || quoteName(candidate.name) === name);
    if (found) return found;
    const isMoved = this.design.regressors.some(({ madeFrom = [] }) => madeFrom.some((part) => mentions(part, name)));
    const cause = isMoved
      ? 'moves with what it is made from, so it has no effect of its own'
      : 'is not a variable on the right side of the model';
    const message = `"${name}" ${cause}. Choose from ${listed(this.variables.map((known) => known.name))}.`;
    throw new Refusal('unknown-term', message, { field });
  }

  /** A numeric variable's values in the sample, where it has them, with their weights. */
  valuesOf({ column }: RightVariable): { values: Float64Array; weights?: Float64Array } {
    const { sample, weights } = this.design;
    const all = column.kind === 'text' ? new Float64Array() : gather(column.values, sample.rows);
    const present = rowsWhere(all.length, (i) => Number.isFinite(all[i]));
    return { values: gather(all, present), weights: weights && gather(weights, present) };
  }

  /** The column that gives every row `value`: a number, "mean" or a level. */
  constant(variable: RightVariable, value: string | number): Column {
    const { name, column, factor } = variable;
    if (factor) {
      const rows = this.rowsWith(column);
      const level = findLevel(column, rows, value, factor.levels);
      if (level >= 0) return repeated(column, rows[factor.levels.codes.indexOf(level)]);
      throw new Refusal(
        'unknown-level',
        `No row of the sample has the level "${value}" of "${name}". Choose from ${listed(levelNames(factor.levels))}.`,
        { field: 'at' },
      );
    }
    if (typeof value === 'string' && value !== 'mean')
      throw new Refusal(
        'invalid-option',
        `"${name}" holds numbers, so it cannot be "${value}". Give a number, or "mean".`,
        { field: 'at' },
      );
    const own = value === 'mean' ? this.valuesOf(variable) : undefined;
    const number = own ? weightedMean(own.values, own.weights) : Number(value);
    return numberColumn(new Float64Array(this.design.dataset.whole.size).fill(number));
  }

  /** The weighted mean of each of the design's columns. */
  at(setting: Assignment): number[] {
    const read = this.reader(setting);
    return this.design.regressors.map(({ madeFrom = [], levels = [] }, j) =>
      madeFrom.some((part) => this.isTouched(part, setting))
        ? this.meanOfProduct(madeFrom.map((part, p) => read(part, levels[p])))
        : this.observed[j],
    );
  }

  /** The weighted mean of each column's derivative in a variable, by the product rule. */
  slopesAt(setting: Assignment, name: string): number[] {
    const read = this.reader(setting);
    return this.design.regressors.map(({ madeFrom = [], levels = [] }) => {
      const summands = madeFrom.map((varied, v) => {
        if (levels[v] !== undefined || !mentions(this.movement.moving(varied), name)) return 0;
        return this.meanOfProduct(
          madeFrom.map((part, p) => (p === v ? read(part, undefined, name) : read(part, levels[p]))),
        );
      });
      return sum(summands);
    });
  }

  private isTouched(part: Expression, setting: Assignment): boolean {
    return namesOf(this.movement.moving(part)).some((name) => setting.has(name));
  }

  private rowsWith(column: Column): Int32Array {
    return this.design.sample.rows.filter((row) => !isMissing(column, row));
  }

  private meanOfProduct(factors: Float64Array[]): number {
    return weightedMean(factors.reduce(product), this.design.weights);
  }

  /** Gives a part's values over the sample, its indicator of a level, or its derivative in a variable. */
  private reader(setting: Assignment): (part: Expression, level?: string, slopeIn?: string) => Float64Array {
    const { sample } = this.design;
    const scope = this.movement.scope(setting);
    const changed = new Map<string, Float64Array | Grouping>();
    const compute = (part: Expression, isFactor: boolean, slopeIn?: string): Float64Array | Grouping => {
      if (isFactor) return this.levelsAt(part, scope);
      const moving = this.movement.moving(part);
      const atSetting = this.isTouched(part, setting) ? withoutIdleLags(moving, setting) : part;
      const wanted = slopeIn === undefined ? atSetting : withoutIdleLags(derivative(moving, slopeIn), setting);
      const values = gather(evaluateNumbers(wanted, scope), sample.rows);
      if (values.every(Number.isFinite)) return values;
      const lacking = slopeIn === undefined ? 'is not finite' : 'has no derivative';
      throw new Refusal(
        'undefined-value',
        `"${printExpression(part)}" ${lacking} ${setting.size > 0 ? `at that value of ${listed([...setting.keys()])}. Choose another value` : 'in some rows. Filter them out'}.`,
      );
    };
    return (part, level, slopeIn) => {
      const [store, key] = [
        this.isTouched(part, setting) ? changed : this.unchanged,
        JSON.stringify([printExpression(part), slopeIn]),
      ];
      const known = store.get(key) ?? compute(part, level !== undefined, slopeIn);
      store.set(key, known);
      if (known instanceof Float64Array) return known;
      const code = levelNames(known).indexOf(String(level));
      return new Float64Array(sample.size).map((_, i) => Number(known.codes[i] === code));
    };
  }

  private levelsAt(part: Expression, scope: Scope): Grouping {
    const { rows } = this.design.sample;
    const [own, column] = [this.parts.read(part), evaluate(part, scope)];
    const levels = rows.some((row) => isMissing(column, row)) ? undefined : levelsOf(column, rows);
    const known = new Set(levelNames(levelsOf(own.column, rows)));
    if (levels && levelNames(levels).every((name) => known.has(name))) return levels;
    throw new Refusal(
      'unknown-level',
      `At that value, "${own.name}" has a level that the sample lacks. Choose another value.`,
    );
  }
}
