<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Remedy } from '../../engine/base/refusal.ts';
  import Icon from './Icon.svelte';

  interface Props {
    tone: 'plain' | 'caution' | 'danger';
    message: string;
    remedies?: Remedy[];
    onremedy?: (remedy: Remedy) => void;
    /** Further buttons. */
    children?: Snippet;
  }

  const { tone, message, remedies = [], onremedy, children }: Props = $props();
</script>

<div class="callout {tone}" role={tone === 'danger' ? 'alert' : undefined}>
  {#if tone !== 'plain'}<span class="mark"><Icon name="alert" size={15} /></span>{/if}
  <div class="stack tight grow">
    <p>{message}</p>
    {#if children || (onremedy && remedies.length > 0)}
      <div class="row wrap">
        {@render children?.()}
        {#each remedies as remedy, index (index)}
          <button class="small" onclick={() => onremedy?.(remedy)}>{remedy.label}</button>
        {/each}
      </div>
    {/if}
  </div>
</div>

<style>
  .callout {
    --tone: var(--accent);
    display: flex;
    gap: 8px;
    padding: 8px 11px;
    border-radius: 7px;
    background: color-mix(in srgb, var(--tone) 9%, var(--paper));
    font: 12.5px/1.45 var(--sans);
    overflow-wrap: anywhere;
  }

  .caution {
    --tone: var(--caution);
  }

  .danger {
    --tone: var(--danger);
  }

  .mark {
    height: 16px;
    padding-top: 1px;
    color: var(--tone);
  }

  button {
    padding-block: 2px;
    white-space: normal;
    text-align: left;
  }
</style>
