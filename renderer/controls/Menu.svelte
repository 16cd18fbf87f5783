<script lang="ts" module>
  export interface MenuItem {
    label: string;
    /** Neighbours with the same group stand under it as a heading. */
    group?: string;
    help?: string;
    choose: () => void;
  }
</script>

<script lang="ts">
  import Icon, { type IconName } from './Icon.svelte';

  interface Props {
    label: string;
    items: MenuItem[];
    /** Shown in place of the label. */
    icon?: IconName;
    look?: string;
    disabled?: boolean;
  }

  const { label, items, icon, look = '', disabled }: Props = $props();
  const id = $props.id();
  const MARGIN = 8;
  let button: HTMLButtonElement;
  let menu: HTMLElement;
  let open = $state(false);

  const entries = (): HTMLElement[] => [...menu.querySelectorAll('button')];

  function toggled({ newState }: ToggleEvent): void {
    open = newState === 'open';
    if (!open) return;
    const anchor = button.getBoundingClientRect();
    const left = anchor.left + menu.offsetWidth < innerWidth - MARGIN ? anchor.left : anchor.right - menu.offsetWidth;
    menu.style.left = `${Math.max(MARGIN, left)}px`;
    menu.style.top = `${Math.max(MARGIN, Math.min(anchor.bottom + 4, innerHeight - menu.offsetHeight - MARGIN))}px`;
    entries()[0]?.focus();
  }

  function navigate(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Tab') menu.hidePopover();
    if (!step) return;
    event.preventDefault();
    const all = entries();
    all.at((all.indexOf(document.activeElement as HTMLElement) + step) % all.length)?.focus();
  }

  function choose(item: MenuItem): void {
    menu.hidePopover();
    item.choose();
  }
</script>

<button
  bind:this={button}
  class={icon ? 'icon' : look}
  popovertarget={id}
  aria-haspopup="menu"
  aria-label={label}
  title={icon && label}
  {disabled}
>
  {#if icon}<Icon name={icon} />{:else}{label}<Icon name="down" size={13} />{/if}
</button>
<div
  bind:this={menu}
  {id}
  popover
  role="menu"
  tabindex="-1"
  aria-label={label}
  class:open
  ontoggle={toggled}
  onkeydown={navigate}
>
  {#each items as item, index (index)}
    {#if item.group && item.group !== items[index - 1]?.group}<p class="eyebrow" role="presentation">
        {item.group}
      </p>{/if}
    <button role="menuitem" class="quiet" title={item.help} onclick={() => choose(item)}>{item.label}</button>
  {/each}
</div>

<style>
  div {
    inset: auto;
    min-width: 180px;
    max-height: calc(100vh - 16px);
    margin: 0;
    padding: 5px;
    border: 1px solid var(--rule);
    border-radius: 9px;
    background: var(--paper);
    color: inherit;
    box-shadow: var(--shadow);
    font: 13px/1.45 var(--sans);
    opacity: 0;
  }

  /* Shown only once it is in place. */
  .open {
    opacity: 1;
  }

  p {
    padding: 8px 9px 3px;
  }

  div button {
    display: flex;
    justify-content: start;
    width: 100%;
    min-height: 27px;
    padding: 0 9px;
    font-weight: 400;
    outline-offset: -2px;
  }
</style>
