import type { Size } from './options.ts';

/** A field that ends in Error is the Monte Carlo standard error of its namesake. */
export interface Cell extends Size {
  model: string;
  term: string;
  truth: number;
  replications: number;
  bias: number;
  biasError: number;
  sd: number;
  sdError: number;
  meanReported: number;
  rmse: number;
  coverage: number;
  coverageError: number;
  rejection: number;
  rejectionError: number;
}
