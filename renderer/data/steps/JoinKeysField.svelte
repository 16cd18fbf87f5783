<script lang="ts">
  import type { Field } from '../../../engine/base/fields.ts';
  import type { JoinSpec } from '../../../engine/data/shape/join.ts';
  import { keyPairs } from '../../../engine/data/steps/mentions.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import Labelled from '../../controls/Labelled.svelte';
  import Select, { namesAsChoices } from '../../controls/Select.svelte';

  interface Props {
    field: Field;
    on: JoinSpec['on'];
    here: string[];
    there: string[];
    onchange: (on: Record<string, string>) => void;
  }

  const { field, on, here, there, onchange }: Props = $props();
  const keys = $derived(keyPairs({ on }));
  const setKeys = (pairs: string[][]): void => onchange(Object.fromEntries(pairs));
</script>

<Labelled label={field.label} help={field.help}>
  {#each keys as [mine, theirs], position (position)}
    <div class="row">
      <Select
        label="Key here"
        value={mine}
        choices={namesAsChoices(here)}
        onchange={(name = mine) => setKeys(keys.with(position, [name, theirs]))}
      />
      =
      <Select
        label="Key there"
        value={theirs}
        choices={namesAsChoices(there)}
        onchange={(name = theirs) => setKeys(keys.with(position, [mine, name]))}
      />
      <IconButton
        icon="close"
        label="Remove the key {mine}"
        disabled={keys.length < 2}
        onclick={() => setKeys(keys.toSpliced(position, 1))}
      />
    </div>
  {/each}
  <Select
    label="Add a key"
    value={undefined}
    none="Add a key…"
    choices={namesAsChoices(here.filter((name) => !keys.some(([mine]) => mine === name)))}
    onchange={(name) => name && setKeys([...keys, [name, there.includes(name) ? name : (there[0] ?? name)]])}
  />
</Labelled>
