// Whether the units have periods enough for a long-run method.
import { Refusal } from '../../base/refusal.ts';
import { counted, grouped } from '../../base/wording.ts';
import type { Sample } from '../../data/sample.ts';
import { range } from '../../numerics/algebra/vectors.ts';

/** Below this many periods a unit, estimates of the long run are biased enough to mislead. */
export const ENOUGH_PERIODS = 20;

/** Refuses an order that no unit could carry, before its columns are made. */
export function requireReach({ units }: Sample, periods: number, field: string): void {
  if (periods < range(units.sizes).max) return;
  const message = `The series are too short: there are too few periods to reach over ${grouped(periods)}. Ask for fewer.`;
  throw new Refusal('too-few-periods', message, { field });
}

export function shortPanelWarning({ size, units }: Sample): string[] {
  const periods = Math.round(size / units.count);
  if (periods >= ENOUGH_PERIODS) return [];
  return [
    `With about ${counted(periods, 'usable period')} for each unit, the estimates may be badly biased. This method needs ${ENOUGH_PERIODS} or more.`,
  ];
}
