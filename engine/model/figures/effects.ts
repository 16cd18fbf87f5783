import { groupMeans } from '../../data/group-means.ts';
import type { Decomposition, Fit } from '../fitting/fit.ts';
import { criticalValue } from '../../numerics/distributions/tails.ts';
import { range } from '../../numerics/algebra/vectors.ts';
import { sentences, type Figure } from '../../figures/figure.ts';
import { rankedChart, type Ranking } from '../../figures/ranking.ts';
import { timeLabel } from '../../figures/time-slots.ts';
import type { TitleOf } from '../../data/expression/words.ts';

type Effects = Omit<Ranking, 'label'>;

function recovered({ findings: { fixedEffects = {} }, dfResidual }: Fit): Effects[] {
  return Object.entries(fixedEffects).map(([levelLabel, byLevel]) => {
    const critical = criticalValue(0.05, dfResidual);
    const levels = Object.entries(byLevel).filter(([, { estimate }]) => Number.isFinite(estimate));
    return {
      levelLabel,
      estimates: Float64Array.from(levels, ([, { estimate }]) => estimate),
      marginOf: (level) => critical * levels[level][1].stdError,
      nameOf: (level) => levels[level][0],
    };
  });
}

/** A decomposition holds the sum of all effects, which can be ranked only if it belongs to units or to periods alone. */
function decomposed({ form: { effects } }: Fit, { sample, effect }: Decomposition): Effects[] {
  if (!effect || effects.length !== 1) return [];
  const levelLabel = effects[0].name;
  if (levelLabel !== sample.panel.unitName && levelLabel !== timeLabel(sample)) return [];
  const grouping = levelLabel === sample.panel.unitName ? sample.units : sample.periods;
  const estimates = groupMeans(effect, grouping);
  const { min, max } = range(effect);
  const tolerance = 1e-6 * Math.max(max, -min);
  if (effect.some((value, i) => Math.abs(value - estimates[grouping.codes[i]]) > tolerance)) return [];
  return [{ levelLabel, estimates, marginOf: () => NaN, nameOf: grouping.nameOf }];
}

/** One figure for each set of effects, in order of size. */
export function effectFigures(fit: Fit, titleOf: TitleOf, parts?: Decomposition): Figure[] {
  const sets = fit.findings.fixedEffects ? recovered(fit) : parts ? decomposed(fit, parts) : [];
  return sets
    .filter(({ estimates }) => estimates.length > 0)
    .map((set, index) => {
      const levelLabel = titleOf(set.levelLabel);
      const { chart, note, extent } = rankedChart({ ...set, levelLabel, label: 'Effect' });
      const random = fit.form.effects.some(({ name, kind }) => name === set.levelLabel && kind === 'random');
      const title = `${random ? 'Predicted random' : 'Fixed'} effects of ${levelLabel}`;
      return {
        id: index === 0 ? 'effects' : `effects-${index + 1}`,
        title,
        note: sentences('In order of size.', note),
        alt: `${title} in order of size, ${extent}.`,
        legend: [],
        charts: [chart],
      };
    });
}
