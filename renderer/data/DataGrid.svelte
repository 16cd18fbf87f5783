<script lang="ts">
  import { grouped } from '../../engine/base/wording.ts';
  import Icon from '../controls/Icon.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { PageLoader } from './page-loader.svelte.ts';

  const {
    rows,
    selected,
    onselect,
  }: { rows: 'all' | 'repeated'; selected?: string; onselect: (name: string) => void } = $props();
  const project = useProject();
  const ROW_HEIGHT = 26;
  const HEADER_HEIGHT = 44;
  const [NARROWEST, WIDEST] = [118, 230];
  // Browsers cap the height of an element, so past this a pixel of scrolling stands for more.
  const TALLEST = 8_000_000;
  const ROW_BLOCK = 80;
  const COLUMN_BLOCK = 20;
  const KINDS = { number: 'number', text: 'text', time: 'date' };
  const loader = new PageLoader();
  let scroller: HTMLElement;
  let [top, left, width, height] = $state([0, 0, 0, 0]);

  const { columns } = $derived(project);
  const total = $derived(loader.loaded?.page.total ?? 0);
  const gutter = $derived(Math.max(48, 20 + 7.5 * grouped(total).length));
  // A few columns share the spare width, so that long names show whole.
  const columnWidth = $derived(
    Math.min(WIDEST, Math.max(NARROWEST, Math.floor((width - gutter - 16) / (columns.length || 1)))),
  );
  const fitting = $derived(Math.max(1, Math.floor((height - HEADER_HEIGHT) / ROW_HEIGHT)));
  const hidden = $derived(Math.max(0, total - fitting));
  const travel = $derived(Math.min(TALLEST, hidden * ROW_HEIGHT));
  const firstRow = $derived(Math.min(hidden, Math.round((top / (travel || 1)) * hidden)));
  const positions = $derived(Array.from({ length: Math.min(fitting + 1, total - firstRow) }, (_, i) => firstRow + i));
  const firstColumn = $derived(Math.floor(left / columnWidth));
  const visible = $derived(columns.slice(firstColumn, firstColumn + Math.ceil(width / columnWidth) + 1));
  const rowBlock = $derived(Math.max(0, Math.floor(firstRow / ROW_BLOCK) - 1));
  const columnBlock = $derived(Math.max(0, Math.floor(firstColumn / COLUMN_BLOCK) - 1));

  $effect(() => {
    const { analysis } = project.shown ?? project;
    const names = columns.slice(columnBlock * COLUMN_BLOCK, (columnBlock + 4) * COLUMN_BLOCK).map(({ name }) => name);
    void loader.load({ analysis, rows, firstRow: rowBlock * ROW_BLOCK, rowCount: 4 * ROW_BLOCK, columns: names });
  });

  $effect(() => {
    const start = columns.findIndex(({ name }) => name === selected) * columnWidth;
    if (start >= 0)
      scroller.scrollLeft = Math.min(start, Math.max(scroller.scrollLeft, start + columnWidth + gutter - width));
  });

  function roleOf(name: string): string | undefined {
    const { unit, time } = project.analysis.panel;
    return name === unit ? 'unit' : name === time ? 'time' : undefined;
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="scroller"
  role="region"
  aria-label="Data"
  tabindex="0"
  bind:this={scroller}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onscroll={() => ([top, left] = [scroller.scrollTop, scroller.scrollLeft])}
>
  <div style:width="{Math.max(width, gutter + columns.length * columnWidth)}px" style:height="{height + travel}px">
    <div
      class="window"
      role="table"
      aria-label="Rows"
      aria-rowcount={total + 1}
      style:width="{width}px"
      style:height="{height}px"
      style:--gutter="{gutter}px"
      style:--column="{columnWidth}px"
      style:--shift="{firstColumn * columnWidth - left}px"
    >
      <div role="row" class="header" style:height="{HEADER_HEIGHT}px">
        <span role="columnheader" class="number"><span class="for-readers">Row</span></span>
        {#each visible as { name, kind, derived, problem } (name)}
          <span role="columnheader" class="cell" class:selected={name === selected}>
            <button
              class="quiet"
              class:numeric={kind === 'number'}
              title={problem?.message ?? project.labelOf(name) ?? name}
              onclick={() => onselect(name)}
            >
              <strong class="clipped">{name}</strong>
              <span class="kind row" class:index={roleOf(name)} class:faulty={problem}>
                {#if problem}<Icon name="alert" size={11} />{/if}{roleOf(name) ?? (derived ? 'derived' : KINDS[kind])}
              </span>
            </button>
          </span>
        {/each}
      </div>
      {#each positions as position, slot (slot)}
        {@const row = loader.rowAt(position)}
        <div role="row" aria-rowindex={position + 2} class:filtered={row?.filteredOut} style:height="{ROW_HEIGHT}px">
          <span role="rowheader" class="number">{row ? grouped(row.number) : ''}</span>
          {#each visible as { name, kind } (name)}
            {@const text = loader.cellAt(position, name)}
            <span
              role="cell"
              class="cell clipped"
              class:numeric={kind === 'number'}
              class:missing={text === ''}
              class:selected={name === selected}
            >
              {text}
            </span>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    border-top: 1px solid var(--rule);
    outline-offset: -2px;
  }

  .window {
    position: sticky;
    top: 0;
    left: 0;
    overflow: clip;
    font-variant-numeric: tabular-nums;
    line-height: 25px;
  }

  [role='row'] {
    display: flex;
    border-bottom: 1px solid color-mix(in srgb, var(--rule) 55%, transparent);
  }

  [role='row'].header {
    border-color: var(--rule);
    background: var(--panel);
  }

  .number {
    z-index: 1;
    flex: none;
    width: var(--gutter);
    padding-right: 9px;
    border-right: 1px solid var(--rule);
    background: var(--panel);
    color: var(--muted);
    font-size: 11.5px;
    text-align: right;
  }

  .cell {
    position: relative;
    left: var(--shift);
    flex: none;
    width: var(--column);
    padding: 0 10px;
  }

  .header .cell {
    padding: 0;
  }

  button {
    flex-direction: column;
    align-items: start;
    gap: 0;
    width: 100%;
    height: 100%;
    padding: 0 9px;
    border-radius: 0;
    line-height: 1.3;
    vertical-align: top;
    outline-offset: -2px;
  }

  strong {
    max-width: 100%;
    font-weight: 600;
  }

  .numeric {
    align-items: end;
    text-align: right;
  }

  .kind {
    gap: 3px;
    color: var(--muted);
    font-size: 11px;
    font-weight: 400;
  }

  .index {
    color: var(--accent);
    font-weight: 600;
  }

  .faulty {
    color: var(--danger);
  }

  .selected {
    background: var(--tint);
  }

  .missing::after {
    color: var(--muted);
    content: '·';
  }

  .filtered .cell {
    color: var(--muted);
    text-decoration: line-through;
  }
</style>
