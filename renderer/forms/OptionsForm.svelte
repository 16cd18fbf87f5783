<script lang="ts">
  import type { Snippet } from 'svelte';
  import { unmetCondition, type Field } from '../../engine/base/fields.ts';
  import Checkbox from '../controls/Checkbox.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import { withOption, type Options } from '../state/options.ts';
  import FormulaBuilder from './FormulaBuilder.svelte';
  import OptionControl, { type Vocabulary } from './OptionControl.svelte';

  interface Props {
    fields: Record<string, Field>;
    options: Options;
    show?: 'basic' | 'advanced' | 'all';
    vocabulary?: Vocabulary;
    /** Options that have a form of their own. */
    omit?: string[];
    /** Drawn under each option, for a message about it. */
    after?: Snippet<[key: string]>;
    onchange: (options: Options) => void;
  }

  const { fields, options, show = 'all', vocabulary = {}, omit = [], after, onchange }: Props = $props();
  const visible = $derived(
    Object.entries(fields).filter(
      ([key, field]) =>
        !omit.includes(key) &&
        (field.control !== 'structure' || key in options) &&
        (show === 'all' || (show === 'advanced') === Boolean(field.advanced)) &&
        !unmetCondition(field, fields, options),
    ),
  );
</script>

{#each visible as [key, field] (key)}
  {@const set = (value: unknown) => onchange(withOption(options, fields, key, value))}
  {#if field.control === 'formula'}
    <FormulaBuilder formula={String(options[key] ?? '')} onchange={set} />
  {:else if field.control === 'flag'}
    <Checkbox label={field.label} help={field.help} checked={Boolean(options[key] ?? field.default)} onchange={set} />
  {:else}
    <Labelled label={field.label} help={field.help}>
      <OptionControl {field} value={options[key]} {vocabulary} onchange={set} />
    </Labelled>
  {/if}
  {@render after?.(key)}
{/each}
