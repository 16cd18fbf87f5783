import { join } from 'node:path';
import type { Analysis } from '../../engine/analysis/schema.ts';
import { ROOT } from './locations.ts';

export interface SampleData {
  name: string;
  subject: string;
  size: string;
  credit: string;
  panel: Analysis['panel'];
  labels: Record<string, string>;
}

/** Classic public data, as distributed with the R package plm. */
export const SAMPLES: readonly SampleData[] = [
  {
    name: 'Grunfeld',
    subject: 'Investment of US firms',
    size: '10 firms, 1935–1954',
    credit: 'Grunfeld (1958)',
    panel: { unit: 'firm', time: 'year' },
    labels: { inv: 'Gross investment', value: 'Market value', capital: 'Capital stock' },
  },
  {
    name: 'EmplUK',
    subject: 'Employment in UK companies',
    size: '140 firms, 1976–1984, unbalanced',
    credit: 'Arellano and Bond (1991)',
    panel: { unit: 'firm', time: 'year' },
    labels: { emp: 'Employment', wage: 'Wage', capital: 'Capital', output: 'Industry output' },
  },
  {
    name: 'Produc',
    subject: 'Public capital and state output',
    size: '48 states, 1970–1986',
    credit: 'Munnell (1990)',
    panel: { unit: 'state', time: 'year' },
    labels: {
      gsp: 'State product',
      pcap: 'Public capital',
      pc: 'Private capital',
      emp: 'Employment',
      unemp: 'Unemployment rate',
    },
  },
  {
    name: 'Wages',
    subject: 'Returns to schooling',
    size: '595 workers, 1976–1982',
    credit: 'Cornwell and Rupert (1988)',
    panel: { unit: 'id', time: 'year' },
    labels: { lwage: 'Log wage', exp: 'Experience', wks: 'Weeks worked', ed: 'Years of schooling' },
  },
  {
    name: 'Crime',
    subject: 'Crime in North Carolina',
    size: '90 counties, 1981–1987',
    credit: 'Cornwell and Trumbull (1994)',
    panel: { unit: 'county', time: 'year' },
    labels: {
      crmrte: 'Crime rate',
      prbarr: 'Arrest rate',
      prbconv: 'Conviction rate',
      polpc: 'Police per head',
      taxpc: 'Tax revenue per head',
    },
  },
];

export const samplePath = ({ name }: SampleData): string => join(ROOT, 'assets', 'samples', `${name}.csv`);
