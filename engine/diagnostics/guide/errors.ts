// Which standard errors to recommend.
import { counted } from '../../base/wording.ts';
import type { CovarianceSpec } from '../../model/covariance/declaration.ts';
import type { Fit } from '../../model/fitting/fit.ts';
import type { GuideStep } from './result.ts';
import { MANY_PERIODS, MANY_UNITS, type Setting } from './setting.ts';
import { attempt } from './step.ts';

/** Below this many units even CR2 has hardly any degrees of freedom, and a long panel does better to rely on its periods. */
const FEWEST_CLUSTERS = 10;
const HANDFUL = 5;
/** The longest unit for which CR2 is quick. */
const MOST_CR2_ROWS = 200;

export interface ErrorChoice {
  vcov: CovarianceSpec;
  /** Follows "with". */
  words: string;
  reason: string;
}

export interface Disturbances {
  serial: GuideStep;
  variance: GuideStep;
  dependence: GuideStep;
}

const CLASSICAL: ErrorChoice = {
  vcov: { type: 'classical' },
  words: 'classical errors',
  reason: 'No test objects to classical errors, and with so few units clustered ones would be noisy.',
};

const ROBUST: ErrorChoice = {
  vcov: { type: 'robust' },
  words: 'robust errors',
  reason: 'There is nothing to cluster by, so the errors allow for unequal variances only.',
};

/** The ways to cluster by unit that suit the panel, best first. */
export function clusterings({ shape: { units, longest }, unit, titleOf }: Setting): ErrorChoice[] {
  const words = `errors clustered by ${titleOf(unit)}`;
  const benefit = `Clustering by ${titleOf(unit)} allows for serial correlation and unequal variances`;
  const plain = {
    vcov: { type: 'cluster', by: [unit] },
    words,
    reason:
      units < MANY_UNITS ? `${benefit}.` : `${benefit}, found or not, and costs little with ${counted(units, 'unit')}.`,
  };
  const corrected = {
    vcov: { ...plain.vcov, adjust: 'cr2' },
    words: `${words} (CR2)`,
    reason: `${benefit}; with only ${units} units it needs the CR2 correction.`,
  };
  if (units < 2) return [];
  return units < MANY_UNITS && longest <= MOST_CR2_ROWS ? [corrected, plain] : [plain];
}

/** Their few lags miss much of any serial correlation, unless the panel is very long. */
export const periodsForDriscollKraay = (serial: GuideStep): number =>
  serial.test?.rejected === false ? MANY_PERIODS : 100;

function preferences(setting: Setting, { serial, variance, dependence }: Disturbances): ErrorChoice[] {
  const { units, periods, longest } = setting.shape;
  if (longest === 1) return [ROBUST];
  const dependent = dependence.test?.rejected === true;
  const clean = !dependent && [serial, variance].every(({ test }) => test?.rejected === false);
  if (clean && units < FEWEST_CLUSTERS) return [CLASSICAL];
  const driscollKraay = {
    vcov: { type: 'driscoll-kraay', adjust: 'stata' },
    words: 'Driscoll-Kraay errors',
    reason: dependent
      ? `Driscoll-Kraay errors allow for units that move together, and ${periods} periods are enough for them.`
      : `There are too few units to cluster by, but ${periods} periods are enough for Driscoll-Kraay errors.`,
  };
  // With a handful of units there is nothing better.
  const needed = units < HANDFUL ? MANY_PERIODS : periodsForDriscollKraay(serial);
  const overTime = setting.time !== undefined && periods >= needed && (dependent || units < FEWEST_CLUSTERS);
  return [...(overTime ? [driscollKraay] : []), ...clusterings(setting)];
}

/** The best choice that can be computed for `fit`. */
export function chooseErrors(setting: Setting, disturbances: Disturbances, fit: Fit): ErrorChoice {
  return preferences(setting, disturbances).find(({ vcov }) => !attempt(() => fit.covariance(vcov)).problem) ?? ROBUST;
}
