<!-- The models in the sidebar: reordered by dragging or Alt with an arrow, renamed by a double click or F2. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { modelNames } from '../../engine/analysis/document/model-names.ts';
  import Menu from '../controls/Menu.svelte';
  import type { MenuItem } from '../controls/Menu.svelte';
  import { duplicateModel, moveModel, removeModel, renameModel } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { link }: { link: Snippet<[index: number, name: string]> } = $props();
  const project = useProject();
  /** More than this scroll on their own, so that the tables stay in view. */
  const MANY = 12;
  const names = $derived(modelNames(project.analysis));
  let query = $state('');
  let renamed = $state<number>();
  let dragged = $state<number>();
  let target = $state<number>();
  let subject = $state(0);
  let menu: Menu;
  let list: HTMLElement;

  const items = $derived<MenuItem[]>([
    { label: 'Rename', choose: () => (renamed = subject) },
    {
      label: 'Duplicate',
      choose: () => duplicateModel(project, subject),
    },
    ...(subject > 0 ? [{ label: 'Move up', choose: () => moveModel(project, subject, subject - 1) }] : []),
    ...(subject < names.length - 1
      ? [{ label: 'Move down', choose: () => moveModel(project, subject, subject + 1) }]
      : []),
    { label: 'Remove', choose: () => removeModel(project, subject) },
  ]);

  $effect(() => {
    if (project.place.page === 'models') list.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
  });

  function showMenu(event: MouseEvent, index: number): void {
    event.preventDefault();
    subject = index;
    const open = (): void => void setTimeout(() => menu.openAt(event.clientX, event.clientY));
    // Where the menu is asked for on pressing, the release would dismiss it at once.
    if (event.buttons > 0) addEventListener('pointerup', open, { once: true });
    else open();
  }

  function onKey(event: KeyboardEvent, index: number): void {
    if (event.key === 'F2') renamed = index;
    const step = event.altKey && { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    moveModel(project, index, index + step);
    requestAnimationFrame(() => (event.target as HTMLElement).focus());
  }

  function hover(event: DragEvent, index: number): void {
    if (dragged === undefined) return;
    event.preventDefault();
    target = index;
  }

  function finishRenaming(index: number, name?: string): void {
    if (renamed !== index) return;
    renamed = undefined;
    if (name) renameModel(project, index, name);
  }

  function onRenameKey(event: KeyboardEvent & { currentTarget: HTMLInputElement }, index: number): void {
    if (event.key === 'Enter') event.currentTarget.blur();
    if (event.key === 'Escape') finishRenaming(index);
  }
</script>

{#if names.length > MANY}<input
    type="search"
    aria-label="Find a model"
    placeholder="Find a model"
    bind:value={query}
  />{/if}
<div bind:this={list} class:many={names.length > MANY}>
  {#each names as name, index (name)}
    {#if renamed === index}
      <input
        aria-label="New name of {name}"
        value={name}
        {@attach (input) => input.select()}
        onblur={({ currentTarget }) => finishRenaming(index, currentTarget.value.trim())}
        onkeydown={(event) => onRenameKey(event, index)}
      />
    {:else if names.length <= MANY || name.toLowerCase().includes(query.trim().toLowerCase())}
      <div
        role="presentation"
        class:target={target === index && dragged !== index}
        draggable="true"
        ondragstart={() => (dragged = index)}
        ondragend={() => (dragged = target = undefined)}
        ondragover={(event) => hover(event, index)}
        ondrop={() => dragged !== undefined && moveModel(project, dragged, index)}
        ondblclick={() => (renamed = index)}
        oncontextmenu={(event) => showMenu(event, index)}
        onkeydown={(event) => onKey(event, index)}
      >
        {@render link(index, name)}
      </div>
    {/if}
  {/each}
</div>
<div class="context"><Menu bind:this={menu} label="This model" {items} /></div>

<style>
  .many {
    max-height: 36vh;
    margin-top: 4px;
    overflow-y: auto;
    border-bottom: 1px solid var(--rule);
  }

  .target {
    border-radius: 6px;
    outline: 1px dashed var(--accent);
    outline-offset: -1px;
  }

  input {
    min-height: 28px;
    padding-block: 0;
  }

  .context > :global(button) {
    display: none;
  }
</style>
