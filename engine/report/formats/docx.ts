// Word.
import * as word from 'docx';
import { bare, captionsOf, tablesIn, type Block, type Document, type Written } from '../document.ts';
import { isAligned, placed, splitAtPoint, type Cell, type PrintTable, type Row } from '../tables/table.ts';
import { layOut, needsLandscape, PAGE, type Measure, type TableLayout } from './table-layout.ts';

const FONT_SIZE = 11;
const twips = (points: number): number => Math.round(20 * points);
const halfPoints = (points: number): number => Math.floor(2 * points);

/** Close to Times New Roman, and on the generous side for letters. */
const measure: Measure = (text, stars = '') =>
  [...text].reduce(
    (total, letter) =>
      total + (/[.,()[\] ilt]/.test(letter) ? 0.31 : /[\da-z]/.test(letter) ? 0.51 : letter > '\u2e7f' ? 1 : 0.7),
    0.35 * stars.length,
  );

/** XML has no way to hold control characters. */
const run = (text: string, style: word.IRunOptions = {}): word.TextRun =>
  new word.TextRun({ text: text.replace(/\p{Cc}/gu, ' '), ...style });

function cellParagraph(
  cell: Cell,
  j: number,
  table: PrintTable,
  { fontSize, widths, extents }: TableLayout,
  keepNext: boolean,
): word.Paragraph {
  const size = halfPoints(fontSize);
  const children = [run(cell.text, { size }), ...(cell.stars ? [run(cell.stars, { size, superScript: true })] : [])];
  if (!isAligned(cell))
    return new word.Paragraph({ children, keepNext, alignment: table.columns[j] === 'text' ? 'left' : 'center' });
  // An indent, since Word and LibreOffice disagree about decimal tabs in cells. Digits have one width, so it is exact.
  const indent = (widths[j] + extents[j].before - extents[j].after) / 2 - fontSize * measure(splitAtPoint(cell)[0]);
  return new word.Paragraph({ children, keepNext, indent: { left: twips(indent), right: -twips(fontSize / 2) } });
}

function wordTable(table: PrintTable, caption: string, room: number): word.FileChild[] {
  const layout = layOut(table, measure, FONT_SIZE, room);
  const outer = layout.widths.map((width) => twips(width + 2 * layout.padding));
  const parts = [table.header, ...table.sections];
  const rule = (size: number): word.IBorderOptions => ({ style: 'single', size, color: '000000' });
  const rowOf = (row: Row, part: number, index: number): word.TableRow => {
    const isLast = part === parts.length - 1 && index === parts[part].length - 1;
    const children = placed(row).map(
      ([cell, j]) =>
        new word.TableCell({
          children: [
            cellParagraph(cell, j, table, layout, part === 0 || isLast || Boolean(parts[part][index + 1]?.continues)),
          ],
          columnSpan: cell.span,
          width: { size: outer.slice(j, j + (cell.span ?? 1)).reduce((total, width) => total + width), type: 'dxa' },
          margins: {
            left: twips(layout.padding),
            right: twips(layout.padding),
            top: row.continues ? 0 : 40,
            bottom: 20,
          },
          borders: {
            ...(index === 0 && { top: rule(part === 0 ? 10 : 4) }),
            ...((isLast || cell.ruled) && { bottom: rule(isLast ? 10 : 4) }),
          },
        }),
    );
    return new word.TableRow({ children, tableHeader: part === 0 || undefined, cantSplit: true });
  };
  const side = twips(Math.max(0, (room - layout.total) / 2));
  const notes = table.notes.map(
    (note) =>
      new word.Paragraph({
        children: [run(note, { size: 18 })],
        indent: { left: side, right: side },
        spacing: { before: 80 },
      }),
  );
  return [
    ...(caption
      ? [
          new word.Paragraph({
            children: [run(caption)],
            alignment: 'center',
            keepNext: true,
            spacing: { before: 200, after: 120 },
          }),
        ]
      : []),
    new word.Table({
      rows: parts.flatMap((rows, part) => rows.map((row, index) => rowOf(row, part, index))),
      columnWidths: outer,
      width: { size: twips(layout.total), type: 'dxa' },
      layout: 'fixed',
      alignment: 'center',
      borders: word.TableBorders.NONE,
    }),
    ...notes,
    new word.Paragraph({}),
  ];
}

async function wordBlock(block: Block, caption: string, room: number, warnings: string[]): Promise<word.FileChild[]> {
  const spacing = { after: 140 };
  if (block.kind === 'table') return wordTable(block.table, caption, room);
  if (block.kind === 'paragraph') return [new word.Paragraph({ children: [run(block.text)], spacing })];
  if (block.kind === 'heading')
    return [new word.Paragraph({ children: [run(block.text)], heading: `Heading${block.level}`, keepNext: true })];
  if (block.kind === 'equation') {
    const children = block.summands.flatMap((symbols) => [
      ...symbols.flatMap(({ text, subscript = '' }) => [
        run(text, { italics: true }),
        run(subscript, { italics: true, subScript: true }),
      ]),
      run(' '),
    ]);
    return [new word.Paragraph({ children, alignment: 'center', spacing })];
  }
  const picture = (await import('../drawing/files/svg.ts')).pictureOf(bare(block.figure));
  const png = await (await import('../drawing/write.ts')).writeFigure(bare(block.figure), 'png');
  warnings.push(...png.warnings);
  const scale = Math.min(1, (room * 96) / 72 / picture.width, 560 / picture.height);
  const transformation = { width: scale * picture.width, height: scale * picture.height };
  const image = new word.ImageRun({
    type: 'svg',
    data: Buffer.from(picture.svg),
    fallback: { type: 'png', data: png.bytes },
    transformation,
  });
  return [
    new word.Paragraph({ children: [image], alignment: 'center', keepNext: true }),
    new word.Paragraph({ children: [run(`${caption}. ${block.figure.note}`, { size: 20 })], spacing }),
  ];
}

export async function writeDocx(document: Document): Promise<Written> {
  const { title } = document;
  const landscape = title === undefined && needsLandscape(tablesIn(document), measure, FONT_SIZE);
  const room = (landscape ? PAGE.height : PAGE.width) - 2 * PAGE.margin;
  const [captions, warnings] = [captionsOf(document), [] as string[]];
  const children: word.FileChild[] = title ? [new word.Paragraph({ children: [run(title)], heading: 'Title' })] : [];
  for (const block of document.blocks)
    children.push(...(await wordBlock(block, captions.get(block) ?? '', room, warnings)));
  const heading = (size: number): object => ({
    run: { size: halfPoints(size), bold: true, color: '000000' },
    paragraph: { spacing: { before: 240, after: 120 } },
  });
  const pageNumber = new word.Paragraph({
    children: [new word.TextRun({ children: [word.PageNumber.CURRENT] })],
    alignment: 'center',
  });
  const margin = twips(PAGE.margin);
  const file = new word.Document({
    creator: 'Panelist',
    styles: {
      default: {
        document: { run: { font: 'Times New Roman', size: halfPoints(FONT_SIZE) } },
        title: heading(20),
        heading1: heading(14),
        heading2: heading(12),
      },
    },
    sections: [
      {
        properties: {
          page: {
            size: { orientation: landscape ? 'landscape' : 'portrait' },
            margin: { left: margin, right: margin, top: margin, bottom: margin },
          },
        },
        footers: title ? { default: new word.Footer({ children: [pageNumber] }) } : undefined,
        children,
      },
    ],
  });
  return { content: await word.Packer.toBuffer(file), warnings: [...new Set(warnings)] };
}
