<script lang="ts">
  import type { UnsavedChoice } from '../state/app.svelte.ts';

  const { name, onanswer }: { name: string; onanswer: (choice: UnsavedChoice) => void } = $props();
  const id = $props.id();
</script>

<dialog aria-labelledby={id} {@attach (dialog) => dialog.showModal()} oncancel={() => onanswer('cancel')}>
  <div class="stack">
    <h2 {id}>Save “{name}” first?</h2>
    <p class="muted">It has changes that are not in a project file.</p>
    <div class="row">
      <button class="primary" onclick={() => onanswer('save')}>Save</button>
      <button onclick={() => onanswer('cancel')}>Cancel</button>
      <span class="grow"></span>
      <button class="quiet" onclick={() => onanswer('discard')}>Don’t save</button>
    </div>
  </div>
</dialog>

<style>
  dialog {
    width: 400px;
    padding: 22px;
  }

  h2 {
    font: 600 19px/1.3 var(--serif);
    overflow-wrap: anywhere;
  }
</style>
