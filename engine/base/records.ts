/** An entry of a record whose keys are users' text, such as "constructor". */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function withKeys<T>(record: Record<string, T>, rewrite: (key: string) => string): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [rewrite(key), value]));
}

/** Without the entries that are undefined, and with only `keys` if those are given. */
export function picked<T>(record: Record<string, T>, keys: readonly string[] = Object.keys(record)): Record<string, T> {
  return Object.fromEntries(keys.flatMap((key) => (own(record, key) === undefined ? [] : [[key, record[key]]])));
}

const inOrderOfKeys = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? picked(value as Record<string, unknown>, Object.keys(value).sort())
    : value;

/** Whether two values are the same in JSON, whatever the order of their keys. */
export const isSame = (one: unknown, other: unknown): boolean =>
  JSON.stringify(one, inOrderOfKeys) === JSON.stringify(other, inOrderOfKeys);

/** A copy as it would be saved or sent: what is undefined is gone. */
export const throughJson = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;
