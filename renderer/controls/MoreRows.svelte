<script module lang="ts">
  /** Thousands of rows, as of a regression for each unit, would take the page seconds to lay out. */
  export const FIRST_ROWS = 200;
</script>

<script lang="ts">
  import { grouped } from '../../engine/base/wording.ts';

  let { total, shown = $bindable() }: { total: number; shown: number } = $props();
</script>

{#if total > shown}
  <div class="row">
    <span class="hint">The first {grouped(shown)} of {grouped(total)} rows. Exports have them all.</span>
    <button class="small" onclick={() => (shown *= 3)}>Show more</button>
  </div>
{/if}

<style>
  div {
    margin-block: 6px;
  }

  button {
    flex: none;
  }
</style>
