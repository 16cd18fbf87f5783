<script lang="ts">
  import type { Choice } from './Select.svelte';

  const {
    label,
    value,
    choices,
    onchange,
  }: { label: string; value: string; choices: Choice[]; onchange: (value: string) => void } = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each choices as choice (choice.value)}
    <label>
      <input
        type="radio"
        {name}
        checked={choice.value === value}
        onchange={() => onchange(choice.value)}
      />{choice.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    padding: 2px;
    border-radius: 7px;
    background: var(--hover);
  }

  label {
    position: relative;
    flex: auto;
    padding: 4px 10px;
    border-radius: 5px;
    color: var(--muted);
    font-weight: 500;
    text-align: center;
    white-space: nowrap;
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    border-radius: inherit;
    appearance: none;
    cursor: pointer;
  }

  label:has(:checked) {
    background: var(--field);
    box-shadow: 0 0 0 1px var(--outline);
    color: var(--ink);
  }
</style>
