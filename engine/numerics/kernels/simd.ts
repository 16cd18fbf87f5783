// The kernels in WebAssembly. It sees only its own memory, so codes and amounts are copied to the start of that.
import { readFileSync } from 'node:fs';
import { PASS_ROWS, plainKernels, type Kernels } from './plain.ts';

type Routine = (...addresses: number[]) => number;
type Exports = Record<
  'fold' | 'combine' | 'addProducts' | 'subtractShift' | 'scaleByLevel' | 'multiply' | 'addByLevel' | 'codeRange',
  Routine
>;

/** TypeScript describes WebAssembly only among the browser's types. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: Exports & { memory: { buffer: ArrayBuffer; grow(pages: number): void } };
  };
};

const PAGE_BYTES = 65_536;
/** A block whose codes span more levels goes the plain way. */
const STAGED_LEVELS = 2 * PASS_ROWS;
/** Addresses. The range of the staged codes follows them. */
const [CODES, RANGE, NUMBERS] = [0, 4 * PASS_ROWS, 4 * PASS_ROWS + 64];
const WORKSPACE = NUMBERS + 8 * STAGED_LEVELS;

export function simdKernels(path: string): Kernels {
  const { memory, ...wasm } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path))).exports;
  let [stagedCodes, staged] = [new Int32Array(), new Float64Array()];
  let { buffer } = memory;
  const isInside = (block: Float64Array): boolean => block.buffer === buffer;

  /** Copies the codes in, and gives the levels that they span. */
  const stage = (block: Float64Array, codes: Int32Array, from: number, to: number): [number, number] | undefined => {
    if (!isInside(block)) return undefined;
    stagedCodes.set(codes.subarray(from, to));
    wasm.codeRange(CODES, to - from, RANGE);
    const [least, end] = [stagedCodes[PASS_ROWS], stagedCodes[PASS_ROWS + 1] + 1];
    return end - least <= STAGED_LEVELS ? [least, end] : undefined;
  };

  const byLevel =
    (name: 'subtractShift' | 'scaleByLevel'): Kernels['subtractShift'] =>
    (block, shift, from, to) => {
      const levels = stage(block, shift.codes, from, to);
      if (!levels) return plainKernels[name](block, shift, from, to);
      staged.set(shift.amounts.subarray(levels[0], levels[1]));
      wasm[name](block.byteOffset, CODES, NUMBERS - 8 * levels[0], to - from);
    };

  return {
    workspace(length) {
      const lacking = WORKSPACE + 8 * length - memory.buffer.byteLength;
      if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
      buffer = memory.buffer;
      stagedCodes = new Int32Array(memory.buffer, CODES, PASS_ROWS + 2);
      staged = new Float64Array(memory.buffer, NUMBERS, STAGED_LEVELS);
      return new Float64Array(memory.buffer, WORKSPACE, length);
    },
    fold: (block, triangle, columns, stride, rows) =>
      wasm.fold(block.byteOffset, triangle.byteOffset, columns, stride, rows),
    combine: (block, weights, target, stride, rows) =>
      wasm.combine(block.byteOffset, weights.byteOffset, weights.length, target.byteOffset, stride, rows),
    addProducts: (block, totals, left, right, stride, rows) =>
      wasm.addProducts(block.byteOffset, totals.byteOffset, left, right, stride, rows),
    subtractShift: byLevel('subtractShift'),
    scaleByLevel: byLevel('scaleByLevel'),
    multiply(block, factors, from, to) {
      if (!isInside(block)) return plainKernels.multiply(block, factors, from, to);
      staged.set(factors.subarray(from, to));
      wasm.multiply(block.byteOffset, NUMBERS, to - from);
    },
    addByLevel(block, codes, from, to, sums, first) {
      const levels = stage(block, codes, from, to);
      if (!levels) return plainKernels.addByLevel(block, codes, from, to, sums, first);
      const touched = sums.subarray(levels[0] - first, levels[1] - first);
      staged.set(touched);
      wasm.addByLevel(block.byteOffset, CODES, NUMBERS - 8 * levels[0], to - from);
      touched.set(staged.subarray(0, touched.length));
    },
  };
}
