<script lang="ts">
  import Callout from '../controls/Callout.svelte';

  const { warnings }: { warnings: string[] } = $props();
</script>

{#if warnings.length > 0}
  <div class="stack tight">
    {#each warnings as message, index (index)}<Callout tone="caution" {message} />{/each}
  </div>
{/if}
