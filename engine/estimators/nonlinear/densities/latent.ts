// Binary, ordered and censored outcomes as plain data, for the kernels: each row says where a latent outcome lies.
/** The numbers are those of numerics/kernels/latent-rows.as.ts. */
export const [BELOW, ABOVE, AT, BETWEEN] = [0, 1, 2, 3];
export const AUXILIARY_KINDS = { none: 0, cuts: 1, logSigma: 2 };

export interface LatentRows {
  /** Or else logistic. */
  isNormal: boolean;
  auxiliary: keyof typeof AUXILIARY_KINDS;
  kinds: Float64Array;
  /** With cut points, the number of a row's own, or of the lower of its two. */
  limits: Float64Array;
}
