<script lang="ts">
  import {
    decimalExtents,
    digitWidths,
    isAligned,
    placed,
    splitAtPoint,
    type PrintTable,
    type Row,
  } from '../../engine/report/tables/table.ts';
  import Breakable from '../controls/Breakable.svelte';
  import MoreRows, { FIRST_ROWS } from '../controls/MoreRows.svelte';
  import Scrolling from '../controls/Scrolling.svelte';

  /** `flush` sets it at the left of a page of results, whose heading is the caption. */
  const { table, flush }: { table: PrintTable; flush?: boolean } = $props();
  const LONG_TEXT = 30;
  let shown = $state(FIRST_ROWS);
  const extents = $derived(decimalExtents(table, digitWidths));
</script>

{#snippet line(row: Row, isHeader: boolean)}
  <tr class:continues={row.continues}>
    {#each placed(row) as [cell, column] (column)}
      {@const [before, after] = splitAtPoint(cell)}
      <svelte:element
        this={cell.text && (isHeader || column === 0) ? 'th' : 'td'}
        colspan={cell.span}
        class:figures={table.columns[column] === 'figures'}
        class:spans={cell.ruled}
        class:wraps={cell.text.length > LONG_TEXT}
        title={cell.value?.toString()}
      >
        {#if isAligned(cell)}
          <span class="before" style:min-width="{extents[column].before}ch">{before}</span><span
            class="after"
            style:min-width="{extents[column].after}ch"
          >
            {after}{cell.stars}
          </span>
        {:else}
          <Breakable text={cell.text} />
        {/if}
      </svelte:element>
    {/each}
  </tr>
{/snippet}

<Scrolling label={table.caption ?? 'Table'}>
  <figure class:flush>
    {#if table.caption && !flush}<figcaption class="prose">{table.caption}</figcaption>{/if}
    <table class="ruled" aria-label={table.caption ?? 'Table of models'}>
      <thead>
        {#each table.header as row, index (index)}{@render line(row, true)}{/each}
      </thead>
      {#each table.sections as rows, section (section)}
        <tbody>
          {#each rows.slice(0, shown) as row, index (index)}{@render line(row, false)}{/each}
        </tbody>
      {/each}
    </table>
    <MoreRows total={Math.max(...table.sections.map((rows) => rows.length))} bind:shown />
    {#each table.notes as note, index (index)}<p>{note}</p>{/each}
  </figure>
</Scrolling>

<style>
  figure {
    width: fit-content;
    margin-inline: auto;
  }

  .flush {
    margin-inline: 0;
  }

  .flush p {
    color: var(--muted);
    font: 12px/1.45 var(--sans);
  }

  figcaption,
  p {
    contain: inline-size;
  }

  figcaption {
    margin-bottom: 8px;
    text-align: center;
  }

  p {
    margin-top: 8px;
    font: 13px/1.45 var(--serif);
  }

  table {
    min-width: 380px;
  }

  table.ruled :is(th, td) {
    padding-block: 3px;
    text-align: left;
  }

  table.ruled .figures {
    text-align: center;
  }

  table.ruled .continues td {
    padding-block: 0 6px;
  }

  .spans {
    background: linear-gradient(var(--ink), var(--ink)) bottom / calc(100% - 14px) 0.75px no-repeat;
  }

  span {
    display: inline-block;
  }

  .before {
    text-align: right;
  }

  .after {
    text-align: left;
  }
</style>
