// The two ways in which SAS compresses a row.
import { Cursor } from './cursor.ts';

const [AT_SIGN, BLANK, ZERO] = [0x40, 0x20, 0];

/** A row of known length. It throws a RangeError unless it is filled exactly. */
class Row {
  private readonly bytes: Buffer;
  private filled = 0;

  constructor(length: number) {
    this.bytes = Buffer.allocUnsafe(length);
  }

  copy(source: Buffer): void {
    this.bytes.set(source, this.filled);
    this.filled += source.length;
  }

  fill(count: number, byte: number): void {
    this.bytes.fill(byte, this.filled, (this.filled += count));
  }

  repeat(distance: number, count: number): void {
    if (distance > this.filled) throw new RangeError('a pattern begins before its row');
    for (let i = 0; i < count; i++, this.filled++) this.bytes[this.filled] = this.bytes[this.filled - distance];
  }

  finish(): Buffer {
    if (this.filled !== this.bytes.length) throw new RangeError('a row has the wrong length');
    return this.bytes;
  }
}

/** COMPRESS=CHAR. A control byte has a command in its upper half, and part of a length in its lower. */
export function expandRuns(packed: Buffer, length: number): Buffer {
  const [input, row] = [new Cursor(packed), new Row(length)];
  const next = (): number => input.number('Uint8');
  const fillers = [AT_SIGN, BLANK, ZERO];
  while (input.remaining > 0) {
    const control = next();
    const [command, low] = [control >> 4, control & 15];
    if (command <= 1) row.copy(input.bytes(64 + 4096 * command + 256 * low + next()));
    else if (command === 2) row.copy(input.bytes(96 + low));
    else if (command === 3) throw new RangeError('an unknown command');
    else if (command === 4) row.fill(18 + 256 * low + next(), next());
    else if (command <= 7) row.fill(17 + 256 * low + next(), fillers[command - 5]);
    else if (command <= 11) row.copy(input.bytes(1 + 16 * (command - 8) + low));
    else if (command === 12) row.fill(3 + low, next());
    else row.fill(2 + low, fillers[command - 13]);
  }
  return row.finish();
}

/** COMPRESS=BINARY (Ross 1992). Sixteen bits say which of the next items are runs or earlier patterns. */
export function expandRoss(packed: Buffer, length: number): Buffer {
  const [input, row] = [new Cursor(packed), new Row(length)];
  const next = (): number => input.number('Uint8');
  while (input.remaining > 0) {
    const flags = 256 * next() + next();
    for (let bit = 0x8000; bit > 0 && input.remaining > 0; bit >>= 1) {
      const byte = next();
      const [command, low] = [byte >> 4, byte & 15];
      if (!(flags & bit)) row.fill(1, byte);
      else if (command === 0) row.fill(3 + low, next());
      else if (command === 1) row.fill(19 + low + 16 * next(), next());
      else row.repeat(3 + low + 16 * next(), command === 2 ? 16 + next() : command);
    }
  }
  return row.finish();
}
