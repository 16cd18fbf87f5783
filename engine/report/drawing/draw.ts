// The one translation from a Figure to a picture. The window and the exports both use it.
import * as Plot from '@observablehq/plot';
import { legendSheet, paragraphSheet, pixelSheet } from './captions.ts';
import { chartSheet, leftMargin, type Sheet } from './chart.ts';
import { FONT_SIZE, oneLine } from './lettering.ts';
import type { Theme } from './palette.ts';
import type { Figure } from '../../figures/figure.ts';

export { PRINT_THEME, WINDOW_THEME } from './palette.ts';

type Svg = ReturnType<typeof Plot.plot>;

export interface Canvas {
  document: NonNullable<Plot.PlotOptions['document']>;
  width: number;
  theme: Theme;
  /** For a file: puts the title, the note and a margin of paper inside the picture. */
  standalone?: boolean;
}

const NARROWEST_CHART = 190;
const GUTTER = 14;
const STACKED_MARGIN = 18;

/** Rows of charts. They share a left margin, so that their axes line up. */
function gridOf({ charts, isStacked, columns: given }: Figure, width: number, theme: Theme): Sheet[][] {
  if (isStacked) {
    const left = Math.max(...charts.map((chart) => leftMargin(chart, width, false)));
    return charts.map((chart) => [chartSheet(chart, width, left, Boolean(chart.y.names), theme, STACKED_MARGIN)]);
  }
  const small = charts.length > 1;
  const names = Math.max(0, ...charts.map((chart) => (chart.y.names ? leftMargin(chart, width / 2, small) : 0)));
  const fitting = Math.max(1, Math.min(4, Math.floor((width + GUTTER) / (NARROWEST_CHART + names + GUTTER))));
  const rows = Math.ceil(charts.length / (given ?? fitting));
  const columns = Math.ceil(charts.length / rows);
  const each = Math.floor((width + GUTTER) / columns) - GUTTER;
  const left = Math.max(...charts.map((chart) => leftMargin(chart, each, small)));
  const sheets = charts.map((chart) => chartSheet(chart, each, left, small, theme));
  return Array.from({ length: rows }, (_, row) => sheets.slice(row * columns, (row + 1) * columns));
}

/** Plot's own style sheet would break the window's content security policy, and nothing here needs it. */
function plotted(sheet: Sheet, { document }: Canvas): Svg {
  const svg = Plot.plot({ ...sheet, document, opacity: { type: 'identity' } });
  svg.querySelector('style')?.remove();
  svg.removeAttribute('class');
  for (const path of svg.querySelectorAll('[aria-label=geo]')) path.setAttribute('fill-rule', 'evenodd');
  for (const mark of svg.querySelectorAll('[aria-label]')) mark.removeAttribute('aria-label');
  for (const group of svg.querySelectorAll('g:empty')) group.remove();
  return svg;
}

export function drawFigure(figure: Figure, canvas: Canvas): { svg: Svg; width: number; height: number } {
  const { document, width, theme, standalone } = canvas;
  const margin = standalone ? 12 : 0;
  const inner = width - 2 * margin;
  const rows = [
    [paragraphSheet(standalone ? figure.title : '', inner, 'title', theme)],
    [legendSheet(figure.legend, inner, theme)],
    ...gridOf(figure, inner, theme),
    [paragraphSheet(standalone ? figure.note : '', inner, 'note', theme)],
  ].filter(([sheet]) => sheet.height > 0);
  let top = margin;
  const groups = rows.flatMap((row) => {
    const placed = row.map((sheet, column) => {
      const group = document.createElementNS('http://www.w3.org/2000/svg', 'g');
      group.setAttribute('transform', `translate(${margin + column * ((sheet.width ?? 0) + GUTTER)},${top})`);
      group.append(...plotted(sheet, canvas).childNodes);
      return group;
    });
    top += Math.max(...row.map(({ height }) => height));
    return placed;
  });
  const height = top + margin;
  const svg = plotted(pixelSheet(width, height, standalone ? [Plot.frame({ fill: theme.paper })] : []), canvas);
  const attributes = { role: 'img', 'aria-label': oneLine(figure.alt), fill: theme.ink, 'font-size': `${FONT_SIZE}` };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.append(...groups);
  return { svg, width, height };
}
