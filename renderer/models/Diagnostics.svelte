<script lang="ts">
  import { modelNames } from '../../engine/analysis/document/model-names.ts';
  import type { ModelResult } from '../../engine/model/results/result.ts';
  import Menu from '../controls/Menu.svelte';
  import ExportMenu from '../results/ExportMenu.svelte';
  import { testItems } from '../state/additions.ts';
  import { vocabularyOf } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';
  import TestCard from './TestCard.svelte';

  const { index, result }: { index: number; result: ModelResult } = $props();
  const project = useProject();
  const { tests } = $derived(project.analysis);
  const names = $derived(modelNames(project.analysis));
  const vocabulary = $derived(vocabularyOf(project, index, result));
  const own = $derived(
    tests.flatMap(({ model = names[0], models: pair, variable }, position) =>
      variable !== undefined || (pair ?? [model]).includes(names[index]) ? [position] : [],
    ),
  );

  const items = $derived(testItems(project, index));
</script>

<section class="stack tight" aria-label="Diagnostics">
  <div class="row">
    <h2 class="grow">Diagnostics</h2>
    {#if own.length > 0}<ExportMenu
        excerpt={{ part: 'tests' }}
        title="tests"
        label="Export all tests"
        look="quiet"
      />{/if}
    <Menu label="Add a test" {items} search="Search the tests" />
  </div>

  {#each own as position (position)}
    <TestCard index={position} {vocabulary} />
  {:else}
    <p class="muted">
      Test for effects, serial correlation or a hypothesis of your own, or check robustness; or let “Which model?”
      choose the tests.
    </p>
  {/each}
</section>
