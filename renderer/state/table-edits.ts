import { NEW_TABLE } from '../../engine/report/tables/terms.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import type { TableOptions } from '../../engine/report/tables/options.ts';

export type TableSpec = Partial<TableOptions> & { id?: string };

/** An analysis without tables shows one of all its models. */
export const tablesOf = ({ tables }: Analysis): TableSpec[] => (tables.length > 0 ? tables : [NEW_TABLE]);

export const tableName = ({ caption }: TableSpec, index: number): string => caption ?? `Table ${index + 1}`;

/** `record` with the entry for `key` set, or removed if there is no `text`. */
export function withText(
  record: Record<string, string> = {},
  key: string,
  text?: string,
): Record<string, string> | undefined {
  const entries = [...Object.entries(record).filter(([other]) => other !== key), ...(text ? [[key, text]] : [])];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
