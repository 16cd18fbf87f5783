<script lang="ts">
  import type { Excerpt } from '../../engine/analysis/requests/schemas.ts';
  import type { Figure } from '../../engine/figures/figure.ts';
  import TextInput from '../controls/TextInput.svelte';
  import FigureDialog from '../figures/FigureDialog.svelte';
  import FigureView from '../figures/FigureView.svelte';
  import RowLinks from '../figures/RowLinks.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import ExportMenu from './ExportMenu.svelte';

  const { figure, owner }: { figure: Figure; owner: Excerpt } = $props();
  const project = useProject();

  let isStyling = $state(false);
  const excerpt = $derived({ ...owner, figure: figure.id });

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
  <div class="export row">
    <button class="small quiet" onclick={() => (isStyling = true)}>Size and style</button>
    <ExportMenu {excerpt} title={figure.title} label="Save figure" look="small quiet" />
  </div>
</div>
{#if isStyling}<FigureDialog {figure} {excerpt} onclose={() => (isStyling = false)} />{/if}

<style>
  .figure {
    position: relative;
  }

  .figure :global(figcaption) {
    padding-right: 210px;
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
    gap: 0;
    color: var(--muted);
  }
</style>
