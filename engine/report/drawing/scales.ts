// The ends of an axis, and the ticks that fit along it.
import type { Axis, Chart, Mark, Tick } from '../../figures/figure.ts';
import { roundStep, roundTicks } from '../../figures/round-numbers.ts';
import { LINE_HEIGHT, shortened, widest } from './lettering.ts';

export type Domain = [from: number, to: number];

const PADDING = 0.04;
const TICK_GAP = 14;
const WIDEST_TICK = 130;
/** Strides that keep to the same quarter or month of the year. */
const CALENDAR_STRIDES = [1, 2, 4, 6, 12, 24, 36, 48, 60, 120];

export function coordinates(mark: Mark, along: 'x' | 'y'): number[] {
  switch (mark.kind) {
    case 'points':
      return mark.data.map((point) => point[along]);
    case 'line':
      return mark.pieces.flat().map((point) => point[along]);
    case 'band':
      return mark.data.flatMap(({ x, low, high }) => (along === 'x' ? [x] : [low, high]));
    case 'areas':
      return [];
    case 'rule':
      return mark.axis === along ? [mark.at] : [];
    default:
      return mark.data.flatMap((span) => [span[`${along}1`], span[`${along}2`]]);
  }
}

export function domainOf(chart: Chart, along: 'x' | 'y'): Domain {
  const { names, from, to } = chart[along];
  if (names) return along === 'x' ? [-0.5, names.length - 0.5] : [names.length - 0.5, -0.5];
  const values = chart.marks.flatMap((mark) => coordinates(mark, along));
  const low = from ?? values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = to ?? values.reduce((a, b) => Math.max(a, b), low);
  const flat = high - low <= 1e-12 * Math.abs(high);
  const padding = flat ? Math.abs(high) / 10 || 1 : PADDING * (high - low);
  return flat ? [low - padding, high + padding] : [from ?? low - padding, to ?? high + padding];
}

function numberTicks({ whole }: Axis, [from, to]: Domain, length: number, room: (ticks: Tick[]) => number): Tick[] {
  const finest = (to - from) / Math.max(5, length / 36);
  for (let step = roundStep(whole ? Math.max(1, finest) : finest); ; step = roundStep(1.5 * step)) {
    const ticks = roundTicks(from, to, step);
    if ((length * step) / (to - from) >= room(ticks)) return ticks;
    // One tick gives no scale, so the outermost two are kept.
    if (roundTicks(from, to, roundStep(1.5 * step)).length < 2)
      return ticks.filter((_, i) => i === 0 || i === ticks.length - 1);
  }
}

/** Ever sparser selections: round years if the names are whole numbers, else evenly spaced ones. */
function* selections(ticks: Tick[]): Generator<Tick[]> {
  yield ticks;
  if (ticks.every(({ name }) => /^\d+$/.test(name))) {
    for (let step = 2; ; step = roundStep(1.5 * step)) {
      const round = ticks.filter(({ name }) => Number(name) % step === 0);
      if (round.length < 2) break;
      yield round;
    }
  }
  for (const stride of CALENDAR_STRIDES.filter((stride) => 3 * stride < ticks.length))
    yield ticks.filter((_, i) => i % stride === 0);
}

function namedTicks(all: Tick[], [from, to]: Domain, length: number): Tick[] {
  const ticks = all.map(({ at, name }) => ({ at, name: shortened(name, WIDEST_TICK) }));
  const least = ((widest(ticks.map(({ name }) => name)) + TICK_GAP) * (to - from)) / length;
  for (const chosen of selections(ticks)) {
    if (chosen.every(({ at }, i) => i === 0 || at - chosen[i - 1].at >= least)) return chosen;
  }
  const kept: Tick[] = [];
  for (const tick of ticks) if (tick.at - (kept.at(-1)?.at ?? -Infinity) >= least) kept.push(tick);
  return kept;
}

/** `length` is that of the axis in pixels, and `nameWidth` the most that a category's name may take. */
export function ticksOf(chart: Chart, along: 'x' | 'y', length: number, nameWidth: number): Tick[] {
  const axis = chart[along];
  if (axis.names) return axis.names.map((name, at) => ({ at, name: shortened(name, nameWidth) }));
  const domain = domainOf(chart, along);
  if (axis.ticks) return namedTicks(axis.ticks, domain, length);
  return numberTicks(axis, domain, length, (ticks) =>
    along === 'x' ? widest(ticks.map(({ name }) => name)) + TICK_GAP : 1.2 * LINE_HEIGHT,
  );
}
