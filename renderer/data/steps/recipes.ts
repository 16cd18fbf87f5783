// New variables as they are clicked together, and the expressions, names and labels that follow.
import { literalNumber, type Expression, namesIn, parsed } from '../../../engine/data/expression/parse.ts';
import { printExpression, quoteName, quoteText } from '../../../engine/data/expression/print.ts';
import type { TitleOf } from '../../../engine/data/expression/words.ts';

export interface Recipe {
  tool: 'combine' | 'transform' | 'statistic' | 'groups' | 'indicator' | 'formula';
  operation: string;
  columns: string[];
  by: string[];
  /** Steps, per cent or groups, as the operation has it. */
  amount?: number;
  /** A formula, a condition, or the limits of bins. */
  text: string;
}

interface Operation {
  label: string;
  /** The new name, with * for the source's. */
  name: string;
  amount?: [label: string, usual: number];
  isGrouped?: boolean;
}

const STEPS: Operation['amount'] = ['Periods', 1];
const ofGroup = (label: string, name: string): Operation => ({
  label,
  name: `${name}_*`,
  isGrouped: true,
});

export const OPERATIONS: Record<Recipe['tool'], Record<string, Operation>> = {
  combine: {
    '/': { label: 'Ratio', name: 'to' },
    '-': { label: 'Difference', name: 'minus' },
    '*': { label: 'Product', name: 'times' },
    '+': { label: 'Sum', name: 'plus' },
  },
  transform: {
    log: { label: 'Log', name: 'log_*' },
    lag: { label: 'Lag', name: 'lag_*', amount: STEPS },
    lead: { label: 'Lead', name: 'lead_*', amount: STEPS },
    diff: { label: 'Change', name: 'change_*', amount: STEPS },
    growth: { label: 'Growth rate', name: 'growth_*', amount: STEPS },
    standardise: { label: 'Standardise', name: '*_std' },
    winsorise: {
      label: 'Winsorise',
      name: '*_w',
      amount: ['Per cent in each tail', 1],
      isGrouped: true,
    },
    rolling_mean: { label: 'Rolling mean', name: '*_rolling', amount: ['Periods', 3] },
    rolling_sd: { label: 'Rolling s.d.', name: '*_rolling_sd', amount: ['Periods', 3] },
    cumulative: { label: 'Cumulative sum', name: 'cumulative_*' },
    interpolate: { label: 'Interpolate', name: '*_filled' },
  },
  statistic: {
    mean: ofGroup('Mean', 'mean'),
    median: ofGroup('Median', 'median'),
    sd: ofGroup('Standard deviation', 'sd'),
    total: ofGroup('Total', 'total'),
    count: ofGroup('Count', 'count'),
    lowest: ofGroup('Lowest', 'lowest'),
    highest: ofGroup('Highest', 'highest'),
  },
  groups: {
    ntile: {
      label: 'Quantile groups',
      name: '*_group',
      amount: ['Groups', 4],
      isGrouped: true,
    },
    bins: { label: 'Bins', name: '*_bin' },
  },
  indicator: {},
  formula: {},
};

export const operationOf = ({ tool, operation }: Recipe): Operation | undefined => OPERATIONS[tool][operation];

export function recipe(tool: Recipe['tool'], given: Partial<Recipe> = {}): Recipe {
  return { tool, operation: Object.keys(OPERATIONS[tool])[0] ?? '', columns: [], by: [], text: '', ...given };
}

