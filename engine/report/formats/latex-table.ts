// One table in booktabs style, aligned at the decimal point by dcolumn.
import { decimalExtents, isAligned, placed, type Cell, type PrintTable, type Row } from '../tables/table.ts';
import {
  cellWidth,
  measureBy,
  SMALLEST_TYPE,
  type TableLayout,
  type TablePart,
  type Typesetting,
} from './table-layout.ts';

type Escape = (text: string) => string;

/** Computer Modern at 8 points, where it is widest. */
const DIGIT = 0.532;
const textMeasure = measureBy(
  [
    [/[.,il'\s]/, 0.33],
    [/[()[\]fjrst-]/, 0.42],
    [/[mwMW%\u2e80-\uffff]/, 0.92],
    [/[\dace-gkovx-z]/, DIGIT],
    [/[a-z]/, 0.6],
  ],
  0.83,
  0.5,
);
const isNumberPart = (text: string): boolean => /^[−<>\d.,()[\]e]*$/.test(text);

/** dcolumn keeps the room of whole digits on each side of the point. */
function digitsIn(text: string, stars?: string): number {
  return Math.ceil(textMeasure(text.replace(/^\./, '').replace('e', '×10'), stars) / DIGIT - 0.25);
}

/** A4 with margins of 2.5 cm. */
export const LATEX_TYPESETTING: Typesetting = {
  measure: (text, stars) =>
    isNumberPart(text) ? DIGIT * digitsIn(text, stars) + (text.startsWith('.') ? 0.3 : 0) : textMeasure(text, stars),
  sizes: [10, 9, SMALLEST_TYPE],
  upright: 453,
  turned: 700,
};

function mathNumber({ text, stars }: Cell): string {
  const number = text
    .replaceAll('−', '-')
    .replace(/,(?! )/g, '{,}')
    .replaceAll(', ', ',\\ ')
    .replace(/[<>]/, '{$&}')
    .replaceAll('∞', '\\infty ');
  return (
    number.replace(/e(-?\d+)/g, '{\\times}10^{$1}') +
    (stars ? `${text.includes('e') ? '{}' : ''}^{${stars.replace('†', '\\dagger')}}` : '')
  );
}

const inPoints = (width: number): string => `${width.toFixed(1)}pt`;

/** Whether a cell's text is too wide for one line. */
function wraps({ text, span }: Cell, j: number, layout: TableLayout): boolean {
  return layout.fontSize * textMeasure(text) > cellWidth(layout, j, span);
}

function latexRow(row: Row, { table, layout }: TablePart, escape: Escape): string {
  if (row.isHeading) return `\\multicolumn{${table.columns.length}}{l}{\\textit{${escape(row.cells[0].text)}}} \\\\`;
  const rules: string[] = [];
  const cells = placed(row).map(([cell, j]) => {
    const { text, span = 1, ruled, centred } = cell;
    if (ruled) rules.push(`\\cmidrule(lr){${j + 1}-${j + span}}`);
    if (isAligned(cell)) return text.startsWith('[') && j === 0 ? `{}${mathNumber(cell)}` : mathNumber(cell);
    if (span === 1 && (text === '' || table.columns[j] === 'text')) return escape(text);
    if (centred) return `\\multicolumn{${span}}{c}{$${mathNumber(cell)}$}`;
    const box = `>{\\centering\\arraybackslash}${table.header.includes(row) ? 'b' : 'p'}{${inPoints(cellWidth(layout, j, span))}}`;
    return `\\multicolumn{${span}}{${wraps(cell, j, layout) ? box : 'c'}}{${escape(text)}}`;
  });
  return `${cells.join(' & ')} \\\\${rules.length > 0 ? `\n${rules.join(' ')}` : ''}`;
}

function columnTypes({ table, layout }: TablePart): string {
  const extents = decimalExtents(table, digitsIn);
  const cells = [...table.header, ...table.sections.flat()].filter(({ isHeading }) => !isHeading).flatMap(placed);
  // An estimate stands on its title's last line, so that its standard error follows at once.
  const anchor = table.sections.flat().some(({ continues }) => continues) ? 'b' : 'p';
  const types = table.columns.map((kind, j) => {
    if (kind === 'figures') return extents[j].before > 0 ? `D{.}{.}{${extents[j].before}.${extents[j].after}}` : 'c';
    const isWrapped = cells.some(([cell, column]) => column === j && wraps(cell, j, layout));
    return isWrapped ? `>{\\raggedright\\arraybackslash}${anchor}{${inPoints(layout.widths[j])}}` : 'l';
  });
  return types.join(' ');
}

const typeOf = (size: number): string => `\\fontsize{${size}}{${(1.2 * size).toFixed(1)}}\\selectfont`;

/** The parts of a table share one number. */
function captionOf({ caption = '', label, isContinued }: PrintTable, escape: Escape, isNumbered: boolean): string {
  if (!caption && !label && !isNumbered) return '';
  if (isContinued) return `\\caption[]{${escape(caption ? `${caption} (continued)` : 'Continued')}}`;
  return `\\caption{${escape(caption)}}${label ? `\\label{${label.replace(/[^\w:.-]/g, '-')}}` : ''}`;
}

/** A table in a report stays in its place, and has a number even without a caption. */
export function latexTable(part: TablePart, escape: Escape, isInReport = false): string {
  const { table, layout, isLong } = part;
  const lines = (rows: Row[]): string =>
    rows
      .map((row, i) => {
        const line = latexRow(row, part, escape);
        if (rows[i + 1]?.continues || row.isHeading) return isLong ? `${line}*` : line;
        return row.continues && rows[i + 1] ? `${line}[2pt]` : line;
      })
      .join('\n');
  const head = `\\toprule\n${lines(table.header)}\n\\midrule`;
  const body = table.sections.map(lines).join('\n\\midrule\n');
  const caption = captionOf(table, escape, isInReport);
  const renumbering = caption && table.isContinued ? ['\\addtocounter{table}{-1}'] : [];
  const notes = table.notes.map(escape).join('\\par\n');
  // A narrow table takes the type of the manuscript around it.
  const isNarrow = layout.total < 0.65 * LATEX_TYPESETTING.upright;
  const type = isNarrow ? '' : `${typeOf(layout.fontSize)}\\setlength{\\tabcolsep}{${inPoints(layout.padding)}}`;
  const noteType = isNarrow ? '\\footnotesize' : typeOf(SMALLEST_TYPE);
  if (isLong) {
    const noteBox = `\\makebox[0pt]{\\parbox[t]{${inPoints(0.95 * layout.total)}}{${noteType} ${notes}}}`;
    return [
      ...renumbering,
      `\\begingroup${type}`,
      `\\begin{longtable}{${columnTypes(part)}}`,
      `${caption && `${caption} \\\\\n`}${head}\n\\endfirsthead\n${head}\n\\endhead\n\\bottomrule\n\\endfoot`,
      `\\bottomrule\n${notes && `\\multicolumn{${table.columns.length}}{c}{${noteBox}}`}\n\\endlastfoot`,
      body,
      '\\end{longtable}\n\\endgroup',
    ].join('\n');
  }
  return [
    `\\begin{table}[${isInReport ? 'H' : 'htbp'}]\n\\centering`,
    ...renumbering,
    ...(caption ? [`${caption}\\smallskip`] : []),
    `\\sbox0{${type}\\begin{tabular}{${columnTypes(part)}}\n${head}\n${body}\n\\bottomrule\n\\end{tabular}}`,
    `\\makebox[\\linewidth]{\\begin{minipage}{\\wd0}\n\\usebox0${notes && `\\par\\smallskip\n${noteType} ${notes}\\par`}\n\\end{minipage}}`,
    '\\end{table}',
  ].join('\n');
}
