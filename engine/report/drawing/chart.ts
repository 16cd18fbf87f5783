// One chart: its size, margins, axes and marks.
import * as Plot from '@observablehq/plot';
import type { Chart, Point, Tick } from '../../figures/figure.ts';
import { cutTo } from './cutting.ts';
import { BOLDNESS, FONT_SIZE, inLines, LINE_HEIGHT, shortened, textWidth, widest } from './lettering.ts';
import { drawMark } from './marks.ts';
import type { Theme } from './palette.ts';
import { domainOf, ticksOf, type Domain } from './scales.ts';

export type Sheet = Plot.PlotOptions & { height: number };

/** The end of a line, and the height `at` which its name stands. */
type EndName = Point & Tick;

const TALLEST_MAP = 440;
const LEADER = 14;
const NAME_SHARE = 0.36;
const SLANTED_WIDTH = 200;
const SLANT = Math.SQRT1_2;

const namesOf = (ticks: Tick[]): string[] => ticks.map(({ name }) => name);

function usualHeight({ x, y }: Chart, width: number, small: boolean): number {
  if (!y.names) return Math.round(small ? Math.min(130, 0.5 * width) : Math.min(320, Math.max(190, 0.48 * width)));
  const rows = y.names.length;
  const dodged = Math.max(1, y.lanes ?? 1);
  const usual = small ? 18 : Math.min(x.names ? 44 : 34, Math.max(14, 400 / rows));
  return Math.round(rows * Math.max(usual, dodged > 1 ? 11 * (dodged + 1) : 0));
}

/** The room that a chart is given. */
export interface Frame {
  width: number;
  /** Set for one of several. */
  small: boolean;
  /** Of its usual height, where the figure has a height of its own. */
  stretch: number;
}

const LEAST_HEIGHT = 40;

function innerHeight(chart: Chart, { width, small, stretch }: Frame): number {
  const { names, lanes = 1 } = chart.y;
  const least = names ? names.length * Math.max(FONT_SIZE + 1, 5 * lanes) : LEAST_HEIGHT;
  return Math.max(least, Math.floor(stretch * usualHeight(chart, width, small)));
}

/** Names wrap where their rows have room for a second line. */
function yTicks(chart: Chart, frame: Frame): Tick[] {
  const [height, room] = [innerHeight(chart, frame), NAME_SHARE * frame.width];
  const { names } = chart.y;
  const lines = names ? Math.min(3, Math.floor(height / names.length / (FONT_SIZE + 1))) : 1;
  return names?.map((name, at) => ({ at, name: inLines(name, room, lines) })) ?? ticksOf(chart, 'y', height, room);
}

const lineCount = (text: string): number => text.split('\n').length;
/** A title along an axis of that length, in up to two lines. */
const axisTitle = (text: string | undefined, length: number): string => (text ? inLines(text, length, 2) : '');

export function leftMargin(chart: Chart, frame: Frame): number {
  if (chart.isMap) return 0;
  const title = axisTitle(chart.y.label, innerHeight(chart, frame) + LINE_HEIGHT);
  const names = namesOf(yTicks(chart, frame)).flatMap((name) => name.split('\n'));
  return Math.ceil(widest(names) + 12 + (title ? lineCount(title) * (FONT_SIZE + 1) + 9 : 0));
}

/** The names of lines at the height where they end, moved apart where they would collide. */
function endNames({ marks }: Chart, [from, to]: Domain, height: number, width: number): EndName[] {
  const ends = marks.flatMap((mark) => {
    const last = mark.kind === 'line' && mark.endName && mark.pieces.at(-1)?.at(-1);
    return last ? [{ ...last, at: last.y, name: shortened(mark.name ?? '', width / 5) }] : [];
  });
  const gap = ((FONT_SIZE + 1) * (to - from)) / height;
  ends.sort((a, b) => a.at - b.at);
  for (let i = 1; i < ends.length; i++) ends[i].at = Math.max(ends[i].at, ends[i - 1].at + gap);
  for (let i = ends.length - 1, ceiling = to; i >= 0; ceiling = ends[i--].at - gap)
    ends[i].at = Math.min(ends[i].at, ceiling);
  return ends;
}

function endMarks(ends: EndName[], x: number, { muted }: Theme): Plot.Markish {
  const leader = { stroke: muted, strokeWidth: 0.7, strokeDasharray: '1 2' };
  return [
    Plot.link(ends, { x1: 'x', y1: 'y', x2: x, y2: 'at', ...leader }),
    Plot.text(ends, { x, y: 'at', text: 'name', textAnchor: 'start', dx: 3, fill: muted }),
  ];
}

function tickOptions(ticks: Tick[]): { ticks: number[]; tickFormat: (at: number, i: number) => string; label: null } {
  return { ticks: ticks.map(({ at }) => at), tickFormat: (_, i) => ticks[i].name, label: null };
}

