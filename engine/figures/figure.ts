// A figure as plain JSON. It is already aggregated, so it stays small whatever the number of rows.

/** A series of the palette by number, the grey of what is only context, or the colour of text. */
export type Role = number | 'context' | 'ink';

export interface Tick {
  at: number;
  name: string;
}

/** Every axis is linear. With neither `names` nor `ticks` it shows round numbers. */
export interface Axis {
  label?: string;
  /** Categories at 0, 1, ..., from the left or from the top. Every one is shown. */
  names?: string[];
  /** How many series stand side by side within a category. */
  lanes?: number;
  /** Named places in ascending order, such as periods. As many are shown as fit. */
  ticks?: Tick[];
  /** Fixed ends. An end left out follows the marks. */
  from?: number;
  to?: number;
  /** Set where the user has fixed an end, so that marks may lie beyond it. */
  isCut?: boolean;
  /** Counts: no fractional ticks. */
  whole?: boolean;
}

export interface Point {
  x: number;
  y: number;
  /** Shown under the pointer. */
  name?: string;
  /** The row of the panel's table that it stands for. */
  row?: number;
}

/** The ends of a segment, or opposite corners of a box. */
export interface Span {
  x1: number;
  y1: number;
  x2: number;
  y2: number;
  name?: string;
}

export interface Box extends Span {
  /** The strength of the colour, from 0 to 1; full if left out. */
  shade?: number;
  /** The first of these that fits is printed in the box. */
  texts?: string[];
}

export type Mark = { role: Role } & (
  | { kind: 'points'; data: Point[]; cloud?: boolean }
  /** One line, broken between its pieces. With `endName` it is named in the right margin. */
  | { kind: 'line'; pieces: Point[][]; name?: string; endName?: boolean }
  | { kind: 'band'; data: { x: number; low: number; high: number }[] }
  | { kind: 'segments'; data: Span[] }
  | { kind: 'boxes'; data: Box[] }
  /** Each is filled by the even-odd rule, so a ring inside another is a hole. */
  | { kind: 'areas'; data: { rings: Point[][]; shade: number; name: string }[] }
  /** A reference line across the whole chart. */
  | { kind: 'rule'; axis: 'x' | 'y'; at: number }
);

export interface Chart {
  title?: string;
  x: Axis;
  y: Axis;
  /** No axes, and one scale for both directions. */
  isMap?: boolean;
  /** Later marks are drawn over earlier ones. */
  marks: Mark[];
}

export interface LegendKey {
  label: string;
  role: Role;
  glyph: 'point' | 'line' | 'box';
  shade?: number;
}

/** How a figure is printed. */
export interface Look {
  /** In millimetres. Without a height, it has the one that suits its charts. */
  width: number;
  height?: number;
  /** In points. */
  fontSize: number;
  colours: 'colour' | 'black-and-white';
  legend: 'top' | 'bottom' | 'right' | 'none';
  /** Whether a file has the title and the note inside the picture. */
  isCaptioned: boolean;
}

export interface Figure {
  look?: Look;
  /** For a figure of terms: all that it could show. */
  terms?: { term: string; title: string }[];
  /** Set for one that says more than the table of estimates, and so stands above it. */
  leads?: boolean;
  /** Set for one that a report takes only when asked. */
  isRoutine?: boolean;
  /** Unique within one result, and fit for a file name. */
  id: string;
  /** Unique within an analysis, whose `figureTitles` go by it. */
  key?: string;
  title: string;
  /** How to read it. Says so if the figure shows a subset or bins. */
  note: string;
  /** One sentence for those who cannot see it. */
  alt: string;
  legend: LegendKey[];
  /** Set if the charts stand above one another at full width, as when they share their x. */
  isStacked?: boolean;
  /** The charts in each row of the grid, where its rows and columns have a meaning. */
  columns?: number;
  /** Several are laid out in a grid. */
  charts: Chart[];
}

/** No figure holds more points, segments and boxes than this. */
export const MOST_ELEMENTS = 5000;

/** The series that the palette tells apart. */
export const SERIES_COUNT = 6;

export function zeroRule(axis: 'x' | 'y'): Mark {
  return { kind: 'rule', role: 'context', axis, at: 0 };
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** An upright line for each estimate's interval. */
export function intervalBars(
  role: Role,
  rows: { x: number; estimate: number; ciLow?: number; ciHigh?: number }[],
): Mark {
  const data = rows.map(({ x, estimate, ciLow = estimate, ciHigh = estimate }) => ({
    x1: x,
    x2: x,
    y1: ciLow,
    y2: ciHigh,
  }));
  return { kind: 'segments', role, data };
}
