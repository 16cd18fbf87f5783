<script lang="ts">
  import { useProject } from '../state/project.svelte.ts';
  import NeighboursField from './NeighboursField.svelte';

  const project = useProject();
</script>

<NeighboursField
  label="Neighbours"
  drawn
  spec={project.analysis.neighbours ?? {}}
  onchange={(spec) => project.edit((draft) => (draft.neighbours = spec))}
/>
