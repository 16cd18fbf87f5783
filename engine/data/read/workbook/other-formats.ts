// xls, xlsb and ods, through SheetJS.
import { read, type CellObject, type WorkBook, type WorkSheet } from 'xlsx';
import { isoOfOdsSerial, isoOfSerial } from '../cells/dates.ts';
import { unsupported, UNCOMPUTED } from '../raw.ts';
import { isDateFormat, Sheet, type SheetEntry } from './sheet.ts';

type DateSpeller = (serial: number) => string;

function cellOf({ t: type, v: value, z: format, f: formula }: CellObject, isoOf: DateSpeller): number | string {
  if (type === 'z' || value === undefined) return formula ? UNCOMPUTED : '';
  if (type === 'e') return '#N/A';
  if (type === 's') return String(value).replaceAll(UNCOMPUTED, '');
  return isDateFormat(String(format ?? '')) ? isoOf(Number(value)) : Number(value);
}

function readSheet(name: string, source: WorkSheet, isoOf: DateSpeller): Sheet {
  const sheet = new Sheet(name);
  const rows: CellObject[][] = source['!data'] ?? [];
  rows.forEach((cells, row) => cells?.forEach((cell, column) => cell && sheet.set(row, column, cellOf(cell, isoOf))));
  for (const { s: first, e: last } of source['!merges'] ?? []) {
    sheet.merges.push({ column: first.c, firstRow: first.r, lastRow: last.r });
  }
  return sheet;
}

function parse(content: Buffer, name: string): WorkBook {
  // The library prints remarks on number formats that it could not translate, and those do not matter here.
  const { error: print } = console;
  console.error = () => undefined;
  try {
    return read(content, { dense: true, cellNF: true, cellText: false, cellHTML: false });
  } catch (error) {
    if (!/password|encrypt/i.test(String(error))) throw error;
    throw unsupported(name, 'an encrypted workbook', 'Save a copy without a password.');
  } finally {
    console.error = print;
  }
}

export function librarySheets(content: Buffer, fileName: string): SheetEntry[] {
  const { SheetNames: names, Sheets: sheets, Workbook: settings, bookType } = parse(content, fileName);
  const from1904 = Boolean(settings?.WBProps?.date1904);
  const isoOf: DateSpeller =
    bookType === 'ods' && !from1904 ? isoOfOdsSerial : (serial) => isoOfSerial(serial, from1904);
  return names.map((name, index) => ({
    name,
    hidden: Boolean(settings?.Sheets?.[index]?.Hidden),
    read: () => readSheet(name, sheets[name], isoOf),
  }));
}
