<script lang="ts">
  import type { Snippet } from 'svelte';
  import Breakable from '../controls/Breakable.svelte';

  /** `statement` says what a model is. */
  const {
    title,
    statement,
    subtitle,
    children,
  }: { title: string; statement?: string; subtitle?: string; children?: Snippet } = $props();
</script>

<header>
  <div class="grow">
    <h1><Breakable text={title} /></h1>
    {#if statement}<p class="statement"><Breakable text={statement} /></p>{/if}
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

  .statement {
    margin-block: 3px 1px;
  }
</style>
