<!-- The cells of a run of corrections, each of which can be changed or taken back. -->
<script lang="ts">
  import type { Correction } from '../../../engine/data/steps/step.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import MoreRows, { FIRST_ROWS } from '../../controls/MoreRows.svelte';
  import TextInput from '../../controls/TextInput.svelte';
  import { cellAsTyped, typedCell } from './cell-text.ts';

  const { cells, onchange }: { cells: Correction[]; onchange: (cells: Correction[]) => void } = $props();
  let shown = $state(FIRST_ROWS);
  const rowOf = ({ where }: Correction): string => Object.values(where).map(cellAsTyped).join(', ');

  /** Among figures, a comma is a decimal mark unless it could part thousands. */
  function valueFor({ value, was }: Correction, text = ''): Correction['value'] {
    const isFigure = typeof (value ?? was) === 'number' && /^-?\d+,(\d{1,2}|\d{4,})$/.test(text);
    return typedCell(isFigure ? text.replace(',', '.') : text) ?? null;
  }
</script>

<div class="listing">
  <table>
    <thead><tr><th>Row</th><th>Column</th><th class="was">Was</th><th colspan="2">Becomes</th></tr></thead>
    <tbody>
      {#each cells.slice(0, shown) as cell, place (place)}
        {@const name = `${cell.column} of ${rowOf(cell)}`}
        <tr>
          <td class="clipped" title={rowOf(cell)}>{rowOf(cell)}</td>
          <td class="clipped" title={cell.column}>{cell.column}</td>
          <td class="was clipped">{cellAsTyped(cell.was)}</td>
          <td class="value">
            <TextInput
              label={name}
              value={cellAsTyped(cell.value)}
              onchange={(text) => onchange(cells.with(place, { ...cell, value: valueFor(cell, text) }))}
            />
          </td>
          <td>
            {#if cells.length > 1}<IconButton
                icon="close"
                label="Take back {name}"
                onclick={() => onchange(cells.toSpliced(place, 1))}
              />{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <MoreRows total={cells.length} bind:shown />
</div>
<p class="hint">A full stop is a missing value.</p>

<style>
  .clipped {
    max-width: 140px;
    padding-right: 10px;
  }

  .was {
    padding-right: 10px;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  .value {
    width: 90px;
  }
</style>
