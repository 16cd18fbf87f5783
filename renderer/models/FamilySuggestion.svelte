<script lang="ts">
  import { quoteName } from '../../engine/data/expression/print.ts';
  import { readParts } from '../../engine/data/expression/formula-parts.ts';
  import { changeEstimator, estimatorOf } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { index }: { index: number } = $props();
  const project = useProject();
  const LOOKS = {
    binary: 'has two values',
    ordered: 'has a few whole values',
    count: 'looks like a count',
    censored: 'piles up at zero',
  };
  const spec = $derived(project.analysis.models[index]);
  const outcome = $derived(readParts(String(spec.formula ?? ''))?.outcome);
  const kind = $derived(project.columns.find(({ name }) => quoteName(name) === outcome)?.outcome);
  const { estimators, usualEstimator } = project.catalogue;
  const isUsualKind = $derived(
    estimatorOf(project, spec.estimator)?.group === estimatorOf(project, usualEstimator)?.group,
  );
</script>

{#if kind && isUsualKind}
  <div class="card stack tight" role="note">
    <p class="hint">The outcome {LOOKS[kind]}. A model made for that:</p>
    <div class="row wrap">
      {#each estimators.filter(({ outcomes }) => outcomes?.includes(kind)) as { id, label } (id)}
        <button class="small" onclick={() => changeEstimator(project, index, id)}>
          {label}
        </button>
      {/each}
    </div>
  </div>
{/if}
