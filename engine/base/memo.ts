/** Remembers results by the JSON of what they depend on. `sweep` forgets those not asked for since the last sweep. */
export class Memo<T> {
  private current = new Map<string, T>();
  private stale = new Map<string, T>();

  get(dependencies: unknown, compute: () => T): T {
    const key = JSON.stringify(dependencies);
    const value = this.current.get(key) ?? this.stale.get(key) ?? compute();
    this.current.set(key, value);
    return value;
  }

  sweep(): void {
    this.stale = this.current;
    this.current = new Map();
  }
}

/** Remembers one result, and lets go of it before computing the next, since both may be large. */
export class Latest<T> {
  private entry?: { key: string; value: T };

  get(dependencies: unknown, compute: () => T): T {
    const key = JSON.stringify(dependencies);
    if (this.entry?.key !== key) {
      this.forget();
      this.entry = { key, value: compute() };
    }
    return this.entry.value;
  }

  forget(): void {
    this.entry = undefined;
  }
}
