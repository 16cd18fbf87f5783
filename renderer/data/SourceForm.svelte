<script lang="ts">
  import { untrack } from 'svelte';
  import type { Analysis } from '../../engine/analysis/schema.ts';
  import Labelled from '../controls/Labelled.svelte';
  import NumberInput from '../controls/NumberInput.svelte';
  import Select, { choicesOf, namesAsChoices } from '../controls/Select.svelte';
  import FieldFault from '../forms/FieldFault.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import AppendForm from './AppendForm.svelte';
  import FileRow from './FileRow.svelte';
  import JoinsForm from './JoinsForm.svelte';
  import ReadingForm from './ReadingForm.svelte';
  import ReshapeForm from './ReshapeForm.svelte';

  const project = useProject();
  const REPEATS = choicesOf({ first: 'Keep the first', last: 'Keep the last', average: 'Average' });
  const { data, panel } = $derived(project.analysis);
  const problem = $derived(project.view?.problem);
  const columns = $derived(project.columns.filter(({ derived }) => !derived).map(({ name }) => name));
  const COUNTS = choicesOf({ days: 'In days', observed: 'As they occur' });
  const hasDates = $derived(project.view?.timeNotes?.some(({ control }) => control === 'Count periods'));
  /** The file cannot be read, or was read with a guess that a setting would change. */
  const isInDoubt = $derived(
    project.view?.source
      ? project.view.source.notes.some(({ warning, control }) => warning && control === 'Encoding')
      : Boolean(problem),
  );
  const unfolded = $state(
    untrack(() => ({ reading: false, reshape: Boolean(data.reshape), join: Boolean(data.join?.length) })),
  );

  $effect(() => {
    if (isInDoubt) unfolded.reading = true;
  });

  const changePanel = (changes: Partial<Analysis['panel']>): void =>
    project.edit((draft) => Object.assign(draft.panel, changes));
  const changeData = (changes: object): void => project.edit((draft) => Object.assign(draft.data, changes));
</script>

<FileRow file={data.file} append={data.append} onchange={changeData} />

<div class="pair">
  <Labelled label="Unit" help="The column that says which firm, country or person a row belongs to.">
    <Select
      label="Unit"
      value={panel.unit}
      choices={namesAsChoices(columns)}
      onchange={(unit = '') => changePanel({ unit })}
    />
  </Labelled>
  <Labelled label="Time" help="The column of years, dates or other periods.">
    <Select
      label="Time"
      value={panel.time}
      none="Order of the rows"
      choices={namesAsChoices(columns)}
      onchange={(time) => changePanel({ time, step: undefined, count: undefined, periods: undefined })}
    />
  </Labelled>
  {#if panel.time !== undefined}
    <Labelled label="Repeated pairs" help="What to do with rows that share their unit and time.">
      <Select
        label="Repeated pairs"
        value={panel.repeated === 'refuse' ? undefined : panel.repeated}
        none="Ask"
        choices={REPEATS}
        onchange={(repeated) => changePanel({ repeated: repeated as typeof panel.repeated })}
      />
    </Labelled>
    <Labelled label="Step" help="The distance between consecutive periods, which lags and differences follow.">
      <NumberInput
        label="Step"
        value={panel.step}
        placeholder="{project.view?.run?.resolved.panel.step ?? ''} (detected)"
        onchange={(step) => changePanel({ step: step && step > 0 ? step : undefined })}
      />
    </Labelled>
    {#if hasDates || panel.count}
      <Labelled
        label="Count periods"
        help="As they occur: a date that no unit has, such as a market holiday, is no gap."
      >
        <Select
          label="Count periods"
          value={panel.count}
          none="By the calendar"
          choices={COUNTS}
          onchange={(count) => changePanel({ count: count as typeof panel.count, step: undefined })}
        />
      </Labelled>
    {/if}
  {/if}
</div>
{#if problem?.field?.startsWith('panel') && !project.view?.source?.layout?.reshape && !project.view?.source?.offer}<FieldFault
    {problem}
  />{/if}

<details class="fold" bind:open={unfolded.reading}>
  <summary>How the file is read</summary>
  <ReadingForm
    spec={data}
    detected={project.view?.files[0]?.detected}
    columns={project.view?.source?.columns ?? columns}
    onchange={changeData}
  />
</details>

<details class="fold">
  <summary>Combine sheets or files{data.append ? ` (${data.append.parts.length})` : ''}</summary>
  <AppendForm />
</details>

<details class="fold" bind:open={unfolded.reshape}>
  <summary>Wide to long{data.reshape ? ' (applied)' : ''}</summary>
  <ReshapeForm />
</details>

<details class="fold" bind:open={unfolded.join}>
  <summary>Join another file{data.join?.length ? ` (${data.join.length})` : ''}</summary>
  <JoinsForm />
</details>
