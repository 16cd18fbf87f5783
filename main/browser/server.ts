// The workspace behind a loopback server. Every address starts with a random token.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { Refusal, toProblem } from '../../engine/base/refusal.ts';
import type { Reply } from '../workspace/protocol.ts';
import { rendererFile, SECURITY_HEADERS } from '../workspace/renderer-files.ts';
import { Tabs } from './tabs.ts';
import { Transfers } from './transfers.ts';

const MOST_MESSAGE_BYTES = 200_000_000;
// Any port, because an SSH tunnel may end on another one.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\]):\d+$/;

export interface BrowserShell {
  url: string;
  close(): void;
}

function isAuthorised({ headers: { host = '', origin }, method, url = '' }: IncomingMessage, prefix: string): boolean {
  const given = Buffer.from(url).subarray(0, prefix.length);
  const ownOrigin = origin === `http://${host}` || (origin === undefined && method === 'GET');
  return (
    LOOPBACK_HOST.test(host) &&
    ownOrigin &&
    given.length === prefix.length &&
    timingSafeEqual(given, Buffer.from(prefix))
  );
}

function finish(response: ServerResponse, status: number, body: string, type = 'text/plain; charset=utf-8'): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'content-type': type }).end(body);
}

export async function startBrowserShell(options: {
  stateFolder: string;
  file?: string;
  port?: number;
}): Promise<BrowserShell> {
  const prefix = `/${randomBytes(24).toString('hex')}/`;
  const transfers = new Transfers();
  const tabs = new Tabs(
    { stateFolder: options.stateFolder, chooseTarget: (name) => transfers.targetFor(name) },
    options.file,
  );

  async function post(route: string, request: IncomingMessage): Promise<Reply> {
    const workspace = tabs.workspaceOf(String(request.headers['panelist-tab'] ?? ''));
    const [kind, name = ''] = route.split('/');
    if (kind === 'upload')
      return { answer: workspace.grant(await transfers.receive(request, decodeURIComponent(name))) };
    if (kind === 'call' && Number(request.headers['content-length']) <= MOST_MESSAGE_BYTES)
      return workspace.handle(name, await json(request));
    throw new Refusal('limit', 'That is too much to send at once. Save it as a file and open that.');
  }

  async function get(route: string, response: ServerResponse): Promise<void> {
    const [kind, tab = ''] = route.split('/');
    if (kind === 'events') {
      response.writeHead(200, { ...SECURITY_HEADERS, 'content-type': 'text/event-stream' }).flushHeaders();
      return tabs.listen(tab, response);
    }
    const file = await rendererFile(route);
    if (file) response.writeHead(200, file.headers).end(file.body);
    else if (!(await transfers.send(route, response))) finish(response, 404, 'Not found.');
  }

  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    const route = (request.url ?? '').slice(prefix.length);
    if (!isAuthorised(request, prefix))
      finish(response, 403, 'Open the address that Panelist printed when it started.');
    else if (request.method !== 'POST') get(route, response).catch(() => response.destroy());
    else {
      void post(route, request)
        .catch((error: unknown) => ({ error: toProblem(error) }))
        .then((reply) => finish(response, 200, JSON.stringify(reply), 'application/json'));
    }
  });

  function close(): void {
    server.close().closeAllConnections();
    tabs.shutDown();
    transfers.clear();
  }

  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening').catch(() => {
    close();
    throw new Refusal('port', `Cannot listen on port ${options.port}. Choose another with --port, or leave it out.`);
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`, close };
}
