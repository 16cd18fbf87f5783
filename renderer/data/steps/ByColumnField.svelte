<!-- Something for each of some columns: a value, a name or a choice. -->
<script lang="ts">
  import type { Field } from '../../../engine/base/fields.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import Labelled from '../../controls/Labelled.svelte';
  import Select, { choicesOf, namesAsChoices } from '../../controls/Select.svelte';
  import TextInput from '../../controls/TextInput.svelte';
  import { cellAsTyped, typedCell } from './cell-text.ts';

  type Entries = Record<string, unknown>;

  const {
    field,
    entries = {},
    offered,
    onchange,
  }: { field: Field; entries?: Entries; offered: string[]; onchange: (entries?: Entries) => void } = $props();
  const { label, help, control, choices } = $derived(field);
  const others = $derived(offered.filter((name) => !Object.hasOwn(entries, name)));
  const holdsCells = $derived(control === 'cells-by-column');

  const set = (name: string, value: unknown): void => onchange({ ...entries, [name]: value });
  const add = (name: string): void => set(name, choices ? Object.keys(choices)[0] : holdsCells ? '' : name);

  function remove(name: string): void {
    const left = Object.entries(entries).filter(([other]) => other !== name);
    onchange(left.length > 0 ? Object.fromEntries(left) : undefined);
  }
</script>

<Labelled {label} {help}>
  {#each Object.entries(entries) as [name, value] (name)}
    <div class="pair">
      <span class="clipped" title={name}>{name}</span>
      <div class="row">
        {#if choices}
          <Select
            label="{label}: {name}"
            value={String(value)}
            choices={choicesOf(choices)}
            onchange={(chosen) => set(name, chosen)}
          />
        {:else}
          <TextInput
            label="{label}: {name}"
            value={cellAsTyped(value)}
            onchange={(text) => set(name, holdsCells ? (typedCell(text) ?? null) : (text ?? name))}
          />
        {/if}
        <IconButton icon="close" label="Leave out {name}" onclick={() => remove(name)} />
      </div>
    </div>
  {/each}
  {#if others.length > 0}
    <Select
      label="{label}: add a column"
      value={undefined}
      none="Add a column…"
      choices={namesAsChoices(others)}
      onchange={(name) => name && add(name)}
    />
  {/if}
</Labelled>

<style>
  .pair {
    align-items: center;
  }
</style>
