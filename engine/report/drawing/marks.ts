import * as Plot from '@observablehq/plot';
import type { Box, Mark, Point } from '../../figures/figure.ts';
import { FONT_SIZE, oneLine, textWidth } from './lettering.ts';
import { dotPaint, penOf, type Pen, type Theme } from './palette.ts';

/** Pixels to a unit of each axis. */
export interface Resolution {
  x: number;
  y: number;
}

const MOST_BACKED = 320;
const XY = { x: 'x', y: 'y' };
const SPAN = { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2' };

function tooltips(data: readonly { name?: string }[]): { title?: string[] } {
  return data.some(({ name }) => name) ? { title: data.map(({ name = '' }) => oneLine(name)) } : {};
}

function drawPoints(data: Point[], pen: Pen, theme: Theme, cloud = false): Plot.Markish {
  const sparse = data.length <= 300;
  const look = cloud
    ? { r: sparse ? 2.4 : 1.7, fillOpacity: sparse ? 0.55 : 0.35 }
    : { r: data.length > 60 ? 2.2 : 3.4 };
  // A property, not an attribute, so that the window finds a point's row and files are without it.
  const render: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    [...(group?.childNodes ?? [])].forEach((dot, i) => Object.assign(dot, { point: data[index[i]] }));
    return group;
  };
  return Plot.dot(data, { ...XY, ...tooltips(data), ...look, ...dotPaint(pen, theme), symbol: pen.symbol, render });
}

/** A faint cloud would hide its outliers, so points over five standard deviations out are drawn in full. */
function drawCloud(data: Point[], pen: Pen, theme: Theme): Plot.Markish {
  const axes = (['x', 'y'] as const).map((axis) => {
    const centre = data.reduce((total, point) => total + point[axis], 0) / data.length;
    const squares = data.reduce((total, point) => total + (point[axis] - centre) ** 2, 0);
    return { axis, centre, reach: 5 * Math.sqrt(squares / data.length) };
  });
  const isFar = (point: Point): boolean =>
    axes.some(({ axis, centre, reach }) => Math.abs(point[axis] - centre) > reach);
  const [far, near] = [data.filter(isFar), data.filter((point) => !isFar(point))];
  return [drawPoints(near, pen, theme, true), far.length > 0 ? drawPoints(far, pen, theme) : null];
}

function drawLine({ pieces, role, name }: Mark & { kind: 'line' }, { colour, dash }: Pen): Plot.Markish {
  const [strokeWidth, opacity] = role === 'context' ? [0.9, 0.55] : [2, 1];
  const joined = pieces.flatMap((piece, z) => (piece.length > 1 ? piece.map((point) => ({ ...point, z })) : []));
  const lone = pieces.filter((piece) => piece.length === 1).flat();
  const shared = { ...XY, opacity, title: name === undefined ? undefined : () => oneLine(name) };
  return [
    Plot.line(joined, { ...shared, z: 'z', stroke: colour, strokeWidth, strokeDasharray: dash }),
    Plot.dot(lone, { ...shared, fill: colour, r: strokeWidth + 1 }),
  ];
}

function drawBoxes(data: Box[], { colour, fill = colour }: Pen, theme: Theme, resolution: Resolution): Plot.Markish {
  const widthOf = ({ x1, x2 }: Box): number => Math.abs(x2 - x1) * resolution.x;
  const heightOf = ({ y1, y2 }: Box): number => Math.abs(y2 - y1) * resolution.y;
  const texts = data.flatMap((box) => {
    const text = box.texts?.find((candidate) => textWidth(candidate) + 3 <= widthOf(box));
    return text && heightOf(box) >= FONT_SIZE ? [{ x: (box.x1 + box.x2) / 2, y: (box.y1 + box.y2) / 2, text }] : [];
  });
  // Boxes are set apart by a hairline of paper only where that does not swallow them.
  const [across, down] = [widthOf, heightOf].map((size) => (data.every((box) => size(box) > 7) ? 0.5 : 0));
  const insets = { insetLeft: across, insetRight: across, insetTop: down, insetBottom: down };
  const fillOpacity = data.map(({ shade = 1 }) => shade);
  return [
    // Paper beneath keeps the grid from showing through. Maps, which have many boxes, have no grid.
    data.length <= MOST_BACKED ? Plot.rect(data, { ...SPAN, ...insets, fill: theme.paper }) : null,
    Plot.rect(data, { ...SPAN, ...tooltips(data), ...insets, fill, fillOpacity }),
    Plot.text(texts, { ...XY, text: 'text', fill: theme.ink, pointerEvents: 'none' }),
  ];
}

export function drawMark(mark: Mark, theme: Theme, resolution: Resolution): Plot.Markish {
  const pen = penOf(mark.role, theme);
  switch (mark.kind) {
    case 'points':
      return (mark.cloud ? drawCloud : drawPoints)(mark.data, pen, theme);
    case 'line':
      return drawLine(mark, pen);
    case 'band':
      return Plot.areaY(mark.data, { x: 'x', y1: 'low', y2: 'high', fill: pen.colour, fillOpacity: 0.18 });
    case 'segments': {
      const look = mark.data.length > 150 ? { strokeWidth: 1, strokeOpacity: 0.5 } : { strokeWidth: 1.4 };
      return Plot.link(mark.data, { ...SPAN, ...look, stroke: pen.colour });
    }
    case 'boxes':
      return drawBoxes(mark.data, pen, theme, resolution);
    case 'areas': {
      const shapes = mark.data.map(({ rings }) => ({
        type: 'Polygon',
        coordinates: rings.map((ring) => [...ring, ring[0]].map(({ x, y }) => [x, y])),
      }));
      return Plot.geo(shapes, {
        ...tooltips(mark.data),
        fill: pen.colour,
        fillOpacity: mark.data.map(({ shade }) => shade),
        stroke: theme.muted,
        strokeWidth: shapes.length > 500 ? 0.15 : 0.5,
      });
    }
    case 'rule':
      return (mark.axis === 'x' ? Plot.ruleX : Plot.ruleY)([mark.at], { stroke: pen.colour, strokeDasharray: '4 3' });
  }
}
