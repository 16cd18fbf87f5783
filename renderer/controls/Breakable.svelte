<script lang="ts">
  import { unbreakable } from '../../engine/report/tables/table.ts';

  const { text }: { text: string } = $props();
  const SHORT = 20;
  const whole = $derived(unbreakable(text));
</script>

<!-- A long name may break at its joints, so that it does not push the numbers out of sight. -->
{#each text.length > SHORT ? whole.split(/(?<=[_:.]|\w\()(?!\d)/) : [whole] as piece, position (position)}{piece}<wbr
  />{/each}
