<script lang="ts" module>
  import { withoutBackticks } from '../../engine/data/expression/print.ts';

  export interface Choice {
    value: string;
    label: string;
    group?: string;
  }

  export const choicesOf = (labels: Record<string, string>): Choice[] =>
    Object.entries(labels).map(([value, label]) => ({ value, label }));
  export const namesAsChoices = (names: readonly string[]): Choice[] =>
    names.map((name) => ({ value: name, label: name }));
  export const termsAsChoices = (terms: readonly string[]): Choice[] =>
    terms.map((term) => ({ value: term, label: withoutBackticks(term) }));
</script>

<script lang="ts">
  interface Props {
    label: string;
    value: string | undefined;
    choices: Choice[];
    /** The wording for no value; without it, a value must be chosen. */
    none?: string;
    onchange: (value: string | undefined) => void;
  }

  const { label, value, choices, none, onchange }: Props = $props();
  // A value that is not on offer still shows, so that the form never misstates the analysis.
  const offered = $derived(
    !value || choices.some((choice) => choice.value === value) ? choices : [...choices, { value, label: value }],
  );
  const groups = $derived([...new Set(offered.map(({ group }) => group))]);

  function changed({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    onchange(currentTarget.value || undefined);
    currentTarget.value = value ?? '';
  }
</script>

{#snippet options(group: string | undefined)}
  {#each offered.filter((choice) => choice.group === group) as choice (choice.value)}
    <option value={choice.value}>{choice.label}</option>
  {/each}
{/snippet}

<select aria-label={label} value={value ?? ''} class:muted={!value} onchange={changed}>
  {#if none !== undefined}<option value="">{none}</option>{/if}
  {#each groups as group (group)}
    {#if group}<optgroup label={group}>{@render options(group)}</optgroup>{:else}{@render options(group)}{/if}
  {/each}
</select>

<style>
  option,
  optgroup {
    color: var(--ink);
  }
</style>
