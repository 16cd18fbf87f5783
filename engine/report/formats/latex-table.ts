// One table in booktabs style, aligned at the decimal point by dcolumn.
import { columnWidths, decimalExtents, digitWidths, isAligned, placed } from '../tables/table.ts';
import type { Cell, PrintTable, Row } from '../tables/table.ts';

type Escape = (text: string) => string;

/** More rows than this may not fit a page. */
const LONG_FROM = 44;
/** Letters that fit a line at the normal size, and in one cell before it wraps. */
const LINE_LETTERS = 88;
const WRAPS_FROM = 44;

function mathNumber({ text, stars }: Cell): string {
  const number = text
    .replaceAll('−', '-')
    .replace(/,(?! )/g, '{,}')
    .replaceAll(', ', ',\\ ')
    .replace('<', '{<}')
    .replaceAll('∞', '\\infty ');
  return (
    number.replace(/e(-?\d+)/g, '{\\times}10^{$1}') + (stars ? `${text.includes('e') ? '{}' : ''}^{${stars}}` : '')
  );
}

/** The share of the line for each text column that must wrap; 0 for the others. */
function wrappedShares(table: PrintTable, widths: number[]): number[] {
  const wraps = widths.map((width, j) => table.columns[j] === 'text' && width > WRAPS_FROM);
  const rigid = widths.reduce((total, width, j) => total + 2.5 + (wraps[j] ? 0 : width), 0);
  const wanted = widths.reduce((total, width, j) => total + (wraps[j] ? Math.sqrt(width) : 0), 0);
  return widths.map((width, j) =>
    wraps[j] ? Math.max(0.24, ((1 - rigid / LINE_LETTERS) * Math.sqrt(width)) / wanted) : 0,
  );
}

function latexRow(row: Row, table: PrintTable, escape: Escape): string {
  const rules: string[] = [];
  const cells = placed(row).map(([cell, j]) => {
    const { text, span = 1, ruled, centred } = cell;
    if (ruled) rules.push(`\\cmidrule(lr){${j + 1}-${j + span}}`);
    if (isAligned(cell)) return text.startsWith('[') && j === 0 ? `{}${mathNumber(cell)}` : mathNumber(cell);
    if (span === 1 && (text === '' || table.columns[j] === 'text')) return escape(text);
    return `\\multicolumn{${span}}{c}{${centred ? `$${mathNumber(cell)}$` : escape(text)}}`;
  });
  return `${cells.join(' & ')} \\\\${rules.length > 0 ? `\n${rules.join(' ')}` : ''}`;
}

export function latexTable(table: PrintTable, escape: Escape, placement = 'htbp'): string {
  const extents = decimalExtents(table, (text, stars) =>
    digitWidths(text.replace(/^\./, '').replace('e', '×10 '), stars),
  );
  const widths = columnWidths(table, ({ text, stars }) => digitWidths(text, stars));
  const shares = wrappedShares(table, widths);
  const preamble = table.columns
    .map((kind, j) => {
      if (kind === 'text')
        return shares[j] ? `>{\\raggedright\\arraybackslash}p{${shares[j].toFixed(2)}\\linewidth}` : 'l';
      return `D{.}{.}{${Math.ceil(extents[j].before)}.${Math.ceil(extents[j].after)}}`;
    })
    .join(' ');
  const rowCount = table.sections.flat().length;
  const isLong = rowCount + table.header.length > LONG_FROM;
  const lines = (rows: Row[]): string =>
    rows
      .map((row, i) => {
        const line = latexRow(row, table, escape);
        return rows[i + 1]?.continues
          ? isLong
            ? `${line}*`
            : line
          : row.continues && rows[i + 1]
            ? `${line}[2pt]`
            : line;
      })
      .join('\n');
  const head = `\\toprule\n${lines(table.header)}\n\\midrule`;
  const body = table.sections.map(lines).join('\n\\midrule\n');
  const label = table.label ? `\\label{${table.label.replace(/[^\w:.-]/g, '-')}}` : '';
  const caption = table.caption || label ? `\\caption{${escape(table.caption ?? '')}}${label}` : '';
  const notes = table.notes.map(escape).join('\\par\n');
  if (isLong) {
    // A table that breaks across pages cannot be scaled, so its type is chosen to fit.
    const letters = widths.reduce((total, width, j) => total + 2.5 + (shares[j] * LINE_LETTERS || width), 0);
    const size =
      letters <= LINE_LETTERS
        ? ''
        : `\\setlength{\\tabcolsep}{2pt}\\${letters < 1.35 * LINE_LETTERS ? 'footnotesize' : letters < 1.6 * LINE_LETTERS ? 'scriptsize' : 'tiny'}`;
    const noteWidth = Math.min(1, Math.max(0.4, letters / LINE_LETTERS)).toFixed(2);
    const noteRow =
      notes &&
      `\\multicolumn{${table.columns.length}}{c}{\\makebox[0pt]{\\parbox[t]{${noteWidth}\\linewidth}{\\footnotesize ${notes}}}}`;
    return [
      `\\begingroup${size}`,
      `\\begin{longtable}{${preamble}}`,
      `${caption && `${caption} \\\\\n`}${head}\n\\endfirsthead\n${head}\n\\endhead\n\\bottomrule\n\\endfoot`,
      `\\bottomrule\n${noteRow}\n\\endlastfoot`,
      body,
      '\\end{longtable}\n\\endgroup',
    ].join('\n');
  }
  return [
    `\\begin{table}[${placement}]\n\\centering`,
    ...(caption ? [`${caption}\\smallskip`] : []),
    `\\sbox0{\\begin{tabular}{${preamble}}\n${head}\n${body}\n\\bottomrule\n\\end{tabular}}`,
    '\\ifdim\\wd0>\\linewidth\\sbox0{\\resizebox{\\linewidth}{!}{\\usebox0}}\\fi',
    `\\begin{minipage}{\\wd0}\n\\usebox0${notes && `\\par\\smallskip\n\\footnotesize ${notes}`}\n\\end{minipage}`,
    '\\end{table}',
  ].join('\n');
}
