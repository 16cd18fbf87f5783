// The engine's worker script and kernels are made by the build. Without them it computes the same, more slowly.
import { join } from 'node:path';

type BuiltName = 'worker.js' | 'kernels.wasm';

let paths: Partial<Record<BuiltName, string>> = {};

export function useBuildIn(folder: string | undefined): void {
  paths = folder ? { 'worker.js': join(folder, 'worker.js'), 'kernels.wasm': join(folder, 'kernels.wasm') } : {};
}

export function builtFile(name: BuiltName): string | undefined {
  return paths[name];
}
