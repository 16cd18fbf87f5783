<script lang="ts" module>
  import type { Snippet } from 'svelte';
  import { type Control, type Field, isShown } from '../../engine/base/fields.ts';
  import type { Options } from '../state/options.ts';
  import type { Vocabulary } from './OptionControl.svelte';

  export interface FormProps {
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

  /** Draws an option, given its value and the function that sets it. */
  type Drawing = Snippet<[field: Field, value: unknown, set: (value: unknown) => void]>;
</script>

<script lang="ts">
  import Checkbox from '../controls/Checkbox.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import { withOption } from '../state/options.ts';
  import OptionControl from './OptionControl.svelte';

  /** `compound` draws the controls that are forms in their turn. */
  const {
    fields,
    options,
    show = 'all',
    vocabulary = {},
    omit = [],
    after,
    compound = {},
    onchange,
  }: FormProps & { compound?: Partial<Record<Control, Drawing>> } = $props();
  const visible = $derived(
    Object.entries(fields).filter(
      ([key, field]) =>
        !omit.includes(key) &&
        (show === 'all' || (show === 'advanced') === Boolean(field.advanced)) &&
        isShown(key, fields, options),
    ),
  );
</script>

{#each visible as [key, field] (key)}
  {@const set = (value: unknown) => onchange(withOption(options, fields, key, value))}
  {@const drawing = compound[field.control]}
  {#if drawing}
    {@render drawing(field, options[key], set)}
  {:else if field.control === 'flag'}
    <Checkbox label={field.label} help={field.help} checked={Boolean(options[key] ?? field.default)} onchange={set} />
  {:else}
    <Labelled label={field.label} help={field.help}>
      <OptionControl {field} value={options[key]} {vocabulary} onchange={set} />
    </Labelled>
  {/if}
  {@render after?.(key)}
{/each}
