// The records of an SPSS system file that describe its variables.
import type { Cursor } from './cursor.ts';

export interface SpssVariable {
  name: Buffer;
  label?: Buffer;
  /** 0 for a number. */
  width: number;
  /** The first of its 8-byte slots in a case. */
  slot: number;
  formatType: number;
  /** Up to three values; with `hasMissingRange`, the first two are the ends of a range. */
  missing: Buffer[];
  hasMissingRange: boolean;
  valueLabels: [value: Buffer, label: Buffer][];
}

export interface SpssDictionary {
  variables: SpssVariable[];
  slots: number;
  /** The text of extension records, by their subtype. */
  extensions: Map<number, Buffer>;
}

export const EXTENSIONS = { longNames: 13, veryLongStrings: 14, encoding: 20 };
const RECORDS = { variable: 2, valueLabels: 3, document: 6, extension: 7, end: 999 };
const CONTINUATION = -1;

function readVariable(cursor: Cursor, slot: number): SpssVariable {
  const [width, hasLabel, missingCount, format] = cursor.list(5, () => cursor.number('Int32'));
  const name = cursor.bytes(8);
  const labelLength = hasLabel ? cursor.unsigned(4) : 0;
  const label = cursor.bytes(4 * Math.ceil(labelLength / 4)).subarray(0, labelLength);
  const missing = cursor.list(Math.abs(missingCount), () => cursor.bytes(8));
  const formatType = (format >> 16) & 0xff;
  return { name, label, width, slot, formatType, missing, hasMissingRange: missingCount < 0, valueLabels: [] };
}

function readValueLabels(cursor: Cursor, variables: SpssVariable[]): void {
  const labels = cursor.list(cursor.unsigned(4), (): [Buffer, Buffer] => {
    const [value, length] = [cursor.bytes(8), cursor.unsigned(1)];
    return [value, cursor.bytes(8 * Math.ceil((length + 1) / 8) - 1).subarray(0, length)];
  });
  cursor.bytes(4);
  const slots = new Set(cursor.list(cursor.unsigned(4), () => cursor.unsigned(4) - 1));
  for (const variable of variables) if (slots.has(variable.slot)) variable.valueLabels = labels;
}

/** Leaves the cursor at the first case. */
export function readDictionary(cursor: Cursor): SpssDictionary {
  const dictionary: SpssDictionary = { variables: [], slots: 0, extensions: new Map() };
  for (let record; (record = cursor.unsigned(4)) !== RECORDS.end;) {
    if (record === RECORDS.variable) {
      const variable = readVariable(cursor, dictionary.slots++);
      if (variable.width !== CONTINUATION) dictionary.variables.push(variable);
    } else if (record === RECORDS.valueLabels) readValueLabels(cursor, dictionary.variables);
    else if (record === RECORDS.document) cursor.bytes(80 * cursor.unsigned(4));
    else if (record === RECORDS.extension) {
      dictionary.extensions.set(cursor.unsigned(4), cursor.bytes(cursor.unsigned(4) * cursor.unsigned(4)));
    } else throw new RangeError('an unknown record');
  }
  cursor.bytes(4);
  return dictionary;
}
