// The engine as a child process: of Electron's utilityProcess, or of Node's fork.
import { fileURLToPath } from 'node:url';
import { answer, type EngineMessage, type EngineRequest } from './analysis/requests/index.ts';
import { EngineCache } from './analysis/running/cache.ts';
import { listenToProgress, Superseded } from './base/progress.ts';
import { toProblem } from './base/refusal.ts';
import { useBuildIn } from './runtime/built-files.ts';

interface ParentPort {
  on(event: 'message', listener: (event: { data: EngineRequest }) => void): void;
  postMessage(message: unknown): void;
}

const PROGRESS_INTERVAL_MS = 100;
const SUPERSEDED = { code: 'superseded', message: 'The analysis has changed since.' };

useBuildIn(fileURLToPath(new URL('.', import.meta.url)));

const { parentPort } = process as { parentPort?: ParentPort };
const cache = new EngineCache();

function send(message: EngineMessage): void {
  // Through JSON in both shells, so that the window sees the same values in each.
  if (parentPort) parentPort.postMessage(JSON.parse(JSON.stringify(message)));
  else process.send?.(message, undefined, undefined, (error) => error && process.exit());
}

function serve(request: EngineRequest): void {
  answer(cache, request).then(
    (result) => send({ answer: result }),
    (error: unknown) => send({ error: error instanceof Superseded ? SUPERSEDED : toProblem(error) }),
  );
}

let last = { stage: '', time: 0 };
listenToProgress((progress) => {
  if (progress.stage === last.stage && Date.now() - last.time < PROGRESS_INTERVAL_MS) return;
  last = { stage: progress.stage, time: Date.now() };
  send({ progress });
});

// Under Electron this would only warn, and the request would never be answered. Exiting has it retried.
process.on('unhandledRejection', () => process.exit(1));
if (parentPort) parentPort.on('message', ({ data }) => serve(data));
else process.on('message', serve);
