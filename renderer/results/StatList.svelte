<script lang="ts">
  import type { Stats } from '../../engine/model/fit.ts';
  import { formatStat, STAT_LABELS } from '../../engine/report/numbers.ts';

  /** `omit` lists what the page says elsewhere. */
  const { stats, omit = [] }: { stats: Stats; omit?: string[] } = $props();
  const entries = $derived(
    Object.entries(stats).filter(
      (entry): entry is [string, number] => typeof entry[1] === 'number' && !omit.includes(entry[0]),
    ),
  );
</script>

{#if entries.length > 0}
  <dl>
    {#each entries as [key, value] (key)}
      <div class="row">
        <dt class="muted grow">{STAT_LABELS[key] ?? key}</dt>
        <dd title={String(value)}>{formatStat(key, value)}</dd>
      </div>
    {/each}
  </dl>
{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    gap: 0 28px;
    font-variant-numeric: tabular-nums;
  }

  div {
    padding: 4px 0;
    border-bottom: 1px solid var(--rule);
  }
</style>
