<script lang="ts">
  import type { Excerpt } from '../../engine/analysis/requests/schemas.ts';
  import Callout from '../controls/Callout.svelte';
  import FigureCard from './FigureCard.svelte';
  import { fetched } from '../state/fetched.svelte.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { call } from '../state/workspace.ts';

  const { owner }: { owner: Excerpt } = $props();
  const project = useProject();
  const figures = fetched(() => call('figures', { analysis: project.computed, excerpt: owner }));
</script>

{#if figures.failure}
  <Callout tone="danger" message={figures.failure} />
{:else if figures.value}
  {#each figures.value as figure (figure.id)}<FigureCard {figure} {owner} />{/each}
{:else}
  <p class="muted">Drawing…</p>
{/if}
