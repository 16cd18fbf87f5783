import { blaming, Refusal } from '../base/refusal.ts';
import { counted } from '../base/wording.ts';
import { evaluate, evaluateNumbers } from './expression/evaluate.ts';
import { FUNCTIONS } from './expression/functions.ts';
import { childrenOf, literalNumber, nodesOf, parseExpression, type Expression } from './expression/parse.ts';
import type { Scope } from './expression/scope.ts';
import type { Panel } from './panel.ts';
import { sampleOf, type Sample } from './sample.ts';
import { loadNeighbours, type Neighbours } from './spatial/neighbours.ts';
import type { NeighboursSpec } from './spatial/schema.ts';
import { findColumn, type Column } from './table.ts';

export interface DatasetSpec {
  variables?: Record<string, string>;
  filter?: string;
  /** Keeps only the units that have every period left by the filter. */
  balanced?: boolean;
  neighbours?: NeighboursSpec;
}

export interface Origin {
  column: string;
  lag: number;
}

/** The distances in time at which a call reads its argument. */
function stepsBackOf(expression: Expression): number[] {
  if (expression.type !== 'call') return [0];
  const steps = (expression.args[1] && literalNumber(expression.args[1])) ?? 1;
  if (expression.name === 'lag' || expression.name === 'lead') return [expression.name === 'lag' ? steps : -steps];
  return expression.name === 'diff' || expression.name === 'growth' ? [0, steps] : [0];
}

const noModels: Scope['modelSeries'] = () => {
  throw new Refusal('unknown-model', 'There is no fitted model to take values from.');
};

/** A panel with its derived variables and filter: what models and summaries work on. */
export class Dataset implements Scope {
  readonly whole: Sample;
  private readonly definitions: [name: string, source: string][];
  private readonly derived = new Map<number, Column>();
  private readonly underway = new Set<number | 'filter'>();
  private readonly loaded = new Map<string, Neighbours>();
  private readonly knownOrigins = new Map<number, Origin[]>();
  private kept?: Sample;

  constructor(
    readonly panel: Panel,
    private readonly spec: DatasetSpec = {},
    readonly modelSeries = noModels,
    private readonly locate = (file: string) => file,
  ) {
    this.whole = sampleOf(panel, panel.order);
    this.definitions = Object.entries(spec.variables ?? {});
  }

  /** Those of the file, then the derived ones. */
  get columnNames(): string[] {
    return [...new Set([...this.panel.table.columns.keys(), ...this.definitions.map(([name]) => name)])];
  }

  /** The rows that pass the analysis's filter. */
  get sample(): Sample {
    this.kept ??= this.once('filter', 'The filter', () => {
      const { filter, balanced } = this.spec;
      const passing = filter?.trim() ? sampleOf(this.panel, this.passing(this.whole.rows, filter)) : this.whole;
      return balanced ? balancedPart(passing) : passing;
    });
    return this.kept;
  }

  get filter(): string | undefined {
    return this.spec.filter?.trim() || undefined;
  }

  /** The same data with further columns, which run over all rows. */
  withColumns(added: ReadonlyMap<string, Column>): Dataset {
    const { table } = this.panel;
    const panel = { ...this.panel, table: { ...table, columns: new Map([...table.columns, ...added]) } };
    return new Dataset(panel, this.spec, this.modelSeries, this.locate);
  }

  column(name: string): Column {
    return this.columnBefore(this.definitions.length, name);
  }

  /** Those of the analysis, unless others are named. */
  neighbours(spec = this.spec.neighbours): Neighbours {
    if (!spec)
      throw new Refusal(
        'neighbours',
        'This needs to know which units are neighbours. Give the analysis "neighbours": a file, or columns to build them from.',
        { field: 'neighbours' },
      );
    const key = JSON.stringify(spec);
    const neighbours = this.loaded.get(key) ?? loadNeighbours(this.panel, spec, this.locate);
    this.loaded.set(key, neighbours);
    return neighbours;
  }

  /** The column for a column's name or, failing that, for an expression. */
  variable(source: string): Column {
    return this.columnNames.includes(source) ? this.column(source) : evaluate(parseExpression(source), this);
  }

