// One chart: its size, margins, axes and marks.
import * as Plot from '@observablehq/plot';
import type { Chart, Point, Tick } from '../../figures/figure.ts';
import { FONT_SIZE, LINE_HEIGHT, shortened, textWidth, widest } from './lettering.ts';
import { drawMark } from './marks.ts';
import type { Theme } from './palette.ts';
import { domainOf, ticksOf, type Domain } from './scales.ts';

export type Sheet = Plot.PlotOptions & { height: number };

/** The end of a line, and the height `at` which its name stands. */
type EndName = Point & Tick;

const TALLEST_MAP = 440;
const LEADER = 14;
const NAME_SHARE = 0.34;
const SLANTED_WIDTH = 120;
const SLANT = Math.SQRT1_2;

const namesOf = (ticks: Tick[]): string[] => ticks.map(({ name }) => name);

function innerHeight({ x, y }: Chart, width: number, small: boolean): number {
  if (!y.names) return Math.round(small ? Math.min(130, 0.5 * width) : Math.min(320, Math.max(190, 0.48 * width)));
  const rows = y.names.length;
  const dodged = Math.max(1, y.lanes ?? 1);
  const usual = small ? 18 : Math.min(x.names ? 44 : 34, Math.max(14, 400 / rows));
  return Math.round(rows * Math.max(usual, dodged > 1 ? 11 * (dodged + 1) : 0));
}

export function leftMargin(chart: Chart, width: number, small: boolean): number {
  if (chart.isMap) return 0;
  const ticks = ticksOf(chart, 'y', innerHeight(chart, width, small), NAME_SHARE * width);
  return Math.ceil(widest(namesOf(ticks)) + 12 + (chart.y.label ? LINE_HEIGHT + 6 : 0));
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

function captions({ title, x, y }: Chart, width: number, height: number, left: number, bottom: number): Plot.Markish {
  const caption = (text: string | undefined, room: number, options: Plot.TextOptions): Plot.Markish =>
    text ? Plot.text([shortened(text, room)], options) : null;
  return [
    caption(title, width / 1.15, { frameAnchor: 'top-left', dy: -LINE_HEIGHT - 2, fontWeight: 'bold' }),
    caption(x.label, width, { frameAnchor: 'bottom', dy: bottom - 5 }),
    caption(y.label, height, { frameAnchor: 'left', dx: 8 - left, rotate: -90, textAnchor: 'middle' }),
  ];
}

function mapSheet({ x: { to: across = 1 }, y: { to: down = 1 }, marks }: Chart, width: number, theme: Theme): Sheet {
  const scale = Math.min((width - 8) / across, TALLEST_MAP / down);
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

/** Charts that must line up are given one `leastRight` margin. */
export function chartSheet(
  chart: Chart,
  width: number,
  left: number,
  small: boolean,
  theme: Theme,
  leastRight = 10,
): Sheet {
  if (chart.isMap) return mapSheet(chart, width, theme);
  const [xDomain, yDomain] = [domainOf(chart, 'x'), domainOf(chart, 'y')];
  const height = innerHeight(chart, width, small);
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
  const down = ticksOf(chart, 'y', height, NAME_SHARE * width);
  const slanted = chart.x.names && widest(namesOf(across)) + 6 > length / across.length;
  const top = chart.title ? LINE_HEIGHT + 16 : 8;
  const bottom = Math.ceil(24 + (slanted ? SLANT * widest(namesOf(across)) : 0) + (chart.x.label ? 20 : 0));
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
      Plot.axisY({ ...tickOptions(down), ...lettering(chart.y.names), tickSize: 0 }),
      chart.marks.map((mark) => drawMark(mark, theme, resolution)),
      endMarks(ends, xDomain[1] + LEADER / resolution.x, theme),
      captions(chart, length, height, left, bottom),
    ],
  };
}
