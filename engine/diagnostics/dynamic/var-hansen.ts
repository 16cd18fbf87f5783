// Hansen's test for all the equations of a panel VAR together.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import type { VarFit } from '../../estimators/long-run/var/causality.ts';
import type { Statistic } from '../../model/inference/wald.ts';
import type { Outcome } from '../declaration.ts';

/** With more moments than this share of the units, the test hardly ever rejects (from the size study). */
const MOST_SHARE = 0.6;

export function hansenOfVar({
  layout: { hansen, moments, outcomes, width },
  sample,
}: VarFit): Statistic & Pick<Outcome, 'doubt'> {
  const units = sample.units.count;
  const counts = `${counted(moments, 'moment')} for ${counted(units, 'unit')}`;
  if (moments === outcomes.length * width)
    throw new Refusal(
      'nothing-to-test',
      'The model is exactly identified, so its instruments cannot be tested. Raise "maxLag".',
    );
  if (!hansen)
    throw new Refusal(
      'too-many-instruments',
      `The equations’ instruments make ${counts}, which is too many for this test. Lower "maxLag", or collapse them.`,
    );
  const doubt = `There are too many instruments for this test, which hardly ever rejects with ${counts}. Collapse them or limit their lags, and test again.`;
  return { ...hansen, doubt: moments > MOST_SHARE * units && doubt };
}
