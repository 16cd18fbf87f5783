<script lang="ts">
  import { fileName } from '../../engine/data/read/file-spec.ts';
  import { app } from '../state/app.svelte.ts';
  import { call, ticketFor } from '../state/workspace.ts';

  interface Props {
    file: string;
    /** `isSame` if it is the same file, read again. */
    onchange: (file: string, isSame: boolean) => void;
  }

  const { file, onchange }: Props = $props();
  const name = $derived(fileName(file));

  /** With `again`, the file is taken from where it came from, if that is known. */
  async function replace(again: boolean): Promise<void> {
    const attached = await app.during('Reading', async () => {
      const reread = again ? await call('reread', { file }) : null;
      const ticket = reread ? null : await ticketFor();
      return ticket ? call('attach', { ticket }) : reread;
    });
    if (attached) onchange(attached.file, again);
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
</div>

<style>
  strong {
    font-weight: 600;
  }
</style>
