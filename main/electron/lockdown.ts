// The window may load its own files and nothing else.
import { protocol, session, type WebContents } from 'electron';
import { rendererFile } from '../workspace/renderer-files.ts';

const SCHEME = 'panelist';
const ONLY_PERMISSION = 'clipboard-sanitized-write';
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
  defaultSession.setPermissionRequestHandler((_, permission, respond) => respond(permission === ONLY_PERMISSION));
  defaultSession.setPermissionCheckHandler((_, permission) => permission === ONLY_PERMISSION);
  // Even when it is off, the spell checker downloads a dictionary for each of its languages.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}

export function forbidNavigation(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}
