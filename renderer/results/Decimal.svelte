<script lang="ts">
  /** `places` is the room kept after the decimal point, so that a column lines up on it. */
  const { text, places, stars }: { text: string; places: number; stars?: string } = $props();
  const point = $derived(text.includes('.') ? text.indexOf('.') : text.length);
</script>

{text.slice(0, point)}<span class="fraction" style:min-width="{places + 0.5 + (stars === undefined ? 0 : 2.4)}ch">
  {text.slice(point)}{#if stars}<span class="stars">{stars}</span>{/if}
</span>

<style>
  .fraction {
    display: inline-block;
    text-align: left;
  }

  .stars {
    font-size: 0.85em;
  }
</style>
