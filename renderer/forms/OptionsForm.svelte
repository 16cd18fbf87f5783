<script lang="ts">
  import type { Snippet } from 'svelte';
  import { unmetCondition, type Field } from '../../engine/base/fields.ts';
  import Checkbox from '../controls/Checkbox.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import { withOption, type Options } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';
  import FormulaBuilder from './FormulaBuilder.svelte';
  import InstrumentSetsField from './InstrumentSetsField.svelte';
  import NeighboursField from './NeighboursField.svelte';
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
  const project = useProject();
  const visible = $derived(
    Object.entries(fields).filter(
      ([key, field]) =>
        !omit.includes(key) &&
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
  {:else if field.control === 'instrument-sets'}
    <InstrumentSetsField {field} {options} onchange={set} />
  {:else if field.control === 'neighbours'}
    <Checkbox
      label={field.label}
      help={field.help}
      checked={options[key] !== undefined}
      onchange={(on) => set(on ? { ...project.analysis.neighbours } : undefined)}
    />
    {#if options[key]}<NeighboursField label={field.label} spec={options[key] as Options} onchange={set} />{/if}
  {:else}
    <Labelled label={field.label} help={field.help}>
      <OptionControl {field} value={options[key]} {vocabulary} onchange={set} />
    </Labelled>
  {/if}
  {@render after?.(key)}
{/each}