  /** Those of `rows` where `filter` is true; missing is not true. */
  passing(rows: Int32Array, filter: string): Int32Array {
    const truth = blaming('filter', () => evaluateNumbers(parseExpression(filter), this));
    return rows.filter((row) => Boolean(truth[row]));
  }

  /** Every expression that goes into these, at any depth and through derived variables. */
  ingredients(expressions: readonly Expression[]): Expression[] {
    const found: Expression[] = [];
    const opened = new Set<number>();
    const visit = (expression: Expression, limit: number): void => {
      for (const node of nodesOf(expression)) {
        found.push(node);
        const index = node.type === 'name' ? this.definitions.findIndex(([name]) => name === node.name) : -1;
        if (index < 0 || index >= limit || opened.has(index)) continue;
        opened.add(index);
        visit(parseExpression(this.definitions[index][1]), index);
      }
    };
    for (const expression of expressions) visit(expression, this.definitions.length);
    return found;
  }

  /** The file's columns that go into an expression, each with how many steps back, through derived variables too. */
  origins(expression: Expression, limit = this.definitions.length): Origin[] {
    if (expression.type === 'name') {
      const index = this.definitions.slice(0, limit).findIndex(([name]) => name === expression.name);
      if (index < 0) return [{ column: expression.name, lag: 0 }];
      const known = this.knownOrigins.get(index) ?? this.origins(parseExpression(this.definitions[index][1]), index);
      this.knownOrigins.set(index, known);
      return known;
    }
    const inner = childrenOf(expression).flatMap((child) => this.origins(child, limit));
    const shifted = stepsBackOf(expression).flatMap((steps) =>
      inner.map(({ column, lag }) => ({ column, lag: lag + steps })),
    );
    // Without repeats, so that a chain of variables cannot double its length at each link.
    return [...new Map(shifted.map((origin) => [JSON.stringify(origin), origin])).values()];
  }

  /** What the functions in `expressions` have to say about these data. */
  warningsAbout(expressions: readonly Expression[]): string[] {
    const called = new Set(this.ingredients(expressions).flatMap((part) => (part.type === 'call' ? [part.name] : [])));
    return FUNCTIONS.flatMap(({ usage, warnings }) =>
      called.has(usage.split('(')[0]) ? (warnings?.(this) ?? []) : [],
    );
  }

  /** A variable sees only those defined before it, so it may replace a column of the file by a function of itself. */
  private columnBefore(limit: number, name: string): Column {
    const visible = this.definitions.slice(0, limit).map(([defined]) => defined);
    const index = visible.indexOf(name);
    if (index < 0) return findColumn(this.panel.table, name, visible);
    const column = this.derived.get(index) ?? this.derive(index);
    this.derived.set(index, column);
    return column;
  }

  private derive(index: number): Column {
    const [name, source] = this.definitions[index];
    if (name === this.panel.unitName || name === this.panel.timeName) {
      throw new Refusal(
        'index-replaced',
        `The variable "${name}" would replace a column of the panel's index. Give it another name.`,
      );
    }
    const scope: Scope = {
      whole: this.whole,
      modelSeries: this.modelSeries,
      neighbours: () => this.neighbours(),
      column: (used) => this.columnBefore(index, used),
    };
    try {
      return { ...this.once(index, 'It', () => evaluate(parseExpression(source), scope)), label: undefined };
    } catch (error) {
      if (!(error instanceof Refusal) || error.message.startsWith('In the variable')) throw error;
      throw new Refusal(error.code, `In the variable "${name}": ${error.message}`, error.context);
    }
  }

  private once<T>(key: number | 'filter', subject: string, work: () => T): T {
    if (this.underway.has(key)) {
      throw new Refusal(
        'circular',
        `${subject} depends on a model that in turn depends on it. Take it out of that model.`,
      );
    }
    this.underway.add(key);
    try {
      return work();
    } finally {
      this.underway.delete(key);
    }
  }
}

function balancedPart({ panel, rows, units, periods }: Sample): Sample {
  const complete = rows.filter((_, i) => units.sizes[units.codes[i]] === periods.count);
  if (complete.length > 0 || rows.length === 0) return sampleOf(panel, complete);
  const message = `No unit has all ${counted(periods.count, 'period')}, so there is no balanced part. Filter the periods first.`;
  throw new Refusal('no-rows', message, { field: 'balanced' });
}
