// Files on their way between the browser and the workspace.
import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { enforceLimit } from '../../engine/base/limits.ts';
import { fileRefusal } from '../../engine/runtime/file-errors.ts';
import type { Grant } from '../workspace/open-document.ts';
import { SECURITY_HEADERS } from '../workspace/renderer-files.ts';
import type { Target } from '../workspace/workspace.ts';

export class Transfers {
  private readonly folder = mkdtempSync(join(tmpdir(), 'panelist-'));
  private readonly downloads = new Map<string, string>();

  async receive(request: IncomingMessage, givenName: string): Promise<Grant> {
    const name = basename(givenName.replaceAll('\\', '/')) || 'data';
    enforceLimit(
      'fileBytes',
      Number(request.headers['content-length'] ?? Infinity),
      `"${name}"`,
      'Split the file, or leave out columns.',
    );
    const path = join(this.folder, randomUUID());
    await pipeline(request, createWriteStream(path)).catch((error: unknown) => {
      throw fileRefusal(error, 'write', name);
    });
    return { path, name, temporary: true };
  }

  async targetFor(name: string): Promise<Target> {
    const id = randomUUID();
    await mkdir(join(this.folder, id));
    const target = { path: join(this.folder, id, basename(name)), download: `download/${id}` };
    this.downloads.set(target.download, target.path);
    return target;
  }

  /** Sends a written file, once. False if `route` names none. */
  async send(route: string, response: ServerResponse): Promise<boolean> {
    const path = this.downloads.get(route);
    if (!path) return false;
    this.downloads.delete(route);
    const name = encodeURIComponent(basename(path)).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
    response.writeHead(200, {
      ...SECURITY_HEADERS,
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename*=UTF-8''${name}`,
    });
    await pipeline(createReadStream(path), response);
    await rm(dirname(path), { recursive: true });
    return true;
  }

  clear(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
