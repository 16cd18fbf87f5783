<script lang="ts">
  import { toProblem } from '../../engine/base/refusal.ts';
  import type { Figure } from '../../engine/report/figures/figure.ts';
  import Callout from '../controls/Callout.svelte';
  import FigureCard from '../results/FigureCard.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { call } from '../state/workspace.ts';

  const { index, name }: { index: number; name: string } = $props();
  const project = useProject();
  let figures = $state.raw<Figure[]>();
  let failure = $state<string>();

  $effect(() => {
    let wanted = true;
    call('modelFigures', { analysis: project.shown?.analysis ?? project.analysis, model: name }).then(
      (drawn) => wanted && ([figures, failure] = [drawn, undefined]),
      (error: unknown) => wanted && (failure = toProblem(error).message),
    );
    return () => (wanted = false);
  });
</script>

{#if failure}
  <Callout tone="danger" message={failure} />
{:else if figures}
  {#each figures as figure (figure.id)}<FigureCard {figure} owner={{ part: 'models', index }} />{/each}
{:else}
  <p class="muted">Drawing…</p>
{/if}
