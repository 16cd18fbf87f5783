<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '../controls/Icon.svelte';

  interface Props {
    label: string;
    names: string[];
    /** Shows all its rows, and does not scroll. */
    isWhole?: boolean;
    row: Snippet<[name: string]>;
    onreorder: (names: string[]) => void;
  }

  const { label, names, isWhole, row, onreorder }: Props = $props();
  let dragged = $state<string>();
  let target = $state<string>();

  function move(name: string, to: number): void {
    if (to >= 0 && to < names.length) onreorder(names.filter((other) => other !== name).toSpliced(to, 0, name));
  }

  function moveByKey(event: KeyboardEvent, name: string): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const to = names.indexOf(name) + step;
    const list = (event.currentTarget as HTMLElement).closest('ul');
    move(name, to);
    // By place, since a row may be named after its place.
    requestAnimationFrame(() => list?.querySelectorAll<HTMLElement>('.handle')[to]?.focus());
  }

  function hover(event: DragEvent, name: string): void {
    if (dragged === undefined) return;
    event.preventDefault();
    target = name;
  }
</script>

<ul aria-label={label} class:scrolls={!isWhole}>
  {#each names as name, index (name)}
    <li
      class="row"
      class:target={target === name && dragged !== name}
      ondragover={(event) => hover(event, name)}
      ondrop={() => dragged !== undefined && move(dragged, index)}
    >
      <button
        class="quiet handle"
        draggable="true"
        aria-label="Move {name}"
        title="Drag, or use the arrow keys"
        ondragstart={() => (dragged = name)}
        ondragend={() => (dragged = target = undefined)}
        onkeydown={(event) => moveByKey(event, name)}
      >
        <Icon name="grip" size={14} />
      </button>
      {@render row(name)}
    </li>
  {/each}
</ul>

<style>
  .scrolls {
    max-height: 300px;
    overflow-y: auto;
  }

  li {
    gap: 5px;
    padding: 2px;
    border-radius: 5px;
  }

  .target {
    background: var(--tint);
  }

  .handle {
    flex: none;
    padding: 0;
    color: var(--muted);
    cursor: grab;
  }
</style>
