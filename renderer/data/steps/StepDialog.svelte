<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnInfo } from '../../../engine/analysis/grid.ts';
  import type { SheetSpec } from '../../../engine/analysis/request-schemas.ts';
  import { own } from '../../../engine/base/records.ts';
  import { readingOptions } from '../../../engine/data/source-schema.ts';
  import type { Step } from '../../../engine/data/steps/schema.ts';
  import Labelled from '../../controls/Labelled.svelte';
  import Select, { choicesOf, namesAsChoices } from '../../controls/Select.svelte';
  import { fetched } from '../../state/fetched.svelte.ts';
  import { call } from '../../state/workspace.ts';
  import { useDesk, type Task } from '../desk.svelte.ts';
  import FileRow from '../FileRow.svelte';
  import ReadingForm from '../ReadingForm.svelte';
  import ColumnChecklist from './ColumnChecklist.svelte';
  import ConditionForm from './ConditionForm.svelte';
  import Dialog from './Dialog.svelte';
  import LevelsForm from './LevelsForm.svelte';

  const props: { task: Task & { form: 'step' }; sheet: SheetSpec; columns: ColumnInfo[] } = $props();
  const desk = useDesk();
  const { task, sheet, columns: all } = untrack(() => ({ ...props }));
  const columns = all.filter(({ derived }) => !derived);
  const names = columns.map(({ name }) => name);
  const position = task.position ?? desk.position;
  const STATISTICS = choicesOf({
    mean: 'Mean',
    median: 'Median',
    sum: 'Sum',
    first: 'First',
    last: 'Last',
    min: 'Lowest',
    max: 'Highest',
  });
  let step = $state(structuredClone(task.step));
  const set = (changes: object): void => void Object.assign(step, changes);
  const theirs = fetched(async () => {
    if (step.step !== 'join') return [];
    const data = $state.snapshot(readingOptions(step));
    return call('columns', { analysis: { ...sheet.analysis, data, steps: [] }, after: 0 });
  });
  const there = $derived((theirs.value ?? []).map(({ name }) => name));
  const ready = $derived.by(() => {
    if (step.step === 'keep' || step.step === 'drop') return step.where !== '';
    if (step.step === 'remove') return step.columns.length > 0;
    if (step.step === 'collapse') return step.by.length > 0;
    return step.step === 'base' ? step.level !== '' : !('column' in step) || step.column !== '';
  });

  async function onapply(): Promise<void> {
    // An emptied number field holds null.
    const isEmptied = (key: string, value: unknown): boolean =>
      key === 'from' && value === null && step.step === 'collapse';
    const done = JSON.parse(JSON.stringify(step, (key, value) => (isEmptied(key, value) ? undefined : value))) as Step;
    await desk.tryChange(
      (draft) => desk.splice(draft, position, task.position === undefined ? 0 : 1, [done]),
      position + 1,
    );
  }

  const typedLike = (old: unknown, text: string): string | number | null =>
    text === '' ? null : typeof old === 'number' && Number.isFinite(Number(text)) ? Number(text) : text;
</script>

