<script lang="ts">
  import { quoteName } from '../../engine/data/expression/print.ts';
  import Select, { namesAsChoices } from '../controls/Select.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import TermBox from './TermBox.svelte';

  const { label, terms, onchange }: { label: string; terms: string[]; onchange: (terms: string[]) => void } = $props();
  const project = useProject();
  let selected = $state<string>();

  function add(name: string | undefined): void {
    if (!name) return;
    selected = quoteName(name);
    onchange([...new Set([...terms, selected])]);
  }
</script>

{#if terms.length > 0}<TermBox
    label="Chosen {label.toLowerCase()}"
    {terms}
    bind:selected
    placeholder=""
    {onchange}
  />{/if}
<Select
  {label}
  value={undefined}
  none={terms.length > 0 ? 'Add…' : 'None'}
  choices={namesAsChoices(project.columns.map(({ name }) => name))}
  onchange={add}
/>
