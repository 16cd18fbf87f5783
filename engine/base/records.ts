/** An entry of a record whose keys are users' text, such as "constructor". */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function withKeys<T>(record: Record<string, T>, rewrite: (key: string) => string): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [rewrite(key), value]));
}
