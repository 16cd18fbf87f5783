import type { Excerpt } from '../../engine/analysis/requests/schemas.ts';
import { counted } from '../../engine/base/wording.ts';
import { app } from './app.svelte.ts';
import { notices } from './notices.svelte.ts';
import type { Project } from './project.svelte.ts';
import { call, deliver } from './workspace.ts';

const MOST_WARNINGS = 5;

export async function exportAs(project: Project, excerpt: Excerpt, format: string, title: string): Promise<void> {
  if (!(await project.finishEdits())) return;
  const { analysis, name } = project;
  const written = await app.during('Exporting', () =>
    call('export', { analysis, excerpt, format, name: `${name} ${title}`.slice(0, 120) }),
  );
  if (!written) return;
  deliver(written);
  const { ticket } = written;
  const showInFolder = ticket
    ? { label: 'Show in folder', run: () => void notices.attempt(() => call('showInFolder', { ticket })) }
    : undefined;
  notices.show(`Exported ${written.name}`, 'plain', showInFolder);
  const { warnings } = written;
  const more =
    warnings.length > MOST_WARNINGS ? [`And ${counted(warnings.length - MOST_WARNINGS, 'more warning')}.`] : [];
  if (warnings.length > 0) notices.show([...warnings.slice(0, MOST_WARNINGS), ...more].join('\n'), 'caution');
}

/** Word and Excel take the HTML. Plain text is tab-separated or, for Overleaf, LaTeX. */
export async function copyTable(project: Project, excerpt: Excerpt, as: 'table' | 'latex'): Promise<void> {
  if (!(await project.finishEdits())) return;
  const { analysis } = project;
  await notices.attempt(async () => {
    const { html, text, latex } = await call('clipboard', { analysis, excerpt });
    const forms = as === 'latex' ? { 'text/plain': latex } : { 'text/html': html, 'text/plain': text };
    const blobs = Object.entries(forms).map(([type, content]) => [type, new Blob([content], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    notices.show('Copied');
  });
}
