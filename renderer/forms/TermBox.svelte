<script lang="ts" module>
  export const COLUMN_DRAG_TYPE = 'application/x-panelist-column';
</script>

<script lang="ts">
  import { quoteName } from '../../engine/data/expression/print.ts';
  import { withoutBackticks } from '../../engine/data/expression/print.ts';
  import Chip from '../controls/Chip.svelte';
  import Menu from '../controls/Menu.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import { isProduct, TRANSFORMATIONS, type Transformation } from './formula-parts.ts';

  interface Props {
    label: string;
    terms: string[];
    placeholder: string;
    /** The term that the buttons below act on. */
    selected?: string;
    /** Holds one term only. */
    isOutcome?: boolean;
    /** Marks the box that the next click on a variable fills. */
    awaiting?: boolean;
    onchange: (terms: string[]) => void;
  }

  let { label, terms, placeholder, selected = $bindable(), isOutcome, awaiting, onchange }: Props = $props();
  let hovering = $state(false);
  const current = $derived(
    selected !== undefined && terms.includes(selected) && !isProduct(selected) ? selected : undefined,
  );
  const project = useProject();
  const transformations = $derived(
    TRANSFORMATIONS.filter(
      ({ forOutcome, isSpatial }) => (forOutcome || !isOutcome) && (!isSpatial || project.analysis.neighbours),
    ),
  );

  function transform(term: string, { apply, adds }: Transformation): void {
    const result = apply(term);
    onchange([...new Set(terms.flatMap((other) => (other !== term ? [other] : adds ? [term, result] : [result])))]);
    if (!adds) selected = result;
  }

  function dragOver(event: DragEvent): void {
    hovering = event.dataTransfer?.types.includes(COLUMN_DRAG_TYPE) ?? false;
    if (hovering) event.preventDefault();
  }

  function drop({ dataTransfer }: DragEvent): void {
    const name = dataTransfer?.getData(COLUMN_DRAG_TYPE);
    hovering = false;
    if (!name) return;
    selected = quoteName(name);
    onchange(isOutcome ? [selected] : [...new Set([...terms, selected])]);
  }
</script>

<div
  class="box row wrap"
  class:awaiting={awaiting || hovering}
  role="group"
  aria-label={label}
  ondragover={dragOver}
  ondragleave={() => (hovering = false)}
  ondrop={drop}
>
  {#each terms as term, index (index)}
    <Chip
      shown={withoutBackticks(term)}
      text={term}
      selected={term === current}
      onselect={() => (selected = term === selected ? undefined : term)}
      onremove={() => onchange(terms.filter((other) => other !== term))}
    />
  {:else}
    <span class="muted">{placeholder}</span>
  {/each}
</div>
{#if terms.length > 0}
  <div class="tools row wrap" role="group" aria-label="Transform: {label}">
    {#each transformations as transformation (transformation.label)}
      {@const term = isOutcome ? terms[0] : current}
      <button
        class="small quiet"
        title={transformation.help}
        disabled={!term}
        onclick={() => term && transform(term, transformation)}
      >
        {transformation.label}
      </button>
    {/each}
    {#if !isOutcome}
      {@const partners = terms.filter((term) => term !== current)}
      <Menu
        label="Interact"
        look="small quiet"
        disabled={!current || partners.length === 0}
        items={partners.map((term) => ({
          label: `with ${term}`,
          choose: () => onchange([...terms, `${current}:${term}`]),
        }))}
      />
    {/if}
  </div>
{/if}

<style>
  .box {
    gap: 4px;
    min-height: 34px;
    padding: 4px;
    border: 1px solid var(--outline);
    border-radius: 6px;
    background: var(--field);
  }

  .box > span {
    padding-left: 4px;
  }

  .awaiting {
    border-color: var(--accent);
    border-style: dashed;
  }

  .tools {
    gap: 0;
    margin-top: -2px;
    color: var(--accent);
  }

  .tools > :global(button) {
    gap: 2px;
    padding-inline: 6px;
  }
</style>
