// Typed calls to the workspace, through whichever shell the page runs in.
import { Refusal } from '../../engine/base/refusal.ts';
import type { Bridge, CallAnswers, CallName, CallParams, Reply, Written } from '../../main/workspace/protocol.ts';
import { browserBridge } from './browser-bridge.ts';

export const bridge = (globalThis as { panelist?: Bridge }).panelist ?? browserBridge;

async function unwrap<T>(pending: Promise<Reply>): Promise<T> {
  const reply = await pending;
  if ('error' in reply) throw new Refusal(reply.error.code, reply.error.message, reply.error);
  return reply.answer as T;
}

export function call<Name extends CallName>(name: Name, params: CallParams[Name]): Promise<CallAnswers[Name]> {
  return unwrap(bridge.call(name, params));
}

/** The ticket for a dropped file or, without one, for a file that the user picks; null if they pick none. */
export function ticketFor(file?: File): Promise<string | null> {
  return unwrap(file ? bridge.acceptFile(file) : bridge.pickFile());
}

export function deliver({ download, name }: Written): void {
  if (download) Object.assign(document.createElement('a'), { href: download, download: name }).click();
}
