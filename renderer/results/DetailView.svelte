<script lang="ts">
  import type { Detail } from '../../engine/model/fit.ts';
  import { formatDetailCell } from '../../engine/report/numbers.ts';

  const { detail }: { detail: Detail } = $props();
  const MOST_ROWS = 300;
  const LONG_TEXT = 30;
  const isText = $derived(
    detail.header.map((_, column) => detail.rows.every((row) => typeof row[column] === 'string')),
  );
</script>

<section class="stack tight">
  <h2>{detail.title}</h2>
  <div class="scrolls">
    <table class="ruled" aria-label={detail.title}>
      <thead>
        <tr>
          {#each detail.header as title, column (column)}<th scope="col" class:text={isText[column]}>{title}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each detail.rows.slice(0, MOST_ROWS) as row, index (index)}
          <tr>
            {#each row as cell, column (column)}
              {@const text = formatDetailCell(cell)}
              <td class:text={isText[column]} class:wraps={text.length > LONG_TEXT}>{text}</td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if detail.rows.length > MOST_ROWS}<p class="hint">
      The first {MOST_ROWS} of {detail.rows.length} rows; an export has them all.
    </p>{/if}
  {#if detail.note}<p class="hint">{detail.note}</p>{/if}
</section>

<style>
  table {
    min-width: 60%;
  }
</style>
