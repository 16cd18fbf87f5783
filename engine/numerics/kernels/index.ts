import { builtFile } from '../../runtime/built-files.ts';
import { plainKernels, type Kernels } from './plain.ts';
import { simdKernels, type Compiled } from './simd.ts';

export type { Compiled };

let simd: Compiled | undefined;

/** Nothing, where there is no build. */
export function compiledKernels(): Compiled | undefined {
  const path = builtFile('kernels.wasm');
  return path ? (simd ??= simdKernels(path)) : undefined;
}

export const kernels = (): Kernels => compiledKernels() ?? plainKernels;
