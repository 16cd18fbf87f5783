<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { AppendSpec, Part } from '../../engine/data/source-schema.ts';
  import { app } from '../state/app.svelte.ts';
  import { call, ticketFor } from '../state/workspace.ts';

  interface Props {
    file: string;
    /** The files combined with it, which are read again too. */
    append?: AppendSpec;
    onchange: (changes: object) => void;
    children?: Snippet;
  }

  const { file, append, onchange, children }: Props = $props();
  /** What suited one file would misread another. */
  const DETECT_ANEW = Object.fromEntries(
    [
      'member',
      'dataRow',
      'firstYear',
      'epoch',
      'sheet',
      'encoding',
      'delimiter',
      'decimal',
      'headerRow',
      'dateOrder',
    ].map((key) => [key, undefined]),
  );
  const name = $derived(file.split(/[\\/]/).at(-1));

  const rereadPart = async (part: Part): Promise<Part> => ({
    ...part,
    ...(part.file && (await call('reread', { file: part.file }))),
  });

  /** With `again`, the file is taken from where it came from, if that is known. */
  async function replace(again: boolean): Promise<void> {
    const attached = await app.during('Reading', async () => {
      const reread = again ? await call('reread', { file }) : null;
      const ticket = reread ? null : await ticketFor();
      return ticket ? call('attach', { ticket }) : reread;
    });
    if (!attached) return;
    const parts = again && append && (await app.during('Reading', () => Promise.all(append.parts.map(rereadPart))));
    onchange({ ...(!again && DETECT_ANEW), ...(parts && { append: { ...append, parts } }), file: attached.file });
  }
</script>

<div class="row">
  <strong class="clipped grow" title={name}>{name}</strong>
  <button
    type="button"
    class="small"
    title="Read the file again after it has changed; every model follows"
    onclick={() => replace(true)}
  >
    Re-read
  </button>
  <button type="button" class="small" title="Use another file with the same columns" onclick={() => replace(false)}>
    Replace
  </button>
  {@render children?.()}
</div>

<style>
  strong {
    font-weight: 600;
  }
</style>
