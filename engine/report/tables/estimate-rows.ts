// The rows of estimates in a table of models.
import type { Coefficient } from '../../model/inference.ts';
import { decimalsFor, formatNumber, formatPValue, starsFor } from '../../model/number-formats.ts';
import { STAR_SETS, type TableOptions } from './options.ts';
import { blank, type Cell, type Row } from './table.ts';

function uncertaintyCell(row: Coefficient, decimals: number, { uncertainty, placement, digits }: TableOptions): Cell {
  const { stdError, statistic, pValue, ciLow, ciHigh } = row;
  const bracketed = (text: string, value?: number): Cell => ({
    text: placement === 'beneath' ? `(${text})` : text,
    value,
  });
  if (!Number.isFinite(stdError)) return blank;
  if (uncertainty === 'errors') return bracketed(formatNumber(stdError, decimals), stdError);
  if (statistic === undefined || pValue === undefined || ciLow === undefined || ciHigh === undefined) return blank;
  if (uncertainty === 't') return bracketed(formatNumber(statistic, 2), statistic);
  if (uncertainty === 'p') return bracketed(formatPValue(pValue, Math.max(3, digits ?? 3)), pValue);
  return { text: `[${formatNumber(ciLow, decimals)}, ${formatNumber(ciHigh, decimals)}]`, centred: true };
}

/** An estimate and its uncertainty have the same decimals: enough for the larger of the two to show two digits, and the error one. */
function pairOf(row: Coefficient | undefined, options: TableOptions): [Cell, Cell] {
  if (!row) return [blank, blank];
  const { estimate, stdError, pValue } = row;
  const forError = stdError > 1e-8 * Math.abs(estimate) ? -Math.floor(Math.log10(stdError)) : 0;
  const decimals = options.digits ?? Math.max(decimalsFor(Math.max(Math.abs(estimate), stdError || 0)), forError);
  const stars = pValue === undefined ? '' : starsFor(pValue, STAR_SETS[options.stars]);
  return [{ text: formatNumber(estimate, decimals), value: estimate, stars }, uncertaintyCell(row, decimals, options)];
}

/** `estimates` has an entry for each model. */
export function estimateRows(title: string, estimates: (Coefficient | undefined)[], options: TableOptions): Row[] {
  const pairs = estimates.map((row) => pairOf(row, options));
  const first = { cells: [{ text: title }, ...pairs.map(([estimate]) => estimate)] };
  if (options.uncertainty === 'none') return [first];
  if (options.placement === 'beside') return [{ cells: [{ text: title }, ...pairs.flat()] }];
  return [first, { cells: [blank, ...pairs.map(([, uncertainty]) => uncertainty)], continues: true }];
}
