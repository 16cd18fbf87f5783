<script lang="ts">
  import type { Stats } from '../../engine/model/declaring/findings.ts';
  import { formatNumber, formatStat } from '../../engine/model/results/number-formats.ts';
  import type { StatisticLabel } from '../../engine/model/declaring/statistics.ts';

  /** `omit` lists what the page says elsewhere. */
  const {
    stats,
    labels,
    omit = [],
  }: { stats: Stats; labels: Record<string, StatisticLabel>; omit?: string[] } = $props();
  const entries = $derived(
    Object.entries(stats).flatMap(([key, value]) => {
      if (typeof value !== 'number' || omit.includes(key)) return [];
      const { ciLow, ciHigh } = stats;
      if (typeof ciLow !== 'number' || typeof ciHigh !== 'number' || !['ciLow', 'ciHigh'].includes(key))
        return [{ label: labels[key].label, text: formatStat(labels[key], value), exact: String(value) }];
      // Apart, the two ends could fall on different lines.
      const text = `${formatNumber(ciLow)} to ${formatNumber(ciHigh)}`;
      return key === 'ciLow' ? [{ label: '95% interval', text, exact: `${ciLow} to ${ciHigh}` }] : [];
    }),
  );
</script>

{#if entries.length > 0}
  <dl>
    {#each entries as { label, text, exact }, position (position)}
      <div class="row">
        <dt class="muted grow">{label}</dt>
        <dd title={exact}>{text}</dd>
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
