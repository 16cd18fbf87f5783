// What an estimator says about the model that it has fitted, beyond the design. The statement is made from the two.
import type { Expression } from '../../data/expression/parse.ts';
import type { Design } from '../design/design.ts';
import type { TermRecords } from './term-records.ts';

export type EffectEntry =
  | 'absorbed'
  | 'random'
  /** Random, beside the unit means of the regressors. */
  | 'correlated'
  | 'differenced'
  | 'conditioned'
  | 'own-intercepts'
  | 'demeaned'
  /** Shocks to which each unit responds in its own way. */
  | 'common-factors'
  | 'indicators'
  /** Not intercepts: an absorbed slope for each level. */
  | 'slopes'
  /** Asked for as indicators, which other effects turned out to contain. */
  | 'implied';

export interface Effect {
  /** A column, or a combination written a^b. */
  name: string;
  kind: 'fixed' | 'random';
  entry: EffectEntry;
  /** The columns of a combination. */
  columns?: string[];
  /** The variable of a set of slopes. */
  slope?: string;
}

/** A piece of an equation: text as it stands, or the title of a term. */
export type Notation = ({ text: string } | { term: string }) & { subscript?: string };

/** How an equation departs from a linear one with common slopes. */
export interface EquationForm {
  /** `before` and `after` stand around the outcome, and `name` before the index. */
  link?: [before: string, after: string, name: string];
  /** Whose own the coefficients are. */
  slopes?: 'unit' | 'period';
  /** Summands before the terms, and after them. */
  leading?: Notation[][];
  trailing?: Notation[][];
  /** The whole equation, left side first, where it has none of these forms. Each summand brings its own sign. */
  written?: Notation[][];
  /** A sentence that explains those. */
  gloss?: string;
  /** Set where the estimates are not the coefficients of any one equation. */
  isAbsent?: boolean;
}

export interface Form {
  /** Where they are more exact than the estimator's: "Amemiya-MaCurdy". */
  label?: string;
  abbreviation?: string;
  /** Follows the label and the abbreviation: "2SLS". */
  technique?: string;
  /** Works to cite for the technique. */
  works?: string[];
  /** Set where the estimates are corrected for their bias: the works that say how. */
  correctedAfter?: string[];
  /** Besides those that the formula has as indicators. */
  effects: Effect[];
  /** Set if its lags come from the design's own rows, so that it needs more of them than it has observations. */
  lagsWithinSample?: boolean;
  /** Where they are not the rows themselves. */
  observations?: 'changes' | 'unit means' | 'period means';
  equation?: EquationForm;
  /** For a system, in place of the fit's one design. */
  equations?: { name: string; design: Design; dropped: string[] }[];
  /** For an estimator that makes instruments of its own. `terms` are keys, and `source` follows "instrumented by". */
  ownInstruments?: { terms: ReadonlySet<string>; source: string; further?: string[]; outcome?: Expression };
  /** For each coefficient, the heading under which tables list it. A heading is titled as a term is. */
  blocks?: Record<string, string>;
  /** The terms that the estimator has made of levels, such as `event=2`. */
  terms?: TermRecords;
  /** The titles of names that the estimator has made up. A * stands for the title of `term`. */
  titles?: Record<string, { title: string; term?: string }>;
  /** Why complete rows were left out, to follow "12 rows". */
  leftOutFor?: string;
  /** What exp(b) is called, if it means something. */
  ratio?: string;
}

export function effectsOf(sets: readonly Pick<Effect, 'name' | 'columns' | 'slope'>[], entry: EffectEntry): Effect[] {
  const kind = entry === 'random' || entry === 'correlated' ? 'random' : 'fixed';
  return sets.map(({ name, columns, slope }) => ({
    name: slope === undefined ? name : `${name}[${slope}]`,
    kind,
    entry,
    columns: slope === undefined ? columns : (columns ?? [name]),
    slope,
  }));
}

export const isOnMeans = ({ observations }: Form): boolean =>
  observations === 'unit means' || observations === 'period means';
