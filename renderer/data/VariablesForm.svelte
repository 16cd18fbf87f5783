<script lang="ts">
  import Callout from '../controls/Callout.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import FieldFault from '../forms/FieldFault.svelte';
  import FilterField from '../forms/FilterField.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { useDesk } from './desk.svelte.ts';
  import StepList from './steps/StepList.svelte';

  const [project, desk] = [useProject(), useDesk()];
  const { filter, balanced = false } = $derived(project.analysis);
  const problem = $derived(project.view?.problem);
</script>

<div class="stack tight">
  <span class="label">Steps</span>
  <StepList />
  {#each project.view?.run?.lateProblems ?? [] as { position, problem: { message } } (position)}
    <Callout tone="danger" {message} />
  {/each}
  {#if desk.steps.length === 0}
    <p class="hint">
      Edit a cell, open a column’s menu, or add a step. Each change is recorded here, and the file stays as it is.
    </p>
  {/if}
</div>

<div class="stack tight">
  <span class="label">Estimation sample</span>
  <FilterField label="Filter" {filter} onchange={(text) => project.edit((draft) => (draft.filter = text))} />
  <p class="hint">Lags and means still reach the rows outside it. To remove rows for good, drop them in a step.</p>
</div>
{#if problem?.field === 'filter'}<FieldFault {problem} />{/if}
<Checkbox
  label="Keep only units that have every period"
  checked={balanced}
  onchange={(checked) => project.edit((draft) => (draft.balanced = checked || undefined))}
/>
