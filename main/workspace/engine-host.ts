import { fork } from 'node:child_process';
import type {
  EngineAnswers,
  EngineMessage,
  EngineMethod,
  EngineParams,
  EngineRequest,
} from '../../engine/analysis/requests/index.ts';
import type { Progress } from '../../engine/base/progress.ts';
import { Refusal } from '../../engine/base/refusal.ts';
import { ENGINE_SCRIPT } from './locations.ts';

export interface EngineProcess {
  send(request: EngineRequest): void;
  kill(): void;
}

export type SpawnEngine = (listeners: { message: (message: EngineMessage) => void; exit: () => void }) => EngineProcess;

export type EngineEvent = { type: 'progress'; progress: Progress } | { type: 'engine-restarted' };

interface Job {
  request: EngineRequest;
  resolve: (answer: unknown) => void;
  reject: (refusal: Refusal) => void;
  retried?: boolean;
}

export const forkEngine: SpawnEngine = ({ message, exit }) => {
  const child = fork(ENGINE_SCRIPT, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'], execArgv: [] });
  child.on('message', message).on('exit', exit).on('error', exit);
  // A failed send is followed by the exit event, which retries.
  return { send: (request) => child.send(request, () => undefined), kill: () => child.kill('SIGKILL') };
};

/** Feeds the engine process one request at a time. Each request is complete in itself, so a new process can take it over. */
export class EngineHost {
  private process?: EngineProcess;
  private jobs: Job[] = [];

  constructor(
    private readonly spawn: SpawnEngine,
    private readonly notify: (event: EngineEvent) => void,
  ) {}

  ask<M extends EngineMethod>(
    method: M,
    params: EngineParams[M],
    files: Record<string, string>,
    stopFile?: string,
  ): Promise<EngineAnswers[M]> {
    return new Promise((resolve, reject) => {
      this.jobs.push({ request: { method, params, files, stopFile }, resolve: resolve as Job['resolve'], reject });
      if (this.jobs.length === 1) this.sendFirst();
    });
  }

  /** Stops whatever is running or waiting. The next request starts a new process. */
  stop(): void {
    const { process, jobs } = this;
    this.process = undefined;
    this.jobs = [];
    process?.kill();
    for (const job of jobs) job.reject(new Refusal('cancelled', 'The computation was stopped.'));
  }

  private sendFirst(): void {
    if (this.jobs.length === 0) return;
    this.process ??= this.start();
    this.process.send(this.jobs[0].request);
  }

  private start(): EngineProcess {
    const process: EngineProcess = this.spawn({
      message: (message) => this.process === process && this.receive(message),
      exit: () => this.process === process && this.recover(),
    });
    return process;
  }

  private receive(message: EngineMessage): void {
    if ('progress' in message) return this.notify({ type: 'progress', progress: message.progress });
    const job = this.jobs.shift();
    if ('error' in message) job?.reject(new Refusal(message.error.code, message.error.message, message.error));
    else job?.resolve(message.answer);
    this.sendFirst();
  }

  private recover(): void {
    this.process = undefined;
    const job = this.jobs.at(0);
    if (job?.retried) {
      const message =
        'The engine stopped twice on this work, most likely for lack of memory. Your analysis is intact: undo the last change, or use fewer rows or terms.';
      this.jobs.shift();
      job.reject(new Refusal('engine-died', message));
    } else if (job) {
      job.retried = true;
      this.notify({ type: 'engine-restarted' });
    }
    this.sendFirst();
  }
}
