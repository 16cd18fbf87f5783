<script lang="ts">
  import { matching } from '../controls/matching.ts';
  import type { MenuItem } from '../controls/Menu.svelte';
  import { commands } from './commands.ts';

  const { onclose }: { onclose: () => void } = $props();
  const id = $props.id();
  const all = commands();
  let dialog: HTMLDialogElement;
  let query = $state('');
  const found = $derived(matching(all, query));
  let active = $derived(found.length > 0 ? 0 : -1);

  function choose(item: MenuItem | undefined): void {
    if (!item) return;
    dialog.close();
    onclose();
    item.choose();
  }

  function navigate(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    if (step === 0) return choose(found[active]);
    active = (active + step + found.length) % found.length;
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<dialog bind:this={dialog} aria-label="Commands" closedby="any" {@attach (own) => own.showModal()} {onclose}>
  <input
    role="combobox"
    aria-label="Command"
    aria-expanded="true"
    aria-controls={id}
    aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
    placeholder="Type a command, a method, or its name in Stata or R"
    bind:value={query}
    onkeydown={navigate}
  />
  <div {id} role="listbox" aria-label="Commands">
    {#each found as item, index (item)}
      <button
        id="{id}-{index}"
        class="quiet"
        role="option"
        tabindex="-1"
        aria-selected={index === active}
        onclick={() => choose(item)}
      >
        <span class="clipped grow">{item.label}</span>
        <span class="hint">{item.group}</span>
      </button>
    {/each}
  </div>
  {#if found.length === 0}<p class="muted">Nothing matches.</p>{/if}
</dialog>

<style>
  dialog {
    width: 560px;
    margin-top: 12vh;
    padding: 10px;
  }

  input {
    height: 36px;
    font-size: 14px;
  }

  div {
    max-height: min(400px, 60vh);
    margin-top: 8px;
    overflow-y: auto;
  }

  button {
    display: flex;
    width: 100%;
    font-weight: 400;
    text-align: left;
  }

  button[aria-selected='true'] {
    background: var(--tint);
  }

  p {
    padding: 6px 10px;
  }
</style>
