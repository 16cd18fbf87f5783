// What stands above and below the charts, placed in pixels.
import * as Plot from '@observablehq/plot';
import type { LegendKey } from '../../figures/figure.ts';
import type { Sheet } from './chart.ts';
import { BOLDNESS, FONT_SIZE, shortened, textWidth, wrapped } from './lettering.ts';
import { dotPaint, penOf, type Theme } from './palette.ts';

const KEY_HEIGHT = 19;
const GLYPH_WIDTHS = { point: 10, line: 28, box: 14 };

export function pixelSheet(width: number, height: number, marks: Plot.Markish[]): Sheet {
  const identity = { type: 'identity', axis: null } as const;
  return { width, height, margin: 0, x: identity, y: identity, marks };
}

function glyph({ glyph: kind, role, shade = 1 }: LegendKey, x: number, y: number, theme: Theme): Plot.Markish {
  const pen = penOf(role, theme);
  const { colour, fill = colour, dash, symbol } = pen;
  const [x1, x2] = [x + 1, x + GLYPH_WIDTHS[kind]];
  const opacity = role === 'context' && kind !== 'box' ? 0.55 : shade;
  if (kind === 'point') return Plot.dot([[x + 5, y]], { ...dotPaint(pen, theme), opacity, symbol, r: 3.4 });
  if (kind === 'box') return Plot.rect([0], { x1, x2, y1: y - 6, y2: y + 6, fill, opacity });
  const strokeWidth = role === 'context' ? 0.9 : 2;
  const look = { stroke: colour, strokeDasharray: dash, strokeLinecap: 'round', strokeWidth, opacity };
  return Plot.ruleY([y], { x1, x2, ...look });
}

/** The width of the keys one under another. */
export const legendWidth = (keys: LegendKey[]): number =>
  Math.ceil(Math.max(0, ...keys.map(({ glyph: kind, label }) => GLYPH_WIDTHS[kind] + 7 + textWidth(label))));

export function legendSheet(keys: LegendKey[], width: number, theme: Theme, isColumn = false): Sheet {
  let [x, row] = [0, 0];
  const marks = keys.map((key) => {
    const indent = GLYPH_WIDTHS[key.glyph] + 6;
    const label = shortened(key.label, width - indent);
    if (x > 0 && (isColumn || x + indent + textWidth(label) > width)) [x, row] = [0, row + 1];
    const [start, y] = [x, (row + 0.5) * KEY_HEIGHT];
    x += indent + textWidth(label) + 16;
    return [glyph(key, start, y, theme), Plot.text([[start + indent, y]], { text: [label], textAnchor: 'start' })];
  });
  return pixelSheet(width, keys.length > 0 ? (row + 1) * KEY_HEIGHT + 6 : 0, marks);
}

export function paragraphSheet(text: string, width: number, style: 'title' | 'note', theme: Theme): Sheet {
  const [fontSize, boldness] = style === 'title' ? [FONT_SIZE + 2, BOLDNESS] : [FONT_SIZE, 1];
  const lines = wrapped(text, width / boldness, fontSize);
  const leading = Math.round(1.4 * fontSize);
  const look = style === 'title' ? { fontWeight: 'bold' } : { fill: theme.muted };
  const places = lines.map((_, i) => [0, (i + 0.5) * leading + (style === 'note' ? 6 : 0)]);
  const mark = Plot.text(places, { text: lines, textAnchor: 'start', fontSize, ...look });
  return pixelSheet(width, lines.length > 0 ? lines.length * leading + 6 : 0, [mark]);
}
