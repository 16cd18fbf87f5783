// The window may load its own files and nothing else.
import { protocol, session, type WebContents } from 'electron';
import { rendererFile } from '../workspace/renderer-files.ts';

const SCHEME = 'panelist';
export const APP_URL = `${SCHEME}://app/`;

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function lockDownSession(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(APP_URL) ? await rendererFile(url.slice(APP_URL.length)) : undefined;
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  defaultSession.webRequest.onBeforeRequest(({ url }, respond) => respond({ cancel: !url.startsWith(APP_URL) }));
  defaultSession.setPermissionRequestHandler((_, permission, respond) =>
    respond(permission === 'clipboard-sanitized-write'),
  );
  // The spell checker would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
}

export function forbidNavigation(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}
