<script lang="ts">
  import type { Snippet } from 'svelte';
  import { drawFigure, WINDOW_THEME } from '../../engine/report/drawing/draw.ts';
  import type { Figure } from '../../engine/figures/figure.ts';

  const NARROWEST = 280;

  /** `children` is the caption. */
  const { figure, children }: { figure: Figure; children: Snippet } = $props();
  let width = $state(0);

  function picture(holder: HTMLElement): void {
    if (width === 0) return;
    const canvas = { document, width: Math.max(NARROWEST, width), theme: WINDOW_THEME };
    holder.replaceChildren(drawFigure(figure, canvas).svg);
  }
</script>

<figure>
  <figcaption>{@render children()}</figcaption>
  <div bind:clientWidth={width} {@attach picture}></div>
  {#if figure.note}<p>{figure.note}</p>{/if}
</figure>

<style>
  figure {
    min-width: 0;
    margin: 0;
    color: var(--ink);
    font-family: var(--sans);
    overflow-wrap: anywhere;
  }

  figcaption {
    margin-bottom: 6px;
    font-size: 14px;
    font-weight: 600;
  }

  div :global(svg) {
    display: block;
    width: 100%;
    height: auto;
    overflow: visible;
    font-family: inherit;
    font-variant-numeric: tabular-nums;
  }

  p {
    margin: 6px 0 0;
    color: var(--muted);
    font-size: 12px;
    line-height: 1.45;
  }
</style>
