<script lang="ts">
  const { text }: { text: string } = $props();
  const SHORT = 20;
</script>

<!-- A long name may break at its joints, so that it does not push the numbers out of sight. -->
{#each text.length > SHORT ? text.split(/(?<=[_:(.])(?!\d)/) : [text] as piece, position (position)}{piece}<wbr
  />{/each}
