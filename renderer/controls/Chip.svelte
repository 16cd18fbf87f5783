<script lang="ts">
  import { withoutBackticks } from '../../engine/data/expression/print.ts';
  import Icon from './Icon.svelte';
  import Shortened from './Shortened.svelte';

  const {
    text,
    shown = text,
    selected,
    onselect,
    onremove,
  }: {
    text: string;
    shown?: string;
    selected?: boolean;
    onselect?: (event: MouseEvent) => void;
    onremove?: () => void;
  } = $props();
  const spoken = $derived(withoutBackticks(text));
</script>

<span class="chip" class:selected>
  {#if onselect}
    <button type="button" class="text" aria-pressed={selected} aria-label={spoken} title={text} onclick={onselect}>
      <Shortened text={shown} />
    </button>
  {:else}
    <span class="text row" title={text}><Shortened text={shown} /></span>
  {/if}
  {#if onremove}<button type="button" aria-label="Remove {spoken}" onclick={onremove}>
      <Icon name="close" size={11} />
    </button>{/if}
</span>

<style>
  .chip {
    display: inline-flex;
    max-width: 100%;
    border-radius: 5px;
    background: var(--tint);
    color: var(--accent);
    font-weight: 500;
    line-height: 24px;
  }

  .selected {
    background: var(--accent);
    color: var(--on-accent);
  }

  button {
    min-height: 24px;
    padding: 0 6px;
    border: 0;
    background: none;
  }

  .text {
    min-width: 0;
    padding: 0 0 0 8px;
  }

  .text:last-child {
    padding-right: 8px;
  }
</style>