{#snippet column(label: string, value: string | undefined, onchange: (name?: string) => void, none?: string)}
  <Labelled {label}><Select {label} {value} {none} choices={namesAsChoices(names)} {onchange} /></Labelled>
{/snippet}

{#snippet field(label: string, value: unknown, onchange: (text: string) => void)}
  <Labelled {label}>
    <input
      aria-label={label}
      value={value ?? ''}
      onchange={({ currentTarget }) => onchange(currentTarget.value.trim())}
    />
  </Labelled>
{/snippet}

<Dialog {ready} {onapply}>
  {#if step.step === 'keep' || step.step === 'drop'}
    <ConditionForm {sheet} {columns} bind:text={step.where} />
    <p class="hint">Rows that go are gone for all later steps, lags and models.</p>
  {:else if step.step === 'recode' || step.step === 'base'}
    {@render column('Variable', step.column, (name = '') =>
      set({ column: name, ...(step.step === 'base' ? { level: '' } : { values: {} }) }),
    )}
    {#if step.column}<LevelsForm {sheet} bind:step />{/if}
  {:else if step.step === 'collapse'}
    {@const { statistics, by } = step}
    <div class="row">
      {#if step.periods}
        <Labelled label="Length of a period">
          <input type="number" min="1" required aria-label="Length of a period" bind:value={step.periods.length} />
        </Labelled>
        <Labelled label="One starts in">
          <input
            type="number"
            aria-label="One starts in"
            placeholder="Multiples of the length"
            bind:value={step.periods.from}
          />
        </Labelled>
      {/if}
      <Labelled label="Statistic">
        <Select
          label="Statistic"
          value={step.statistic ?? 'mean'}
          choices={STATISTICS}
          onchange={(statistic) => set({ statistic })}
        />
      </Labelled>
    </div>
    {#if !step.periods}<ColumnChecklist label="One row for each" {names} bind:chosen={step.by} />{/if}
    <details class="fold" open={Boolean(statistics)}>
      <summary>Other statistics for some variables</summary>
      <div class="pair">
        {#each names.filter((name) => !by.includes(name)) as name (name)}
          <span class="clipped">{name}</span>
          <Select
            label="Statistic of {name}"
            value={own(statistics, name)}
            none="As the others"
            choices={STATISTICS}
            onchange={(chosen) => set({ statistics: { ...statistics, [name]: chosen } })}
          />
        {/each}
      </div>
    </details>
  {:else if step.step === 'remove'}
    <ColumnChecklist label="Columns" {names} bind:chosen={step.columns} />
  {:else if step.step === 'rename'}
    {@const renamed = step.columns}
    {#each Object.keys(renamed) as old (old)}{@render field(
        `${old} becomes`,
        renamed[old],
        (text) => (renamed[old] = text || old),
      )}{/each}
  {:else if step.step === 'edit'}
    {@const { where, value } = step}
    <div class="pair">
      {#each Object.keys(where) as key (key)}{@render field(
          key,
          where[key],
          (text) => (where[key] = typedLike(where[key], text)),
        )}{/each}
      {@render column('Column', step.column, (name) => set({ column: name }))}
      {@render field('New value', value, (text) => set({ value: typedLike(value, text) }))}
    </div>
  {:else if step.step === 'type'}
    <Select
      label="Type of {step.column}"
      value={step.type}
      choices={choicesOf({ number: 'Number', text: 'Text', date: 'Date' })}
      onchange={(type) => set({ type })}
    />
  {:else if step.step === 'index'}
    <div class="pair">
      {@render column('Unit', step.unit, (unit) => set({ unit }))}
      {@render column('Time', step.time, (time) => set({ time }), 'Order of the rows')}
    </div>
  {:else if step.step === 'append'}
    {@const { data } = step}
    <FileRow file={data.file} onchange={(changes) => Object.assign(data, changes)} />
    {@render field('Column for each row’s file name', step.source, (text) => set({ source: text || undefined }))}
    <details class="fold">
      <summary>How it is read</summary>
      <ReadingForm spec={data} columns={names} onchange={(changes) => Object.assign(data, changes)} />
    </details>
  {:else if step.step === 'join'}
    {@const keys = Array.isArray(step.on) ? Object.fromEntries(step.on.map((key) => [key, key])) : step.on}
    <FileRow file={step.file} onchange={set} />
    <div class="pair">
      {#each Object.keys(keys) as key (key)}
        <span class="clipped">{key} matches</span>
        <Select
          label="{key} matches"
          value={keys[key]}
          none="Nothing"
          choices={namesAsChoices(there)}
          onchange={(name) =>
            set({ on: Object.fromEntries(Object.entries({ ...keys, [key]: name }).filter(([, other]) => other)) })}
        />
      {/each}
      {@render column('Add a key', undefined, (name) => name && set({ on: { ...keys, [name]: name } }), 'Column…')}
    </div>
    <details class="fold">
      <summary>How it is read</summary>
      <ReadingForm spec={step} columns={there} onchange={set} />
    </details>
  {:else if step.step === 'reshape'}
    <p class="hint">Columns that are named for periods become rows, with the period in the panel’s time.</p>
    <div class="pair">
      {@render field('Prefixes, as gdp of gdp1990', step.stubs?.join(' '), (text) =>
        set({ stubs: text ? text.split(/[\s,]+/) : undefined }),
      )}
      {@render field('Or the name of the values', step.value, (text) => set({ value: text || undefined }))}
      {@render column('Column that names the series', step.series, (series) => set({ series }), 'None')}
    </div>
  {/if}
</Dialog>
