// How often the treatment-effect methods reject a true effect of zero at 5%. Usage: npm run bench:size:treatment [-- DRAWS]
import { readAnalysis } from '../engine/analysis/document/lowering.ts';
import { Runner } from '../engine/analysis/running/runner.ts';
import { useBuildIn } from '../engine/runtime/built-files.ts';
import { drawPanel } from './size/panel.js';

useBuildIn('dist');
const draws = Number(process.argv[3] ?? 400);
const SHAPES = [
  [30, 25],
  [100, 8],
];
const did = { estimator: 'did', formula: 'withPersistence ~ 1', treatment: 'treated' };
const synthetic = { ...did, estimator: 'synthetic', treatment: 'one' };
const band = { aggregate: 'event', window: [-3, 2], bands: true, replications: 2000 };
const MODELS = {
  imputation: { ...did, method: 'imputation' },
  'Callaway-Sant’Anna': { ...did, method: 'callaway-santanna' },
  'switchers, on and off': { ...did, method: 'switchers', treatment: 'passing' },
  'band of two-way effects': { ...did, ...band },
  'band of Callaway-Sant’Anna': { ...did, ...band, method: 'callaway-santanna' },
  'synthetic DiD, one unit': synthetic,
  'synthetic DiD, a fifth of the units': { ...synthetic, treatment: 'fifth' },
  'synthetic control': { ...synthetic, method: 'control' },
};

const excludesZero = (low, high) => low > 0 || high < 0;
const rejects = ({ coefficients }) =>
  coefficients.some(({ ciLow, ciHigh, bandLow = ciLow, bandHigh = ciHigh }) => excludesZero(bandLow, bandHigh));

/** By row of the table, the share of draws that reject. */
function sizesAt([units, periods]) {
  const late = `t > ${periods - 3}`;
  const analysis = readAnalysis({
    data: { file: 'drawn' },
    panel: { unit: 'id', time: 't' },
    variables: {
      one: `id == 0 & ${late}`,
      fifth: `id < ${units / 5} & ${late}`,
      passing: 'abs(t - 3 - quarter) < 2 & quarter > 0',
    },
    models: Object.entries(MODELS).map(([name, model]) => ({ name, ...model })),
  });
  const shares = new Map();
  const count = (name, isRejected) => shares.set(name, (shares.get(name) ?? 0) + Number(isRejected) / draws);
  for (let seed = 1; seed <= draws; seed++) {
    const runner = new Runner(drawPanel(seed, units, periods), analysis);
    for (const name of Object.keys(MODELS)) {
      const { result } = runner.model(name);
      count(name, rejects(result));
      if (result.stats.permutationP) count(`${name}: permutation test`, result.stats.permutationP <= 0.05);
    }
  }
  return shares;
}

const sizes = SHAPES.map(sizesAt);
console.log(
  `| method | ${SHAPES.map((shape) => shape.join(' × ')).join(' | ')} |\n|${' --- |'.repeat(SHAPES.length + 1)}`,
);
for (const name of sizes[0].keys())
  console.log(`| ${name} | ${sizes.map((shares) => (100 * shares.get(name)).toFixed(1)).join(' | ')} |`);
