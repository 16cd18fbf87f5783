// The engine's worker script and kernels are made by the build. Without them it computes the same, more slowly.
import { sep } from 'node:path';

let folder: string | undefined;

export function useBuildIn(path: string | undefined): void {
  folder = path;
}

export function builtFile(name: 'worker.js' | 'kernels.wasm'): string | undefined {
  return folder && folder + sep + name;
}
