<!-- Values at which variables are held. -->
<script lang="ts">
  import { levelsIn, type TermRecords } from '../../engine/model/declaring/term-records.ts';
  import Chip from '../controls/Chip.svelte';
  import Select from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { useProject } from '../state/project.svelte.ts';

  type Points = Record<string, (string | number)[]>;

  interface Props {
    points: Points | undefined;
    variables: string[];
    /** The model's, whose names hold the levels of its factors. */
    records: TermRecords;
    onchange: (points: Points | undefined) => void;
  }

  const { points = {}, variables, records, onchange }: Props = $props();
  const project = useProject();
  const titleOf = $derived(project.titles());

  function set(name: string, values: Points[string]): void {
    const entries = Object.entries({ ...points, [name]: values }).filter(([, own]) => own.length > 0);
    onchange(entries.length > 0 ? Object.fromEntries(entries) : undefined);
  }

  function add(name: string): void {
    set(name, [levelsIn(records, name)[0] ?? 'mean']);
  }

  const read = (text = ''): Points[string] =>
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean)
      .map((item) => (String(Number(item)) === item || /^-?\d*\.\d+$/.test(item) ? Number(item) : item));
</script>

{#each Object.entries(points) as [name, values] (name)}
  <div class="pair">
    <div class="row"><Chip text={name} shown={titleOf(name)} onremove={() => set(name, [])} /></div>
    <TextInput label="Values of {name}" value={values.join(', ')} onchange={(text) => set(name, read(text))} />
  </div>
{/each}
<Select
  label="Hold a variable"
  value={undefined}
  none={Object.keys(points).length > 0 ? 'Hold another…' : 'As observed'}
  choices={variables
    .filter((name) => !Object.hasOwn(points, name))
    .map((name) => ({ value: name, label: titleOf(name) }))}
  onchange={(name) => name && add(name)}
/>
{#if Object.keys(points).length > 0}<p class="hint">Numbers, “mean” or levels, with commas between them.</p>{/if}
