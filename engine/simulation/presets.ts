const instrumented = { endogenous: ['w'], instruments: ['z'] };
const robust = { type: 'robust' };

/** Simulations to start from, by name. */
export const SIMULATION_PRESETS: Record<string, Record<string, unknown>> = {
  'Pooled, within, 2SLS and GLS (after Jirata)': {
    units: [30, 50, 100, 200],
    periods: 10,
    replications: 1000,
    // Tables 1 and 2 of chapter 4. Its x3 is w here, and its x4 is x3.
    slope: 0.5,
    mean: 0.4,
    spread: 0.3,
    regressors: [
      { slope: 1, mean: 0.67, spread: 0.05 },
      { slope: 2, mean: 12, spread: 3 },
    ],
    endogenous: true,
    endogenousSlope: 1.5,
    instrumentMean: 0.35,
    instrumentSpread: 0.2,
    // This gives the correlation of 0.868 with z that the thesis reports. It does not state w's correlation with the error.
    shockSpread: 0.1144,
    effectVariance: 4,
    models: [
      { estimator: 'pooled' },
      { estimator: 'within' },
      { estimator: 'within', ...instrumented },
      { estimator: 'random' },
    ],
  },
  'Nickell bias': {
    units: 200,
    periods: [2, 5, 10, 20],
    slope: 0,
    lagged: 0.5,
    models: [{ estimator: 'pooled' }, { estimator: 'within' }],
  },
  'Weak instruments: difference against system GMM': {
    units: [100, 400],
    slope: 0,
    lagged: 0.9,
    models: [
      { estimator: 'gmm', method: 'difference', steps: 2, vcov: robust },
      { estimator: 'gmm', steps: 2, vcov: robust },
    ],
  },
  'Clustered against classical errors': {
    units: [20, 100],
    periods: 10,
    replications: 500,
    serial: 0.8,
    persistence: 0.8,
    models: [{ estimator: 'within' }, { estimator: 'within', vcov: { type: 'cluster' } }],
  },
  'Power of the Hausman test': {
    units: [25, 50, 100],
    effectCorrelation: 0.2,
    hausman: true,
    models: [{ estimator: 'within' }, { estimator: 'random' }],
  },
};
