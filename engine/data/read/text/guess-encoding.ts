// The encoding of bytes that are not UTF-8, by chardetng, the detector of Firefox.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Note } from '../../note.ts';
import { type Bytes, readRange } from '../bytes.ts';
import { decoderFor } from './encoding.ts';

const [SAMPLE_BYTES, PIECE_BYTES] = [100_000, 1 << 20];
/** Western, Central European, Turkish and Baltic. A few names may fit several of them. */
const LATIN = ['windows-1252', 'windows-1250', 'windows-1254', 'windows-1257'];
/** A cell with a byte past ASCII, seen as Latin-1. */
const FOREIGN_CELL = /[^\t\n\r,;"]{0,60}[\x80-\xff][^\t\n\r,;"]{0,200}/g;

export interface EncodingGuess {
  encoding: string;
  note: Note;
}

interface Detector {
  memory: { buffer: ArrayBuffer };
  __wbindgen_malloc(length: number): number;
  detect(answer: number, text: number, length: number): void;
}

/** The package's own wrapper imports its WebAssembly as a module, which Node 20 cannot. */
function detect(sample: Buffer): string {
  const path = createRequire(import.meta.url).resolve('chardetng-wasm/dist/chardetng_wasm_bg.wasm');
  const imports = { './chardetng_wasm_bg.js': { __wbindgen_throw: () => undefined } };
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), imports)
    .exports as unknown as Detector;
  const [answer, text] = [wasm.__wbindgen_malloc(8), wasm.__wbindgen_malloc(sample.length)];
  sample.copy(Buffer.from(wasm.memory.buffer), text);
  wasm.detect(answer, text, sample.length);
  const memory = Buffer.from(wasm.memory.buffer);
  const start = memory.readInt32LE(answer);
  return new TextDecoder(memory.toString('latin1', start, start + memory.readInt32LE(answer + 4))).encoding;
}

/** The distinct cells that are not UTF-8. The figures between them would only slow the detector. */
function foreignCells(bytes: Bytes): Buffer[] {
  const cells = new Set<string>();
  let length = 0;
  for (let position = 0; position < bytes.size && length < SAMPLE_BYTES; position += PIECE_BYTES) {
    const piece = readRange(bytes, position, PIECE_BYTES).toString('latin1');
    if (!/[\x80-\xff]/.test(piece)) continue;
    for (const [cell] of piece.matchAll(FOREIGN_CELL)) {
      if (length >= SAMPLE_BYTES || cells.has(cell) || isUtf8(Buffer.from(cell, 'latin1'))) continue;
      cells.add(cell);
      length += cell.length;
    }
  }
  return [...cells].map((cell) => Buffer.from(cell, 'latin1'));
}

/** `path` is where the file's options stand in the analysis. */
export function guessEncoding(bytes: Bytes, path: string): EncodingGuess {
  const cells = foreignCells(bytes);
  const encoding = detect(Buffer.concat(cells.flatMap((cell) => [cell, Buffer.from('\n')])));
  const others = LATIN.includes(encoding) ? LATIN : [LATIN[0]];
  const readAs = (label: string, cell: Buffer): string => decoderFor(label)(cell).trim().slice(0, 24);
  const differs = (cell: Buffer, label: string): boolean => readAs(label, cell) !== readAs(encoding, cell);
  const cell = cells.find((candidate) => others.some((label) => differs(candidate, label))) ?? cells[0] ?? Buffer.of();
  const remedies = others
    .filter((label) => differs(cell, label))
    .map((label) => ({ label: `It is “${readAs(label, cell)}” (${label})`, set: { [`${path}.encoding`]: label } }));
  const example = readAs(encoding, cell);
  const warning = `The text is not UTF-8, and was read as ${encoding}, which gives "${example}". If that is misspelt, choose the encoding ("encoding").`;
  return {
    encoding,
    note: { text: `Text read as ${encoding}, as in “${example}”`, warning, control: 'Encoding', remedies },
  };
}
