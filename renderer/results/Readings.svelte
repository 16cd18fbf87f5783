<script lang="ts">
  import type { Reading } from '../../engine/model/declaring/findings.ts';
  import Icon from '../controls/Icon.svelte';

  const { readings }: { readings: Reading[] } = $props();
</script>

<ul aria-label="Read first">
  {#each readings as { title, figure, sentence, alarming } (title)}
    <li class="card" class:alarming>
      <div class="row">
        <Icon name={alarming ? 'alert' : 'check'} size={14} />
        <span class="grow">{title}</span>
        <strong>{figure}</strong>
      </div>
      <p class="hint">{sentence}</p>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(270px, 1fr));
    gap: 8px;
    margin: 0;
    padding: 0;
    list-style: none;
  }

  strong {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .alarming .row {
    color: var(--caution);
  }
</style>
