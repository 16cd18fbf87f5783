<script lang="ts">
  import type { ModelResult } from '../../engine/model/result.ts';
  import Menu from '../controls/Menu.svelte';
  import { readParts } from '../forms/formula-parts.ts';
  import ExportMenu from '../results/ExportMenu.svelte';
  import { testItems } from '../state/additions.ts';
  import { modelNames } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';
  import TestCard from './TestCard.svelte';

  const { index, result }: { index: number; result: ModelResult } = $props();
  const project = useProject();
  const { models, tests } = $derived(project.analysis);
  const names = $derived(modelNames(project.analysis));
  const spec = $derived(models[index]);
  const vocabulary = $derived({
    terms: readParts(String(spec.formula ?? ''))?.terms,
    coefficients: result.coefficients.map(({ term }) => term),
  });
  const own = $derived(
    tests.flatMap(({ model = names[0], models: pair, variable }, position) =>
      variable !== undefined || (pair ?? [model]).includes(names[index]) ? [position] : [],
    ),
  );

  const items = $derived(testItems(project, index));
  const suggested = $derived(
    (result.suggestions ?? []).flatMap(({ test, label }) => {
      const item = items.find(({ id }) => id === test);
      return item && !own.some((position) => tests[position].test === test) ? [{ ...item, label }] : [];
    }),
  );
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
  {#each suggested as { id, label, choose } (id)}
    <div><button class="small" onclick={choose}>{label}</button></div>
  {/each}
  {#each own as position (position)}
    <TestCard index={position} {vocabulary} />
  {:else}
    <p class="muted">
      Test for effects, serial correlation or a hypothesis of your own; or let “Which model?” choose the tests.
    </p>
  {/each}
</section>
