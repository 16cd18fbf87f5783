<script lang="ts">
  import type { ColumnInfo } from '../../engine/analysis/grid.ts';
  import type { Analysis } from '../../engine/analysis/schema.ts';
  import { counted } from '../../engine/base/wording.ts';
  import { quoteName } from '../../engine/data/expression/print.ts';
  import Callout from '../controls/Callout.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import Select, { choicesOf } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { applyRemedy } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { addVariable, changeVariable } from '../state/variable-edits.ts';

  const { column, onselect }: { column: ColumnInfo; onselect: (name: string) => void } = $props();
  const project = useProject();
  const DERIVATIONS = {
    log: 'Log',
    lag: 'Lag',
    lead: 'Lead',
    diff: 'Difference',
    growth: 'Growth rate',
    unit_mean: 'Unit mean',
    period_mean: 'Period mean',
    standardise: 'Standardise',
    winsorise: 'Winsorise',
  };
  const TYPES = choicesOf({ number: 'Number', text: 'Text', date: 'Date' });
  const { name, problem } = $derived(column);
  const own = <T,>(record: Record<string, T> = {}): T | undefined =>
    Object.hasOwn(record, name) ? record[name] : undefined;
  const source = $derived(own(project.analysis.variables));

  function rename(newName: string | undefined): void {
    if (!newName) return;
    changeVariable(project, name, newName, source);
    onselect(newName);
  }

  const withOwn = <T,>(record: Record<string, T> | undefined, value: T | undefined): Record<string, T> => ({
    ...record,
    [name]: value as T,
  });
  const setType = (type: string | undefined): void =>
    project.edit((draft) => (draft.data.types = withOwn(draft.data.types, type) as Analysis['data']['types']));
</script>

<div class="card stack">
  <div class="row">
    {#if source === undefined}
      <strong class="clipped grow">{name}</strong>
      <span class="hint">{column.missing > 0 ? counted(column.missing, 'missing value') : 'complete'}</span>
    {:else}
      <TextInput label="Name of the variable" value={name} onchange={rename} />
      <IconButton
        icon="bin"
        label="Remove this variable"
        onclick={() => changeVariable(project, name, name, undefined)}
      />
    {/if}
  </div>
  {#if source !== undefined}
    <Labelled label="Computed as">
      <TextInput
        label="Computed as"
        code
        value={source}
        onchange={(text) => text && changeVariable(project, name, name, text)}
      />
    </Labelled>
  {/if}
  {#if problem}
    <Callout
      tone="danger"
      message={problem.message}
      remedies={problem.remedies}
      onremedy={(remedy) => project.edit((draft) => applyRemedy(remedy, draft))}
    />
  {/if}
  <div class="fields" class:typed={source === undefined}>
    <Labelled label="Label in tables">
      <TextInput
        label="Label in tables"
        value={own(project.analysis.labels)}
        placeholder={column.label ?? name}
        onchange={(label) => project.edit((draft) => (draft.labels = withOwn(draft.labels, label)))}
      />
    </Labelled>
    {#if source === undefined}
      <Labelled label="Type">
        <Select
          label="Type"
          value={own(project.analysis.data.types)}
          choices={TYPES}
          none="Detected"
          onchange={setType}
        />
      </Labelled>
    {/if}
  </div>
  {#if column.kind === 'number' && !problem}
    <Labelled label="New variable from it">
      <div class="row wrap">
        {#each Object.entries(DERIVATIONS) as [call, label] (call)}
          <button
            class="small"
            onclick={() => onselect(addVariable(project, `${call}_${name}`, `${call}(${quoteName(name)})`))}
          >
            {label}
          </button>
        {/each}
      </div>
    </Labelled>
  {/if}
</div>

<style>
  .card {
    gap: 10px;
  }

  .typed {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 96px;
    gap: 8px;
  }
</style>
