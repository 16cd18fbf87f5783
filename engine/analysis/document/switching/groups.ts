// The groups of options that mean the same under any estimator, though each estimator spells them its own way.
// The window imports this file.
import { applicable, isGiven, type Field } from '../../../base/fields.ts';
import { isSame, picked } from '../../../base/records.ts';
import { listed } from '../../../base/wording.ts';
import { quoteName } from '../../../data/expression/print.ts';
import type { TitleOf } from '../../../data/expression/words.ts';
import type { PanelNames } from '../../../data/index-columns.ts';
import type { CovarianceSpec } from '../../../model/covariance/declaration.ts';
import { effectName } from '../../../report/titles.ts';
import type { Catalogue, EstimatorEntry } from '../../requests/catalogue.ts';
import { effectKeys, hasOneKind, readEffects, usualSets, writeEffects, type Options, type Written } from './effects.ts';

export interface Setting {
  catalogue: Catalogue;
  panel: PanelNames;
  /** Set where an indicator for each period would swamp the model. */
  hasManyPeriods?: boolean;
}

/** A group's options under one estimator. */
export interface Stop extends Written {
  estimator: EstimatorEntry;
}

/** What the groups before this one have become. */
export interface Context extends Setting {
  others: Options;
  /** A treatment that is a regressor measures a difference in differences only beside period effects. */
  needsPeriods: boolean;
}

export interface Group {
  part: string;
  /** Set where even no options at all say something, which another estimator's defaults would not. */
  isAlwaysSet?: boolean;
  /** Set if its term is what the model is about, and so comes first. */
  isTreatment?: boolean;
  keysOf(estimator: EstimatorEntry): string[];
  /** `trail` leads from where the user last set the group to the estimator that is being left. */
  write(trail: Stop[], to: EstimatorEntry, context: Context): Written;
  /** False where a former stop will not do any more. */
  stillServes?(stop: Stop, context: Context): boolean;
  /** In words, what the user set and the present estimator lacks. */
  lost(origin: Stop, now: Stop, setting: Setting, titleOf: TitleOf): string[];
}

export const fits = (field: Field | undefined, value: unknown): boolean =>
  field !== undefined && (!field.choices || field.control !== 'choice' || String(value) in field.choices);

const keysIfAll =
  (...keys: string[]): Group['keysOf'] =>
  ({ fields }) =>
    keys.every((key) => key in fields) ? keys : [];

const titles = (names: unknown, titleOf: TitleOf): string => listed([names as string].flat().map(titleOf), 3);

const treatment: Group = {
  part: 'the treatment',
  isTreatment: true,
  keysOf: keysIfAll('treatment', 'firstTreated'),
  write([{ options }], to) {
    if (treatment.keysOf(to).length > 0) return { options };
    return { options: {}, terms: typeof options.treatment === 'string' ? [quoteName(options.treatment)] : [] };
  },
  lost: ({ options: { firstTreated } }, now, _, titleOf) =>
    firstTreated && !now.options.firstTreated ? [`the treatment from ${titles(firstTreated, titleOf)}`] : [],
};

/** A dynamic estimator finds instruments among the lags, so there either list may stand alone. */
const needsBothLists = ({ fields }: EstimatorEntry): boolean => !('predetermined' in fields);

const instruments: Group = {
  part: 'the instruments',
  keysOf: keysIfAll('endogenous', 'instruments'),
  write([{ options, estimator }], to) {
    const isWhole = isGiven(options.endogenous) && isGiven(options.instruments);
    const serves = isWhole || needsBothLists(estimator) || !needsBothLists(to);
    return { options: serves && instruments.keysOf(to).length > 0 ? options : {} };
  },
  lost({ options }, now, _, titleOf) {
    if (isSame(options, now.options)) return [];
    if (isGiven(options.instruments)) return [`the instruments (${titles(options.instruments, titleOf)})`];
    return isGiven(options.endogenous) ? [`${titles(options.endogenous, titleOf)} as endogenous`] : [];
  },
};

