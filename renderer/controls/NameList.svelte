<script lang="ts">
  import { withoutBackticks } from '../../engine/data/expression/print.ts';
  import Chip from './Chip.svelte';
  import Select, { termsAsChoices } from './Select.svelte';

  interface Props {
    label: string;
    names: readonly string[];
    offered: readonly string[];
    /** What an empty list stands for. */
    whenEmpty?: string;
    /** Adds buttons that take all names, or none. */
    wholesale?: boolean;
    titleOf?: (name: string) => string;
    onchange: (names: string[]) => void;
  }

  const { label, names, offered, whenEmpty, wholesale, titleOf, onchange }: Props = $props();
  const choices = $derived(termsAsChoices(offered.filter((name) => !names.includes(name))));
</script>

{#if names.length > 0}
  <div class="row wrap">
    {#each names as name, index (index)}
      <Chip
        text={name}
        shown={titleOf?.(name) ?? (offered.includes(name) ? withoutBackticks(name) : name.replaceAll('^', ' × '))}
        onremove={() => onchange(names.filter((other) => other !== name))}
      />
    {/each}
  </div>
{/if}
<Select
  {label}
  value={undefined}
  {choices}
  none={names.length > 0 ? 'Add…' : (whenEmpty ?? 'None')}
  onchange={(name) => name && onchange([...names, name])}
/>

{#if wholesale}
  <p class="row">
    <button
      class="small"
      disabled={choices.length === 0}
      onclick={() => onchange([...new Set([...names, ...offered])])}
    >
      Add all
    </button>
    <button class="small" disabled={names.length === 0} onclick={() => onchange([])}>Clear</button>
  </p>
{/if}

<style>
  div {
    max-height: 200px;
    overflow-y: auto;
  }
</style>
