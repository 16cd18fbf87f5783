<script lang="ts">
  import type { Snippet } from 'svelte';
  import { app } from '../state/app.svelte.ts';
  import { call, ticketFor } from '../state/workspace.ts';

  const { file, onchange, children }: { file: string; onchange: (changes: object) => void; children?: Snippet } =
    $props();
  /** What suited one file would misread another. */
  const DETECT_ANEW = Object.fromEntries(
    ['sheet', 'encoding', 'delimiter', 'decimal', 'headerRow', 'dateOrder'].map((key) => [key, undefined]),
  );
  const name = $derived(file.split(/[\\/]/).at(-1));

  /** With `again`, the file is taken from where it came from, if that is known. */
  async function replace(again: boolean): Promise<void> {
    const attached = await app.during('Reading', async () => {
      const reread = again ? await call('reread', { file }) : null;
      const ticket = reread ? null : await ticketFor();
      return ticket ? call('attach', { ticket }) : reread;
    });
    if (attached) onchange({ ...(!again && DETECT_ANEW), file: attached.file });
  }
</script>

<div class="row">
  <strong class="clipped grow" title={name}>{name}</strong>
  <button
    class="small"
    title="Read the file again after it has changed; every model follows"
    onclick={() => replace(true)}
  >
    Re-read
  </button>
  <button class="small" title="Use another file with the same columns" onclick={() => replace(false)}>Replace</button>
  {@render children?.()}
</div>

<style>
  strong {
    font-weight: 600;
  }
</style>
