import { fileURLToPath } from 'node:url';
import { useBuildIn } from '../../engine/runtime/built-files.ts';

useBuildIn(fileURLToPath(new URL('../../dist', import.meta.url)));
