import { dirname } from 'node:path';
import pdfmake from 'pdfmake';
import type { Content, TableCell } from 'pdfmake/interfaces.js';
import { listed } from '../../base/wording.ts';
import { bare, captionsOf, tablesIn, type Block, type Document, type Written } from '../document.ts';
import { FONT_FAMILY, FONT_FILES, missingGlyphWarning } from '../drawing/files/fonts.ts';
import { isAligned, placed, splitAtPoint, type PrintTable, type Row } from '../tables/table.ts';
import { measure, SERIF, SERIF_FILES, unprintable } from './pdf-fonts.ts';
import { layOut, needsLandscape, PAGE, type TableLayout } from './table-layout.ts';

const FONT_SIZE = 9.5;
const [HEAVY, LIGHT] = [0.9, 0.4];
/** A table of more rows may break across pages. */
const KEPT_WHOLE = 26;

function pdfRow(row: Row, table: PrintTable, { widths, extents, fontSize, padding }: TableLayout): TableCell[] {
  return placed(row).flatMap(([cell, j]): TableCell[] => {
    const { span = 1, stars = '', ruled } = cell;
    const text = cell.text + stars;
    if (isAligned(cell)) {
      const indent = (widths[j] + extents[j].before - extents[j].after) / 2 - fontSize * measure(splitAtPoint(cell)[0]);
      return [{ text, noWrap: true, margin: [indent, 0, -padding, 0] }];
    }
    const content: Content = { text: text || ' ', alignment: table.columns[j] === 'text' ? 'left' : 'center' };
    const length = widths.slice(j, j + span).reduce((total, width) => total + 2 * padding + width);
    const rule: Content = { canvas: [{ type: 'line', x1: 0, y1: 2, x2: length, y2: 2, lineWidth: LIGHT }] };
    return [
      { stack: ruled ? [content, rule] : [content], colSpan: span },
      ...Array.from({ length: span - 1 }, () => ({})),
    ];
  });
}

/** A row that continues another shares its cells, so that no page breaks between them. */
function joinedRows(rows: Row[], table: PrintTable, layout: TableLayout): TableCell[][] {
  const groups: TableCell[][][] = [];
  for (const row of rows) {
    if (!row.continues) groups.push([]);
    groups[groups.length - 1].push(pdfRow(row, table, layout));
  }
  return groups.map((lines) =>
    lines[0].map((first, j) =>
      lines.length === 1 || Object.keys(first).length === 0
        ? first
        : { stack: lines.map((line) => line[j] as Content), colSpan: (first as { colSpan?: number }).colSpan },
    ),
  );
}

function pdfTable(table: PrintTable, caption: string, room: number): Content {
  const layout = layOut(table, measure, FONT_SIZE, room);
  const { fontSize, widths, padding, total } = layout;
  const parts = [table.header, ...table.sections];
  const rows = parts.flat().filter(({ continues }) => !continues);
  const starts = new Set(parts.map((part) => rows.indexOf(part[0])));
  const grid: Content = {
    fontSize,
    table: {
      headerRows: table.header.length,
      widths,
      dontBreakRows: true,
      body: joinedRows(parts.flat(), table, layout),
    },
    layout: {
      hLineWidth: (i) => (i === 0 || i === rows.length ? HEAVY : starts.has(i) ? LIGHT : 0),
      vLineWidth: () => 0,
      paddingLeft: () => padding,
      paddingRight: () => padding,
      paddingTop: (i) => fontSize * (starts.has(i) ? 0.45 : 0.25),
      paddingBottom: (i) => fontSize * (starts.has(i + 1) || i + 1 === rows.length ? 0.45 : 0.1),
    },
  };
  const side = Math.max(0, (room - total) / 2);
  const notes = table.notes.map((text): Content => ({
    text,
    fontSize: 0.85 * FONT_SIZE,
    lineHeight: 1.15,
    margin: [0, 4, 0, 0],
  }));
  const title: Content[] = caption
    ? [{ text: caption, alignment: 'center', fontSize: FONT_SIZE + 0.5, margin: [0, 0, 0, 7] }]
    : [];
  return {
    stack: [...title, grid, ...notes],
    margin: [side, 10, side, 16],
    unbreakable: parts.flat().length <= KEPT_WHOLE,
  };
}

