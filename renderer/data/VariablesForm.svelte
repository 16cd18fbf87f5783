<script lang="ts">
  import Callout from '../controls/Callout.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import FieldFault from '../forms/FieldFault.svelte';
  import FilterField from '../forms/FilterField.svelte';
  import VariableList from '../forms/VariableList.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { addVariable } from '../state/variable-edits.ts';
  import VariableEditor from './VariableEditor.svelte';

  let { selected = $bindable() }: { selected?: string } = $props();
  const project = useProject();
  const { filter, balanced = false } = $derived(project.analysis);
  const column = $derived(project.columns.find(({ name }) => name === selected));
  const problem = $derived(project.view?.problem);
  const broken = $derived(project.view?.run?.brokenVariables.filter(({ name }) => name !== selected) ?? []);
</script>

<div class="stack tight">
  <div class="row">
    <span class="label grow">Variables</span>
    <button class="small" onclick={() => (selected = addVariable(project, 'new', '0'))}>New from a formula</button>
  </div>
  <VariableList marked={selected ? [selected] : []} onpick={(name) => (selected = name)} />
</div>

{#if column}
  <VariableEditor {column} onselect={(name) => (selected = name)} />
{:else}
  <p class="hint">Click a variable to label it, change its type, or make a new one from it.</p>
{/if}
{#each broken as { name, error } (name)}
  <Callout tone="danger" message={error.message}>
    <button class="small" onclick={() => (selected = name)}>Edit {name}</button>
  </Callout>
{/each}

<Labelled label="Keep rows where" help="Applies to every model. Lags and derived variables are computed first.">
  <FilterField label="Filter" {filter} onchange={(text) => project.edit((draft) => (draft.filter = text))} />
</Labelled>
{#if problem?.field === 'filter'}<FieldFault {problem} />{/if}
<Checkbox
  label="Keep only units that have every period"
  checked={balanced}
  onchange={(checked) => project.edit((draft) => (draft.balanced = checked || undefined))}
/>

<details class="fold">
  <summary>Functions</summary>
  <dl class="stack tight">
    {#each project.catalogue.functions as { usage, help } (usage)}
      <div>
        <dt class="code">{usage}</dt>
        <dd class="hint">{help}</dd>
      </div>
    {/each}
  </dl>
</details>
