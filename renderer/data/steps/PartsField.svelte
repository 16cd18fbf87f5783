<script lang="ts">
  import type { Field } from '../../../engine/base/fields.ts';
  import { fileName, type Part } from '../../../engine/data/read/file-spec.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import Labelled from '../../controls/Labelled.svelte';
  import Select, { namesAsChoices } from '../../controls/Select.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { useProject } from '../../state/project.svelte.ts';
  import { chosenFile } from './actions.ts';

  const { field, parts, onchange }: { field: Field; parts: Part[]; onchange: (parts: Part[]) => void } = $props();
  const project = useProject();
  const sheets = $derived(parts[0].sheet === undefined ? [] : (project.view?.source?.detected.sheets ?? []));
  const otherSheets = $derived(sheets.filter((sheet) => !parts.some((part) => part.sheet === sheet)));
  const placeOf = ({ sheet, member, file = project.analysis.data.file }: Part): string =>
    String(sheet ?? member ?? fileName(file));

  async function addFile(): Promise<void> {
    const file = await app.during('Reading', chosenFile);
    if (file) onchange([...parts, { file }]);
  }
</script>

<Labelled label={field.label} help={field.help}>
  <div>
    {#each parts as part, index (index)}
      <div class="row">
        <span class="clipped grow" title={placeOf(part)}>{placeOf(part)}</span>
        {#if parts.length > 1}
          <IconButton
            icon="close"
            label="Leave out {placeOf(part)}"
            onclick={() => onchange(parts.toSpliced(index, 1))}
          />
        {/if}
      </div>
    {/each}
  </div>
  <div class="row">
    {#if otherSheets.length > 0}
      <Select
        label="Add a sheet"
        value={undefined}
        none="Add a sheet…"
        choices={namesAsChoices(otherSheets)}
        onchange={(sheet) => sheet && onchange([...parts, { sheet }])}
      />
    {/if}
    <button type="button" onclick={addFile}>Add a file</button>
  </div>
</Labelled>
