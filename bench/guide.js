// How often "Which model?" recommends the right estimator. Usage: npm run bench:guide
import { analyse } from '../test/support/analyse.js';
import { DESIGNS, isRight, simulate } from './guide-designs.js';

const REPLICATIONS = 500;
const SHAPES = [
  [100, 8],
  [500, 4],
  [30, 25],
];

console.log(`| design | ${SHAPES.map(([units, periods]) => `${units} × ${periods}`).join(' | ')} |`);
for (const [name, design] of Object.entries(DESIGNS)) {
  const shares = [];
  for (const shape of SHAPES) {
    let hits = 0;
    for (let seed = 1; seed <= REPLICATIONS; seed++) {
      const { guides } = await analyse(simulate(design, seed, ...shape), { guides: [{ formula: 'y ~ x1 + x2' }] });
      if (isRight(design, guides[0].recommendation)) hits++;
    }
    shares.push(`${Math.round((100 * hits) / REPLICATIONS)}%`);
  }
  console.log(`| ${name} | ${shares.join(' | ')} |`);
}
