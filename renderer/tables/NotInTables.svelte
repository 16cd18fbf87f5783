<!-- Says which models no table shows, and adds one in a click: `model` to any table, or any model to the `table`. -->
<script lang="ts">
  import { listed } from '../../engine/base/wording.ts';
  import Menu from '../controls/Menu.svelte';
  import { addToTable, inNoTable } from '../state/model-tables.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { tableName } from '../state/table-edits.ts';

  const { model, table }: { model?: string; table?: number } = $props();
  const project = useProject();
  const MOST_BUTTONS = 3;
  const names = $derived(inNoTable(project).filter((name) => name === (model ?? name)));
  const items = $derived(
    table === undefined
      ? project.analysis.tables.map((spec, index) => ({
          label: `Add to ${tableName(spec, index)}`,
          choose: () => addToTable(project, index, names[0]),
        }))
      : names.map((name) => ({ label: `Add ${name}`, choose: () => addToTable(project, table, name) })),
  );
</script>

{#if names.length > 0}
  <div class="row wrap" role="note">
    <span class="hint">
      {model ? 'This model is' : `${listed(names, 3)} ${names.length > 1 ? 'are' : 'is'}`} in no table.
    </span>
    {#each items.slice(0, MOST_BUTTONS) as { label, choose }, place (place)}
      <button class="small" title={label} onclick={choose}><span class="clipped">{label}</span></button>
    {/each}
    {#if items.length > MOST_BUTTONS}<Menu label="Others" look="small" items={items.slice(MOST_BUTTONS)} />{/if}
  </div>
{/if}

<style>
  button {
    max-width: 220px;
  }
</style>
