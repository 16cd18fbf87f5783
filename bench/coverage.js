// How often the 95% intervals of the bootstrapped estimators cover the true slope. Usage: npm run bench:coverage [-- DRAWS]
import { fit } from '../test/support/analyse.js';
import { limitedPanel } from '../test/support/limited.js';

const draws = Number(process.argv[3] ?? 200);
const MODELS = {
  'Powell, truncated': { estimator: 'truncated', method: 'symmetric-trimming' },
  'Honoré, truncated, squares': { estimator: 'truncated', heterogeneity: 'fixed' },
  'Honoré, truncated, absolute': { estimator: 'truncated', heterogeneity: 'fixed', loss: 'least-absolute' },
  'Honoré, tobit, absolute': { estimator: 'tobit', heterogeneity: 'fixed', loss: 'least-absolute' },
};

console.log('| estimator | coverage | refused |');
for (const [name, model] of Object.entries(MODELS)) {
  const slopes = [];
  for (let seed = 1; seed <= draws; seed++) {
    const result = await fit(limitedPanel(seed, { units: 200, periods: 3 }), {
      ...model,
      formula: 'spent ~ x + z',
    }).catch((error) => {
      if (error.code !== 'no-convergence') throw error;
    });
    if (result) slopes.push(result.coefficients.find(({ term }) => term === 'x'));
  }
  const covered = slopes.filter(({ ciLow, ciHigh }) => ciLow <= 1 && 1 <= ciHigh).length;
  console.log(`| ${name} | ${((100 * covered) / slopes.length).toFixed(1)}% | ${draws - slopes.length} of ${draws} |`);
}
