<script lang="ts">
  import type { Problem } from '../../engine/base/refusal.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { problem }: { problem: Problem } = $props();
  const project = useProject();
  // The results pane has the whole message and its remedies.
  const cause = $derived(project.worded(problem).split(/(?<=\.) (?=[A-Z])/)[0]);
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
