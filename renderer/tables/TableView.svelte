<script lang="ts">
  import {
    unbreakable,
    type Extent,
    decimalExtents,
    digitWidths,
    isAligned,
    placed,
    splitAtPoint,
    type PrintTable,
    type Row,
  } from '../../engine/report/tables/table.ts';
  import { fitTable, TIMES_ON_A4 } from '../../engine/report/formats/table-layout.ts';
  import { partCaption } from '../../engine/report/tables/splitting.ts';
  import Breakable from '../controls/Breakable.svelte';
  import MoreRows, { FIRST_ROWS } from '../controls/MoreRows.svelte';
  import Scrolling from '../controls/Scrolling.svelte';

  /** `flush` sets it at the left of a page of results, whose heading is the caption. */
  const { table, flush }: { table: PrintTable; flush?: boolean } = $props();
  const LONG_TEXT = 30;
  const SMALLEST_ZOOM = 0.7;
  let shown = $state(FIRST_ROWS);
  /** Split where the Word file is. */
  const parts = $derived(fitTable(table, TIMES_ON_A4).parts.map((part) => part.table));

  /** Text wraps first, and then the type shrinks until the table fits its pane. */
  function fit(pane: HTMLElement): () => void {
    const resize = (): void => {
      for (const figure of pane.querySelectorAll('figure')) {
        figure.style.zoom = '';
        const share = (pane.clientWidth - 2) / figure.offsetWidth;
        if (share < 1) figure.style.zoom = String(Math.max(SMALLEST_ZOOM, 0.98 * share));
      }
    };
    void [parts, shown];
    const observer = new ResizeObserver(() => requestAnimationFrame(resize));
    observer.observe(pane);
    return () => observer.disconnect();
  }
</script>

{#snippet line(row: Row, table: PrintTable, extents: Extent[], isHeader: boolean)}
  <tr class:continues={row.continues} class:heading={row.isHeading}>
    {#each placed(row) as [cell, column] (column)}
      {@const [before, after] = splitAtPoint(cell)}
      <svelte:element
        this={cell.text && (isHeader || column === 0) ? 'th' : 'td'}
        colspan={cell.span}
        class:figures={table.columns[column] === 'figures'}
        class:spans={cell.ruled}
        class:wraps={cell.text.length > LONG_TEXT ||
          (table.columns[column] === 'figures' && cell.value === undefined && !cell.centred)}
        class:long={cell.text.length > LONG_TEXT && table.columns[column] === 'text'}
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
          <Breakable text={cell.text} />{cell.stars}
        {/if}
      </svelte:element>
    {/each}
  </tr>
{/snippet}

<Scrolling label={table.caption ?? 'Table'}>
  <div class="stack" {@attach fit}>
    {#each parts as part, place (place)}
      {@const extents = decimalExtents(part, digitWidths)}
      {@const caption = partCaption(part, flush ? '' : table.caption)}
      <figure class:flush>
        {#if caption}<figcaption class="prose">{caption}</figcaption>{/if}
        <table class="ruled" aria-label={partCaption(part, table.caption ?? 'Table of models')}>
          <thead>
            {#each part.header as row, index (index)}{@render line(row, part, extents, true)}{/each}
          </thead>
          {#each part.sections as rows, section (section)}
            <tbody>
              {#each rows.slice(0, shown) as row, index (index)}{@render line(row, part, extents, false)}{/each}
            </tbody>
          {/each}
        </table>
        <MoreRows total={Math.max(...part.sections.map((rows) => rows.length))} bind:shown />
        {#each part.notes as note, index (index)}<p>{unbreakable(note)}</p>{/each}
      </figure>
    {/each}
  </div>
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

  thead :is(th, td) {
    vertical-align: bottom;
  }
  .heading th {
    font-style: italic;
  }
  .long {
    min-width: 12em;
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
