<script lang="ts">
  const { text }: { text: string } = $props();
  const [SHORT, END] = [20, 7];
  const cut = $derived(text.length > SHORT ? -END : text.length);
</script>

<!-- Long names often differ only at their ends, so it is the middle that gives way. -->
<span><span class="clipped">{text.slice(0, cut)}</span>{text.slice(cut)}</span>

<style>
  span:not(.clipped) {
    display: inline-flex;
    min-width: 0;
    white-space: pre;
  }

  .clipped {
    white-space: pre;
  }
</style>
