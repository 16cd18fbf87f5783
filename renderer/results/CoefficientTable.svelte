<script lang="ts">
  import type { Coefficient } from '../../engine/model/inference.ts';
  import type { ModelResult } from '../../engine/model/result.ts';
  import { formatNumber, formatPValue, starsFor } from '../../engine/model/number-formats.ts';
  import { sectionsOf } from '../../engine/report/tables/estimands.ts';
  import type { TitleOf } from '../../engine/report/titles.ts';
  import Decimal from './Decimal.svelte';
  import Breakable from '../controls/Breakable.svelte';
  import MoreRows, { FIRST_ROWS } from '../controls/MoreRows.svelte';
  import Scrolling from '../controls/Scrolling.svelte';

  const { result, titleOf }: { result: ModelResult; titleOf: TitleOf } = $props();
  const HALF_WIDTH = 44;
  let shown = $state(FIRST_ROWS);
  const whole = $derived(sectionsOf(result));
  const sections = $derived(whole.map((rows) => rows.slice(0, shown)));

  function placesOf(field: 'estimate' | 'stdError'): number {
    return Math.max(...sections.flat().map((row) => formatNumber(row[field]).split('.')[1]?.length ?? 0));
  }

  const places = $derived({ estimate: placesOf('estimate'), stdError: placesOf('stdError') });
</script>

<!-- Each row has its own scale, since regressors have their own units; zero is common to all. -->
{#snippet interval({ estimate, ciLow = estimate, ciHigh = estimate }: Coefficient)}
  {@const scale = (HALF_WIDTH - 4) / (Math.max(-ciLow, ciHigh) || 1)}
  <svg
    width={2 * HALF_WIDTH}
    height="28"
    viewBox="{-HALF_WIDTH} -14 {2 * HALF_WIDTH} 28"
    class:clear={ciLow > 0 || ciHigh < 0}
    aria-hidden="true"
  >
    <line class="zero" y1="-14" y2="14" />
    <line x1={ciLow * scale} x2={ciHigh * scale} />
    <circle cx={estimate * scale} r="3" />
  </svg>
{/snippet}

<Scrolling label="Estimates">
  <table class="ruled" aria-label="Coefficients">
    <thead>
      <tr>
        <td></td>
        <th scope="col" class="starred">Estimate</th>
        <th scope="col">Std. error</th>
        <th scope="col"><i>{result.errors.reference === 't' ? 't' : 'z'}</i></th>
        <th scope="col"><i>p</i></th>
        <th scope="col" colspan="3" class="centred">95% interval</th>
      </tr>
    </thead>
    {#each sections as rows, section (section)}
      <tbody>
        {#each rows as row, index (index)}
          {@const { term, estimate, stdError, statistic, pValue, ciLow, ciHigh, df } = row}
          <tr>
            <th scope="row" class="text wraps" title={term}><Breakable text={titleOf(term)} /></th>
            <td title={String(estimate)}>
              <Decimal
                text={formatNumber(estimate)}
                places={places.estimate}
                stars={pValue === undefined ? '' : starsFor(pValue)}
              />
            </td>
            <td title={String(stdError)}><Decimal text={formatNumber(stdError)} places={places.stdError} /></td>
            <td title={df === undefined ? undefined : `${formatNumber(df, 1)} degrees of freedom`}>
              {statistic === undefined ? '' : formatNumber(statistic, 2)}
            </td>
            <td title={pValue?.toPrecision(3)}>{pValue === undefined ? '' : formatPValue(pValue)}</td>
            <td class="muted">{ciLow === undefined ? '' : formatNumber(ciLow)}</td>
            <td class="muted">{ciHigh === undefined ? '' : formatNumber(ciHigh)}</td>
            <td class="plot">{@render interval(row)}</td>
          </tr>
        {/each}
      </tbody>
    {/each}
  </table>
</Scrolling>
<MoreRows total={Math.max(...whole.map((rows) => rows.length))} bind:shown />

<style>
  table {
    width: 100%;
  }

  table.ruled .starred {
    padding-right: 22px;
  }

  table.ruled .centred {
    text-align: center;
  }

  table.ruled .plot {
    width: 92px;
    padding: 0 0 0 4px;
  }

  svg {
    display: block;
    fill: var(--paper);
    stroke: var(--muted);
    stroke-width: 1.5;
  }

  .clear {
    fill: var(--accent);
    stroke: var(--accent);
  }

  .zero {
    stroke: var(--outline);
    stroke-width: 1;
  }
</style>
