// The records of an SPSS system file that describe its variables.
import { Cursor } from './cursor.ts';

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

export const EXTENSIONS = {
  machine: 3,
  longNames: 13,
  veryLongStrings: 14,
  encoding: 20,
  longLabels: 21,
  longMissing: 22,
};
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

/** Code pages whose label is not "windows-" and their number. */
const CODE_PAGES: Record<number, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  20866: 'koi8-r',
  51932: 'euc-jp',
  51949: 'euc-kr',
  54936: 'gb18030',
  65001: 'utf-8',
};

function labelOfCodePage(page: number): string {
  return CODE_PAGES[page] ?? (page > 28_590 && page < 28_606 ? `iso-8859-${page - 28_590}` : `windows-${page}`);
}

/** By its name or, in older files, by its code page. Nothing if it is unknown. */
export function declaredEncoding({ extensions }: SpssDictionary, littleEndian: boolean): string | undefined {
  const name = extensions.get(EXTENSIONS.encoding)?.toString('latin1');
  const page = extensions.get(EXTENSIONS.machine)?.[littleEndian ? 'readInt32LE' : 'readInt32BE'](28) ?? 0;
  const label = name?.replace(/^(?:cp|windows-)(\d+)$/i, (_, number) => labelOfCodePage(Number(number)));
  try {
    return new TextDecoder(label ?? labelOfCodePage(page)).encoding;
  } catch {
    return undefined;
  }
}

/** Strings wider than 8 bytes have their labels and missing values in records of their own, by variable name. */
export function readLongStrings(
  { extensions }: SpssDictionary,
  littleEndian: boolean,
): { labels: [Buffer, SpssVariable['valueLabels']][]; missing: [Buffer, Buffer[]][] } {
  const entries = <T>(subtype: number, read: (cursor: Cursor, counted: () => Buffer) => T): [Buffer, T][] => {
    const cursor = Object.assign(new Cursor(extensions.get(subtype) ?? Buffer.alloc(0)), { littleEndian });
    const counted = (): Buffer => cursor.bytes(cursor.unsigned(4));
    const found: [Buffer, T][] = [];
    while (cursor.remaining > 0) found.push([counted(), read(cursor, counted)]);
    return found;
  };
  return {
    labels: entries(EXTENSIONS.longLabels, (cursor, counted) => {
      cursor.bytes(4);
      return cursor.list(cursor.unsigned(4), (): [Buffer, Buffer] => [counted(), counted()]);
    }),
    missing: entries(EXTENSIONS.longMissing, (cursor) => {
      const [count, length] = [cursor.unsigned(1), cursor.unsigned(4)];
      const again = Buffer.from(littleEndian ? [length, 0, 0, 0] : [0, 0, 0, length]).toString('latin1');
      // Some writers repeat the length before each value.
      return cursor.list(count, () => (cursor.accept(again), cursor.bytes(length)));
    }),
  };
}
