<script lang="ts">
  import { app } from '../state/app.svelte.ts';

  const { method }: { method: { id: string; label: string; help: string } } = $props();
</script>

<p class="hint">
  {method.help}
  <button class="quiet" onclick={() => app.showManual(`${method.label}: ${method.id}`)}>In the manual</button>
</p>

<style>
  button {
    display: inline;
    min-height: 0;
    padding: 0;
    color: var(--accent);
    font: inherit;
    text-decoration: underline;
  }
</style>
