<script lang="ts">
  import IconButton from '../controls/IconButton.svelte';
  import Select from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import type { TableSpec } from '../state/table-edits.ts';

  type Panels = NonNullable<TableSpec['panels']>;
  const { panels, models, onchange }: { panels: Panels; models: string[]; onchange: (panels?: Panels) => void } =
    $props();
  const titleOf = (place: number): string => `Panel ${String.fromCharCode(65 + place)}`;
  const placeOf = (model: string): number =>
    Math.max(
      0,
      panels.findIndex((panel) => panel.models.includes(model)),
    );

  /** The models are shared out evenly, in their order. */
  function addPanel(): void {
    const count = Math.max(2, panels.length + 1);
    const edge = (place: number): number => Math.ceil((place * models.length) / count);
    onchange(
      Array.from({ length: count }, (_, place) => ({
        ...panels[place],
        models: models.slice(edge(place), edge(place + 1)),
      })),
    );
  }

  function move(model: string, to: number): void {
    onchange(
      panels.map((panel, place) => ({
        ...panel,
        models: models.filter((name) => (name === model ? to : placeOf(name)) === place),
      })),
    );
  }
</script>

{#if panels.length > 0}
  <div class="card stack tight" role="group" aria-label="Panels">
    {#each panels as panel, place (place)}
      <div class="row">
        <span class="label">{titleOf(place)}</span>
        <TextInput
          label="Title of {titleOf(place)}"
          placeholder="Title"
          value={panel.title}
          onchange={(title) => onchange(panels.with(place, { ...panel, title }))}
        />
        <IconButton
          icon="close"
          label="Remove {titleOf(place)}"
          onclick={() => onchange(panels.length > 2 ? panels.toSpliced(place, 1) : undefined)}
        />
      </div>
    {/each}
    {#each models as model (model)}
      <div class="pair">
        <span class="clipped" title={model}>{model}</span>
        <Select
          label="Panel of {model}"
          value={String(placeOf(model))}
          choices={panels.map((_, place) => ({ value: String(place), label: titleOf(place) }))}
          onchange={(place) => move(model, Number(place))}
        />
      </div>
    {/each}
  </div>
{/if}
<div>
  <button
    class="small"
    disabled={models.length < Math.max(2, panels.length + 1) || panels.length >= 26}
    onclick={addPanel}
  >
    {panels.length > 0 ? 'Add a panel' : 'Split into panels A and B'}
  </button>
</div>

<style>
  .pair {
    align-items: center;
  }
  .label {
    flex: none;
  }
</style>
