<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children: Snippet } = $props();
</script>

<div class="stack tight">
  <h1>{title}</h1>
  <p class="prose muted">{@render children()}</p>
</div>

<style>
  div {
    max-width: 420px;
    margin: 20vh auto 0;
    text-align: center;
  }
</style>
