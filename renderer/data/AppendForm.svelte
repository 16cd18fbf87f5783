<script lang="ts">
  import type { Part } from '../../engine/data/source-schema.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import Select, { namesAsChoices } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { app } from '../state/app.svelte.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { call, ticketFor } from '../state/workspace.ts';

  const project = useProject();
  const { data } = $derived(project.analysis);
  const detected = $derived(project.view?.files[0]?.detected);
  const parts = $derived(data.append?.parts ?? []);
  const current = $derived<Part[]>(
    data.append?.parts ?? [{ sheet: (detected?.sheets?.length ?? 0) > 1 ? detected?.sheet : undefined }],
  );
  const otherSheets = $derived(
    (detected?.sheets ?? []).filter(
      (sheet) => current[0].sheet !== undefined && !current.some((part) => part.sheet === sheet),
    ),
  );

  const placeOf = ({ sheet, member, file = data.file }: Part): string =>
    String(sheet ?? member ?? file.split(/[\\/]/).at(-1));

  function setParts(list: Part[]): void {
    project.edit((draft) => (draft.data.append = { ...draft.data.append, parts: list }));
  }

  /** The index and the reshaping may rest on the column, so they follow its name. */
  function rename(column: string): void {
    project.edit(({ data: source, panel }) => {
      const former = source.append?.column ?? 'source';
      source.append = { parts, column };
      if (panel.unit === former) panel.unit = column;
      if (panel.time === former) panel.time = column;
      if (source.reshape?.series === former) source.reshape.series = column;
    });
  }

  async function addFile(): Promise<void> {
    const attached = await app.during('Reading', async () => {
      const ticket = await ticketFor();
      return ticket ? call('attach', { ticket }) : undefined;
    });
    if (attached) setParts([...current, attached]);
  }

  function stop(): void {
    project.edit((draft) =>
      Object.assign(draft, { data: { ...draft.data, append: undefined, reshape: undefined }, panel: { unit: '' } }),
    );
  }
</script>

<div class="stack">
  {#if data.append}
    <Labelled label="Column of their names" help="The new column that says which sheet or file a row is from.">
      <TextInput
        label="Column of their names"
        value={data.append.column}
        placeholder="source"
        onchange={(name) => name && rename(name)}
      />
    </Labelled>
    <div>
      {#each parts as part, index (index)}
        <div class="row">
          <span class="clipped grow" title={placeOf(part)}>{placeOf(part)}</span>
          {#if parts.length > 1}
            <IconButton
              icon="close"
              label="Leave out {placeOf(part)}"
              onclick={() => setParts(parts.toSpliced(index, 1))}
            />
          {/if}
        </div>
      {/each}
    </div>
  {:else}
    <p class="hint">Puts sheets or files of one layout under each other, such as one for each firm or year.</p>
  {/if}
  {#if otherSheets.length > 0}
    <Select
      label="Add a sheet"
      value={undefined}
      none="Add a sheet…"
      choices={namesAsChoices(otherSheets)}
      onchange={(sheet) => sheet && setParts([...current, { sheet }])}
    />
  {/if}
  <div class="row wrap">
    <button onclick={addFile}>Add a file</button>
    {#if data.append}<button onclick={stop}>Stop combining</button>{/if}
  </div>
</div>
