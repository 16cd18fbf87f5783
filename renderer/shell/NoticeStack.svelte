<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { notices } from '../state/notices.svelte.ts';
</script>

<div class="notices stack tight" role="status" aria-label="Notices">
  {#each notices.list as { id, tone, text, action } (id)}
    <div class="card row">
      <span class="row {tone}"><Icon name={tone === 'plain' ? 'check' : 'alert'} /></span>
      <p class="grow">{text}</p>
      {#if action}<button class="small" onclick={action.run}>{action.label}</button>{/if}
      <IconButton icon="close" label="Dismiss" onclick={() => notices.dismiss(id)} />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    right: 16px;
    bottom: 16px;
    z-index: 5;
    width: 440px;
  }

  .card {
    gap: 9px;
    padding: 7px 7px 7px 12px;
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }

  p {
    white-space: pre-line;
  }

  button {
    flex: none;
  }

  .plain {
    color: var(--accent);
  }

  .caution {
    color: var(--caution);
  }

  .danger {
    color: var(--danger);
  }
</style>
