<script lang="ts">
  import type { Snippet } from 'svelte';
  import Breakable from '../controls/Breakable.svelte';

  const { title, subtitle, children }: { title: string; subtitle?: string; children?: Snippet } = $props();
</script>

<header>
  <div class="grow">
    <h1><Breakable text={title} /></h1>
    {#if subtitle}<p class="muted">{subtitle}</p>{/if}
  </div>
  <div class="row">{@render children?.()}</div>
</header>

<style>
  header {
    display: flex;
    align-items: start;
    gap: 16px;
  }
</style>
