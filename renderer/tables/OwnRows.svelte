<script lang="ts">
  import { own } from '../../engine/base/records.ts';
  import IconButton from '../controls/IconButton.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { withText, type TableSpec } from '../state/table-edits.ts';

  type Rows = NonNullable<TableSpec['rows']>;
  const { rows, models, onchange }: { rows: Rows; models: string[]; onchange: (rows?: Rows) => void } = $props();

  /** The first text of a row fills it, since most columns say the same. */
  function setCell(index: number, model: string, text?: string): void {
    const { cells } = rows[index];
    const filled =
      text && Object.keys(cells).length === 0 ? Object.fromEntries(models.map((name) => [name, text])) : undefined;
    onchange(rows.with(index, { ...rows[index], cells: filled ?? withText(cells, model, text) ?? {} }));
  }
</script>

{#each rows as row, index (index)}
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
          onchange={(text) => setCell(index, model, text)}
        />
      </div>
    {/each}
  </div>
{/each}
<div><button class="small" onclick={() => onchange([...rows, { title: '', cells: {} }])}>Add a row</button></div>

<style>
  .pair {
    align-items: center;
  }
</style>
