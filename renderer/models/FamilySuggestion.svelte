<script lang="ts">
  import { quoteName } from '../../engine/data/expression/print.ts';
  import { readParts } from '../forms/formula-parts.ts';
  import { changeEstimator, estimatorOf } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { index }: { index: number } = $props();
  const project = useProject();
  const FAMILIES = {
    binary: { looks: 'has two values', ids: ['logit', 'probit'] },
    ordered: { looks: 'has a few whole values', ids: ['ordered-logit', 'ordered-probit', 'poisson'] },
    count: { looks: 'looks like a count', ids: ['poisson', 'negbin'] },
    censored: { looks: 'piles up at zero', ids: ['tobit', 'poisson'] },
  };
  const spec = $derived(project.analysis.models[index]);
  const outcome = $derived(readParts(String(spec.formula ?? ''))?.outcome);
  const kind = $derived(project.columns.find(({ name }) => quoteName(name) === outcome)?.outcome);
</script>

{#if kind && estimatorOf(project, spec.estimator)?.group === 'Linear'}
  <div class="card stack tight" role="note">
    <p class="hint">The outcome {FAMILIES[kind].looks}. A model made for that:</p>
    <div class="row wrap">
      {#each FAMILIES[kind].ids as id (id)}
        <button class="small" onclick={() => changeEstimator(project, index, id)}>
          {estimatorOf(project, id)?.label}
        </button>
      {/each}
    </div>
  </div>
{/if}
