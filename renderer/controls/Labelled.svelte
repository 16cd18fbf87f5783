<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, help, children }: { label: string; help?: string; children: Snippet } = $props();
</script>

<div class="stack">
  <span class="label" title={help}>{label}</span>
  {@render children()}
</div>

<style>
  div {
    gap: 4px;
    overflow-wrap: anywhere;
  }

  span[title] {
    justify-self: start;
    cursor: help;
  }
</style>
