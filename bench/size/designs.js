// For every test with a p-value: models on which its null hypothesis is true. The series are those of panel.js.
const cluster = { type: 'cluster' };
const cr2 = { type: 'cluster', adjust: 'cr2' };
const linear = (estimator, outcome, more) => ({ estimator, formula: `${outcome} ~ x1 + x2`, ...more });
const instrumented = {
  estimator: 'within',
  formula: 'demand ~ price + x2',
  endogenous: ['price'],
  instruments: ['z1', 'z2'],
};
const gmm = { estimator: 'gmm', formula: 'dynamic ~ lag(dynamic)', steps: 2, vcov: { type: 'robust' } };
const did = (method) => ({
  estimator: 'did',
  formula: 'withEffects ~ 1',
  treatment: 'treated',
  aggregate: 'event',
  window: [-3, 2],
  method,
});
const spatial = (more) => linear('spatial', 'withEffects', more);

export const MODELS = {
  pooled: linear('pooled', 'plain'),
  'needless effects': linear('within', 'plain'),
  persistent: linear('pooled', 'withPersistence'),
  within: linear('within', 'withEffects'),
  clustered: linear('within', 'withEffects', { vcov: cluster }),
  random: linear('random', 'withEffects'),
  '2SLS': instrumented,
  'clustered 2SLS': { ...instrumented, vcov: cluster },
  'clustered irrelevant instruments': { ...instrumented, instruments: ['x1', 'otherWalk'], vcov: cluster },
  'robust pooled': linear('pooled', 'plain', { vcov: { type: 'robust' } }),
  'within by CR2': linear('within', 'withEffects', { vcov: cr2 }),
  'pooled with effects': linear('pooled', 'withEffects'),
  differences: linear('first-difference', 'withEffects'),
  // The slope is 0 at x2 = 0, so a range from there is the edge of the null hypothesis.
  parabola: { estimator: 'within', formula: 'I(withEffects + x2 + x2^2) ~ x1 + x2 + I(x2^2)', vcov: cluster },
  'irrelevant instruments': { ...instrumented, instruments: ['x1', 'otherWalk'] },
  GMM: { ...gmm, maxLag: 3 },
  'difference GMM': { ...gmm, method: 'difference', collapse: true, maxLag: 4 },
  'collapsed GMM': { ...gmm, collapse: true, maxLag: 4 },
  'two-way': did('twoway'),
  'Sun-Abraham': did('sun-abraham'),
  'Callaway-Sant’Anna': did('callaway-santanna'),
  'two-stage': did('two-stage'),
  imputation: did('imputation'),
  'random probit': { estimator: 'probit', formula: 'yes ~ x2', heterogeneity: 'random' },
  negbin: { estimator: 'negbin', formula: 'count ~ x2' },
  'unrelated walks': { estimator: 'within', formula: 'walk ~ otherWalk' },
  'unrelated walks by CCE': { estimator: 'cce', formula: 'walk ~ otherWalk' },
  VAR: { estimator: 'var', outcomes: ['dynamic', 'x1'], horizon: 0 },
  ...Object.fromEntries(
    ['mean-group', 'pooled-mean-group'].map((method) => [
      method,
      { estimator: 'ardl', formula: 'tied ~ otherWalk', method },
    ]),
  ),
  'fixed spatial': spatial(),
  'random spatial': spatial({ heterogeneity: 'random' }),
  'non-spatial': spatial({ spatial: 'none' }),
};

export const NEIGHBOURS = { from: 'nearest', x: 'east', y: 'north', k: 4, symmetric: true };

const on = (model, ...forms) => (forms.length > 0 ? forms : [{}]).map((form) => ({ model, ...form }));
const each = (key, ...values) => values.map((value) => ({ [key]: value }));
const ofWalks = (...forms) => [{}, ...forms].map((form) => ({ variable: 'walk', ...form }));
const ofNoise = (...forms) => [{}, ...forms].map((form) => ({ variable: 'error', ...form }));
const robustForm = { form: 'regression', vcov: cluster };
const trend = { deterministic: 'trend' };

export const WITHOUT_P_VALUE = [
  'bhargava',
  'baltagi-wu',
  'margins',
  'vif',
  'influence',
  'oster',
  'specification-curve',
  'effective-f',
  'bacon',
  'raw-means',
];

