<script lang="ts">
  import { isUnfinished } from '../../engine/analysis/document/unfinished.ts';
  import type { Remedy } from '../../engine/base/refusal.ts';
  import Callout from '../controls/Callout.svelte';
  import { lacksOutcome } from '../../engine/data/expression/formula-parts.ts';
  import EmptyState from '../results/EmptyState.svelte';
  import Page from '../shell/Page.svelte';
  import { amendModel, estimatorOf } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';
  import AdviceCard from './AdviceCard.svelte';
  import ModelForm from './ModelForm.svelte';
  import ModelResults from './ModelResults.svelte';
  import OptionsForm from '../forms/OptionsForm.svelte';
  import { replaceEntry } from '../state/entry-edits.ts';

  const { index }: { index: number } = $props();
  const project = useProject();
  const spec = $derived(project.analysis.models[index]);
  const outcome = $derived(project.resultOf('models', index, project.view?.run?.results.models));
  const result = $derived(outcome && !('error' in outcome) ? outcome : undefined);
  const failure = $derived(outcome && 'error' in outcome ? outcome.error : undefined);
  // Judged on the analysis behind the result, so that an unfinished model never flashes an error.
  const computed = $derived(project.shown?.analysis.models[index] ?? spec);
  const needsOutcome = $derived(
    [computed, ...((computed.equations ?? []) as (typeof spec)[])].some(({ formula }) => lacksOutcome(formula)),
  );
  const lacksNeighbours = $derived(
    failure?.code === 'neighbours' &&
      estimatorOf(project, spec.estimator)?.needsNeighbours &&
      !project.analysis.neighbours,
  );
  const problem = $derived(
    needsOutcome || (failure && isUnfinished(computed, failure)) || lacksNeighbours ? undefined : failure,
  );

  const columnFields = $derived(
    Object.fromEntries(
      Object.entries(estimatorOf(project, spec.estimator)?.fields ?? {}).filter(
        ([, { control, advanced }]) => control === 'column' && !advanced,
      ),
    ),
  );
  const MOST_OFFERED = 4;
  const switches = $derived(
    project.columns
      .filter(({ kind, outcome }) => kind === 'number' && outcome === 'binary')
      .map(({ name }) => name)
      .slice(0, MOST_OFFERED),
  );
  const remedy = (chosen: Remedy): void => amendModel(project, index, chosen);
  const advice = $derived(project.resultOf('models', index, project.view?.run?.advice));
</script>

<Page>
  {#snippet form()}<ModelForm {index} {problem} {result} />{/snippet}
  {#if needsOutcome}
    <EmptyState title="What do you want to explain?">
      Click the outcome in the list of variables, then the regressors. Results appear as you go.
    </EmptyState>
  {:else if result}
    <ModelResults {index} {result} {advice} />
  {:else if problem}
    <h1>This model cannot be fitted</h1>
    <Callout tone="danger" message={project.worded(problem)} remedies={problem.remedies} onremedy={remedy} />
    {#if advice}<AdviceCard {index} {advice} />{/if}
  {:else if lacksNeighbours}
    <EmptyState title="Which units are neighbours?">
      Choose a file or a map, or build them from coordinates or a group.
    </EmptyState>
  {:else if failure?.code === 'no-treatment'}
    <EmptyState title="Now choose the treatment">
      A column that turns from 0 to 1, or one with each unit’s first treated period.
    </EmptyState>
    <div class="question stack">
      {#each switches as treatment (treatment)}
        <button onclick={() => replaceEntry(project, 'models', index, { ...spec, treatment })}>
          <span class="clipped">{treatment}</span>
        </button>
      {/each}
      <OptionsForm
        fields={columnFields}
        options={spec}
        onchange={(changed) => replaceEntry(project, 'models', index, changed)}
      />
    </div>
  {:else if failure?.code === 'incomplete'}
    <EmptyState title="Now complete the standard errors">{failure.message}</EmptyState>
  {:else if failure}
    <EmptyState title="Now add a regressor">
      Click one or more variables. Then log, lag, square or interact them with the buttons below the box.
    </EmptyState>
  {/if}
</Page>

<style>
  .question {
    width: 300px;
    margin-inline: auto;
  }
</style>
