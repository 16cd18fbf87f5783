<script lang="ts">
  import { own } from '../../engine/base/records.ts';
  import IconButton from '../controls/IconButton.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { withText, type TableSpec } from '../state/table-edits.ts';

  type Rows = NonNullable<TableSpec['rows']>;
  const { rows, models, onchange }: { rows: Rows; models: string[]; onchange: (rows?: Rows) => void } = $props();

  function setCells(index: number, cells: Record<string, string> = {}): void {
    onchange(rows.with(index, { ...rows[index], cells }));
  }
</script>

{#each rows as row, index (index)}
  {@const [first] = Object.values(row.cells)}
  <div class="card stack tight" role="group" aria-label="Row {index + 1} of your own">
    <div class="row">
      <TextInput
        label="Title of the row"
        placeholder="Title of the row"
        value={row.title}
        onchange={(title = '') => onchange(rows.with(index, { ...row, title }))}
      />
      <IconButton
        icon="close"
        label="Remove this row"
        onclick={() => onchange(rows.length > 1 ? rows.toSpliced(index, 1) : undefined)}
      />
    </div>
    {#each models as model (model)}
      <div class="pair">
        <span class="clipped" title={model}>{model}</span>
        <TextInput
          label="Text under {model}"
          value={own(row.cells, model)}
          onchange={(text) => setCells(index, withText(row.cells, model, text))}
        />
      </div>
    {/each}
    {#if first && models.some((model) => !own(row.cells, model))}
      <div>
        <button
          class="small quiet"
          onclick={() =>
            setCells(index, Object.fromEntries(models.map((model) => [model, own(row.cells, model) ?? first])))}
        >
          Fill the empty ones with “{first}”
        </button>
      </div>
    {/if}
  </div>
{/each}
<div><button class="small" onclick={() => onchange([...rows, { title: '', cells: {} }])}>Add a row</button></div>

<style>
  .pair {
    align-items: center;
  }
</style>
