<script lang="ts">
  import NumberInput from '../controls/NumberInput.svelte';

  interface Props {
    label: string;
    range: number[] | undefined;
    onchange: (range: number[] | undefined) => void;
  }

  const { label, range, onchange }: Props = $props();
  /** One end alone is held here until the other is typed. */
  let ends = $derived<(number | undefined)[]>(range ?? [undefined, undefined]);

  function change(side: number, value: number | undefined): void {
    const [from, to] = (ends = ends.with(side, value));
    if (from !== undefined && to !== undefined) onchange([from, to]);
    else if (range) onchange(undefined);
  }
</script>

<div class="pair">
  {#each ['From', 'To'] as end, side (end)}
    <NumberInput
      label="{label}: {end.toLowerCase()}"
      placeholder={end}
      value={ends[side]}
      onchange={(value) => change(side, value)}
    />
  {/each}
</div>
{#if !range && ends.some((end) => end !== undefined)}<p class="hint">Give both ends.</p>{/if}
