// An invented panel of firms as a person would keep it, with long headers, and a study of eight models on it.
import { writeFileSync } from 'node:fs';
import { toCsv } from './csv.js';
import { seeded } from './simulate.js';

const INDUSTRIES = ['Manufacturing', 'Retail trade', 'Utilities', 'Health care', 'Information technology'];

export function firmRows(seed = 1, firms = 120) {
  const random = seeded(seed);
  const shocks = Array.from({ length: 12 }, random.normal);
  return Array.from({ length: firms }, (_, firm) => {
    const [effect, size] = [random.normal(), 6 + random.normal()];
    let q = 0;
    return shocks.map((shock, period) => {
      q = 0.6 * q + 0.4 * random.normal();
      const [tobin, cash] = [1.8 + 0.3 * effect + q, 0.1 + 0.05 * random.normal()];
      const investment = 0.04 + 0.012 * tobin + 0.1 * cash + 0.01 * (effect + shock / 2 + 2 * random.normal());
      const rounded = (value) => Number(value.toFixed(4));
      return {
        'Company name': `Company ${firm + 1}`,
        'Fiscal year': 2010 + period,
        'Industry (SIC division)': INDUSTRIES[firm % 5],
        'Size class': size > 6 ? 'large' : 'small',
        'Capital expenditure / assets': rounded(investment),
        "Tobin's Q": rounded(tobin),
        'Operating cash flow / assets': random.uniform() < 0.02 ? NaN : rounded(cash),
        'Total assets ($m)': rounded(Math.exp(size + 0.05 * period + 0.2 * random.normal())),
        'Peer average Q': rounded(1.8 + q + 0.3 * random.normal()),
      };
    });
  }).flat();
}

const formula =
  "`Capital expenditure / assets` ~ lag(`Tobin's Q`) + `Operating cash flow / assets` + log(`Total assets ($m)`)";

const MODELS = Object.entries({
  Pooled: { estimator: 'pooled', formula: `${formula} + factor(\`Fiscal year\`) + \`Industry (SIC division)\`` },
  RE: { estimator: 'random' },
  FE: { estimator: 'within' },
  'Two-way': { estimator: 'within', effects: 'twoway' },
  'Industry-year': { estimator: 'within', absorb: ['Company name', 'Industry (SIC division)^Fiscal year'] },
  Large: { estimator: 'within', effects: 'twoway', filter: '`Size class` == "large"', weights: 'Total assets ($m)' },
  IV: { estimator: 'within', endogenous: ["lag(`Tobin's Q`)"], instruments: ['lag(`Peer average Q`)'] },
  CCE: { estimator: 'cce', vcov: undefined },
}).map(([name, model]) => ({ name, formula, vcov: { type: 'cluster' }, ...model }));

/** `pathOf` names a file in a folder. Gives the paths of the data and of the analysis. */
export function writeFirmStudy(pathOf, more = {}) {
  const [data, analysis] = [pathOf('Firm accounts.csv'), pathOf('Investment.json')];
  writeFileSync(data, toCsv(firmRows()));
  const panel = { unit: 'Company name', time: 'Fiscal year' };
  writeFileSync(analysis, JSON.stringify({ data: { file: data }, panel, models: MODELS, ...more }));
  return { data, analysis };
}
