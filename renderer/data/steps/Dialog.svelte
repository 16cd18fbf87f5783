<script lang="ts">
  import type { Snippet } from 'svelte';
  import { toProblem } from '../../../engine/base/refusal.ts';
  import Callout from '../../controls/Callout.svelte';
  import { useDesk } from '../desk.svelte.ts';

  /** If `onapply` rejects, the dialog stays with all that was entered, and says why. */
  const { ready, onapply, children }: { ready: boolean; onapply: () => Promise<void>; children: Snippet } = $props();
  const desk = useDesk();
  const id = $props.id();
  let dialog: HTMLDialogElement;
  let failure = $state<string>();
  let busy = false;

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (busy || !ready) return;
    busy = true;
    await onapply().then(
      () => dialog.close(),
      (error: unknown) => (failure = toProblem(error).message.replace(/^Step \d+ \(\w+\): /, '')),
    );
    busy = false;
  }
</script>

<dialog
  bind:this={dialog}
  aria-labelledby={id}
  {@attach (element) => element.showModal()}
  onclose={() => (desk.task = undefined)}
>
  <form class="stack" {onsubmit}>
    <h2 {id} class="clipped">{desk.task?.title}</h2>
    {@render children()}
    {#if failure}<Callout tone="danger" message={failure} />{/if}
    <div class="row actions">
      <button class="primary" disabled={!ready}>Apply</button>
      <button type="button" onclick={() => dialog.close()}>Cancel</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    width: 540px;
    margin-top: 48px;
    max-height: calc(100vh - 72px);
    padding: 18px 20px 0;
  }

  form {
    gap: 12px;
  }

  h2 {
    font-size: 16px;
  }

  .actions {
    position: sticky;
    bottom: 0;
    padding: 6px 0 18px;
    background: var(--paper);
  }
</style>
