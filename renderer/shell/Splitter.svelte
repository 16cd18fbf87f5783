<!-- The edge of a side panel. Dragging or the arrow keys resize it, and a double click or Enter folds it. -->
<script lang="ts">
  import { PANELS, panels, type PanelName } from '../state/panels.svelte.ts';

  const { panel, label }: { panel: PanelName; label: string } = $props();
  const STEP = 20;
  const width = $derived(panels.widthOf(panel));
  let grip: number | undefined;

  function grab({ currentTarget, pointerId, clientX }: PointerEvent & { currentTarget: HTMLElement }): void {
    currentTarget.setPointerCapture(pointerId);
    grip = clientX - width;
  }

  function press({ key }: KeyboardEvent): void {
    if (key === 'Enter') panels.toggle(panel);
    if (key === 'ArrowLeft') panels.resize(panel, width - STEP);
    if (key === 'ArrowRight') panels.resize(panel, Math.max(PANELS[panel].least, width + STEP));
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation="vertical"
  aria-valuenow={width}
  aria-valuemin={0}
  aria-valuemax={PANELS[panel].most}
  title="Drag to resize; double-click to fold"
  class:folded={width === 0}
  onpointerdown={grab}
  onpointermove={({ clientX }) => grip !== undefined && panels.resize(panel, clientX - grip)}
  onlostpointercapture={() => (grip = undefined)}
  ondblclick={() => panels.toggle(panel)}
  onkeydown={press}
></div>

<style>
  div {
    z-index: 3;
    width: 6px;
    cursor: col-resize;
    outline-offset: -2px;
  }

  .folded {
    background: var(--rule);
  }

  div:hover {
    background: var(--tint);
  }
</style>
