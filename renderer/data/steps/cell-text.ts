// A cell's value as it is typed in a step's form.
import type { CellValue } from '../../../engine/data/steps/step.ts';

/** A full stop is a missing value. A number only if it reads back as typed, so that 007 stays a code. */
export function typedCell(typed = ''): CellValue | undefined {
  const text = typed.trim();
  if (text === '.') return null;
  return text === '' ? undefined : /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? Number(text) : text;
}

export const cellAsTyped = (value: unknown): string => (value === null ? '.' : String(value ?? ''));
