<!-- The further regressors of a simulation. -->
<script lang="ts">
  import IconButton from '../controls/IconButton.svelte';
  import NumberInput from '../controls/NumberInput.svelte';

  type Regressor = Partial<Record<keyof typeof PARTS, number>>;

  const { regressors, onchange }: { regressors: Regressor[]; onchange: (regressors: Regressor[]) => void } = $props();
  const PARTS = { slope: 'Slope', mean: 'Mean', spread: 'Std. dev.' };
  const parts = Object.entries(PARTS) as [keyof Regressor, string][];
</script>

{#if regressors.length > 0}
  <div class="grid">
    <span></span>
    {#each parts as [key, title] (key)}<span class="hint">{title}</span>{/each}
    <span></span>
    {#each regressors as regressor, j (j)}
      <span>x{j + 2}</span>
      {#each parts as [key, title] (key)}
        <NumberInput
          label="{title} of x{j + 2}"
          value={regressor[key]}
          onchange={(value) => onchange(regressors.with(j, { ...regressor, [key]: value }))}
        />
      {/each}
      <IconButton icon="close" label="Remove x{j + 2}" onclick={() => onchange(regressors.toSpliced(j, 1))} />
    {/each}
  </div>
{/if}
<div>
  <button class="small" onclick={() => onchange([...regressors, { slope: 1, mean: 0, spread: 1 }])}>
    Add a regressor
  </button>
</div>

<style>
  .grid {
    display: grid;
    grid-template-columns: auto 1fr 1fr 1fr auto;
    align-items: center;
    gap: 4px;
  }
</style>
