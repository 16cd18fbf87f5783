<script lang="ts">
  import type { SheetSpec } from '../../../engine/analysis/request-schemas.ts';
  import { own } from '../../../engine/base/records.ts';
  import { grouped } from '../../../engine/base/wording.ts';
  import type { CellValue, StepOf } from '../../../engine/data/steps/schema.ts';
  import Labelled from '../../controls/Labelled.svelte';
  import Select from '../../controls/Select.svelte';
  import { fetched } from '../../state/fetched.svelte.ts';
  import { call } from '../../state/workspace.ts';

  let { sheet, step = $bindable() }: { sheet: SheetSpec; step: StepOf<'recode' | 'base'> } = $props();
  const id = $props.id();
  let search = $state('');
  const answer = fetched(() => call('levels', { ...sheet, column: step.column, search }));
  const { levels, total } = $derived(answer.value ?? { levels: [], total: 0 });

  /** A number only if it reads back as typed, so that 007 stays a code. */
  function valueOf(typed: string): CellValue | undefined {
    const text = typed.trim();
    if (text === '.') return null;
    return text === '' ? undefined : /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? Number(text) : text;
  }

  const textOf = (value: CellValue | undefined): string => (value === null ? '.' : String(value ?? ''));

  function setValue(old: string, typed: string): void {
    if (step.step !== 'recode') return;
    const [others, value] = [Object.entries(step.values).filter(([key]) => key !== old), valueOf(typed)];
    step.values = Object.fromEntries(value === undefined ? others : [...others, [old, value]]);
  }
</script>

{#if levels.length > 12 || search}<input
    type="search"
    aria-label="Search the values"
    placeholder="Search"
    bind:value={search}
  />{/if}
{#if step.step === 'base'}
  <Labelled label="Level that the others are compared with">
    <Select
      label="Base level"
      value={String(step.level)}
      choices={levels.map(({ value, text, count }) => ({ value: String(value), label: `${text} (${grouped(count)})` }))}
      onchange={(level = '') => Object.assign(step, { level })}
    />
  </Labelled>
{:else}
  <div class="levels">
    <table>
      <thead><tr><th>Value</th><th class="count">Rows</th><th>Becomes</th></tr></thead>
      <tbody>
        {#each levels as { value, text, count } (value)}
          <tr>
            <td>{text}</td>
            <td class="count">{grouped(count)}</td>
            <td>
              <input
                aria-label="{text} becomes"
                list={id}
                placeholder={textOf(step.otherwise) || text}
                value={textOf(own(step.values, String(value)))}
                onchange={({ currentTarget }) => setValue(String(value), currentTarget.value)}
              />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    <datalist {id}>
      {#each levels.slice(0, 100) as { value } (value)}<option {value}></option>{/each}
    </datalist>
  </div>
  <p class="hint">
    Give values the same name to merge them; a full stop makes one missing.
    {total > levels.length ? `Search to find the other ${grouped(total - levels.length)}.` : ''}
  </p>
  <div class="pair">
    <Labelled label="All others become">
      <input
        aria-label="All others become"
        placeholder="Unchanged"
        value={textOf(step.otherwise)}
        onchange={({ currentTarget }) => Object.assign(step, { otherwise: valueOf(currentTarget.value) })}
      />
    </Labelled>
    <Labelled label="As a new variable">
      <input
        aria-label="As a new variable"
        placeholder="In place"
        value={step.name ?? ''}
        onchange={({ currentTarget }) => Object.assign(step, { name: currentTarget.value.trim() || undefined })}
      />
    </Labelled>
  </div>
{/if}
{#if answer.failure}<p class="hint">{answer.failure}</p>{/if}

<style>
  .levels {
    max-height: 300px;
    overflow-y: auto;
  }

  table {
    width: 100%;
    text-align: left;
  }

  th {
    font-size: 12px;
  }

  .count {
    padding-right: 14px;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
