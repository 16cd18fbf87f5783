<script lang="ts">
  import Checkbox from '../controls/Checkbox.svelte';
  import Menu from '../controls/Menu.svelte';
  import type { Choice } from '../controls/Select.svelte';

  interface Props {
    label: string;
    ticked: string[];
    /** Those that are always listed. */
    choices: Choice[];
    /** Those that can be added. */
    further?: Choice[];
    onchange: (ticked: string[]) => void;
  }

  const { label, ticked, choices, further = [], onchange }: Props = $props();
  const isListed = (value: string): boolean => choices.some((choice) => choice.value === value);
  const added = $derived(
    ticked
      .filter((value) => !isListed(value))
      .map((value) => further.find((choice) => choice.value === value) ?? { value, label: value }),
  );
  const others = $derived(further.filter(({ value }) => !isListed(value) && !ticked.includes(value)));
</script>

<div role="group" aria-label={label}>
  {#each [...choices, ...added] as { value, label: text } (value)}
    <Checkbox
      label={text}
      help={text}
      checked={ticked.includes(value)}
      onchange={(on) => onchange(on ? [...ticked, value] : ticked.filter((other) => other !== value))}
    />
  {/each}
  {#if others.length > 0}
    <span>
      <Menu
        label="Another"
        look="small"
        search="Search the columns"
        items={others.map(({ value, label: text }) => ({ label: text, choose: () => onchange([...ticked, value]) }))}
      />
    </span>
  {/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(210px, 1fr));
    gap: 2px 12px;
  }
</style>
