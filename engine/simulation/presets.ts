const instrumented = { endogenous: ['w'], instruments: ['z'] };
const robust = { type: 'robust' };

/** Simulations to start from, by name. */
export const SIMULATION_PRESETS: Record<string, Record<string, unknown>> = {
  'Pooled, within, 2SLS and GLS (after Jirata)': {
    units: [30, 50, 100, 200],
    periods: 10,
    replications: 1000,
    effectCorrelation: 0.5,
    endogenous: true,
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
