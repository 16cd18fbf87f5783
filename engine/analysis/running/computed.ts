/** A result, and the specification that gave it with every default written out. */
export interface Computed<Result, Spec> {
  result: Result;
  resolved: Spec;
}
