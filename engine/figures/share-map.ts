// Rows over time, shaded by a share in each slot.
import type { Box, Chart, LegendKey, Role } from './figure.ts';
import { percentage } from './round-numbers.ts';
import type { TimeSlots } from './time-slots.ts';

export interface ShareRow {
  name: string;
  /** One for each slot, from 0 to 1. */
  shares: Float64Array;
}

/** 50 rows by 96 slots stay within the bound on a figure's size. */
export const MAP_ROWS = 50;
export const MAP_SLOTS = 96;

/** The least share stays visible: one missing value in a million is worth seeing. */
const shadeOf = (share: number): number => 0.18 + 0.64 * share;

export function shareMap(rows: ShareRow[], slots: TimeSlots, role: Role, label?: string): Chart {
  const data: Box[] = rows.flatMap(({ name, shares }, row) =>
    slots.places.flatMap(({ from, to }, slot) => {
      const corners = { x1: from, x2: to, y1: row - 0.45, y2: row + 0.45 };
      const share = shares[slot];
      return share > 0
        ? [{ ...corners, shade: shadeOf(share), name: `${name}, ${slots.nameOf(slot)}: ${percentage(share)}` }]
        : [];
    }),
  );
  const { from: x1 = 0, to: x2 = 0 } = slots.axis;
  const ground = rows.map((_, row) => ({ x1, x2, y1: row - 0.45, y2: row + 0.45, shade: 0.06 }));
  return {
    x: slots.axis,
    y: { label, names: rows.map(({ name }) => name) },
    marks: [
      { kind: 'boxes', role: 'context', data: ground },
      { kind: 'boxes', role, data },
    ],
  };
}

/** `whole` says what a full shade means, such as "Present". */
export function shareLegend(rows: ShareRow[], role: Role, whole: string): LegendKey[] {
  const key = (label: string, share: number): LegendKey => ({ label, role, glyph: 'box', shade: shadeOf(share) });
  if (rows.every(({ shares }) => shares.every((share) => !(share > 0 && share < 1)))) return [key(whole, 1)];
  return [0.01, 0.25, 0.5, 1].map((share) => key(`${percentage(share)} ${whole.toLowerCase()}`, share));
}
