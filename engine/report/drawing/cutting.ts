// Marks cut to the ends of their axes. Clipping paths would do it too, but word processors draw them unreliably.
import type { Mark, Point } from '../../figures/figure.ts';
import type { Domain } from './scales.ts';

const clamped = (value: number, [from, to]: Domain): number =>
  Math.min(Math.max(from, to), Math.max(Math.min(from, to), value));

/** The part of the way from `a` to `b` that lies inside, if any (Liang and Barsky 1984). */
function inside(a: Point, b: Point, domains: Record<'x' | 'y', Domain>): [Point, Point] | undefined {
  let [enters, leaves] = [0, 1];
  for (const along of ['x', 'y'] as const) {
    const distance = b[along] - a[along];
    if (distance === 0 && clamped(a[along], domains[along]) !== a[along]) return undefined;
    if (distance === 0) continue;
    const crossings = domains[along].map((end) => (end - a[along]) / distance);
    [enters, leaves] = [Math.max(enters, Math.min(...crossings)), Math.min(leaves, Math.max(...crossings))];
  }
  const at = (share: number): Point => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) });
  return enters <= leaves ? [enters === 0 ? a : at(enters), leaves === 1 ? b : at(leaves)] : undefined;
}

/** A line falls into pieces where it leaves the frame. */
function piecesInside(line: Point[], domains: Record<'x' | 'y', Domain>): Point[][] {
  if (line.length === 1) return inside(line[0], line[0], domains) ? [line] : [];
  const pieces: Point[][] = [];
  for (let i = 1; i < line.length; i++) {
    const part = inside(line[i - 1], line[i], domains);
    if (part && pieces.at(-1)?.at(-1) === part[0]) pieces[pieces.length - 1].push(part[1]);
    else if (part) pieces.push(part);
  }
  return pieces;
}

export function cutTo(mark: Mark, x: Domain, y: Domain): Mark {
  const domains = { x, y };
  switch (mark.kind) {
    case 'points':
      return { ...mark, data: mark.data.filter((point) => inside(point, point, domains)) };
    case 'line':
      return { ...mark, pieces: mark.pieces.flatMap((piece) => piecesInside(piece, domains)) };
    case 'segments': {
      const parts = mark.data.map((span) => inside({ x: span.x1, y: span.y1 }, { x: span.x2, y: span.y2 }, domains));
      return {
        ...mark,
        data: parts.flatMap((ends) => (ends ? { x1: ends[0].x, y1: ends[0].y, x2: ends[1].x, y2: ends[1].y } : [])),
      };
    }
    case 'boxes': {
      const cut = mark.data.map((box) => ({
        ...box,
        x1: clamped(box.x1, x),
        x2: clamped(box.x2, x),
        y1: clamped(box.y1, y),
        y2: clamped(box.y2, y),
      }));
      return { ...mark, data: cut.filter(({ x1, x2, y1, y2 }) => x1 !== x2 && y1 !== y2) };
    }
    case 'band': {
      const edge = (side: 'low' | 'high'): Point[] =>
        piecesInside(
          mark.data.map((row) => ({ x: row.x, y: row[side] })),
          { x, y: [-Infinity, Infinity] },
        ).flat();
      const highs = edge('high');
      return {
        ...mark,
        data: edge('low').map((low, i) => ({ x: low.x, low: clamped(low.y, y), high: clamped(highs[i].y, y) })),
      };
    }
    case 'rule':
      return clamped(mark.at, domains[mark.axis]) === mark.at ? mark : { kind: 'segments', role: mark.role, data: [] };
    case 'areas':
      return mark;
  }
}
