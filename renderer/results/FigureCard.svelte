<script lang="ts">
  import type { Subject } from '../../engine/analysis/request-schemas.ts';
  import type { Figure } from '../../engine/report/figures/figure.ts';
  import FigureView from '../figures/FigureView.svelte';
  import ExportMenu from './ExportMenu.svelte';

  const { figure, owner }: { figure: Figure; owner: Subject } = $props();
</script>

<div class="figure">
  <FigureView {figure} />
  <div class="export"><ExportMenu subject={{ ...owner, figure: figure.id }} title={figure.title} label="Save figure" look="small quiet" /></div>
</div>

<style>
  .figure {
    position: relative;
  }

  .figure :global(figcaption) {
    padding-right: 110px;
  }

  .export {
    position: absolute;
    top: 0;
    right: 0;
    color: var(--muted);
  }
</style>
