import { builtFile } from '../../runtime/built-files.ts';
import { plainKernels, type Kernels } from './plain.ts';
import { simdKernels } from './simd.ts';

let simd: Kernels | undefined;

export function kernels(): Kernels {
  const path = builtFile('kernels.wasm');
  return path ? (simd ??= simdKernels(path)) : plainKernels;
}