/** "Total assets ($m)" as total_assets. */
function stem(name: string): string {
  const words = name.replace(/\s+\(.*?\)|['’]/g, '').split(/[^\p{L}\p{M}\p{N}]+/u);
  return (/^\w+$/.test(name) ? name : words.filter(Boolean).slice(0, 6).join('_').toLowerCase()) || 'x';
}

/** The bins are numbered, so that they sort in their order. Empty unless the limits are numbers. */
function binned(column: string, text: string): string {
  const limits = [
    ...new Set(
      text
        .split(/[\s;]+|,(?=\s)/)
        .filter(Boolean)
        .map(Number),
    ),
  ].sort((a, b) => a - b);
  if (limits.length === 0 || !limits.every(Number.isFinite)) return '';
  const level = (bin: number, words: string): string =>
    quoteText(`${String(bin + 1).padStart(String(limits.length + 1).length, '0')}. ${words}`);
  return limits.reduceRight(
    (rest, limit, bin) =>
      `ifelse(${column} < ${limit}, ${level(bin, bin === 0 ? `under ${limit}` : `${limits[bin - 1]} to under ${limit}`)}, ${rest})`,
    level(limits.length, `${limits.at(-1)} or more`),
  );
}

export interface Made {
  name: string;
  expression: string;
  /** Only where the expression would make a poor title. */
  label?: string;
  /** The one column that it is made from. */
  source?: string;
}

/** Nothing while the recipe is incomplete. */
export function variablesOf(given: Recipe, titleOf: TitleOf): Made[] {
  const { tool, operation: call, columns, text } = given;
  const operation = operationOf(given);
  if (!operation) {
    const [first = 'new'] = namesIn(text);
    const isIndicator = tool === 'indicator';
    return text.trim() ? [{ name: isIndicator ? `${stem(first)}_indicator` : 'new', expression: text.trim() }] : [];
  }
  if (tool === 'combine') {
    if (columns.length < 2) return [];
    const expression = columns.map(quoteName).join(` ${call} `);
    return [{ name: columns.map(stem).join(`_${operation.name}_`), expression }];
  }
  const amount = operation.amount && (given.amount ?? operation.amount[1]);
  const setting = amount === undefined ? [] : [call === 'winsorise' ? Number(`${amount}e-2`) : amount];
  const by = operation.isGrouped ? given.by : [];
  return columns.flatMap((source) => {
    const args = [quoteName(source), ...setting, ...by.map(quoteName)];
    const expression = call === 'bins' ? binned(quoteName(source), text) : `${call}(${args.join(', ')})`;
    const label = call === 'bins' ? `${titleOf(source)}, binned` : undefined;
    return expression ? [{ name: operation.name.replace('*', () => stem(source)), expression, label, source }] : [];
  });
}

/** The recipe that gives exactly this expression, so that a step is changed as it was made. */
export function recipeOf(source: string): Recipe {
  const expression = parsed(source);
  const guesses: Recipe[] = [];
  const plain = (parts: Expression[]): string[] => parts.flatMap((part) => (part.type === 'name' ? [part.name] : []));
  if (expression?.type === 'binary') {
    if (!/^[-+*/^]$/.test(expression.operator)) return recipe('indicator', { text: source });
    const columns = [...source.matchAll(/`(?:[^`]|``)*`|[^\s`]+/g)].flatMap(([word]) => namesIn(word));
    guesses.push(recipe('combine', { operation: expression.operator, columns }));
  } else if (expression?.type === 'call') {
    const { name: operation, args } = expression;
    const [number] = args.flatMap((part) => literalNumber(part) ?? []);
    const amount = operation === 'winsorise' && number !== undefined ? Number(`${number}e2`) : number;
    const given = { operation, amount, columns: plain(args.slice(0, 1)), by: plain(args.slice(1)) };
    guesses.push(...(['transform', 'statistic', 'groups'] as const).map((tool) => recipe(tool, given)));
    const text = [...source.matchAll(/ < (\S+), "/g)].map(([, limit]) => limit).join(' ');
    guesses.push(recipe('groups', { operation: 'bins', columns: namesIn(source).slice(0, 1), text }));
  }
  const fits = (guess: Recipe): boolean =>
    Object.hasOwn(OPERATIONS[guess.tool], guess.operation) &&
    variablesOf(guess, String)[0]?.expression === (expression && printExpression(expression));
  return guesses.find(fits) ?? recipe('formula', { text: source });
}

/** Puts backticks around the names that need them, unless the formula already reads as it stands. */
export function withQuotedNames(source: string, names: string[]): string {
  const expression = parsed(source);
  if (expression && namesIn(source).every((name) => names.includes(name))) return source;
  const unusual = names.filter((name) => quoteName(name) !== name && Number.isNaN(Number(name)));
  const escaped = unusual
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const pattern = ['`[^`]*`', '"[^"]*"', ...escaped.map((name) => `(?<!\\w)${name}(?!\\w)`)].join('|');
  return source.replace(new RegExp(pattern, 'g'), (found) => (unusual.includes(found) ? quoteName(found) : found));
}
