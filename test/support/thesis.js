// A study as a researcher would leave it: steps, labels, eight models, tests, descriptions and an event study.
import { writeFileSync } from 'node:fs';
import { toCsv } from './csv.js';
import { firmRows } from './firms.js';

const [Q, CASH, ASSETS, CAPEX] = [
  "Tobin's Q",
  'Operating cash flow / assets',
  'Total assets ($m)',
  'Capital expenditure / assets',
];
const INDUSTRY = 'Industry (SIC division)';
const compute = (name, expression) => ({ step: 'compute', name, expression });

/** The names that only the analysis should know. */
export const INTERNAL_NAMES = /`|winsorise_|log_assets|lag_cash|peer_q|reform_dummy|\b(lag|factor|I)\(/;

/** `pathOf` names a file in a folder. Gives the analysis, and the path of its file. */
export function writeThesis(pathOf, more = {}) {
  const rows = firmRows().map(({ 'Peer average Q': peers, ...row }, i) => {
    const firm = Math.floor(i / 12);
    return { ...row, peer_q: peers, reform_dummy: Number(firm % 3 > 0 && row['Fiscal year'] >= 2013 + 2 * (firm % 3)) };
  });
  const file = pathOf('Firm accounts.csv');
  writeFileSync(file, toCsv(rows));
  const formula = `\`${CAPEX}\` ~ lag(winsorise_Tobin_s_Q) + lag_cash + log_assets`;
  const models = Object.entries({
    Pooled: { estimator: 'pooled', formula: `${formula} + factor(\`Fiscal year\`) + \`${INDUSTRY}\`` },
    RE: { estimator: 'random' },
    FE: {},
    'Two-way': { effects: 'twoway' },
    'Industry-year': { absorb: ['Company name', `${INDUSTRY}^Fiscal year`] },
    Large: { effects: 'twoway', filter: '`Size class` == "large"', weights: ASSETS },
    IV: { endogenous: ['lag(winsorise_Tobin_s_Q)'], instruments: ['lag(peer_q)'] },
    Interaction: { formula: `${formula} + lag_cash:log_assets` },
  }).map(([name, model]) => ({ name, estimator: 'within', formula, vcov: { type: 'cluster' }, ...model }));
  const variables = [CAPEX, 'winsorise_Tobin_s_Q', 'lag_cash', 'log_assets', ASSETS];
  const analysis = {
    data: { file },
    steps: [
      { step: 'edit', where: { 'Company name': 'Company 9', 'Fiscal year': 2014 }, column: Q, value: 1.912 },
      { step: 'drop', where: `\`${INDUSTRY}\` == "Utilities"` },
      compute('log_assets', `log(\`${ASSETS}\`)`),
      ...[CAPEX, CASH].map((name) => compute(name, `winsorise(\`${name}\`, 0.01)`)),
    ],
    panel: { unit: 'Company name', time: 'Fiscal year' },
    variables: { winsorise_Tobin_s_Q: `winsorise(\`${Q}\`)`, lag_cash: `lag(\`${CASH}\`)` },
    labels: {
      winsorise_Tobin_s_Q: 'Tobin’s Q',
      peer_q: 'Peers’ Q',
      reform_dummy: 'Reform',
      'Company name': 'Firm',
      'Fiscal year': 'Year',
      [INDUSTRY]: 'Industry',
    },
    models: [
      ...models,
      {
        name: 'Event study',
        estimator: 'did',
        formula: `\`${CAPEX}\` ~ 1`,
        treatment: 'reform_dummy',
        aggregate: 'event',
      },
    ],
    tests: [
      { test: 'hausman', models: ['FE', 'RE'], form: 'regression' },
      { test: 'wald', model: 'FE', restrictions: ['lag_cash = lag(winsorise_Tobin_s_Q)'] },
      { test: 'vif', model: 'FE' },
      { test: 'margins', model: 'Interaction', effect: 'lag_cash', across: 'log_assets' },
    ],
    summaries: [
      { summary: 'definitions' },
      { summary: 'statistics', variables, quartiles: true, model: 'FE' },
      { summary: 'correlations', variables, stars: true },
      { summary: 'unit-roots', variables: ['winsorise_Tobin_s_Q', 'log_assets'] },
      { summary: 'model-tests', models: ['Pooled', 'FE', 'Two-way'] },
      { summary: 'scatter', x: 'log_assets', y: 'peer_q' },
    ],
    tables: [
      {
        caption: 'Investment and Tobin’s Q',
        foldIndicators: true,
        models: models.map(({ name }) => name),
        stats: ['nobs', 'nUnits', 'outcomeMean', 'r2Adjusted', 'r2Within', 'firstStageF'],
      },
    ],
    report: { title: 'Investment, cash flow and Tobin’s Q' },
    ...more,
  };
  writeFileSync(pathOf('Thesis.json'), JSON.stringify(analysis));
  return { analysis, path: pathOf('Thesis.json') };
}
