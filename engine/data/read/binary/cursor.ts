const SIZES = { Int8: 1, Uint8: 1, Int16: 2, Uint16: 2, Int32: 4, Uint32: 4, Float32: 4, Float64: 8 };

export type NumberKind = keyof typeof SIZES;

/** Reads through a binary file. It throws a RangeError wherever the file ends too early. */
export class Cursor {
  position = 0;
  littleEndian = true;
  readonly view: DataView;

  constructor(readonly content: Buffer) {
    this.view = new DataView(content.buffer, content.byteOffset, content.length);
  }

  get remaining(): number {
    return this.content.length - this.position;
  }

  bytes(length: number): Buffer {
    if (!(length >= 0 && length <= this.remaining)) throw new RangeError('the file ends early');
    return this.content.subarray(this.position, (this.position += length));
  }

  number(kind: NumberKind): number {
    const { position } = this;
    this.bytes(SIZES[kind]);
    return this.view[`get${kind}`](position, this.littleEndian);
  }

  /** An unsigned integer of any width; exact below 2^53. */
  unsigned(length: number): number {
    const bytes = this.bytes(length);
    const add = (total: number, byte: number): number => 256 * total + byte;
    return this.littleEndian ? bytes.reduceRight(add, 0) : bytes.reduce(add, 0);
  }

  /** Reads `count` items of at least a byte each, so a damaged count fails before it is allocated. */
  list<T>(count: number, read: () => T): T[] {
    if (!(count >= 0 && count <= this.remaining)) throw new RangeError('the file ends early');
    return Array.from({ length: count }, read);
  }

  /** Moves past `text` if it comes next. */
  accept(text: string): boolean {
    const found = this.content.toString('latin1', this.position, this.position + text.length) === text;
    if (found) this.position += text.length;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new RangeError(`${text} is missing`);
  }
}

export function beforeNull(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}
