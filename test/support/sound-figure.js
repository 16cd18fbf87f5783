import { expect } from 'vitest';
import { MOST_ELEMENTS } from '../../engine/figures/figure.ts';
import { pictureOf } from '../../engine/report/drawing/files/svg.ts';

export function marksOf({ charts }, kind) {
  return charts.flatMap(({ marks }) => marks).filter((mark) => mark.kind === kind);
}

export function elementCount({ charts }) {
  return charts.flatMap(({ marks }) => marks).flatMap((mark) => mark.data ?? mark.pieces?.flat() ?? []).length;
}

/** The figure is small, survives JSON (so holds no NaN) and can be drawn. */
export function expectSound(figure) {
  expect(elementCount(figure), figure.id).toBeLessThanOrEqual(MOST_ELEMENTS);
  expect(JSON.stringify(figure), figure.id).not.toMatch(/null|NaN|undefined|Infinity/);
  expect(figure.alt).toMatch(/^[A-Z].*\.$/s);
  expect(pictureOf(figure).svg, figure.id).not.toMatch(/NaN|undefined|Infinity|currentColor|<style|style=/);
}
