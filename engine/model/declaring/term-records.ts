// What each coefficient belongs to, so that titles and tables need not take its name apart. The window imports this file.
import { own } from '../../base/records.ts';
import type { TitleOf } from '../../data/expression/words.ts';
import type { TermPart, Variable } from '../design/terms.ts';

export interface TermRecord {
  /** The factors of its product. */
  parts: TermPart[];
  /** Within a system: the equation's name, which may be that of its outcome. */
  equation?: { name: string; isOutcome: boolean };
  /** Set for the unit mean of that product. */
  isUnitMean?: boolean;
}

/** By name. A term that is one plain column or expression needs none. */
export type TermRecords = Record<string, TermRecord>;

/** As results and analysis files have it: `x:kind=top`. */
export const coefficientName = (parts: TermPart[]): string =>
  parts.map(({ variable, level }) => (level === undefined ? variable : `${variable}=${level}`)).join(':');

export const termOf = (...parts: TermPart[]): { term: string; parts: TermPart[] } => ({
  term: coefficientName(parts),
  parts,
});

export function partsOf({ name, source, levels, parts }: Omit<Variable, 'term' | 'values' | 'noise'>): TermPart[] {
  return parts ?? source?.parts.map((variable, j) => ({ variable, level: levels?.[j] })) ?? [{ variable: name }];
}

const isPlain = ([first, ...others]: TermPart[]): boolean => others.length === 0 && first.level === undefined;

/** For products of parts, under their usual names. */
export function recordsOfParts(products: TermPart[][]): TermRecords {
  return Object.fromEntries(
    products.filter((parts) => !isPlain(parts)).map((parts) => [coefficientName(parts), { parts }]),
  );
}

/** For the columns of a design, the terms that they come from, and their parts. */
export function recordsOfVariables(variables: Variable[]): TermRecords {
  const withTerm = (parts: TermPart[]): TermPart[][] => [
    parts,
    parts.map(({ variable }) => ({ variable })),
    ...parts.map((part) => [part]),
  ];
  const means = variables.flatMap(({ unitMeanOf }) => (unitMeanOf ? withTerm(unitMeanOf) : []));
  return {
    ...recordsOfParts(variables.map(partsOf).flatMap(withTerm)),
    ...Object.fromEntries(means.map((parts) => [`mean(${coefficientName(parts)})`, { parts, isUnitMean: true }])),
  };
}

export function partsInWords(parts: TermPart[], titleOf: TitleOf): string {
  return parts.map(({ variable, level }) => titleOf(variable) + (level === undefined ? '' : `: ${level}`)).join(' × ');
}

/** `titleOf`, which knows columns and expressions, extended to the terms of `records`. */
export function withTerms(titleOf: TitleOf, records: TermRecords): TitleOf {
  const extended: TitleOf = (term) => {
    const { parts, equation, isUnitMean } = own(records, term) ?? {};
    if (!parts) return titleOf(term);
    const words = partsInWords(parts, extended);
    if (equation) return `${equation.isOutcome ? titleOf(equation.name) : equation.name}: ${words}`;
    return isUnitMean ? `Unit mean of ${words}` : words;
  };
  return extended;
}

/** The levels at which a factor has indicators. */
export function levelsIn(records: TermRecords, factor: string): string[] {
  const parts = Object.values(records).flatMap((record) => record.parts);
  return [
    ...new Set(parts.flatMap(({ variable, level }) => (variable === factor && level !== undefined ? level : []))),
  ];
}