async function pdfBlock(block: Block, caption: string, room: number, warnings: string[]): Promise<Content> {
  if (block.kind === 'table') return pdfTable(block.table, caption, room);
  if (block.kind === 'paragraph') return { text: block.text, lineHeight: 1.3, margin: [0, 0, 0, 7] };
  if (block.kind === 'heading') {
    return {
      text: block.text,
      bold: true,
      fontSize: block.level === 1 ? 13 : 10.5,
      margin: [0, block.level === 1 ? 16 : 8, 0, 6],
      headlineLevel: 1,
    };
  }
  if (block.kind === 'equation') {
    const runs = block.summands.flatMap((symbols) => [
      ...symbols.flatMap(({ text, subscript }) => [
        text.replaceAll(' ', '\u00a0'),
        ...(subscript ? [{ text: subscript, sub: true }] : []),
      ]),
      ' ',
    ]);
    return { text: runs, italics: true, alignment: 'center', lineHeight: 1.4, margin: [20, 2, 20, 10] };
  }
  const picture = (await import('../drawing/files/svg.ts')).pictureOf(bare(block.figure));
  warnings.push(...missingGlyphWarning(picture.text));
  const image: Content = {
    svg: picture.svg,
    font: FONT_FAMILY,
    fit: [Math.min(room, 0.72 * picture.width), 400],
    alignment: 'center',
  };
  const note: Content = { text: `${caption}. ${block.figure.note}`, fontSize: 0.9 * FONT_SIZE, margin: [20, 4, 20, 0] };
  return { stack: [image, note], unbreakable: true, margin: [0, 8, 0, 14] };
}

function textIn({ title = '', blocks }: Document): string {
  const texts = blocks.map((block) =>
    block.kind === 'figure'
      ? block.figure.title + block.figure.note
      : JSON.stringify(block.kind === 'table' ? { ...block.table, exact: undefined } : block),
  );
  return title + texts.join('');
}

export async function writePdf(document: Document): Promise<Written> {
  const { title } = document;
  const landscape = title === undefined && needsLandscape(tablesIn(document), measure, FONT_SIZE);
  const room = (landscape ? PAGE.height : PAGE.width) - 2 * PAGE.margin;
  const missing = unprintable(textIn(document));
  const warnings =
    missing.length > 0
      ? [`The PDF's font lacks ${listed(missing)}, which show as boxes. Export to Word or HTML, or change the names.`]
      : [];
  const captions = captionsOf(document);
  const content: Content[] = title ? [{ text: title, fontSize: 18, margin: [0, 0, 0, 8] }] : [];
  for (const block of document.blocks) {
    const [previous, next] = [content.at(-1), await pdfBlock(block, captions.get(block) ?? '', room, warnings)];
    // A heading moves to the next page with what follows it.
    const joins =
      typeof previous === 'object' &&
      'headlineLevel' in previous &&
      (block.kind !== 'table' || (next as { unbreakable?: boolean }).unbreakable);
    if (joins)
      content[content.length - 1] = {
        stack: [previous, { ...(next as object), unbreakable: false } as Content],
        unbreakable: true,
        ...(block.kind === 'heading' && { headlineLevel: 1 }),
      };
    else content.push(next);
  }
  pdfmake.addFonts({ [SERIF]: SERIF_FILES, [FONT_FAMILY]: FONT_FILES });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => dirname(path) === dirname(FONT_FILES.normal));
  const pdf = pdfmake.createPdf({
    info: { title: title ?? tablesIn(document)[0]?.caption ?? 'Table', creator: 'Panelist' },
    pageSize: 'A4',
    pageOrientation: landscape ? 'landscape' : 'portrait',
    pageMargins: PAGE.margin,
    defaultStyle: { font: SERIF, fontSize: FONT_SIZE },
    footer: (page, pages) => ({
      text: title || pages > 1 ? String(page) : '',
      alignment: 'center',
      margin: [0, 20, 0, 0],
    }),
    content,
  });
  return { content: await pdf.getBuffer(), warnings: [...new Set(warnings)] };
}
