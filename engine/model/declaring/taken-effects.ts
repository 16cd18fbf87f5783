// The effects that an estimator can take, and the options that choose them. A model keeps its effects by this when its estimator changes.

export type EffectKind = 'fixed' | 'random' | 'none';
type Settings = Record<string, string | boolean>;

/** Any further effects go by the option `absorb`, where it has one. */
export interface TakenEffects {
  /** Its ways with the units' effects. Among those of one kind, the first that loses nothing is taken. */
  units: readonly { kind: EffectKind; set?: Settings }[];
  /** Empty where it always allows for what is common to a period. */
  periods?: Settings;
  periodsAlone?: Settings;
  /** A trend for each unit. */
  trends?: Settings;
  /** Set if indicators in the formula can stand for period effects. */
  takesIndicators?: boolean;
}

export const FIXED: TakenEffects = { units: [{ kind: 'fixed' }] };
export const TWO_WAY = { periods: { effects: 'twoway' } };
export const EITHER_WAY = { ...TWO_WAY, periodsAlone: { effects: 'time' } };
export const TRENDS = { trends: { trend: true } };
export const DEMEANED = { ...FIXED, periods: { demean: true } };

export const withIndicators = (kind: EffectKind): TakenEffects => ({ units: [{ kind }], takesIndicators: true });

/** `kinds` gives the kind for each value of the option. */
export function unitsBy(option: string, kinds: Record<string, EffectKind>): TakenEffects['units'] {
  return Object.entries(kinds).map(([value, kind]) => ({ kind, set: { [option]: value } }));
}
