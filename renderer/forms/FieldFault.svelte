<script lang="ts">
  import type { Problem } from '../../engine/base/refusal.ts';

  const { problem }: { problem: Problem } = $props();
  // The results pane has the whole message and its remedies.
  const cause = $derived(problem.message.split(/(?<=\.) (?=[A-Z])/)[0]);
</script>

<p>{cause}</p>

<style>
  p {
    margin-top: -6px;
    color: var(--danger);
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
