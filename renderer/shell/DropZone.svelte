<script lang="ts">
  const { ondrop }: { ondrop: (files: File[]) => void } = $props();
  let hovering = $state(false);

  function over(event: DragEvent): void {
    hovering = event.dataTransfer?.types.includes('Files') ?? false;
    if (hovering) event.preventDefault();
  }

  function drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    hovering = false;
    if (files.length === 0) return;
    event.preventDefault();
    ondrop(files);
  }
</script>

<svelte:window
  ondragover={over}
  ondragleave={({ relatedTarget }) => (hovering &&= relatedTarget !== null)}
  ondrop={drop}
/>

{#if hovering}<div>Drop to open</div>{/if}

<style>
  div {
    position: fixed;
    inset: 10px;
    z-index: 10;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 14px;
    background: color-mix(in srgb, var(--paper) 88%, transparent);
    color: var(--accent);
    font: 600 24px var(--serif);
    pointer-events: none;
  }
</style>
