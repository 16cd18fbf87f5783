// The one translation from a Figure to a picture. The window and the exports both use it.
import * as Plot from '@observablehq/plot';
import type { Chart, Figure, LegendKey, Look } from '../../figures/figure.ts';
import { legendSheet, legendWidth, paragraphSheet, pixelSheet } from './captions.ts';
import { chartSheet, leftMargin, type Frame, type Sheet } from './chart.ts';
import { BOLDNESS, FONT_SIZE, oneLine, wrapped } from './lettering.ts';
import { USUAL_LOOK } from './look.ts';
import { themeFor, type Theme } from './palette.ts';
import { unbreakable } from '../tables/table.ts';

export { PRINT_THEME, WINDOW_THEME } from './palette.ts';

type Svg = ReturnType<typeof Plot.plot>;

export interface Canvas {
  document: NonNullable<Plot.PlotOptions['document']>;
  width: number;
  /** Without it, the charts have the height that suits them. */
  height?: number;
  theme: Theme;
  /** For a file: puts the title, the note and a margin of paper inside the picture. */
  standalone?: boolean;
}

const NARROWEST_CHART = 170;
const GUTTER = 14;
const STACKED_MARGIN = 18;
const MOST_TITLE_LINES = 4;

/** Rows of charts. They share a left margin, so that their axes line up. */
function gridOf(
  { charts, isStacked, columns: given }: Figure,
  width: number,
  stretch: number,
  theme: Theme,
): Sheet[][] {
  if (isStacked) {
    const frameOf = ({ y }: Chart): Frame => ({ width, small: Boolean(y.names && !y.lanes), stretch });
    const left = Math.max(...charts.map((chart) => leftMargin(chart, frameOf(chart))));
    return charts.map((chart) => [chartSheet(chart, frameOf(chart), left, theme, STACKED_MARGIN)]);
  }
  const small = charts.length > 1;
  const named = charts.filter(({ y }) => y.names);
  const names = Math.max(0, ...named.map((chart) => leftMargin(chart, { width: width / 2, small, stretch })));
  const fitting = Math.max(1, Math.min(4, Math.floor((width + GUTTER) / (NARROWEST_CHART + names + GUTTER))));
  const rows = Math.ceil(charts.length / (given ?? fitting));
  const columns = Math.ceil(charts.length / rows);
  const frame = { width: Math.floor((width + GUTTER) / columns) - GUTTER, small, stretch };
  const left = Math.max(...charts.map((chart) => leftMargin(chart, frame)));
  const linesOf = ({ title = '' }: Chart): number =>
    wrapped(unbreakable(title), (frame.width - left) / BOLDNESS).length;
  const titleLines = Math.min(MOST_TITLE_LINES, Math.max(1, ...charts.map(linesOf)));
  const sheets = charts.map((chart) => chartSheet(chart, frame, left, theme, undefined, titleLines));
  return Array.from({ length: rows }, (_, row) => sheets.slice(row * columns, (row + 1) * columns));
}

const heightOf = (rows: Sheet[][]): number =>
  rows.reduce((total, row) => total + Math.max(...row.map(({ height }) => height)), 0);

/** The tallest grid that is no taller than `height` or, if there is none, the lowest. */
function gridWithin(figure: Figure, width: number, height: number, theme: Theme): Sheet[][] {
  let [low, high] = [0, 16];
  for (let round = 0; round < 13; round++) {
    const middle = (low + high) / 2;
    if (heightOf(gridOf(figure, width, middle, theme)) <= height) low = middle;
    else high = middle;
  }
  return gridOf(figure, width, low, theme);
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

/** The picture is taller than the canvas asks only if its charts cannot be any lower. */
export function drawFigure(figure: Figure, canvas: Canvas): { svg: Svg; width: number; height: number } {
  const { document, width, standalone } = canvas;
  const { look = USUAL_LOOK } = figure;
  const theme = themeFor(canvas.theme, look);
  const margin = standalone ? 6 : 0;
  const inner = width - 2 * margin;
  const keysAt = (place: Look['legend']): LegendKey[] => (look.legend === place ? figure.legend : []);
  const caption = (text: string): string => (standalone && look.isCaptioned ? text : '');
  const beside = legendSheet(keysAt('right'), Math.min(0.35 * inner, legendWidth(keysAt('right'))), theme, true);
  const chartWidth = beside.height > 0 ? inner - Number(beside.width) - GUTTER : inner;
  const above = [
    [paragraphSheet(caption(figure.title), inner, 'title', theme)],
    [legendSheet(keysAt('top'), inner, theme)],
  ];
  const below = [
    [legendSheet(keysAt('bottom'), inner, theme)],
    [paragraphSheet(caption(figure.note), inner, 'note', theme)],
  ];
  const room = (canvas.height ?? 0) - 2 * margin - heightOf([...above, ...below]);
  const grid =
    canvas.height === undefined ? gridOf(figure, chartWidth, 1, theme) : gridWithin(figure, chartWidth, room, theme);

  const groups: Element[] = [];
  const place = (sheet: Sheet, x: number, y: number): void => {
    if (sheet.height === 0) return;
    const group = document.createElementNS('http://www.w3.org/2000/svg', 'g');
    group.setAttribute('transform', `translate(${x},${y})`);
    group.append(...plotted(sheet, canvas).childNodes);
    groups.push(group);
  };
  const stack = (rows: Sheet[][], start: number): number =>
    rows.reduce((top, row) => {
      row.forEach((sheet, column) => place(sheet, margin + column * ((sheet.width ?? 0) + GUTTER), top));
      return top + heightOf([row]);
    }, start);
  const chartsTop = stack(above, margin);
  place(beside, margin + chartWidth + GUTTER, chartsTop);
  const chartsEnd = Math.max(stack(grid, chartsTop), chartsTop + beside.height);
  const height = Math.max(canvas.height ?? 0, stack(below, chartsEnd) + margin);
  const svg = plotted(pixelSheet(width, height, standalone ? [Plot.frame({ fill: theme.paper })] : []), canvas);
  const attributes = { role: 'img', 'aria-label': oneLine(figure.alt), fill: theme.ink, 'font-size': `${FONT_SIZE}` };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.append(...groups);
  return { svg, width, height };
}
