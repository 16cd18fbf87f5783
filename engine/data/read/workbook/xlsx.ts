// Reads xlsx sheets straight into columns. A library's object for every cell takes several times as long.
import { posix } from 'node:path';
import { reportProgress } from '../../../base/progress.ts';
import { isoOfSerial } from '../cells/dates.ts';
import { UNCOMPUTED } from '../raw.ts';
import { isDateFormat, Sheet, type SheetEntry } from './sheet.ts';
import { attribute, eachElement, elements, unescaped, withoutPrefixes } from './xml.ts';

interface Book {
  strings: string[];
  /** By style. */
  isDate: boolean[];
  from1904: boolean;
}

/** The built-in date formats, those of East Asian locales included. */
const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);

/** The runs of a rich string, without its phonetic guide. */
function stringOf(content: string): string {
  const runs = elements(content.split('<rPh')[0], 't');
  return unescaped(runs.map((run) => run.content).join(''));
}

function dateStyles(styles: string): boolean[] {
  const within = (list: string, name: string): string[] =>
    elements(elements(styles, list)[0]?.content ?? '', name).map(({ attributes }) => attributes);
  // A format may hold a raw ">", which would end its tag early.
  const formats = styles.split('</numFmts>')[0].split('<numFmt ').slice(1);
  const codes = new Map(formats.map((tag) => [attribute(` ${tag}`, 'numFmtId'), attribute(` ${tag}`, 'formatCode')]));
  return within('cellXfs', 'xf').map((style) => {
    const id = attribute(style, 'numFmtId');
    const code = codes.get(id);
    return code === undefined ? isBuiltInDate(Number(id)) : isDateFormat(unescaped(code));
  });
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = 26 * column + reference.charCodeAt(i) - 64;
  return column - 1;
}

const rowOf = (reference: string): number => Number(reference.replace(/\D/g, '')) - 1;

function cellOf(attributes: string, content: string, book: Book): number | string {
  const type = attribute(attributes, 't') ?? 'n';
  if (type === 'inlineStr') return stringOf(content);
  const start = content.indexOf('>', content.indexOf('<v')) + 1;
  const end = content.indexOf('</v>');
  const stored = end < 0 ? '' : content.slice(start, end);
  if (stored === '') return content.includes('<f') && !(type === 'str' && content.includes('<v')) ? UNCOMPUTED : '';
  if (type === 's') return book.strings[Number(stored)] ?? missingString();
  if (type === 'e') return '#N/A';
  if (type === 'str' || type === 'd') return unescaped(stored);
  const value = Number(stored);
  return book.isDate[Number(attribute(attributes, 's') ?? 0)] ? isoOfSerial(value, book.from1904) : value;
}

function readSheet(name: string, xml: string, book: Book): Sheet {
  if (!/<\/(work|chart|dialog)sheet>/.test(xml.slice(-200))) throw new Error('the sheet ends early');
  const sheet = new Sheet(name);
  const formulas = { all: 0, zero: 0 };
  let [row, seen] = [-1, 0];
  eachElement(xml, 'row', (rowAttributes, cells) => {
    row = Number(attribute(rowAttributes, 'r') ?? row + 2) - 1;
    let column = -1;
    eachElement(cells, 'c', (attributes, content) => {
      const reference = attribute(attributes, 'r');
      column = reference ? columnOf(reference) : column + 1;
      const cell = cellOf(attributes, content, book);
      sheet.set(row, column, cell);
      if (!content.startsWith('<f')) return;
      formulas.all++;
      if (cell === 0) formulas.zero++;
    });
    seen += cells.length;
    if (row % 2000 === 1999) reportProgress(`Reading the sheet ${name}`, seen / xml.length);
  });
  eachElement(xml, 'mergeCell', (attributes) => {
    const [first, last = first] = (attribute(attributes, 'ref') ?? '').split(':');
    sheet.merges.push({ column: columnOf(first), firstRow: rowOf(first), lastRow: rowOf(last) });
  });
  if (formulas.all > 1 && formulas.zero === formulas.all) {
    const warning = `Every formula in the sheet "${name}" has the stored value 0, as when it was never computed. Open the workbook in a spreadsheet program, recalculate and save it.`;
    sheet.notes.push({ text: 'Every formula has the stored value 0', warning });
  }
  return sheet;
}

/** `part` gives the text of a file in the zip, empty if there is none. `main` is the workbook's own. */
export function xlsxSheets(part: (path: string) => string, main: string): SheetEntry[] {
  const xml = (path: string): string => withoutPrefixes(part(path));
  const workbook = xml(main);
  const folder = posix.dirname(main);
  if (workbook === '') throw new Error('the workbook is missing');
  const relations = elements(part(posix.join(folder, '_rels', `${posix.basename(main)}.rels`)), 'Relationship').map(
    ({ attributes }) => attributes,
  );
  const related = (key: string, matches: (value: string) => boolean): string => {
    const target =
      attribute(relations.find((relation) => matches(attribute(relation, key) ?? '')) ?? '', 'Target') ?? '';
    return xml(target.startsWith('/') ? target.slice(1) : posix.join(folder, target));
  };
  const book: Book = {
    strings: elements(
      related('Type', (type) => type.endsWith('/sharedStrings')),
      'si',
    ).map(({ content }) => stringOf(content)),
    isDate: dateStyles(related('Type', (type) => type.endsWith('/styles'))),
    from1904: /\sdate1904=["'](1|true)/.test(workbook),
  };
  return workbook
    .split(/<sheet(?=\s)/)
    .slice(1)
    .map((attributes) => {
      const name = unescaped(attribute(attributes, 'name') ?? '');
      const sheetXml = (): string => related('Id', (id) => id === attribute(attributes, 'id'));
      return {
        name,
        hidden: /hidden/i.test(attribute(attributes, 'state') ?? ''),
        read: () => readSheet(name, sheetXml(), book),
      };
    });
}

function missingString(): never {
  throw new Error('a cell refers to a string that the workbook lacks');
}
