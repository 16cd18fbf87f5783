<script lang="ts">
  import type { Statistic } from '../../engine/model/wald.ts';
  import { formatPValue, formatStatistic } from '../../engine/report/numbers.ts';

  const { test }: { test: Statistic } = $props();
  const p = $derived(test.pValue === undefined ? undefined : formatPValue(test.pValue));
</script>

<span title={test.pValue === undefined ? undefined : `p = ${test.pValue.toPrecision(3)}`}>
  {formatStatistic(test)}{#if p}, <i>p</i> {p.startsWith('<') ? p.replace(/^< ?/, '< ') : `= ${p}`}{/if}
</span>

<style>
  span {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
