// A model's effects, whatever options its estimator has for them. The window imports this file.
import { applicable, isGiven, unmetCondition } from '../../../base/fields.ts';
import { isSame, picked } from '../../../base/records.ts';
import { quoteName } from '../../../data/expression/print.ts';
import { unitNameOf, type PanelNames } from '../../../data/index-columns.ts';
import type { EffectKind } from '../../../model/declaring/taken-effects.ts';
import type { EstimatorEntry } from '../../requests/catalogue.ts';

export type Options = Record<string, unknown>;

export interface Effects {
  kind: EffectKind;
  /** As `absorb` names them. The unit is among them unless it was left out on purpose. */
  sets: string[];
}

/** Options, and terms for the formula. */
export interface Written {
  options: Options;
  terms?: string[];
}

/** Without a time column, the periods have no name that `absorb` could take. */
export function usualSets(panel: PanelNames): Record<'unit' | 'period' | 'trend', string> {
  const [unit, period] = [unitNameOf(panel), panel.time ?? 'period'];
  return { unit, period, trend: `${unit}[${period}]` };
}

/** The options that list the effects, as opposed to those that choose their kind. */
export function listingKeys({ takesEffects: { periods, periodsAlone, trends }, fields }: EstimatorEntry): string[] {
  return [...Object.keys({ ...periods, ...periodsAlone, ...trends }), ...('absorb' in fields ? ['absorb'] : [])];
}

export const effectKeys = (estimator: EstimatorEntry): string[] => [
  ...new Set(estimator.takesEffects.units.flatMap(({ set = {} }) => Object.keys(set))),
  ...listingKeys(estimator),
];

export const hasOneKind = ({ takesEffects: { units } }: EstimatorEntry): boolean => units.length === 1;

export function readEffects(options: Options, { takesEffects, fields }: EstimatorEntry, panel: PanelNames): Effects {
  const { units, periods, periodsAlone, trends } = takesEffects;
  const holds = (set?: Options): boolean =>
    set !== undefined &&
    Object.entries(set).every(
      ([key, value]) =>
        (options[key] ?? fields[key].default) === value && !unmetCondition(fields[key], fields, options),
    );
  const kind = units.find(({ set = {} }) => holds(set))?.kind ?? 'none';
  const { absorb } = applicable(options, fields);
  if (isGiven(absorb)) return { kind, sets: absorb as string[] };
  const { unit, period, trend } = usualSets(panel);
  if (holds(periodsAlone)) return { kind, sets: [period] };
  return { kind, sets: [unit, ...(holds(periods) ? [period] : []), ...(holds(trends) ? [trend] : [])] };
}

/** Its ways with that kind. Failing those, random effects are nearer to fixed ones than none, or else its default serves. */
function waysWith(wanted: EffectKind, estimator: EstimatorEntry, panel: PanelNames): Options[] {
  const { units } = estimator.takesEffects;
  const nearest = [wanted, ...(wanted === 'fixed' ? ['random'] : []), readEffects({}, estimator, panel).kind];
  const kind = nearest.find((each) => units.some((way) => way.kind === each));
  return units.flatMap((way) => (way.kind === kind ? [way.set ?? {}] : []));
}

/** The options that might list `sets`, the plainest first. */
function listings(sets: string[], { takesEffects, fields }: EstimatorEntry, panel: PanelNames): Options[] {
  const { periods, periodsAlone, trends } = takesEffects;
  const { period } = usualSets(panel);
  const ofPeriods = [{}, periods, isSame(sets, [period]) && periodsAlone].filter((set) => set !== undefined);
  const takesSlopes = fields.absorb?.control === 'effects-and-slopes';
  const absorb = sets.filter((set) => (takesSlopes || !set.endsWith(']')) && (panel.time || set !== period));
  return [
    // As in the form, trends are absorbed where they can be.
    ...[{}, takesSlopes ? {} : trends].flatMap((trend) => ofPeriods.map((set) => ({ ...set, ...trend }))),
    ...(fields.absorb && absorb.length > 0 ? [{ absorb }] : []),
  ];
}

interface Circumstances {
  panel: PanelNames;
  /** The model's other options, of which as many as possible should apply. */
  others: Options;
  mayAddIndicators: boolean;
  /** Set to keep the way that `others` take with the units' effects. */
  keepsWay?: boolean;
}

/** The way that loses the fewest effects and other options. */
export function writeEffects(
  { kind, sets }: Effects,
  estimator: EstimatorEntry,
  { panel, others, mayAddIndicators, keepsWay }: Circumstances,
): Written {
  const { fields, takesEffects } = estimator;
  const { period } = usualSets(panel);
  const indicators = mayAddIndicators && takesEffects.takesIndicators && panel.time && `factor(${quoteName(period)})`;
  const candidates = (keepsWay ? [{}] : waysWith(kind, estimator, panel)).flatMap((way) => {
    const plain = listings(sets, estimator, panel).map((listing): Written => ({ options: { ...way, ...listing } }));
    return indicators ? [...plain, { options: way, terms: [indicators] }] : plain;
  });
  const costOf = ({ options, terms }: Written): number => {
    const all = { ...others, ...options };
    const live = applicable(all, fields);
    if (Object.keys(options).some((key) => live[key] === undefined)) return Infinity;
    const got = [...readEffects(all, estimator, panel).sets, ...(terms ? [period] : [])];
    const idle = Object.keys(others).filter((key) => Boolean(others[key]) && live[key] === undefined);
    const [lost, unasked] = [sets.filter((set) => !got.includes(set)), got.filter((set) => !sets.includes(set))];
    return lost.length + idle.length + unasked.length / 10;
  };
  const costs = candidates.map(costOf);
  const { options, terms } = candidates[costs.indexOf(Math.min(...costs))];
  const chosen = Object.keys(options).filter((key) => options[key] !== fields[key].default);
  return { options: picked(options, chosen), terms };
}
