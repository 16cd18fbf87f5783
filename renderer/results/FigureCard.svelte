<script lang="ts">
  import type { Excerpt } from '../../engine/analysis/request-schemas.ts';
  import type { Figure } from '../../engine/figures/figure.ts';
  import TextInput from '../controls/TextInput.svelte';
  import FigureView from '../figures/FigureView.svelte';
  import RowLinks from '../figures/RowLinks.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import ExportMenu from './ExportMenu.svelte';

  const { figure, owner }: { figure: Figure; owner: Excerpt } = $props();
  const project = useProject();

  function retitle(title: string | undefined): void {
    const others = Object.entries(project.analysis.figureTitles ?? {}).filter(([key]) => key !== figure.key);
    project.edit(
      (draft) => (draft.figureTitles = Object.fromEntries(title ? [...others, [figure.key, title]] : others)),
    );
  }
</script>

<div class="figure">
  <RowLinks {figure}>
    <FigureView {figure}><TextInput label="Title of the figure" value={figure.title} onchange={retitle} /></FigureView>
  </RowLinks>
  <div class="export">
    <ExportMenu excerpt={{ ...owner, figure: figure.id }} title={figure.title} label="Save figure" look="small quiet" />
  </div>
</div>

<style>
  .figure {
    position: relative;
  }

  .figure :global(figcaption) {
    padding-right: 110px;
  }

  .figure :global(figcaption input:not(:hover, :focus)) {
    border-color: transparent;
    background: none;
  }

  .figure :global(figcaption input) {
    margin-left: -8px;
    font: inherit;
  }

  .export {
    position: absolute;
    top: 0;
    right: 0;
    color: var(--muted);
  }
</style>
