<!-- What another version of a file has changed. -->
<script lang="ts">
  import { dataChanges, modelMoves } from '../../engine/analysis/requests/data-changes.ts';
  import { commonDecimals, formatNumber } from '../../engine/model/results/number-formats.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import type { Replacement } from '../state/replacing.ts';

  const { replacement }: { replacement: Replacement } = $props();
  const project = useProject();
  const view = $derived(project.outdated || !project.view?.run ? undefined : project.view);
  const moves = $derived(view ? modelMoves(replacement.before.view, view) : []);

  function fromTo(before: number, after: number): string {
    const decimals = commonDecimals([before, after]);
    return `${formatNumber(before, decimals)} → ${formatNumber(after, decimals)}`;
  }
  const inErrors = (shift: number): string =>
    Number.isFinite(shift) ? `${shift < 0.01 ? '< 0.01' : shift.toFixed(2)} s.e.` : '';
</script>

<section class="card stack tight" aria-label="What changed">
  <div class="row">
    <h3 class="grow clipped" title={replacement.title}>{replacement.title}</h3>
    <button class="small" onclick={() => project.undoTo(replacement.analysis)}>Undo</button>
    <IconButton icon="close" label="Dismiss what changed" onclick={() => (project.replacement = undefined)} />
  </div>
  {#if view}<p>{dataChanges(replacement.before.view, view).join(' ')}</p>{/if}
  {#if moves.length > 0}
    <table>
      <thead>
        <tr>
          <th>Model</th><th class="figure">Observations</th><th>Moved furthest</th><th class="figure">Estimate</th>
          <th class="figure" title="In its former standard errors">By</th>
        </tr>
      </thead>
      <tbody>
        {#each moves as { name, observations, furthest, remark } (name)}
          <tr>
            <td class="name clipped" title={name}>{name}</td>
            <td class="figure">{observations}</td>
            {#if furthest}
              <td class="term clipped" title={furthest.title}>{furthest.title}</td>
              <td class="figure">{fromTo(furthest.before, furthest.after)}</td>
              <td class="figure">{inErrors(furthest.shift)}</td>
            {:else}<td class="muted" colspan="3">{remark}</td>{/if}
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</section>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 12.5px;
    text-align: left;
  }

  th {
    border-bottom: 1px solid var(--rule);
    color: var(--muted);
    font-weight: 500;
  }

  :is(th, td) {
    padding: 1px 0 1px 16px;
    white-space: nowrap;
  }

  :is(th, td):first-child {
    padding-left: 0;
  }

  .figure {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  .name {
    max-width: 170px;
  }

  .term {
    width: 100%;
    max-width: 0;
  }
</style>
