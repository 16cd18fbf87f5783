<script lang="ts" generics="Value">
  import { grouped } from '../../../engine/base/wording.ts';

  interface Props {
    label: string;
    items: { value: Value; text: string; note?: string }[];
    /** In the order of ticking. */
    chosen: Value[];
    onchange: (chosen: Value[]) => void;
    query?: string;
    /** Further matches that are not among `items`. */
    unlisted?: number;
  }

  let { label, items, chosen, onchange, query = $bindable(''), unlisted = 0 }: Props = $props();
  const found = $derived(items.filter(({ text }) => text.toLowerCase().includes(query.toLowerCase())));
  const ticked = $derived(new Set(chosen));

  function tick(values: Value[], on: boolean): void {
    const changed = new Set(values);
    onchange([...chosen.filter((value) => !changed.has(value)), ...(on ? values : [])]);
  }
</script>

<div class="stack tight" role="group" aria-label={label}>
  <div class="row">
    <span class="label grow">{label}</span>
    <span class="hint">{grouped(chosen.length)} chosen</span>
    {#each [true, false] as on (on)}
      <button
        type="button"
        class="small quiet"
        onclick={() =>
          tick(
            found.map(({ value }) => value),
            on,
          )}
      >
        {on ? 'All' : 'None'}
      </button>
    {/each}
  </div>
  {#if items.length > 7 || query}<input
      type="search"
      aria-label="Search: {label}"
      placeholder="Search"
      bind:value={query}
    />{/if}
  <div class="list">
    {#each found as { value, text, note } (value)}
      <label class="row">
        <input
          type="checkbox"
          aria-label={text}
          checked={ticked.has(value)}
          onchange={({ currentTarget }) => tick([value], currentTarget.checked)}
        />
        <span class="clipped grow">{text}</span>
        <span class="hint">{note}</span>
      </label>
    {/each}
    {#if unlisted > 0}<p class="hint">Search to find the other {grouped(unlisted)}.</p>{/if}
  </div>
</div>

<style>
  .list {
    max-height: 186px;
    padding: 3px 8px;
    overflow-y: auto;
    border: 1px solid var(--rule);
    border-radius: 6px;
  }

  label {
    min-height: 24px;
  }
</style>
