// SAS data sets (sas7bdat): a header, then pages that hold subheaders, rows or both.
import { enforceTableLimits, readRange, type Bytes } from '../bytes.ts';
import { unsupported, type FileContent, type FileRequest } from '../raw.ts';
import { Cursor } from './cursor.ts';
import { sasColumns, type SasVariable } from './sas-columns.ts';
import { expandRoss, expandRuns } from './sas-compression.ts';
import { decodingWith, storedContent } from './stored.ts';

const SIGNATURES = {
  rowSize: 0xf7f7f7f7,
  columnSize: 0xf6f6f6f6,
  counts: 0xfffffc00,
  text: 0xfffffffd,
  names: 0xffffffff,
  attributes: 0xfffffffc,
  format: 0xfffffbfe,
  list: 0xfffffffe,
};
const PAGE = { kind: 0x0f00, data: 0x0100, mixed: 0x0200, hasDeleted: 0x0080, index: 0x8000 };
const STORAGE = { plain: 0, compressed: 4 };
/** By SAS's own numbers. Latin-1 is often a default that says nothing, so it is left to be guessed. */
const ENCODINGS: Record<number, string> = {
  20: 'utf-8',
  ...Object.fromEntries([2, 3, 4, 5, 6, 7, 8, 9].map((part) => [28 + part, `iso-8859-${part}`])),
  39: 'windows-874',
  40: 'iso-8859-15',
  ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7, 8].map((page) => [60 + page, `windows-125${page}`])),
  118: 'big5',
  123: 'big5',
  125: 'gb18030',
  126: 'gb18030',
  134: 'euc-jp',
  136: 'shift_jis',
  138: 'shift_jis',
  140: 'euc-kr',
  141: 'euc-kr',
  205: 'gb18030',
};

/** A place in one of the blocks of text. */
type TextReference = [block: number, offset: number, length: number];

class DataSet {
  readonly littleEndian: boolean;
  /** The bytes in an offset or count: 4 or 8. */
  private readonly word: number;
  private readonly texts: Buffer[] = [];
  private readonly names: TextReference[] = [];
  private readonly formats: { format: TextReference; label: TextReference }[] = [];
  private readonly places: Pick<SasVariable, 'offset' | 'width' | 'isText'>[] = [];
  private sizes = { rowLength: 0, rows: 0, deleted: 0, rowsOnMixedPage: 0 };
  private columnCount = 0;
  private readonly stored: Buffer[] = [];
  /** Rows met so far, the deleted ones too. */
  private met = 0;
  private readonly isFromSas: boolean;

  constructor(
    content: Buffer,
    private readonly name: string,
  ) {
    this.word = content[32] === 0x33 ? 8 : 4;
    this.littleEndian = content[37] === 1;
    const at = content[35] === 0x33 ? 200 : 196;
    this.isFromSas = !/9\.0000M0/.test(content.toString('latin1', 216, 240));
    const [headerLength, pageLength] = [this.number(content, at, 4), this.number(content, at + 4, 4)];
    const pages = this.number(content, at + 8, this.littleEndian ? 4 : this.word);
    if (pageLength < 512 || headerLength + pages * pageLength > content.length)
      throw new RangeError('the pages end early');
    for (let page = 0; page < pages; page++)
      this.readPage(content.subarray(headerLength + page * pageLength).subarray(0, pageLength));
  }

  variables(): SasVariable[] {
    const { names, places, formats, columnCount } = this;
    if (names.length < columnCount || places.length < columnCount) throw new RangeError('a variable is not described');
    const text = ([block, offset, length]: TextReference = [0, 0, 0]): Buffer =>
      length === 0 ? Buffer.alloc(0) : this.texts[block].subarray(offset, offset + length);
    return places.slice(0, columnCount).map((place, j) => ({
      ...place,
      name: text(names[j]),
      label: text(formats[j]?.label),
      format: text(formats[j]?.format).toString('latin1'),
    }));
  }

  rows(): Buffer[] {
    const { rows, deleted, rowLength } = this.sizes;
    if (this.stored.length !== rows - deleted) {
      if (deleted === 0) throw new RangeError('rows are missing');
      throw unsupported(this.name, 'a SAS file with deleted rows of this kind', 'Copy it in SAS with a DATA step.');
    }
    enforceTableLimits(rows, Math.max(this.columnCount, Math.ceil(rowLength / 1024)), `"${this.name}"`);
    const expand = this.texts[0]?.includes('SASYZCR2') ? expandRoss : expandRuns;
    return this.stored.map((row) => (row.length < rowLength ? expand(row, rowLength) : row));
  }

  private number(bytes: Buffer, position: number, width: number): number {
    return Object.assign(new Cursor(bytes), { position, littleEndian: this.littleEndian }).unsigned(width);
  }