/** By test, the forms that are tried. */
export const NULL_DESIGNS = {
  'f-effects': on('needless effects'),
  'breusch-pagan': on('pooled', {}, { effects: 'twoway' }),
  honda: on('pooled', {}, { effects: 'time' }),
  'king-wu': on('pooled'),
  'gourieroux-holly-monfort': on('pooled'),
  'wooldridge-unobserved': on('pooled', {}, { effects: 'time' }),
  'lasting-effects': on('persistent'),
  'lr-effects': on('pooled'),
  'effects-regression': on('within', { terms: ['z'] }),
  hausman: [{}, robustForm, { ...robustForm, smallSample: true, vcov: cr2 }]
    .map((form) => ({
      models: ['within', 'random'],
      ...form,
    }))
    .concat({ models: ['mean-group', 'pooled-mean-group'] }),
  mundlak: on('clustered', {}, { smallSample: true, vcov: cr2 }),
  chamberlain: on('within'),
  'angrist-newey': on('within'),
  'wooldridge-first-difference': on('within'),
  'wooldridge-within': on('within'),
  'bera-sosa-escudero-yoon': on('pooled', ...each('against', 'serial', 'effects', 'joint')),
  'baltagi-li': on('random'),
  'lr-serial': on('random'),
  'breusch-godfrey': ['pooled', 'random', 'within'].flatMap((model) => on(model)),
  'durbin-watson': ['pooled', 'within'].flatMap((model) => on(model)),
  'cross-sectional-dependence': on(
    'within',
    ...each('method', 'pesaran', 'lm', 'scaled-lm', 'bias-corrected-lm', 'schott'),
  ),
  'modified-wald': on('within'),
  white: ['pooled', 'within'].flatMap((model) => on(model)),
  'first-stage': on('irrelevant instruments'),
  'wu-hausman': on('2SLS'),
  sargan: ['2SLS', 'GMM', 'difference GMM'].flatMap((model) => on(model)),
  hansen: ['2SLS', 'GMM', 'collapsed GMM', 'VAR'].flatMap((model) => on(model)),
  'pre-trend': ['two-way', 'Sun-Abraham', 'Callaway-Sant’Anna', 'two-stage', 'imputation'].flatMap((model) =>
    on(model),
  ),
  'arellano-bond': on('collapsed GMM'),
  'difference-in-hansen': ['GMM', 'collapsed GMM'].flatMap((model) => on(model)),
  'random-effect-lr': on('random probit'),
  'overdispersion-lr': on('negbin'),
  poolability: on('pooled'),
  'parameter-constancy': on('pooled'),
  'levin-lin-chu': ofWalks(trend, { lags: 0 }, { longRun: 'net' }),
  'im-pesaran-shin': ofWalks(trend, { lags: 'aic' }),
  fisher: ofWalks(trend, { combination: 'inverse-normal' }),
  hadri: ofNoise(trend, { bandwidth: 2 }),
  cips: ofWalks(trend),
  cointegration: [...on('unrelated walks', {}, { critical: 'table' }), ...on('unrelated walks by CCE')],
  pedroni: on(
    'unrelated walks',
    { replications: 99 },
    { replications: 99, statistic: 'panel-pp' },
    { replications: 0, statistic: 'panel-pp' },
  ),
  kao: on('unrelated walks', { replications: 99 }),
  westerlund: on('unrelated walks', { replications: 99 }, { replications: 99, statistic: 'pa' }),
  'slope-homogeneity': on('within'),
  granger: on('VAR', { outcome: 'dynamic' }),
  'dumitrescu-hurlin': [{ variable: 'error', cause: 'x2' }],
  'spatial-lm': on('within', ...each('of', 'lag', 'error')),
  'local-cd': on('within'),
  'randomised-w': on('within', { replications: 99 }),
  'baltagi-song-koh': on('pooled'),
  'baltagi-song-jung-koh': on('pooled'),
  'spatial-hausman': [{ models: ['fixed spatial', 'random spatial'] }],
  'likelihood-ratio': [{ models: ['fixed spatial', 'non-spatial'] }],
  wald: on('clustered', { restrictions: ['x1 = 1', 'x2 = -1'] }),
  nonlinear: on('clustered', { expression: 'x1 / x2', equals: -1 }),
  'kleibergen-paap': ['irrelevant instruments', 'clustered irrelevant instruments'].flatMap((model) => on(model)),
  'anderson-rubin': ['2SLS', 'clustered 2SLS', 'irrelevant instruments'].flatMap((model) => on(model, { value: 1 })),
  'group-difference': [...on('clustered', ...each('by', 'half', 'late', 'quarter')), ...on('within', { by: 'half' })],
  'u-shape': on('parabola', { term: 'x2', range: [0, 3] }),
  reset: ['pooled', 'within', 'robust pooled', 'clustered', 'within by CR2'].flatMap((model) => on(model)),
  'jarque-bera': ['pooled', 'within', 'differences', 'pooled with effects'].flatMap((model) => on(model)),
  'wild-bootstrap': on('clustered', { term: 'x1', value: 1, replications: 199 }),
};
