import type { Figure } from '../figures/figure.ts';
import type { Sample } from '../data/sample.ts';
import type { Matrix } from '../numerics/matrix.ts';
import type { Code, ModelWords } from './code/declaration.ts';
import type { CovarianceSpec, ModelCovariance } from './covariance/declaration.ts';
import type { Design } from './design.ts';
import { assessInstruments } from './instrument-assessment.ts';
import type { Method, OptionShape, OptionsOf } from './options.ts';
import type { Regression } from './regression.ts';
import type { ModelData } from './selection.ts';

/** Numbers by name, or tables of them. */
export interface Stats {
  [key: string]: number | string | boolean | Stats | undefined;
}

/** A further table of a result, such as a first stage. Every view and export can show it without knowing the method. */
export interface Detail {
  title: string;
  header: string[];
  rows: (string | number | { pValue: number })[][];
  note?: string;
  /** For every number that is not whole. Left out, small numbers get more. */
  decimals?: number;
}

export interface AuxiliaryParameter {
  term: string;
  estimate: number;
  stdError: number;
  /** A standard deviation or the like, for which a test of zero makes no sense. */
  isScale?: boolean;
}

/** What an estimator has to say once the standard errors are chosen. */
export interface Assessment {
  stats?: Stats;
  warnings?: string[];
  details?: Detail[];
  auxiliary?: AuxiliaryParameter[];
  /** Average marginal effects; a block for each category of an ordered outcome. */
  marginalEffects?: { outcome?: number; effects: AuxiliaryParameter[] }[];
  /** The method's own, which are shown with the estimates. */
  figures?: Figure[];
  /** What to read before the estimates. */
  readings?: Reading[];
}

export interface Reading {
  title: string;
  figure: string;
  sentence: string;
  alarming: boolean;
}

/** outcome = fitted + residual over `sample`. The fitted values include the `effect`, if there is one. */
export interface Decomposition {
  sample: Sample;
  outcome: Float64Array;
  residual: Float64Array;
  effect?: Float64Array;
}

/** What an estimator returns. Standard errors are a separate step, so changing them does not refit. */
export interface Fit {
  /** The untransformed data. */
  design: Design;
  /** Where they are more exact than the estimator's or the design's: "Amemiya-MaCurdy". */
  label?: string;
  abbreviation?: string;
  /** Follows the label and the abbreviation: "2SLS". */
  technique?: string;
  outcome?: string;
  terms: string[];
  estimates: number[];
  dropped: string[];
  /** Dropped too, for predicting the outcome perfectly. The estimator says so itself. */
  separated?: string[];
  /** The rows behind the regression: for first differences, the later row of each. */
  sample: Sample;
  nobs: number;
  dfResidual: number;
  reference: 't' | 'normal';
  /** The source of robust covariances and, unless there is a `variance`, of the classical one. */
  regression?: Regression;
  /** The classical covariance, where it is not s^2 (X'X)^-1. */
  variance?: Matrix;
  /** For an estimator with `errorOptions`, in place of the two above. */
  covariance?: (vcov: CovarianceSpec) => ModelCovariance;
  /** Every parameter that a hypothesis may name, where there are more than `terms`. */
  joint?: { terms: string[]; estimates: number[]; variance: Matrix };
  /** What exp(b) is called, if it means something. */
  ratio?: string;
  /** How the model's equation departs from a linear one. `link` stands around the outcome, and before the index. */
  equation?: { link?: [before: string, after: string, name: string]; extra?: string[]; several?: boolean };
  /** For the rows of a table that say which effects a model has. */
  effects: { name: string; kind: 'fixed' | 'random' }[];
  auxiliary?: AuxiliaryParameter[];
  /** Recovered effects, by column and then by level. */
  fixedEffects?: Record<string, Record<string, { estimate: number; stdError: number }>>;
  stats: Stats;
  details?: Detail[];
  /** Things the user should act on. */
  warnings: string[];
  /** Things the user should know. */
  notes?: string[];
  /** Options whose default depended on the data or on other options, for saving. */
  resolved?: Record<string, unknown>;
  decompose?: () => Decomposition;
  /** Set where the decomposition has no `effect`, though the model has effects. */
  hidesEffects?: boolean;
  assess?: (vcov: CovarianceSpec, covariance: ModelCovariance) => Assessment;
}

export interface FittedModel {
  name: string;
  estimator: string;
  /** The estimator's options, with their defaults. */
  options: Record<string, unknown>;
  data: ModelData;
  fit: Fit;
  vcov: CovarianceSpec;
  covariance: ModelCovariance;
}

export interface Estimator<Shape extends OptionShape = OptionShape> extends Method<Shape> {
  /** The heading under which the picker lists it. */
  group: string;
  /** A short column title for tables. */
  abbreviation: string;
  /** The types of covariance it takes; all, if left out. */
  covariances?: readonly string[];
  /** For an estimator that computes its own errors: their types, the default first, each with its options. */
  errorOptions?: Record<string, OptionShape>;
  /** Set where the estimates themselves depend on the clusters. */
  weighsByClusters?: boolean;
  /** Options that reproduce another program, by its name. */
  presets?: Record<string, Record<string, unknown>>;
  code?: Code<ModelWords>;
  fit(data: ModelData, options: OptionsOf<Shape>): Fit;
}

export function defineEstimator<Shape extends OptionShape>(estimator: Estimator<Shape>): Estimator<Shape> {
  return estimator.errorOptions ? { ...estimator, covariances: Object.keys(estimator.errorOptions) } : estimator;
}

/** The fit that a regression amounts to. An estimator spreads it and adds what is its own. */
export function fitFromRegression(design: Design, regression: Regression): Fit & { regression: Regression } {
  const { regressors, coefficients, dropped, nobs, dfResidual, data } = regression;
  return {
    design,
    terms: regressors.map(({ name }) => name),
    estimates: coefficients,
    dropped,
    sample: data.sample,
    nobs,
    dfResidual,
    reference: 't',
    regression,
    effects: [],
    stats: {},
    warnings: [],
    ...(regression.span && { technique: '2SLS', assess: (vcov) => assessInstruments(regression, vcov) }),
  };
}

/** The regression's residuals with the weights taken out again. */
export function unweightedResiduals({ residuals, data: { weights } }: Regression): Float64Array {
  return weights ? residuals.map((residual, i) => residual / Math.sqrt(weights[i])) : residuals;
}
