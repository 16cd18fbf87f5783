// The words that several kinds of step share.
import { counted, grouped } from '../../base/wording.ts';
import type { StepReport } from './declaration.ts';
import type { CellValue } from './step.ts';

export const quotedValue = (value: CellValue): string =>
  value === null || value === '' ? 'missing' : typeof value === 'number' ? String(value) : `“${value}”`;

export function cellsAffected(report?: StepReport): string | undefined {
  const { changed, missing } = report ?? {};
  const parts = [
    changed !== undefined && `${counted(changed, 'cell')} changed`,
    missing && `${grouped(missing)} missing`,
  ];
  return parts.filter(Boolean).join(', ') || undefined;
}

export function rowsBecame(report?: StepReport): string | undefined {
  return report && `${counted(report.rowsBefore, 'row')} became ${grouped(report.rows)}`;
}

export function rowsAdded(report?: StepReport): string | undefined {
  return report && `${counted(report.rows - report.rowsBefore, 'row')} added`;
}
