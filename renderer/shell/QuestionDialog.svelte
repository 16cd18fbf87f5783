<script lang="ts">
  import type { Question } from '../state/app.svelte.ts';

  const { question }: { question: Question } = $props();
  const id = $props.id();
</script>

<dialog aria-labelledby={id} {@attach (dialog) => dialog.showModal()} oncancel={() => question.answer('cancel')}>
  <div class="stack">
    <h2 {id}>{question.title}</h2>
    <p class="muted">{question.text}</p>
    <div class="row">
      <button class="primary" onclick={() => question.answer('keep')}>{question.keep}</button>
      <button onclick={() => question.answer('cancel')}>Cancel</button>
      <span class="grow"></span>
      <button class="quiet" onclick={() => question.answer('lose')}>{question.lose}</button>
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
