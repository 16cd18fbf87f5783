import type { Table } from '../table.ts';

/** Writes a table to a path, and returns warnings. */
type DataWriter = (table: Table, path: string) => Promise<string[]>;

export const DATA_FORMATS: Record<string, { label: string; load: () => Promise<DataWriter> }> = {
  csv: { label: 'CSV', load: async () => (await import('./csv.ts')).writeCsv },
  xlsx: { label: 'Excel', load: async () => (await import('./xlsx.ts')).writeXlsx },
  dta: { label: 'Stata', load: async () => (await import('./stata.ts')).writeStata },
};
