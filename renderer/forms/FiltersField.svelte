<script lang="ts">
  import { conditionInWords } from '../../engine/data/expression/words.ts';
  import Chip from '../controls/Chip.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import FilterField from './FilterField.svelte';

  const { label, filters, onchange }: { label: string; filters: string[]; onchange: (filters: string[]) => void } =
    $props();
  const project = useProject();
</script>

{#if filters.length > 0}
  <div class="row wrap">
    {#each filters as filter (filter)}
      <Chip
        text={filter}
        shown={conditionInWords(filter, project.titles())}
        onremove={() => onchange(filters.filter((other) => other !== filter))}
      />
    {/each}
  </div>
{/if}
<FilterField
  {label}
  filter={undefined}
  conditionOnly
  onchange={(filter) => filter && onchange([...new Set([...filters, filter])])}
/>
