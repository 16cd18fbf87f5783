<script lang="ts">
  import Callout from '../controls/Callout.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import FieldFault from '../forms/FieldFault.svelte';
  import FilterField from '../forms/FilterField.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { useDesk } from './desk.svelte.ts';
  import { derivedTask } from './steps/actions.ts';
  import StepList from './steps/StepList.svelte';

  const [project, desk] = [useProject(), useDesk()];
  const { filter, balanced = false, variables = {} } = $derived(project.analysis);
  const problem = $derived(project.view?.problem);
</script>

<div class="stack tight">
  <span class="label">Steps</span>
  <StepList />
  {#if desk.steps.length === 0}
    <p class="hint">
      Edit a cell, open a column’s menu, or add a step. Each change is recorded here, and the file stays as it is.
    </p>
  {/if}
</div>

{#if Object.keys(variables).length > 0}
  <div class="stack tight">
    <span class="label">Computed after the steps</span>
    <div class="row wrap">
      {#each Object.entries(variables) as [name, source] (name)}
        <button class="small" title={source} onclick={() => (desk.task = derivedTask(name, source))}>{name}</button>
      {/each}
    </div>
    {#each project.view?.run?.brokenVariables ?? [] as { name, error } (name)}<Callout
        tone="danger"
        message={error.message}
      />{/each}
  </div>
{/if}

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
