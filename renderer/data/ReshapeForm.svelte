<script lang="ts">
  import type { SourceSpec } from '../../engine/data/source-schema.ts';
  import Chip from '../controls/Chip.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import NameList from '../controls/NameList.svelte';
  import Select, { choicesOf, namesAsChoices } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { useProject } from '../state/project.svelte.ts';

  type Reshape = NonNullable<SourceSpec['reshape']>;

  const project = useProject();
  const { data, panel } = $derived(project.analysis);
  const { reshape } = $derived(data);
  const fileColumns = $derived(project.view?.files[0]?.columns ?? []);
  const stubs = $derived([
    ...new Set(fileColumns.flatMap((name) => /^(.*?\p{L})[_. ]?\d+(?:-?[qmhs]?\d\d?)?$/iu.exec(name)?.[1] ?? [])),
  ]);
  let whereColumn = $state<string>();

  const change = (changes: Partial<Reshape>): void =>
    project.edit((draft) => (draft.data.reshape = { ...draft.data.reshape, ...changes }));

  function start(): void {
    const time = fileColumns.includes('period') ? 'wave' : 'period';
    project.edit((draft) =>
      Object.assign(draft, {
        data: { ...draft.data, reshape: stubs.length > 0 ? { stubs } : {} },
        panel: { unit: panel.unit, time },
      }),
    );
  }

  function startAcross(): void {
    const unit = fileColumns.includes('unit') ? 'unit_2' : 'unit';
    project.edit((draft) =>
      Object.assign(draft, {
        data: { ...draft.data, reshape: { across: 'units' } },
        panel: { unit, time: panel.time ?? fileColumns[0] },
      }),
    );
  }

  function stop(): void {
    project.edit((draft) => Object.assign(draft, { data: { ...draft.data, reshape: undefined }, panel: { unit: '' } }));
  }
</script>

<div class="stack">
  {#if reshape?.across === 'units'}
    <div class="pair">
      <Labelled label="Name for the units">
        <TextInput
          label="Name for the units"
          value={panel.unit}
          onchange={(unit) => unit && project.edit((draft) => (draft.panel.unit = unit))}
        />
      </Labelled>
      <Labelled label="Names split at" help="What parts the unit from the variable in a name such as AAPL_close.">
        <Select
          label="Names split at"
          value={reshape.separator}
          none="Nothing"
          choices={choicesOf({
            ' | ': 'The header rows',
            ' - ': 'A dash',
            _: 'An underscore',
            '.': 'A point',
            ' ': 'A space',
          })}
          onchange={(separator) => change({ separator })}
        />
      </Labelled>
      {#if reshape.separator}
        <Labelled label="The unit comes">
          <Select
            label="The unit comes"
            value={reshape.unitPart ?? 'first'}
            choices={choicesOf({ first: 'First', last: 'Last' })}
            onchange={(unitPart) => change({ unitPart: unitPart as Reshape['unitPart'] })}
          />
        </Labelled>
      {:else if !reshape.series}
        <Labelled label="Name for the figures">
          <TextInput
            label="Name for the figures"
            value={reshape.value}
            placeholder="value"
            onchange={(value) => change({ value })}
          />
        </Labelled>
      {/if}
    </div>
    <div><button onclick={stop}>Leave the file as it is</button></div>
  {:else if reshape}
    <div class="pair">
      <Labelled label="Unit column">
        <Select
          label="Unit column"
          value={panel.unit}
          choices={namesAsChoices(fileColumns)}
          onchange={(unit = '') => project.edit((draft) => (draft.panel.unit = unit))}
        />
      </Labelled>
      <Labelled
        label="Period column"
        help="The name of the new column of periods, or the existing one in a file that is long already."
      >
        <TextInput
          label="Period column"
          value={panel.time}
          onchange={(time) => time && project.edit((draft) => (draft.panel.time = time))}
        />
      </Labelled>
      <Labelled label="Series column" help="A column whose values become variables.">
        <Select
          label="Series column"
          value={reshape.series}
          none="None"
          choices={namesAsChoices(fileColumns)}
          onchange={(series) => change({ series, names: undefined })}
        />
      </Labelled>
      <Labelled
        label="Value column"
        help="The name for the stacked figures, or the column that holds them in a file that is long already."
      >
        <TextInput
          label="Value column"
          value={reshape.value}
          placeholder="value"
          onchange={(value) => change({ value })}
        />
      </Labelled>
    </div>
    <Labelled label="Stubs" help="Columns such as gdp1990 and gdp1991 become one variable, gdp.">
      <NameList
        label="Stubs"
        names={reshape.stubs ?? []}
        offered={stubs}
        whenEmpty="None: the names are periods"
        onchange={(list) => change({ stubs: list.length > 0 ? list : undefined })}
      />
    </Labelled>
    <Labelled label="Only rows where">
      {#each Object.entries(reshape.where ?? {}) as [column, value] (column)}
        <div>
          <Chip
            text="{column} = {value}"
            onremove={() =>
              change({
                where: Object.fromEntries(Object.entries(reshape.where ?? {}).filter(([other]) => other !== column)),
              })}
          />
        </div>
      {/each}
      <div class="pair">
        <Select
          label="Column to select by"
          value={whereColumn}
          none="Column…"
          choices={namesAsChoices(fileColumns)}
          onchange={(name) => (whereColumn = name)}
        />
        <TextInput
          label="Value to keep"
          value={undefined}
          placeholder="has this value"
          onchange={(value) => whereColumn && value && change({ where: { ...reshape.where, [whereColumn]: value } })}
        />
      </div>
    </Labelled>
    {#each Object.entries(reshape.names ?? {}) as [series, name] (series)}
      <div class="pair">
        <span class="hint clipped" title={series}>{series}</span>
        <TextInput
          label="Name for {series}"
          value={name}
          onchange={(renamed) => renamed && change({ names: { ...reshape.names, [series]: renamed } })}
        />
      </div>
    {/each}
    <div><button onclick={stop}>Leave the file as it is</button></div>
  {:else}
    <p class="hint">
      For a file with a column for each period, such as 1990, 1991 or gdp1990, gdp1991, or with its variables stacked in
      one column.
    </p>
    <div class="row wrap">
      <button onclick={start}>Reshape</button>
      <button onclick={startAcross}>The columns are units</button>
    </div>
  {/if}
</div>
