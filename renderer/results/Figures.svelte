<script lang="ts">
  import type { Subject } from '../../engine/analysis/request-schemas.ts';
  import { toProblem } from '../../engine/base/refusal.ts';
  import type { Figure } from '../../engine/report/figures/figure.ts';
  import Callout from '../controls/Callout.svelte';
  import FigureCard from './FigureCard.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { call } from '../state/workspace.ts';

  const { owner }: { owner: Subject } = $props();
  const project = useProject();
  let figures = $state.raw<Figure[]>();
  let failure = $state<string>();

  $effect(() => {
    let wanted = true;
    call('figures', { analysis: project.shown?.analysis ?? project.analysis, subject: owner }).then(
      (drawn) => wanted && ([figures, failure] = [drawn, undefined]),
      (error: unknown) => wanted && (failure = toProblem(error).message),
    );
    return () => (wanted = false);
  });
</script>

{#if failure}
  <Callout tone="danger" message={failure} />
{:else if figures}
  {#each figures as figure (figure.id)}<FigureCard {figure} {owner} />{/each}
{:else}
  <p class="muted">Drawing…</p>
{/if}
