<script lang="ts">
  import { grouped } from '../../engine/base/wording.ts';
  import type { Detail } from '../../engine/model/declaring/findings.ts';
  import { detailTable } from '../../engine/report/tables/result-tables.ts';
  import TableView from '../tables/TableView.svelte';

  const { detail }: { detail: Detail } = $props();
  const MOST_ROWS = 300;
  const shown = $derived({ ...detail, rows: detail.rows.slice(0, MOST_ROWS) });
  let open = $state(false);
</script>

{#snippet table()}
  <TableView flush table={detailTable(shown)} />
  {#if detail.rows.length > MOST_ROWS}<p class="hint">
      The first {MOST_ROWS} of {grouped(detail.rows.length)} rows; an export has them all.
    </p>{/if}
{/snippet}

{#if detail.isLong}
  <details bind:open>
    <summary class="muted">{shown.title} ({grouped(detail.rows.length)})</summary>{#if open}{@render table()}{/if}
  </details>
{:else}
  <section class="stack tight">
    <h2>{shown.title}</h2>
    {@render table()}
  </section>
{/if}
