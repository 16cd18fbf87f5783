<!-- A figure on white paper, by the same drawing and in the same font as its file. -->
<script lang="ts">
  import type { Figure } from '../../engine/figures/figure.ts';
  import { printFigure, printOnPage } from '../../engine/report/drawing/print.ts';
  import { TEXT_AREA } from '../../engine/report/formats/table-layout.ts';
  import Warnings from '../results/Warnings.svelte';

  /** `onPage` is for a report, which sets the caption itself. */
  const { figure, onPage }: { figure: Figure; onPage?: boolean } = $props();
  const print = $derived(onPage ? printOnPage(figure, TEXT_AREA, document) : printFigure(figure, document));
  const millimetres = (pixels: number): number => Math.round((pixels * 25.4) / 96);
</script>

<div class="print" class:framed={!onPage} {@attach (holder) => holder.replaceChildren(print.svg)}></div>
{#if !onPage}<p class="hint">As it will be saved: {millimetres(print.width)} × {millimetres(print.height)} mm</p>{/if}
<Warnings warnings={print.warnings} />

<style>
  @font-face {
    font-family: 'DejaVu Sans';
    src: url('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
  }
  @font-face {
    font-family: 'DejaVu Sans';
    font-weight: bold;
    src: url('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf');
  }
  .print {
    color: #1a1a1a;
  }
  .print :global(svg) {
    display: block;
    max-width: 100%;
    height: auto;
    margin-inline: auto;
  }
  .framed :global(svg) {
    box-shadow: 0 0 0 1px var(--rule);
  }
  p {
    text-align: center;
  }
</style>