/** A grid along the axis that carries the values, guides that lead from many names to their marks, and a base line. */
function backdrop({ x, y }: Chart, across: Tick[], down: Tick[], theme: Theme): Plot.Markish {
  const grid = { stroke: theme.rule, strokeWidth: 0.7 };
  if (y.names && (x.names || x.ticks)) return [];
  const lines = y.names ? Plot.ruleX(across, { ...grid, x: 'at' }) : Plot.ruleY(down, { ...grid, y: 'at' });
  const guides = y.names && y.names.length > 12 ? Plot.ruleY(down, { ...grid, y: 'at', strokeOpacity: 0.5 }) : null;
  return [lines, guides, Plot.frame({ anchor: 'bottom', stroke: theme.muted, strokeWidth: 0.8 })];
}

function captions(texts: Record<'title' | 'x' | 'y', string>, left: number, bottom: number): Plot.Markish {
  const caption = (text: string, options: Plot.TextOptions): Plot.Markish =>
    text ? Plot.text([text], { lineHeight: 1.1, ...options }) : null;
  return [
    caption(texts.title, { frameAnchor: 'top-left', lineAnchor: 'bottom', dy: -7, fontWeight: 'bold' }),
    caption(texts.x, { frameAnchor: 'bottom', dy: bottom - 5 }),
    caption(texts.y, { frameAnchor: 'left', dx: 2 - left, rotate: -90, textAnchor: 'middle', lineAnchor: 'top' }),
  ];
}

function mapSheet(
  { x: { to: across = 1 }, y: { to: down = 1 }, marks }: Chart,
  { width, stretch }: Frame,
  theme: Theme,
): Sheet {
  const scale = Math.min((width - 8) / across, Math.max(LEAST_HEIGHT, stretch * TALLEST_MAP) / down);
  const side = (width - scale * across) / 2;
  return {
    width,
    height: Math.ceil(scale * down) + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: side,
    marginRight: side,
    x: { type: 'linear', domain: [0, across], axis: null },
    y: { type: 'linear', domain: [0, down], axis: null },
    marks: marks.map((mark) => drawMark(mark, theme, { x: scale, y: scale })),
  };
}

/** Charts that must line up are given the same `left` margin, `leastRight` margin and lines for their titles. */
export function chartSheet(
  chart: Chart,
  frame: Frame,
  left: number,
  theme: Theme,
  leastRight = 10,
  titleLines = 1,
): Sheet {
  const { width } = frame;
  if (chart.isMap) return mapSheet(chart, frame, theme);
  const [xDomain, yDomain] = [domainOf(chart, 'x'), domainOf(chart, 'y')];
  const height = innerHeight(chart, frame);
  const ends = endNames(chart, yDomain, height, width);
  const outermost = ticksOf(chart, 'x', width - left, SLANTED_WIDTH).at(-1)?.name ?? '';
  const right = Math.ceil(
    Math.max(
      ends.length > 0 ? widest(namesOf(ends)) + LEADER + 6 : leastRight,
      chart.x.names ? 0 : textWidth(outermost) / 2 + 2,
    ),
  );
  const length = Math.min(width - left - right, 80 * (chart.x.names?.length ?? Infinity));
  const across = ticksOf(chart, 'x', length, Math.min(SLANTED_WIDTH, left / SLANT));
  const down = yTicks(chart, frame);
  const slanted = chart.x.names && widest(namesOf(across)) + 6 > length / across.length;
  const texts = {
    title: chart.title ? inLines(chart.title, (width - left) / BOLDNESS, titleLines) : '',
    x: axisTitle(chart.x.label, length),
    y: axisTitle(chart.y.label, height + LINE_HEIGHT),
  };
  const top = chart.title ? titleLines * (FONT_SIZE + 1) + 19 : 8;
  const bottom = Math.ceil(
    24 + (slanted ? SLANT * widest(namesOf(across)) : 0) + (texts.x ? 8 + lineCount(texts.x) * (FONT_SIZE + 1) : 0),
  );
  const resolution = { x: length / (xDomain[1] - xDomain[0]), y: height / Math.abs(yDomain[1] - yDomain[0]) };
  const lettering = (names?: string[]): Plot.AxisOptions => ({ fill: names ? theme.ink : theme.muted, tickPadding: 5 });
  return {
    width,
    height: top + height + bottom,
    marginTop: top,
    marginBottom: bottom,
    marginLeft: left,
    marginRight: width - left - length,
    x: { type: 'linear', domain: xDomain },
    y: { type: 'linear', domain: yDomain },
    marks: [
      backdrop(chart, across, down, theme),
      Plot.axisX({
        ...tickOptions(across),
        ...lettering(chart.x.names),
        stroke: theme.muted,
        tickSize: chart.x.names ? 0 : 4,
        tickRotate: slanted ? -45 : 0,
      }),
      Plot.axisY({ ...tickOptions(down), ...lettering(chart.y.names), tickSize: 0, lineHeight: 1.1 }),
      chart.marks.map((mark) =>
        drawMark(chart.x.isCut || chart.y.isCut ? cutTo(mark, xDomain, yDomain) : mark, theme, resolution),
      ),
      endMarks(ends, xDomain[1] + LEADER / resolution.x, theme),
      captions(texts, left, bottom),
    ],
  };
}