  private readPage(page: Buffer): void {
    const { word } = this;
    const [type, blocks, subheaders] = [0, 2, 4].map((at) => this.number(page, 4 * word + at, 2));
    if (type & PAGE.index) return;
    const kind = type & PAGE.kind;
    let position = 4 * word + 8;
    for (let i = 0; i < subheaders && kind !== PAGE.data; i++, position += 3 * word) {
      const [offset, length] = [this.number(page, position, word), this.number(page, position + word, word)];
      const [storage, mayBeRow] = page.subarray(position + 2 * word);
      if (length === 0 || (storage !== STORAGE.plain && storage !== STORAGE.compressed)) continue;
      if (offset + length > page.length) throw new RangeError('a subheader lies outside its page');
      const block = page.subarray(offset, offset + length);
      const isDescription = storage === STORAGE.plain && this.readSubheader(block, mayBeRow === 1);
      if (!isDescription && mayBeRow === 1 && this.met < this.sizes.rows) this.met = this.stored.push(block);
    }
    if (kind === PAGE.data) this.readRows(page, position, blocks, type);
    if (kind !== PAGE.mixed) return;
    // SAS begins the rows at a multiple of eight bytes. Stat/Transfer, which gives a release of its own, does not.
    const isPadded = position % 8 !== 0 && (this.isFromSas || [0, 0x20202020].includes(page.readUInt32LE(position)));
    this.readRows(page, position + (isPadded ? 4 : 0), this.sizes.rowsOnMixedPage, type);
  }

  private readRows(page: Buffer, start: number, most: number, type: number): void {
    const { rowLength, rows } = this.sizes;
    const count = Math.min(most, rows - this.met);
    const end = start + count * rowLength;
    if (end > page.length || (rowLength === 0 && count > 0)) throw new RangeError('rows lie outside their page');
    // A bit for each row, some way after the last, says which are deleted.
    const deleted =
      type & PAGE.hasDeleted ? page.subarray(end + this.number(page, 3 * this.word, this.word)) : undefined;
    for (let row = 0; row < count; row++) {
      const isDeleted = deleted !== undefined && deleted[row >> 3] & (0x80 >> (row & 7));
      if (!isDeleted) this.stored.push(page.subarray(start + row * rowLength, start + (row + 1) * rowLength));
    }
    this.met += count;
  }

  /** False if it has no known signature. */
  private readSubheader(block: Buffer, mayBeRow: boolean): boolean {
    const { word } = this;
    if (block.length < word) return false;
    const at = (position: number, width = word): number => this.number(block, position, width);
    const reference = (position: number): TextReference => [at(position, 2), at(position + 2, 2), at(position + 4, 2)];
    const isExtended = word === 8 && !this.littleEndian && [0, 0xffffffff].includes(at(0, 4));
    const signature = at(isExtended ? 4 : 0, 4);
    const entries = (size: number): number[] =>
      Array.from({ length: Math.floor((block.length - 2 * word - 12) / size) }, (_, i) => word + 8 + i * size);
    // A row that compression did not shorten may begin like a signature.
    if (mayBeRow && this.met > 0 && block.length === this.sizes.rowLength) return false;
    if (signature === SIGNATURES.rowSize) {
      this.sizes = {
        rowLength: at(5 * word),
        rows: at(6 * word),
        deleted: at(7 * word),
        rowsOnMixedPage: at(15 * word),
      };
    } else if (signature === SIGNATURES.columnSize) this.columnCount = at(word);
    else if (signature === SIGNATURES.text) this.texts.push(block.subarray(word));
    else if (signature === SIGNATURES.names) this.names.push(...entries(8).map(reference));
    else if (signature === SIGNATURES.format)
      this.formats.push({ format: reference(3 * word + 22), label: reference(3 * word + 28) });
    else if (signature === SIGNATURES.attributes) {
      for (const entry of entries(word + 8))
        this.places.push({ offset: at(entry), width: at(entry + word, 4), isText: at(entry + word + 6, 1) !== 1 });
    }
    return Object.values(SIGNATURES).includes(signature);
  }
}

export function readSas(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  const content = readRange(bytes);
  const dataSet = new DataSet(content, request.name);
  const [variables, rows] = [dataSet.variables(), dataSet.rows()];
  const full = Buffer.alloc(8);
  // A short number lacks its least significant bytes.
  const numberAt = (row: Buffer, offset: number, width: number): number => {
    if (width === 8) return dataSet.littleEndian ? row.readDoubleLE(offset) : row.readDoubleBE(offset);
    row.copy(full.fill(0), dataSet.littleEndian ? 8 - width : 0, offset, offset + width);
    return dataSet.littleEndian ? full.readDoubleLE() : full.readDoubleBE();
  };
  return decodingWith(request, ENCODINGS[content[70]], (decode) =>
    storedContent('sas7bdat', sasColumns(variables, rows, numberAt, decode), request),
  );
}