function errorFields({ errorFields: own }: EstimatorEntry, type: string, catalogue: Catalogue): Record<string, Field> {
  return own?.[type] ?? catalogue.covariances.find(({ id }) => id === type)?.fields ?? {};
}

/** "Robust" errors of GMM are clustered, and those of least squares are not. So a default type is no choice to carry over. */
function chosenErrors({ options, estimator }: Stop): CovarianceSpec | undefined {
  const vcov = options.vcov as CovarianceSpec | undefined;
  return vcov?.type === 'cluster' || vcov?.type !== estimator.covariances[0] ? vcov : undefined;
}

const errors: Group = {
  part: 'the errors',
  keysOf: () => ['vcov'],
  write([origin], to, { catalogue }) {
    const vcov = chosenErrors(origin);
    if (!vcov || !to.covariances.includes(vcov.type)) return { options: {} };
    const [there, here] = [origin.estimator, to].map((estimator) => errorFields(estimator, vcov.type, catalogue));
    const shared = Object.entries(vcov).flatMap(([key, value]) =>
      fits(here[key], value) && here[key].label === there[key]?.label ? key : [],
    );
    return { options: { vcov: picked(applicable(picked(vcov as Options, ['type', ...shared]), here)) } };
  },
  lost(origin, now, { catalogue, panel }, titleOf) {
    const [vcov, kept] = [chosenErrors(origin), now.options.vcov as CovarianceSpec | undefined];
    if (vcov?.type === 'cluster') {
      const by = [vcov.by ?? []].flat();
      const isKept = by.every((name) => name === usualSets(panel).unit) || kept?.by !== undefined;
      return isKept ? [] : [`the clusters by ${titles(by, titleOf)}`];
    }
    const label = catalogue.covariances.find(({ id }) => id === vcov?.type)?.label;
    return label && !kept ? [`the standard errors (${label})`] : [];
  },
};

const setsAt = ({ options, terms = [], estimator }: Stop, panel: PanelNames): string[] => [
  ...readEffects(options, estimator, panel).sets,
  ...terms.map(() => usualSets(panel).period),
];

const effects: Group = {
  part: 'the effects',
  isAlwaysSet: true,
  keysOf: effectKeys,
  write(trail, to, { panel, others, needsPeriods, hasManyPeriods }) {
    // To choose an estimator with one kind of effects is to choose that kind.
    const chooser = trail.findLast(({ estimator }) => hasOneKind(estimator)) ?? trail[0];
    const { kind } = readEffects(chooser.options, chooser.estimator, panel);
    const sets = [...new Set([...setsAt(trail[0], panel), ...(needsPeriods ? [usualSets(panel).period] : [])])];
    return writeEffects({ kind, sets }, to, { panel, others, mayAddIndicators: !hasManyPeriods });
  },
  stillServes: (stop, { panel, needsPeriods }) =>
    !needsPeriods || setsAt(stop, panel).includes(usualSets(panel).period),
  lost(origin, now, { panel }, titleOf) {
    const { unit } = usualSets(panel);
    const [was, is] = [origin, now].map(({ options, estimator }) => readEffects(options, estimator, panel).kind);
    const hasOtherKind = was === 'fixed' && is === 'random' && !hasOneKind(now.estimator);
    // Those that an estimator has by its nature were no choice of the user's.
    const given = setsAt({ ...origin, options: {} }, panel);
    const lost = setsAt(origin, panel).filter((set) => !given.includes(set) && !setsAt(now, panel).includes(set));
    const named = (set: string): string => effectName(set, [], panel.time, titleOf);
    return [
      ...(hasOtherKind ? [`fixed effects of ${named(unit)} (they are random here)`] : []),
      ...lost.map((set) => (set.endsWith(']') ? `the ${named(set)}` : `the effects of ${named(set)}`)),
    ];
  },
};

/** The effects come last, since they are written so that the others apply. */
export const GROUPS: readonly Group[] = [treatment, instruments, errors, effects];
